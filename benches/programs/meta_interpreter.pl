% A meta-interpreter that counts resolution steps, sorting by permutation: clause/2 and call/1.

:- dynamic(slow_sort/2).
:- dynamic(arrangement/2).
:- dynamic(insertion/3).
:- dynamic(ascending/1).

main :- run(6, [8, 7, 6, 5, 4, 3, 2, 1]).
check :- run(1, [3, 1, 4, 2]).

run(Times, List) :-
    forall(between(2, Times, _), solve(slow_sort(List, _), 0, _)),
    once(solve(slow_sort(List, Sorted), 0, Steps)),
    write(Sorted-steps(Steps)), nl.

solve(true, Steps, Steps) :- !.
solve((First, Second), Steps0, Steps) :- !,
    solve(First, Steps0, Steps1),
    solve(Second, Steps1, Steps).
solve(Goal, Steps, Steps) :-
    primitive(Goal), !,
    call(Goal).
solve(Goal, Steps0, Steps) :-
    clause(Goal, Body),
    Steps1 is Steps0 + 1,
    solve(Body, Steps1, Steps).

primitive(_ =< _).
primitive(_ is _).

slow_sort(List, Sorted) :- arrangement(List, Sorted), ascending(Sorted).

arrangement([], []).
arrangement([X|Xs], Ys) :- arrangement(Xs, Zs), insertion(Zs, X, Ys).

insertion(Xs, X, [X|Xs]).
insertion([Y|Ys], X, [Y|Zs]) :- insertion(Ys, X, Zs).

ascending([]).
ascending([_]).
ascending([X, Y|Rest]) :- X =< Y, ascending([Y|Rest]).
