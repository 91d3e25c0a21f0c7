:- use_module(library(dcg/high_order)).

:- begin_tests(dcg_high_order).

item(X) --> [i(X)].

test(longest_first, all(L == [[1, 2], [1], []])) :- phrase(sequence(item, L), [i(1), i(2)], _).
test(separated, all(L == [[1, 2]])) :- phrase(sequence(item, [s], L), [i(1), s, i(2)]).
test(dangling_separator, fail) :- phrase(sequence(item, [s], _), [i(1), s], _).
test(bracketed, L == [1]) :- phrase(sequence([o], item, [s], [c], L), [o, i(1), c]).
test(optional, X == none) :- phrase(optional(item(X), {X = none}), []).
test(foreach, all(L == [[i(1), s, i(2)]])) :- phrase(foreach(member(X, [1, 2]), item(X), [s]), L).

:- end_tests(dcg_high_order).
