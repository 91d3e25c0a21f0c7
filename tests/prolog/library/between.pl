:- use_module(library(between)).

:- begin_tests(between).

test(numlist, L-E == [1, 2]-[]) :- numlist(2, L), numlist(0, E).
test(repeat, N == 3) :- aggregate_all(count, repeat(3), N).
test(gen_int, all(N == [0, 1, -1, 2])) :- limit(4, gen_int(N)).

:- end_tests(between).
