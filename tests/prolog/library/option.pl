:- use_module(library(option)).

:- begin_tests(option).

test(first_counts, fail) :- option(a(1), [a(2), a(1)]).
test(equation, X == 1) :- option(a(X), [a = 1]).
test(default, X-Y == 1-d) :- option(a(X), [a(1)], d), option(b(Y), [a(1)], d).
test(select, X-R == 1-[b(2)]) :- select_option(a(X), [b(2), a(1)], R).
test(merge, M == [a(1), b(1), c(2)]) :- merge_options([b(1), a = 1], [c(2), a(2)], M).
test(meta, O == [a(m:x), b(y)]) :- meta_options(==(a), m:[a(x), b(y)], O).

:- end_tests(option).
