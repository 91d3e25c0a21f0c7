% ISO 13211-1, 8.2: unification.

unifiable_pair(1, 1).
unifiable_pair(_, 1).
unifiable_pair(_, _).
unifiable_pair(X, X).
unifiable_pair(1.5, 1.5).
unifiable_pair(f(_, def), f(def, _)).
unifiable_pair([a|_], '.'(a, [])).
unifiable_pair(123456789012345678901234567890, 123456789012345678901234567890).

clash(1, 2).
clash(1, 1.0).
clash(g(X), f(f(X))).
clash(f(X, 1), f(a(X))).
clash(f(X, Y, X), f(a(X), a(Y), Y, 2)).
clash(f(X, X), f(1, 2)).
clash([], '[]'(_)).

cyclic_pair(X, a(X)).
cyclic_pair(f(X, 1), f(a(X), 1)).
cyclic_pair(f(X, Y), f(g(Y), g(X))).
cyclic_pair(f(1, X, 1), f(1, [X], 1)).

:- begin_tests(iso_unification).

test(unify, [forall(unifiable_pair(X, Y)), X == Y]) :- X = Y.
test(unify_clash, [forall(clash(X, Y)), fail]) :- X = Y.
test(unify_aliases, Y == abc) :- X = Y, X = abc.

test(occurs_check, [forall(unifiable_pair(X, Y)), X == Y]) :- unify_with_occurs_check(X, Y).
test(occurs_check_clash, [forall(clash(X, Y)), fail]) :- unify_with_occurs_check(X, Y).
test(occurs_check_cycle, [forall(cyclic_pair(X, Y)), fail]) :- unify_with_occurs_check(X, Y).
test(occurs_check_cycle_and_clash, fail) :-
    unify_with_occurs_check(f(X, Y, X, 1), f(a(X), a(Y), Y, 2)).

test(not_unifiable, forall(clash(X, Y))) :- X \= Y.
test(not_unifiable_fails, [forall(unifiable_pair(X, Y)), fail]) :- X \= Y.
test(not_unifiable_binds_nothing, true(var(X))) :- f(X, 1) \= f(a, 2).

test(subsumes, forall(member(G-S, [a-a, f(_, _)-f(Z, Z), _-f(_), Z-Z, f(_, Z)-f(a, Z)]))) :-
    subsumes_term(G, S).
test(does_not_subsume,
     [ forall(member(G-S, [f(Z, Z)-f(_, _), g(Z)-Z, Z-f(Z), a-_, f(Z, Y)-f(Y, Z)])), fail ]) :-
    subsumes_term(G, S).
test(subsumes_binds_nothing, true(var(X))) :- subsumes_term(X, f(Y)), subsumes_term(Y, f(X)).

:- end_tests(iso_unification).
