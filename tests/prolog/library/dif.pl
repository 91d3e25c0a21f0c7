:- use_module(library(dif)).

:- begin_tests(dif).

apart([]).
apart([X|Xs]) :- maplist(dif(X), Xs), apart(Xs).

test(decided) :- dif(a, b), \+ dif(X, X), \+ dif(f(a), f(a)).
test(filters, all(X == [b])) :- dif(X, a), member(X, [a, b]).
test(aliasing, fail) :- dif(A, B), A = Via, Via = B.
test(aliasing_through_constrained, fail) :- dif(C, z), dif(A, B), B = C, A = C.
test(needs_every_argument) :- dif(p(A, B), p(C, D)), A = C, \+ B = D, B = 1, D = 2.
test(any_order, [forall(permutation([A = 1, B = C, C = 2], Steps)), fail]) :-
    dif(f(A, B), f(1, 2)),
    maplist(call, Steps).
test(bound_at_once, fail) :- dif(f(A, B), f(B, 1)), A-B = 1-1.
test(cyclic, fail) :- dif(X, Y), X = f(X), Y = f(f(Y)).
test(cyclic_and_different) :- X = f(X, A), Y = f(Y, B), dif(X, Y), \+ A = B, A = 1, B = 2.
test(all_different) :- length(L, 40), apart(L), \+ ( L = [X|_], last(L, X) ), numlist(1, 40, L).
test(long_lists, fail) :- numlist(1, 2000, L), same_length(L, M), dif(L, M), maplist(=, L, M).
test(residual, Gs == [dif(C, 2)]) :- dif(f(X, Y), f(1, 2)), X = 1, copy_term(Y, C, Gs).
test(residual_once, Gs == [dif(A, B)]) :- dif(X, Y), copy_term(X-Y, A-B, Gs).
test(no_residual_when_entailed, Gs == []) :- dif(f(X, Y), f(1, 2)), Y = 3, copy_term(X, _, Gs).
test(residual_from_any_variable, [forall(member(N, [1, 2])), Count == 1]) :-
    Pair = f(_, _), dif(Pair, f(1, 2)), arg(N, Pair, X), copy_term(X, _, Gs), length(Gs, Count).
test(residual_reads_from_the_left, Gs == [dif(f(A, B), f(1, 2))]) :- dif(X-Y, 1-2), copy_term(X-Y, A-B, Gs).
test(decided_leaves_nothing, [forall(member(Step, [A = 3, B = 3, C = g(_), A-B-C = 1-2-3])), Vs == []]) :-
    dif(f(A, B, C), f(1, 2, h(D))), call(Step), term_attvars(A-B-C-D, Vs).
test(decided_late_leaves_nothing, Vs == []) :-
    dif(X, Y), X = f(A, B), Y = f(C, D), A = 1, C = 2, term_attvars(B-D, Vs).
test(decided_leaves_the_others, Gs == [dif(C, 5)]) :-
    dif(B, 5), dif(A-B, 1-2), A = 3, copy_term(B, C, Gs).
test(decision_is_undone, fail) :- dif(A-B, 1-2), ( A = 3, fail ; A = 1, B = 2 ).
test(copies_are_independent) :- dif(A-B, 1-2), copy_term(A-B, C-D), A = 3, C = 1, \+ D = 2, B = 2.

:- end_tests(dif).
