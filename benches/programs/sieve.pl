% The sieve of Eratosthenes, kept in the database: assert and retract.

:- dynamic(candidate/1).
:- dynamic(prime/1).

main :- run(20, 20000).
check :- run(2, 200).

run(Times, Limit) :-
    forall(between(1, Times, _), sieve(Limit)),
    findall(Prime, prime(Prime), Primes),
    length(Primes, Count),
    last(Primes, Largest),
    write(primes(Count)-largest(Largest)), nl.

sieve(Limit) :-
    retractall(prime(_)),
    forall(between(2, Limit, N), assertz(candidate(N))),
    between(2, Limit, N),
    retract(candidate(N)),
    assertz(prime(N)),
    Square is N * N,
    strike_out(Square, N, Limit),
    fail.
sieve(_).

strike_out(Multiple, _, Limit) :-
    Multiple > Limit, !.
strike_out(Multiple, Step, Limit) :-
    ( retract(candidate(Multiple)) -> true ; true ),
    Next is Multiple + Step,
    strike_out(Next, Step, Limit).
