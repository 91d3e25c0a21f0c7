:- use_module(library(occurs)).

:- begin_tests(occurs).

test(sub_term, all(X == [f(a, g(b)), a, g(b), b])) :- sub_term(X, f(a, g(b))).
test(identity) :- contains_var(X, f(g(X))), free_of_var(_, f(X)).
test(unification) :- contains_term(g(_), f(g(a))), free_of_term(h(_), f(g(a))).
test(counts, T-V == 3-2) :-
    occurrences_of_term(a, f(a, X, a), T),
    occurrences_of_var(a, f(a, X, a), V).

:- end_tests(occurs).
