:- use_module(library(coinduction)).

:- coinductive bits/1, ping/0.

bits([Bit|Bits]) :- member(Bit, [0, 1]), bits(Bits).

ping :- ping.

:- begin_tests(coinduction).

test(cycle) :- L = [0, 1|L], once(bits(L)).
test(finite, fail) :- bits([0, 1]).
test(wrong_item, fail) :- L = [0, 2|L], bits(L).
test(builds_a_cycle) :- once(bits(L)), Zeros = [0|Zeros], L == Zeros.
test(no_arguments) :- once(ping).
test(forgets_finished_calls) :- Ones = [1|Ones], once(bits(Ones)), once(bits([First|_])), First == 0.

:- end_tests(coinduction).
