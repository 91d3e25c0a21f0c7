% Innermost term rewriting over Peano numerals: functor/3, arg/3 and a table of rules.

main :- run(60, 5, 12).
check :- run(1, 3, 5).

run(Times, A, B) :-
    numeral(A, X),
    numeral(B, Y),
    Term = minus(fibonacci(Y), half(factorial(X))),
    forall(between(2, Times, _), normalise(Term, _)),
    normalise(Term, Normal),
    count(Normal, 0, Value),
    write(value(Value)), nl.

rule(plus(zero, Y), Y).
rule(plus(s(X), Y), s(plus(X, Y))).
rule(minus(X, zero), X).
rule(minus(zero, _), zero).
rule(minus(s(X), s(Y)), minus(X, Y)).
rule(times(zero, _), zero).
rule(times(s(X), Y), plus(Y, times(X, Y))).
rule(half(zero), zero).
rule(half(s(zero)), zero).
rule(half(s(s(X))), s(half(X))).
rule(factorial(zero), s(zero)).
rule(factorial(s(X)), times(s(X), factorial(X))).
rule(fibonacci(zero), zero).
rule(fibonacci(s(zero)), s(zero)).
rule(fibonacci(s(s(X))), plus(fibonacci(X), fibonacci(s(X)))).

normalise(Term, Term) :-
    atomic(Term), !.
normalise(Term, Normal) :-
    functor(Term, Name, Arity),
    functor(Inner, Name, Arity),
    normalise_arguments(Arity, Term, Inner),
    (   rule(Inner, Next)
    ->  normalise(Next, Normal)
    ;   Normal = Inner
    ).

normalise_arguments(0, _, _) :- !.
normalise_arguments(N, Term, Inner) :-
    arg(N, Term, Argument),
    arg(N, Inner, Normal),
    normalise(Argument, Normal),
    M is N - 1,
    normalise_arguments(M, Term, Inner).

numeral(0, zero) :- !.
numeral(N, s(X)) :- M is N - 1, numeral(M, X).

count(zero, N, N).
count(s(X), N0, N) :- N1 is N0 + 1, count(X, N1, N).
