% The declarations and loops that have operators in the sicstus dialect.
:- mode double(+, -).
:- prolog_flag(compiling, _, compactcode).

:- block double(-, ?).
double(X, Y) :- Y is 2 * X.

:- block either(-, -, ?), either(?, ?, -).
either(_, _, woken(first)).
either(_, _, woken(second)).

:- begin_tests(blocks).

test(ready, Y == 4) :- double(2, Y).
test(waits, Y == 6) :- double(X, Y), var(Y), X = 3.
test(every_spec, all(W == [first, second])) :- either(_, B, C), C = woken(W), var(W), B = 1.

:- end_tests(blocks).

:- begin_tests(loops).

test(map, Ys == [3, 6]) :-
    Factor = 3,
    ( foreach(X, [1, 2]), foreach(Y, Ys), param(Factor) do Y is Factor * X ).
test(fold, Sum == 10) :- ( for(I, 1, 2 + 2), fromto(0, S0, S, Sum) do S is S0 + I ).
test(empty, Is == []) :- ( for(I, 1, 0), foreach(I, Is) do true ).
test(down, Is == [5, 3, 1]) :- ( for(I, 5, 0, -2), foreach(I, Is) do true ).
test(count, N == 2) :- ( foreach(_, [a, b]), count(_, 1, N) do true ).
test(args, Ps == [1-a, 2-b]) :- ( foreacharg(A, f(a, b), I), foreach(I-A, Ps) do true ).
test(until, Xs == [2, 1]) :- ( fromto(2, N, M, 0), foreach(N, Xs) do M is N - 1 ).
test(nested, Rows == [[1], [2, 4]]) :-
    (   for(I, 1, 2), foreach(Row, Rows)
    do  ( for(J, 1, I), foreach(P, Row), param(I) do P is I * J )
    ).
test(unequal_lengths, fail) :- ( foreach(_, [a]), for(_, 1, 2) do true ).
test(unknown_iterator, error(domain_error(iterator, each))) :- ( each do true ).

:- end_tests(loops).
