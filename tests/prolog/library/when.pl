:- use_module(library(when)).

:- begin_tests(when).

test(ground, R == yes) :- when(ground(f(X, Y)), R = yes), X = g(Z), Y = 1, var(R), Z = 2.
test(either_fires_once, Text == a) :-
    with_output_to(atom(Text), ( when((nonvar(X) ; nonvar(Y)), write(a)), X = 1, Y = 2 )).
test(both, R == yes) :- when((nonvar(X), nonvar(Y)), R = yes), Y = 1, var(R), X = 2.
test(identical, R == yes) :- when(?=(X, Y), R = yes), var(R), X = Y.
test(different, R == yes) :- when(?=(f(_, Y), f(1, 2)), R = yes), Y = 3.
test(residual, Gs == [when(nonvar(C), m:g)]) :-
    when((nonvar(X), nonvar(Y)), m:g),
    X = 1,
    copy_term(Y, C, Gs).
test(bad_condition, error(domain_error(when_condition, foo))) :- when(foo, true).
test(cyclic_condition, [forall(member(C, [(C, C), (nonvar(_), (ground(_) ; C))])), error(type_error(acyclic_term, _))]) :-
    when(C, true).
test(shared_condition, R == yes) :- C = (nonvar(X), nonvar(X)), when((C, (C ; C)), R = yes), X = 1.
test(cyclic_argument, R == yes) :- T = f(T, X), when(ground(T), R = yes), var(R), X = 1.
test(decided_leaves_nothing, Vs == []) :- when(?=(X, Y), true), X = f(A), Y = g(B), term_attvars(A-B, Vs).
test(decided_inside, R == yes) :- when(?=(f(X, X), f(g(A), g(B))), R = yes), A = 1, var(R), B = 2.

:- end_tests(when).
