:- use_module(library(apply)).

:- begin_tests(apply).

add(A, B, C, Sum) :- Sum is A + B + C.

test(maplist_2) :- maplist(integer, [1, 2]), \+ maplist(integer, [1, a]).
test(maplist_3, L == [2, 3]) :- maplist(succ, [1, 2], L).
test(maplist_backwards, all(L == [[1, 2]])) :- maplist(succ, L, [2, 3]).
test(maplist_4, L == [4, 6]) :- maplist(plus, [1, 2], [3, 4], L).
test(maplist_5, L == [6]) :- maplist(add, [1], [2], [3], L).
test(maplist_backtracks, all(L == [[a, c], [b, c]])) :- maplist(member, L, [[a, b], [c]]).
test(maplist_uneven, fail) :- maplist(succ, [1], [_, _]).
test(foldl_4, S == 6) :- foldl(plus, [1, 2, 3], 0, S).
test(foldl_5, S == 10) :- foldl(add, [1, 2], [3, 4], 0, S).
test(scanl, L == [0, 1, 3]) :- scanl(plus, [1, 2], 0, L).
test(filters, I-E == [1]-[a]) :- include(integer, [a, 1], I), exclude(integer, [a, 1], E).
test(convlist, L == [4]) :- convlist([X, Y]>>(integer(X), Y is X * X), [a, 2], L).
test(partition_4, I-E == [1]-[a]) :- partition(integer, [a, 1], I, E).
test(partition_5, [L, E, G] == [[1], [2], [3]]) :-
    partition([X, O]>>compare(O, X, 2), [3, 2, 1], L, E, G).

:- end_tests(apply).
