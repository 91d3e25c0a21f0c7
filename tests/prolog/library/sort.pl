:- use_module(library(sort)).

:- begin_tests(sort).

by_key(Order, A-_, B-_) :- compare(Order, A, B).

test(sorts, L == [a, b, c, d, e]) :- predsort(compare, [e, b, d, a, c, b], L).
test(keeps_first_of_equals, L == [1-a, 2-b]) :- predsort(by_key, [1-a, 2-b, 1-c, 2-d, 1-e], L).
test(empty, L == []) :- predsort(compare, [], L).
test(order_fails, fail) :- predsort(by_key, [a, b], _).

:- end_tests(sort).
