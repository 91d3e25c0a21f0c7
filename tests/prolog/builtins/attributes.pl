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

:- end_tests(attributes).
