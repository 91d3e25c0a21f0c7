% ISO 13211-1, 7.2 and 8.4: the order of terms, and sorting.

% Every float precedes every integer.
ascending([_, -1.0, 1.0, 2.0, -5, 1, 2, '', 'Z', [], aardvark, short, shorter, zebra,
           foo(_), foo(a), foo(b), north(a), [a], foo(a, b), foo(b, a), a(a, a, a)]).

ordered_pair(X, Y) :- ascending(Terms), append(_, [X|Later], Terms), member(Y, Later).

holds(X, Y, Tests) :-
    findall(Test, ( member(Test, [==, \==, @<, @=<, @>, @>=]), call(Test, X, Y) ), Tests).

:- begin_tests(iso_comparison).

test(before, [forall(ordered_pair(X, Y)), Tests == [\==, @<, @=<]]) :- holds(X, Y, Tests).
test(after, [forall(ordered_pair(X, Y)), Tests == [\==, @>, @>=]]) :- holds(Y, X, Tests).
test(same, [forall((ascending(Terms), member(X, Terms))), Tests == [==, @=<, @>=]]) :-
    holds(X, X, Tests).
test(compiled, forall(ordered_pair(X, Y))) :- X @< Y, X @=< Y, Y @> X, Y @>= X, X \== Y.
test(distinct_variables, true(A \== B)) :- compare(A, X, Y), compare(B, Y, X).

test(compare, Orders == [<, =, >]) :-
    compare(A, 3, 5), compare(B, d, d), compare(C, 3, 3.0), Orders = [A, B, C].
test(compare_given) :- compare(<, <, >).
test(compare_wrong, fail) :- compare(<, <, <).
test(compare_not_atom, [forall(member(X, [1, 1 + 2])), error(type_error(atom, X))]) :- compare(X, 3, 3.0).
test(compare_not_order, error(domain_error(order, >=))) :- compare(>=, 3, 3.0).

test(sort, Sorted == [V, 7.0, 8.0, 1, 2, a, z, -X, -a, 1 + Y, 1 + 2]) :-
    sort([1 + Y, z, a, V, 1, 2, V, 1, 7.0, 8.0, 1 + Y, 1 + 2, 8.0, -a, -X, a], Sorted).
test(sort_empty, Sorted == []) :- sort([], Sorted).
test(sort_then_unifies, X == 1) :- sort([X, 1], [1, 1]).
test(sort_wrong, fail) :- sort([1, 1], [1, 1]).
test(sort_partial, [forall(member(L, [_, [a|_]])), error(instantiation_error)]) :- sort(L, _).
test(sort_not_list, [forall(member(L, [3, [a|b]])), error(type_error(list, L))]) :- sort(L, _).
test(sort_into_no_list, [forall(member(L, [3, [a|b]])), error(type_error(list, L))]) :- sort([], L).

test(keysort_is_stable, Sorted == [1-a, 1-z, 1-a, 2-99, 2-44, 3-f(X)]) :-
    keysort([2-99, 1-a, 3-f(X), 1-z, 1-a, 2-44], Sorted).
test(keysort_then_unifies, X == 2) :- keysort([X-1, 1-1], [2-1, 1-1]).
test(keysort_partial, [forall(member(L, [_, [a-1|_], [_]])), error(instantiation_error)]) :-
    keysort(L, _).
test(keysort_not_list, error(type_error(list, [a-1|b]))) :- keysort([a-1|b], _).
test(keysort_not_pair, error(type_error(pair, 1/a))) :- keysort([1/a], _).
test(keysort_into_no_list, error(type_error(list, [1-a|b]))) :- keysort([], [1-a|b]).
test(keysort_into_no_pair, error(type_error(pair, 1/a))) :- keysort([], [1/a]).

:- end_tests(iso_comparison).
