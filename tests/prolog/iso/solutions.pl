% ISO 13211-1, 8.10: all solutions.

shape(1, f(_)).
shape(2, f(_)).

link(1, 1).
link(1, 1).
link(1, 2).
link(2, 1).
link(2, 2).
link(2, 2).

collector(findall).
collector(bagof).
collector(setof).

:- begin_tests(iso_solutions).

test(findall, S == [1, 2, 1]) :- findall(X, (X = 1 ; X = 2 ; X = 1), S).
test(findall_copies, true((S = [1 + Z], var(Z), Z \== Y))) :- findall(X + Y, X = 1, S).
test(findall_none, S == []) :- findall(_, fail, S).
test(findall_order, fail) :- findall(X, (X = 2 ; X = 1), [1, 2]).
test(findall_unifies, X-Y == 1-2) :- findall(X, (X = 1 ; X = 2), [X, Y]).
test(findall_is_opaque_to_cut, S == [1]) :- findall(X, ((X = 1 ; X = 2), !), S).
test(findall_nests, S == [1-[1, 1, 2], 2-[1, 2, 2]]) :-
    findall(X-Ys, ((X = 1 ; X = 2), findall(Y, link(X, Y), Ys)), S).

test(unbound_goal, [forall(collector(C)), error(instantiation_error)]) :- call(C, _, _, _).
test(number_goal, [forall(collector(C)), error(type_error(callable, 4))]) :- call(C, _, 4, _).
test(no_body, [forall(collector(C)), error(type_error(callable, (true ; 4)))]) :- call(C, _, (true ; 4), _).
test(no_list, [forall((collector(C), member(L, [a, [1|a]]))), error(type_error(list, L))]) :-
    call(C, X, X = 1, L).

test(bagof, S == [2, 1, 2]) :- bagof(X, (X = 2 ; X = 1 ; X = 2), S).
test(bagof_into_template, X == [1, 2]) :- bagof(X, (X = 1 ; X = 2), X).
test(bagof_keeps_free_variables, S == [Y, Z]) :- bagof(X, (X = Y ; X = Z), S).
test(bagof_none, fail) :- bagof(_, fail, _).
test(bagof_groups, all(Y-L == [1-[1], 2-[1]])) :- bagof(1, (Y = 1 ; Y = 2), L).
test(bagof_quantified, S == [1, 2]) :- bagof(X, Y^(X = 1, Y = 1 ; X = 2, Y = 2), S).
test(bagof_quantified_leaves_variable, true((S = [1, V, 2], var(V)))) :-
    bagof(X, Y^((X = 1 ; Y = 1) ; (X = 2, Y = 2)), S).
test(bagof_groups_variants, true((L == [1, 2], Y = f(V), var(V)))) :- bagof(X, shape(X, Y), L).
test(bagof_splits_non_variants, all(N == [2, 1])) :-
    bagof(X, (X = Y ; X = Z ; Y = 1), S), length(S, N), var(Z).
test(bagof_keeps_duplicates, all(Y-L == [1-[1, 1, 2], 2-[1, 2, 2]])) :- bagof(X, link(X, Y), L).
test(caret_is_no_goal, error(existence_error(procedure, (^)/2))) :- bagof(X, (Y^(X = Y) ; X = 3), _).
test(bagof_quantified_variable, error(instantiation_error)) :- bagof(_, _^_, _).
test(bagof_quantified_number, error(type_error(callable, 1))) :- bagof(X, X^1, _).

test(setof, S == [1, 2]) :- setof(X, (X = 2 ; X = 1 ; X = 2), S).
test(setof_none, fail) :- setof(_, fail, _).
test(setof_groups, all(Y-L == [1-[1], 2-[1]])) :- setof(1, (Y = 2 ; Y = 1), L).
test(setof_drops_duplicates, all(Y-L == [1-[1, 2], 2-[1, 2]])) :- setof(X, link(X, Y), L).
test(setof_free_variables, true((S == [Y, Z] ; S == [Z, Y]))) :- setof(X, (X = Y ; X = Z), S).
test(setof_unifies_after_sorting, fail) :- setof(X, member(X, [f(b, U), f(c, V)]), [f(c, V), f(b, U)]).
test(setof_binds_free_variables, U-V == a-a) :- setof(X, member(X, [f(b, U), f(c, V)]), [f(b, a), f(c, a)]).
test(setof_nested, L == [1-[1, 2], 2-[1, 2]]) :- setof(X-Xs, setof(Y, link(X, Y), Xs), L).
test(bags_of_witnesses_that_differ_in_their_variables, all(Bag == [[1], [2], [3]])) :-
    bagof(X, member(X-_, [1-f(_), 2-f(_), 3-f(_)]), Bag).
test(setof_of_bags, L == [1-[1, 1, 2], 2-[1, 2, 2]]) :- setof(X-Xs, bagof(Y, link(X, Y), Xs), L).
test(setof_quantified_twice, S == [1, 2]) :- setof(X, Y^Z^(link(X, Y), link(Y, Z)), S).

:- end_tests(iso_solutions).
