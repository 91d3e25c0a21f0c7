:- use_module(library(lists)).

:- begin_tests(lists).

test(member, all(X == [a, b])) :- member(X, [a, b]).
test(member_last_is_det) :- member(b, [a, b]).
test(append_splits, all(A-B == [[]-[1], [1]-[]])) :- append(A, B, [1]).
test(append_lists, L == [1, 2, 3]) :- append([[1], [], [2, 3]], L).
test(append_unbound, error(instantiation_error)) :- append(_, _).
test(prefix, all(P == [[], [a]])) :- prefix(P, [a]).
test(select, all(X-R == [a-[b], b-[a]])) :- select(X, [a, b], R).
test(select_inserts, all(L == [[x, a], [a, x]])) :- select(x, L, [a]).
test(selectchk, R == [b, a]) :- selectchk(a, [a, b, a], R).
test(select_replaces, all(L == [[z, a], [a, z]])) :- select(a, [a, a], z, L).
test(selectchk_replaces, L == [z, a]) :- selectchk(a, [a, a], z, L).
test(nextto, all(X-Y == [a-b, b-c])) :- nextto(X, Y, [a, b, c]).
test(delete_binds_nothing, L == [g(Y)]) :- delete([f(1), g(Y), f(_)], f(_), L).
test(nth0_each_place, all(X == [a, b, c, d, e, f, g, h, i])) :-
    between(-1, 9, I),
    nth0(I, [a, b, c, d, e, f, g, h, i], X).
test(nth1_enumerates, all(I-X == [1-a, 2-b])) :- nth1(I, [a, b], X).
test(nth1_zero, fail) :- nth1(0, [a], _).
test(nth0_extends, L =@= [_, x|_]) :- nth0(1, L, x).
test(nth0_bad_index, error(type_error(integer, a))) :- nth0(a, [x], _).
test(nth0_inserts, L == [a, x, b]) :- nth0(1, L, x, [a, b]).
test(nth1_removes, all(I-X-R == [1-a-[b], 2-b-[a]])) :- nth1(I, [a, b], X, R).
test(nth1_rest_zero, error(type_error(positive_integer, 0))) :- nth1(0, [a], _, _).
test(last, X == c) :- last([a, b, c], X).
test(proper_length_partial, fail) :- proper_length([a|_], _).
test(same_length, L =@= [_, _]) :- same_length([a, b], L).
test(reverse, L == [3, 2, 1]) :- reverse([1, 2, 3], L).
test(reverse_backwards, all(L == [[2, 1]])) :- reverse(L, [1, 2]).
test(permutation, all(P == [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]])) :-
    permutation([1, 2, 3], P).
test(permutation_backwards, all(P == [[1, 2], [2, 1]])) :- permutation(P, [1, 2]).
test(flatten, L == [a, X, b, Y]) :- flatten([a, [X, []], [b|Y]], L).
test(clumped, L == [a-2, b-1, a-1]) :- clumped([a, a, b, a], L).
test(members, Max-Min == f(x)-1) :- max_member(Max, [a, f(x), 1]), min_member(Min, [a, f(x), 1]).
test(members_by_order, Max-Min == 1-3) :-
    max_member(>=, Max, [2, 1, 3]),
    min_member(>=, Min, [2, 1, 3]).
test(numbers, [S, Max, Min] == [6.5, 3.5, 1]) :-
    L = [2, 3.5, 1],
    sum_list(L, S),
    max_list(L, Max),
    min_list(L, Min).
test(max_of_nothing, fail) :- max_list([], _).
test(numlist, L == [-1, 0, 1]) :- numlist(-1, 1, L).
test(numlist_empty, fail) :- numlist(2, 1, _).
test(list_to_set, L == [b, X, a, 1, 1.0]) :- list_to_set([b, X, a, b, X, 1, 1.0], L).
test(is_set) :- is_set([a, _, _]), \+ is_set([a, a]), \+ is_set([a|_]).
test(sets, [I, U, D] == [[b], [a, b, c], [a]]) :-
    intersection([a, b], [b, c], I),
    union([a, b], [b, c], U),
    subtract([a, b], [b, c], D).
test(subset) :- subset([b], [a, b]), \+ subset([c], [a, b]).

:- end_tests(lists).
