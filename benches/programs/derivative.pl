% Repeated symbolic differentiation: indexing on functors, and building terms.

main :- run(500, 5).
check :- run(1, 2).

run(Times, Order) :-
    Formula = x^3 * sin(2*x) / (1 + exp(x)) - log(x*x + a),
    forall(between(2, Times, _), nth_derivative(Order, Formula, _)),
    nth_derivative(Order, Formula, Derivative),
    size(Derivative, Size),
    write(size(Size)), nl.

nth_derivative(0, F, F) :- !.
nth_derivative(N, F, Result) :-
    derive(F, x, Derivative),
    M is N - 1,
    nth_derivative(M, Derivative, Result).

derive(F + G, X, DF + DG) :- !, derive(F, X, DF), derive(G, X, DG).
derive(F - G, X, DF - DG) :- !, derive(F, X, DF), derive(G, X, DG).
derive(F * G, X, DF*G + F*DG) :- !, derive(F, X, DF), derive(G, X, DG).
derive(F / G, X, (DF*G - F*DG) / G^2) :- !, derive(F, X, DF), derive(G, X, DG).
derive(F ^ N, X, N * F^M * DF) :- !, M is N - 1, derive(F, X, DF).
derive(sin(F), X, cos(F) * DF) :- !, derive(F, X, DF).
derive(cos(F), X, 0 - sin(F) * DF) :- !, derive(F, X, DF).
derive(exp(F), X, exp(F) * DF) :- !, derive(F, X, DF).
derive(log(F), X, DF / F) :- !, derive(F, X, DF).
derive(X, X, 1) :- !.
derive(_, _, 0).

size(Term, Size) :-
    Term =.. [_|Arguments],
    sizes(Arguments, 1, Size).

sizes([], Size, Size).
sizes([Term|Terms], Size0, Size) :-
    size(Term, N),
    Size1 is Size0 + N,
    sizes(Terms, Size1, Size).
