:- use_module(library(lists)).

:- begin_tests(lists_sicstus).

test(clumps, L == [[a, a], [b]]) :- clumps([a, a, b], L).
test(keyclumped, L == [a-[1, 2], b-[3]]) :- keyclumped([a-1, a-2, b-3], L).
test(last, F-X == [a, b]-c) :- last(F, X, [a, b, c]).
test(lengths, P-S == [a, b]-[b, c]) :-
    prefix_length([a, b, c], P, 2),
    suffix_length([a, b, c], S, 2).
test(suffix, all(S == [[a, b], [b], []])) :- suffix([a, b], S).
test(proper_prefix, all(P == [[], [a]])) :- proper_prefix([a, b], P).
test(proper_suffix, all(S == [[b], []])) :- proper_suffix([a, b], S).
test(segment, set(S == [[], [a], [a, b], [b]])) :- segment([a, b], S).
test(sublist, all(B-A == [0-2, 2-0])) :- sublist([a, b, a], [a], B, _, A).
test(sublist_too_long, fail) :- sublist([a], _, _, 2, 0).
test(subseq0, set(S == [[], [a], [a, b], [b]])) :- subseq0([a, b], S).
test(same_length, N == 2) :- same_length(_, [a, b], N).
test(somechk) :- somechk(integer, [a, 1, 2]), nonmember(c, [a, b]).
test(transpose, T == [[1, 3], [2, 4]]) :- transpose([[1, 2], [3, 4]], T).
test(transpose_ragged, fail) :- transpose([[1, 2], [3]], _).

:- end_tests(lists_sicstus).
