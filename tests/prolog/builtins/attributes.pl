% Attributed variables.

% A variable that may only become one of the values in a list.
among:attr_unify_hook(Allowed, Other) :-
    (   get_attr(Other, among, Own)
    ->  intersection(Allowed, Own, Both),
        Both \== [],
        put_attr(Other, among, Both)
    ;   var(Other)
    ->  put_attr(Other, among, Allowed)
    ;   memberchk(Other, Allowed)
    ).

pick(1).
pick(2).
pick(3).

first(X) :- pick(X), !.

:- begin_tests(attributes).

test(put_and_get, V == 2) :- put_attr(X, a, 1), put_attr(X, a, 2), get_attr(X, a, V).
test(is_a_variable) :- put_attr(X, a, 1), var(X), attvar(X), \+ attvar(_).
test(other_module, fail) :- put_attr(X, a, 1), get_attr(X, b, _).
test(all, As == att(a, 1, att(b, 2, []))) :- put_attr(X, a, 1), put_attr(X, b, 2), get_attrs(X, As).
test(put_is_undone, V == 1) :- put_attr(X, a, 1), ( put_attr(X, a, 2), fail ; get_attr(X, a, V) ).
test(delete_last, fail) :- put_attr(X, a, 1), del_attr(X, a), attvar(X).
test(put_on_value, error(uninstantiation_error(a))) :- put_attr(a, a, 1).
test(found_inside_attributes, Vs == [X, Y]) :- put_attr(Y, a, 1), put_attr(X, a, Y), term_attvars(f(X, _), Vs).

test(hook_allows) :- put_attr(X, among, [1, 2]), X = 2.
test(hook_refuses, fail) :- put_attr(X, among, [1, 2]), X = 3.
test(hook_joins, V == [2]) :-
    put_attr(X, among, [1, 2]), put_attr(Y, among, [2, 3]), X = Y, get_attr(X, among, V).
test(plain_variable_takes_them, V == [1]) :- put_attr(X, among, [1]), X = Y, get_attr(Y, among, V).
test(hook_runs_in_heads, all(X == [1, 3])) :- put_attr(X, among, [1, 3]), pick(X).
test(hook_runs_before_cut, X == 2) :- put_attr(X, among, [2]), first(X).
test(hook_runs_in_condition, R == no) :- put_attr(X, among, [2]), ( X = 1 -> R = yes ; R = no ).
test(hook_runs_after_arithmetic, fail) :- put_attr(X, among, [2]), X is 1 + 2.
test(hook_runs_for_not_unifiable) :- put_attr(X, among, [2]), X \= 1.
test(hook_runs_for_memberchk, X == 2) :- put_attr(X, among, [2]), memberchk(X, [1, 2]).

test(copied, V == [1]) :- put_attr(X, among, [1]), copy_term(X, Y), get_attr(Y, among, V).
test(copied_without, fail) :- put_attr(X, among, [1]), copy_term_nat(X, Y), attvar(Y).
test(kept_by_findall, V == [1]) :- findall(X, put_attr(X, among, [1]), [Y]), get_attr(Y, among, V).
test(kept_by_collection, V == f("s")) :- put_attr(X, a, f("s")), garbage_collect, get_attr(X, a, V).

test(put_all, V == 2) :- put_attr(X, c, 3), put_attrs(X, att(a, 1, att(b, 2, []))), \+ get_attr(X, c, _), get_attr(X, b, V).
test(put_all_needs_a_chain, error(type_error(attributes, end))) :- put_attrs(_, att(a, 1, end)).
test(put_all_needs_an_end, error(type_error(attributes, _))) :- Chain = att(a, 1, Chain), put_attrs(_, Chain).
test(delete_keeps_the_order) :- put_attr(X, a, 1), put_attr(Y, a, 1), X @< Y, del_attr(X, a), garbage_collect, X @< Y.
test(delete_is_undone, V == f("s")) :-
    put_attr(X, a, f("s")),
    ( del_attr(X, a), Y = g(X), garbage_collect, Y = g(1), garbage_collect, fail ; get_attr(X, a, V) ).

