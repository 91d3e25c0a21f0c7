:- module(arithmetic_test, []).
:- use_module(library(arithmetic)).

:- arithmetic_function(twice/1).

twice(X, Y) :- Y is 2 * X.

nested(X) :- X is twice(twice(1) + 1) + 1, twice(X) > 13.

:- begin_tests(arithmetic).

test(compiled, X == 7) :- nested(X).
test(at_run_time, X == 5) :- arithmetic_expression_value(arithmetic_test:(twice(2) + 1), X).

:- end_tests(arithmetic).
