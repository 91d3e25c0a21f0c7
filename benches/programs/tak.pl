% Takeuchi's function: integer arithmetic, with clauses told apart by a comparison and no cut.

main :- run(120, 18, 12, 6).
check :- run(1, 9, 6, 3).

run(Times, X, Y, Z) :-
    forall(between(2, Times, _), tak(X, Y, Z, _)),
    once(tak(X, Y, Z, Result)),
    write(result(Result)), nl.

tak(X, Y, Z, Z) :-
    X =< Y.
tak(X, Y, Z, Result) :-
    X > Y,
    X1 is X - 1, tak(X1, Y, Z, A),
    Y1 is Y - 1, tak(Y1, Z, X, B),
    Z1 is Z - 1, tak(Z1, X, Y, C),
    tak(A, B, C, Result).
