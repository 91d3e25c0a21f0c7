% Support for generated.rs. Each generated clause of p/5 is compiled, and is also kept as
% data in source/2, which interpreted/5 runs without the compiler or the indexes.

:- dynamic p/5, source/2, event/1, counted/1.

define(Clauses) :-
    abolish(q/4),
    retractall(p(_, _, _, _, _)),
    retractall(source(_, _)),
    forall(member((Head :- Body), Clauses), ( assertz((Head :- Body)), assertz(source(Head, Body)) )).

% One disjunction of all the clauses, so that a cut in a body has its reach.
interpreted(A, B, C, Home, Tree) :-
    findall(Head-Body, source(Head, Body), Clauses),
    disjunction(Clauses, p(A, B, C, Home, Tree), Goal),
    call(Goal).

disjunction([], _, fail).
disjunction([Head-Body|Clauses], Call, (Call = Head, Body ; Others)) :-
    disjunction(Clauses, Call, Others).

% outcome(+Name, +Prelude-Arguments, -Outcome): the answers, side effects and error of one call.
outcome(Name, Case, Text) :-
    copy_term(Case, Prelude-Arguments),
    list_to_assoc([1-a, a-1, b-f(_)], Tree),
    append(Arguments, [user, Tree], All),
    Goal =.. [Name|All],
    retractall(event(_)),
    retractall(counted(_)),
    catch(forall(limit(30, (Prelude, Goal)), note(answer(Arguments))), Ball, note_ball(Ball)),
    aggregate_all(sum(Step), counted(Step), Unclean),
    note(cleanups_not_run(Unclean)),
    findall(Event, event(Event), Text).

% Which of several faults in one expression is reported is left open.
note_ball(error(_, _)) :- !, note(error).
note_ball(Ball) :- note(thrown(Ball)).

% SWI-Prolog cannot assert a cyclic term.
note(Term) :- ( acyclic_term(Term) -> assertz(event(Term)) ; assertz(event(cyclic)) ).

count(Step) :- assertz(counted(Step)).

% differs(+Cases, -Report): a call on which the two routes disagree.
differs(Cases, Report) :-
    member(Case, Cases),
    outcome(p, Case, Compiled),
    outcome(interpreted, Case, Interpreted),
    Compiled \=@= Interpreted,
    format(string(Report), "~q~ncompiled:    ~q~ninterpreted: ~q", [Case, Compiled, Interpreted]).

colour(a).
colour(b).
colour(f(1)).

only(a).

row(a, 1, b).
row(b, 2, 2).
row(1, a, []).

% The last key has two rows, which the compiler does not look far enough to see.
pair(0, a).  pair(2, b).  pair(3, a).  pair(4, a).  pair(5, a).
pair(left, 1).  pair(b, b).  pair(1, 0).  pair(a, 1).  pair(a, b).

swap(X, Y, pair(Y, X)).

each(_, []).
each(Closure, [Item|Items]) :- call(Closure, Item), each(Closure, Items).

litter(N) :- length(List, N), msort(List, _).

lookup(Key, Value) :- list_to_assoc([a-1, b-f(_)], Tree), ( get_assoc(Key, Tree, Found) -> Value = Found ).

left:side(a).
right:side(b).
right:side(1).
