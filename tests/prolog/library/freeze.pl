:- begin_tests(freeze).

test(at_once, Y == 1) :- freeze(a, Y = 1).
test(waits, Y == 1) :- freeze(X, Y = 1), var(Y), X = a.
test(in_order, Text == ab) :-
    with_output_to(atom(Text), ( freeze(X, write(a)), freeze(X, write(b)), X = 1 )).
test(aliased, A-B == 1-2) :- freeze(X, A = 1), freeze(Y, B = 2), X = Y, var(A), var(B), X = go.
test(keeps_choices, all(N == [1, 2])) :- freeze(X, member(N, [1, 2])), X = go.
test(frozen, G == freeze(X, m:g)) :- freeze(X, m:g), frozen(X, G).
test(not_frozen, G == true) :- frozen(_, G).

:- end_tests(freeze).
