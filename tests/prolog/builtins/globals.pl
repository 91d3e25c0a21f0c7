% Global variables, destructive assignment, flag/3 and the recorded database.

:- begin_tests(globals).

test(nb_survives_backtracking, V == f("s", 2.5)) :-
    ( nb_setval(kept, f("s", 2.5)), fail ; garbage_collect, nb_getval(kept, V) ).
test(nb_copies, true(var(Y))) :- nb_setval(copied, f(X)), X = 1, nb_getval(copied, f(Y)).
test(b_shares, Y == 1) :- b_setval(shared, f(X)), X = 1, b_getval(shared, f(Y)).
test(b_is_undone, V == old) :-
    nb_setval(undone, old), ( b_setval(undone, new), fail ; b_getval(undone, V) ).
test(missing, error(existence_error(variable, missing))) :- nb_getval(missing, _).
test(current, all(V == [1])) :- nb_setval(listed, 1), nb_current(Name, V), Name == listed.
test(delete, fail) :- nb_setval(deleted, 1), nb_delete(deleted), nb_current(deleted, _).

test(setarg, T == f(a, c)) :- T =.. [f, a, b], setarg(2, T, c).
test(setarg_is_undone, T == f(a)) :- T =.. [f, a], ( setarg(1, T, b), fail ; true ).
test(setarg_out_of_range, fail) :- setarg(2, f(a), b).
test(nb_setarg_counts, N == 5) :-
    T =.. [count, 0],
    ( between(1, 5, _), arg(1, T, N0), N1 is N0 + 1, nb_setarg(1, T, N1), fail ; arg(1, T, N) ).
test(nb_setarg_keeps_terms, L == [3, 2, 1]) :-
    T =.. [all, []],
    ( between(1, 3, X), arg(1, T, L0), nb_setarg(1, T, [X|L0]), fail ; garbage_collect, arg(1, T, L) ).
test(literal_is_fresh_each_time, Ns == [1, 1]) :-
    findall(N, ( between(1, 2, _), duplicate_term(c(0), T), arg(1, T, N0), N is N0 + 1, nb_setarg(1, T, N) ), Ns).

test(flag_counts, A-B == 0-1) :- flag(counter, A, A + 1), flag(counter, B, B).
test(flag_holds_atom, V == foo) :- flag(word, _, foo), flag(word, V, 0).
test(flag_key_is_the_functor, V == 1.5) :- flag(f(x), _, 1.5), flag(f(y), V, 0).
test(flag_mismatch, fail) :- flag(untouched, 7, 1).
test(flag_bad_key, error(type_error(key, 1.0))) :- flag(1.0, _, 1).
test(flag_unbound, error(instantiation_error)) :- flag(open, _, _).

test(records_in_order, all(X == [1, 2, 3])) :-
    recordz(order, 2), recorda(order, 1), recordz(order, 3), recorded(order, X).
test(record_key_is_the_functor, all(X == [a])) :- recordz(k(1), a), recorded(k(2), X).
test(record_erased, all(X == [b])) :-
    recordz(erased, a, Ref), recordz(erased, b), erase(Ref), recorded(erased, X).
test(record_by_reference, Key-X-Y == found-f(1)-f(1)) :-
    recordz(found, f(1), Ref), recorded(Key, X, Ref), instance(Ref, Y).
test(record_unbound_key, error(instantiation_error)) :- recorda(_, a).
test(record_bad_key, error(type_error(key, 1.0))) :- recordz(1.0, a).

:- end_tests(globals).
