% Support for generated.rs. Each generated clause of p/3 is compiled, and is also kept as
% data in source/2, which interpreted/3 runs without the compiler or the indexes.

:- dynamic p/3, source/2, event/1.

define(Clauses) :-
    retractall(p(_, _, _)),
    retractall(source(_, _)),
    forall(member((Head :- Body), Clauses), ( assertz((Head :- Body)), assertz(source(Head, Body)) )).

% One disjunction of all the clauses, so that a cut in a body has its reach.
interpreted(A, B, C) :-
    findall(Head-Body, source(Head, Body), Clauses),
    disjunction(Clauses, p(A, B, C), Goal),
    call(Goal).

disjunction([], _, fail).
disjunction([Head-Body|Clauses], Call, (Call = Head, Body ; Others)) :-
    disjunction(Clauses, Call, Others).

% outcome(+Name, +Prelude-Arguments, -Outcome): the answers, side effects and error of one call.
outcome(Name, Case, Text) :-
    copy_term(Case, Prelude-Arguments),
    Goal =.. [Name|Arguments],
    retractall(event(_)),
    catch(forall(limit(30, (Prelude, Goal)), note(Arguments)), Ball, note_ball(Ball)),
    findall(Event, event(Event), Text).

% Which of several faults in one expression is reported is left open.
note_ball(error(_, _)) :- !, note(error).
note_ball(Ball) :- note(thrown(Ball)).

note(Term) :- assertz(event(Term)).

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

swap(X, Y, pair(Y, X)).

litter(N) :- length(List, N), msort(List, _).

lookup(Key, Value) :- list_to_assoc([a-1, b-f(_)], Tree), ( get_assoc(Key, Tree, Found) -> Value = Found ).

left:side(a).
right:side(b).
right:side(1).
