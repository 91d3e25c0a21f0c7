% Random programs with cuts, errors, output and recursion, specialised to random known arguments.

:- ensure_loaded(agreement).

% check_seeds(+From, +To): prints each program that disagrees, and fails if any does.
check_seeds(From, To) :-
    findall(Seed, ( between(From, To, Seed), \+ check_seed(Seed) ), Failed),
    Failed == [].

check_seed(Seed) :-
    set_random(seed(Seed)),
    atomic_list_concat([generated_, Seed], Module),
    findall(Clause, program_clause(Clause), Clauses),
    forall(member(Clause, Clauses), assertz(Module:Clause)),
    compile_predicates(Module:[p0/3, p1/3, p2/3, p3/3]),
    (   forall(between(1, 3, _), check_goal(Module))
    ->  true
    ;   format("in seed ~d:~n", [Seed]),
        maplist(portray_clause, Clauses),
        fail
    ).

check_goal(Module) :-
    length(Variables, 3),
    length(Arguments, 3),
    maplist(term(2, Variables), Arguments),
    Goal =.. [p0|Arguments],
    specialise(Module:Goal, Residual, [left(Left)]),
    ( memberchk(_-error(Error), Left) -> format("~q: ~q~n", [Goal, Error]), fail ; true ),
    forall(between(1, 5, _),
           ( foldl(later(Variables), Variables, true, Later),
             agrees(Module:Goal, Residual, Later)
           )).

% What happens to a variable between specialising and running.
later(Variables, Variable, Earlier, (Earlier, Goal)) :-
    pick([5-bound, 2-number, 3-free, 1-frozen], Kind),
    term(2, Variables, Term),
    (   Kind == bound -> Goal = ignore(unify_with_occurs_check(Variable, Term))
    ;   Kind == number -> random_between(0, 5, Number), Goal = ignore(Variable = Number)
    ;   Kind == frozen -> Goal = freeze(Variable, say(woken(Variables)))
    ;   Goal = true
    ).

pick(Weighted, Choice) :-
    pairs_keys(Weighted, Weights),
    sum_list(Weights, Total),
    random_between(1, Total, Ticket),
    pick(Weighted, Ticket, Choice).

pick([Weight-Item|Others], Ticket, Choice) :-
    ( Ticket =< Weight -> Choice = Item ; Left is Ticket - Weight, pick(Others, Left, Choice) ).

program_clause(Clause) :-
    between(0, 3, Level),
    random_between(1, 4, Count),
    between(1, Count, _),
    clause_at(Level, Clause).

% A predicate calls those of higher levels, and itself on a shorter list or a smaller number.
clause_at(Level, (Head :- Body)) :-
    length(Variables, 4),
    atomic_list_concat([p, Level], Name),
    maplist(head_argument(Variables), [Any, B, C]),
    maplist(term(1, Variables), [NextB, NextC]),
    Variables = [Item|_],
    body(2, Level, Variables, Before),
    body(1, Level, Variables, After),
    Recur =.. [Name, Smaller, NextB, NextC],
    pick([ 6-(Any-Before),
           1-([Item|Smaller]-(Before, Recur)),
           1-([Item|Smaller]-(Recur, After)),
           1-(N-(integer(N), N > 0, Smaller is N - 1, After, Recur)),
           1-(N-(integer(N), N > 0, !, Smaller is N - 1, Recur, After))
         ],
         A-Body),
    Head =.. [Name, A, B, C].

head_argument(Variables, Argument) :-
    pick([3-own, 2-term], Kind),
    ( Kind == own -> random_member(Argument, Variables) ; term(1, Variables, Argument) ).

term(Depth, Variables, Term) :-
    random_member(Variable, Variables),
    random_between(0, 3, Number),
    random_member(Atom, [a, b, []]),
    (   Depth > 0,
        maybe(0.4)
    ->  Lower is Depth - 1,
        maplist(term(Lower, Variables), [A, B]),
        random_member(Term, [f(A), g(A, B), [A|B], [A, B], [A, B, Number], A-B])
    ;   pick([5-Variable, 3-Number, 2-Atom], Term)
    ).

body(Depth, Level, Variables, Body) :-
    pick([1-none, 4-one, 3-two, 2-three], Length),
    maplist(goal(Depth, Level, Variables), [A, B, C]),
    memberchk(Length-Body, [none-true, one-A, two-(A, B), three-(A, B, C)]).

goal(Depth, Level, Variables, Goal) :-
    maplist(term(1, Variables), [A, B, C]),
    random_member(X, Variables),
    pick([6-call, 8-simple, 3-control, 1-cut], Kind),
    (   Kind == call,
        Level < 3
    ->  Above is Level + 1,
        random_between(Above, 3, Callee),
        atomic_list_concat([p, Callee], Name),
        Call =.. [Name, A, X, C],
        Closure =.. [Name, A],
        pick([ 8-Call, 1-call(Closure, X, C), 1-phrase(Closure, X, C),
               1-maplist(Closure, [B, C], [X, _])
             ],
             Goal)
    ;   Kind == control,
        Depth > 0
    ->  Lower is Depth - 1,
        maplist(body(Lower, Level, Variables), [P, Q, R]),
        pick([ 4-(P -> Q ; R), 3-(P ; Q), 1-(P -> Q), 1-(P *-> Q ; R), 2-(\+ P), 1-once(P),
               1-call(P), 1-ignore(P), 1-forall(P, Q), 2-findall(A, P, X),
               2-catch(P, ball(B), Q), 1-catch(P, error(_, _), Q)
             ],
             Goal)
    ;   Kind == cut
    ->  Goal = !
    ;   simple_goal(Variables, X, A, B, Goal)
    ).

simple_goal(Variables, X, A, B, Goal) :-
    random_member(Y, Variables),
    random_between(0, 3, N),
    random_member(Type, [var, nonvar, atom, integer, number, atomic, compound, is_list, ground]),
    Test =.. [Type, A],
    pick([ 6-(X = A), 1-(A = B), 6-say(A), 3-Test, 1-(A == B), 1-(X \== A), 1-(X \= A),
           1-(X is Y + N), 1-(X is 6 // N), 2-(number(Y) -> X is Y * 2 ; true),
           1-(X < N), 2-(number(X) -> X >= N ; true), 1-(number(X), X =:= N),
           1-throw(ball(A)), 1-fail, 2-member(X, [A, B]), 1-memberchk(X, [A, B|Y]),
           1-nth0(X, [f(a), A, g(b, b)], Y), 1-append(X, Y, [A, B]), 1-between(1, 2, X),
           1-(nonvar(A), functor(A, X, Y)), 1-(nonvar(A), A =.. X), 1-(compound(A), arg(N, A, X)),
           1-length([A, B], X), 1-copy_term(A, X), 1-dif(X, A), 1-call([Z]>>(Z = A), X),
           1-(list_to_assoc([a-A, b-B], T0), put_assoc(a, T0, Y, T), get_assoc(b, T, X)),
           1-phrase(([a] ; [N, b]), X, Y), 1-(nonvar(X) -> call(X) ; true),
           1-(integer(X), succ(X, Y)), 1-compare(X, N, 2), 1-aggregate_all(count, member(_, [A]), X)
         ],
         Goal).