test(memberchk_wakes_the_tail, T == [a, b]) :- freeze(T, T = [a, b]), memberchk(b, [c|T]).
test(memberchk_wakes_a_tail_that_ends, fail) :- freeze(T, T = []), memberchk(b, [c|T]).
test(memberchk_extends_after_waking, T =@= [Y|_]) :- dif(X, a), dif(Y, a), memberchk(X, [a|T]).
test(memberchk_checks_the_end, error(type_error(list, end))) :- dif(X, a), memberchk(X, [a|end]).
test(memberchk_ends_on_a_cycle, error(type_error(list, _))) :- dif(X, a), L = [a, a, a|L], memberchk(X, [a|L]).

test(subsumes_asks_the_hook) :- put_attr(X, among, [1]), subsumes_term(X, 1), \+ subsumes_term(X, 2), attvar(X).
test(subsumes_sees_what_woken_goals_bind, fail) :- freeze(X, Y = 1), subsumes_term(f(X, _), f(a, Y)).
test(unifiable_wakes_nothing, L == [X = 2]) :- put_attr(X, among, [1]), unifiable(X, 2, L).
test(unifiable_keeps_sides, L-M == [X = Y]-[Y = X]) :- put_attr(X, a, 1), unifiable(X, Y, L), unifiable(Y, X, M).
test(occurs_check_wakes_on_cycles, fail) :- C = f(C), put_attr(X, among, [1]), unify_with_occurs_check(C-X, C-2).

test(variant_needs_attributes) :- put_attr(X, a, 1), X \=@= _, _ \=@= X.
test(variant_compares_values) :- put_attr(X, a, 1), put_attr(Y, a, 1), put_attr(Z, a, 2), X =@= Y, X \=@= Z, X-Y =@= Y-X.
test(variant_renames_in_attributes) :- put_attr(X, a, A-X), put_attr(Y, a, B-Y), X-A =@= Y-B, X-A \=@= Y-_.
test(variant_tells_a_term_from_an_attribute) :- put_attr(X, a, 1), X \=@= att(_, _, att(a, 1, [])).

test(recorded, all(V == [[1], [1]])) :-
    put_attr(X, among, [1]), recordz(attributed, f(X, X), Reference),
    ( recorded(attributed, f(A, B)) ; instance(Reference, f(A, B)), erase(Reference) ),
    A == B, get_attr(A, among, V).
test(recorded_wakes, Ns == [2]) :-
    put_attr(X, among, [2]), recorda(constrained, X, Reference),
    findall(N, ( between(1, 3, N), recorded(constrained, N) ), Ns),
    erase(Reference).
test(recorded_constraint) :-
    dif(X-Y, 1-2), recorda(pair, X-Y, Reference),
    recorded(pair, 1-3), \+ recorded(pair, 1-2),
    erase(Reference).
test(numbervars_refuses, error(type_error(free_of_attvar, _))) :- put_attr(X, a, 1), numbervars(f(X), 0, _).
test(numbervars_skips, Y-End == '$VAR'(0)-1) :- put_attr(X, a, 1), numbervars(X-Y, 0, End, [attvar(skip)]), attvar(X).
test(numbervars_binds_and_wakes, Y == '$VAR'(0)) :- freeze(X, Y = X), numbervars(X, 0, _, [attvar(bind)]).
test(kept_by_globals, V == 1) :- put_attr(X, a, 1), nb_setval(attributed, X), nb_getval(attributed, Y), get_attr(Y, a, V).
test(kept_by_exceptions, V == 1) :- catch(( put_attr(X, a, 1), throw(f(X)) ), f(Y), get_attr(Y, a, V)).
test(kept_by_foreach) :- foreach(put_attr(X, a, 1), get_attr(X, a, 1)).
test(distinct_compares_them, all(V == [1, 2])) :- distinct(X, ( member(V, [1, 2, 1]), put_attr(X, a, V) )).

:- end_tests(attributes).
