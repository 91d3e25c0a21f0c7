% Digits of pi by Machin's formula in fixed point: arithmetic on big integers.

main :- run(30, 10000).
check :- run(1, 50).

run(Times, Digits) :-
    forall(between(2, Times, _), scaled_pi(Digits, _)),
    scaled_pi(Digits, Pi),
    First is Pi // 10^(Digits - 9),
    Last is Pi mod 10^10,
    write(first(First)-last(Last)), nl.

% Ten further digits absorb the rounding of the series.
scaled_pi(Digits, Pi) :-
    One is 10^(Digits + 10),
    arccot(5, One, A),
    arccot(239, One, B),
    Pi is (16 * A - 4 * B) // 10^10.

arccot(X, One, Result) :-
    Power is One // X,
    Square is X * X,
    series(Power, Square, 1, 1, 0, Result).

series(0, _, _, _, Sum, Sum) :- !.
series(Power, Square, Divisor, Sign, Sum0, Sum) :-
    Sum1 is Sum0 + Sign * (Power // Divisor),
    NextPower is Power // Square,
    NextDivisor is Divisor + 2,
    NextSign is -Sign,
    series(NextPower, Square, NextDivisor, NextSign, Sum1, Sum).
