:- use_module(library(porter_stem)).

:- begin_tests(porter_stem).

test(words, T == ['Hi', ',', a12, '_', b, !]) :- tokenize_atom('Hi,  a12_b!', T).
test(numbers, T == [3, -4, +, 1500.0, 2, '.', 12, ab, 1000.0]) :- tokenize_atom("3-4 +1.5e3 2. 12ab 1e3", T).
test(empty, T == []) :- tokenize_atom(' ', T).

:- end_tests(porter_stem).
