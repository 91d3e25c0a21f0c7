% The solutions and domains here are those that SWI-Prolog gives.
% tests/constraints checks the propagators at large.
:- use_module(library(clpfd)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

successor(X, Y) :- Y #= X + 1.
quotient(X, Y, Z) :- Z #= X // Y.
power(X, Y, Z) :- Z #= X ^ Y.
row(N, A, B) :- N #> 0, A #= N - 1, 2 * A #= B, 8 // A #= B.

size([], 0).
size([_|Items], N) :- N #> 0, N #= M + 1, size(Items, M).

size_cost(Length, Cost) :-
    length(List, Length),
    statistics(inferences, Before), size(List, Size), statistics(inferences, After),
    Size == Length,
    Cost is After - Before.

:- multifile clpfd:run_propagator/2.

either_known(X, Y, Flag) :-
    clpfd:make_propagator(either_known(X, Y, Flag), Propagator),
    clpfd:init_propagator(X, Propagator),
    clpfd:init_propagator(Y, Propagator),
    clpfd:trigger_once(Propagator).

clpfd:run_propagator(either_known(X, Y, Flag), State) :-
    ( ( integer(X) ; integer(Y) ) -> clpfd:kill(State), Flag = 1 ; true ).

domains(Vars, Domains) :- maplist(fd_dom, Vars, Domains).

residual(Vars, Goals) :-
    copy_term(Vars, Copies, Qualified), numbervars(Copies, 0, _), maplist(unqualified, Qualified, Goals).

unqualified(clpfd:Goal, Text) :- format(atom(Text), "~p", [Goal]).

:- begin_tests(clpfd_arithmetic).

test(forwards, Y == 4) :- successor(3, Y).
test(backwards, X == 3) :- successor(X, 4).
test(checking, fail) :- successor(3, 5).
test(an_expression_at_run_time, Y == 7) :- successor(2 * 3, Y).
test(a_float, error(domain_error(clpfd_expression, 1.0))) :- successor(1.0, _).
test(not_a_function, error(domain_error(clpfd_expression, 4 / 2))) :- _ #= 4 / 2.
test(cyclic, error(domain_error(clpfd_expression, _))) :- E = -E, _ #= E.
test(dividing_by_zero, fail) :- quotient(1, 0, _).
test(negative_exponent, all(X-Z == [-1 - -1, 1-1])) :- member(X, [-1, 1, 2]), power(X, -3, Z).
test(big, X == 1267650600228229401496703205375) :- X + 1 #= 2 ^ 100.
test(big_root, X == 1125899906842624) :- X * X #= 2 ^ 100, X #> 0.
test(huge_power_is_not_computed, fail) :- Z in 1..9, X ^ Y #= Z, X = 7, Y = 1000000000000.
test(wrapped, X == 2) :- #(X) + ?(Y) #= 5, Y = 3.
test(bitwise, X == 6) :- X #= (Y << 1) /\ 7 xor msb(1), Y = 3.
test(factorial, F == 120) :- once(factorial(5, F)).
test(factorial_backwards, all(N == [5])) :- factorial(N, 120).
test(no_factorial, fail) :- factorial(_, 7).
test(endless_propagation_stops, fail) :- X #> Y, Y #> X, X #> 0, X #< 30.
test(monotonic, [ setup(set_prolog_flag(clpfd_monotonic, true)), cleanup(set_prolog_flag(clpfd_monotonic, false)),
                  error(instantiation_error) ]) :-
    Goal = (_ #= 2), call(Goal).

test(a_chain_of_equations_is_linear) :- size_cost(1, _), size_cost(15, Short), size_cost(30, Long), Long < 2.5 * Short.
test(a_row, all(A-B == [2-4, 2-4, 2-4, 2-4])) :- member(N-A-B, [3-_-_, _-2-_, _-_-4, (1 + 2)-2-4]), row(N, A, B).
test(a_row_fails, fail) :- member(N, [0, 1]), row(N, _, _).
test(expansion_is_plain_arithmetic, Then == (X > 0, Y is X - 1)) :- expand_goal((X #> 0, Y #= X - 1), (_ -> Then ; _)).
test(expansion_yields_to_a_definition, X == mine) :-
    open_string(":- module(own_relation, []). _ #= mine. value(X) :- 1 #= X.", Stream),
    load_files(own_relation, [stream(Stream)]),
    close(Stream),
    own_relation:value(X).

:- end_tests(clpfd_arithmetic).

:- begin_tests(clpfd_domains).

test(holes, D == (inf..0 \/ 2 \/ 4..sup)) :- X #\= 1, X #\= 3, fd_dom(X, D).
test(wide_to_narrow, D-S == (990..994 \/ 996..1000)-10) :- X in 1..1000, X #\= 995, X #>= 990, fd_dom(X, D), fd_size(X, S).
test(holes_cross_an_offset, D == (2 \/ 4 \/ 100)) :- X in 1 \/ 3 \/ 99, Y #= X + 1, fd_dom(Y, D).
test(sum_keeps_bounds, D == 11..25) :- X in 1 \/ 5, Y in 10 \/ 20, Z #= X + Y, fd_dom(Z, D).
test(unifying_intersects, X == 3) :- X in 1..3, Y in 3..5, X = Y.
test(unifying_wakes, fail) :- X #\= Y, X = Y.
test(unconstrained, [I, S, N] == [inf, sup, sup]) :- fd_inf(X, I), fd_sup(X, S), fd_size(X, N), \+ fd_var(X).
test(degree, N == 2) :- X #\= _, X #< _, fd_degree(X, N).
test(bound_to_an_atom, error(type_error(integer, a))) :- X in 1..3, X = a.
test(listed_values, D == (1..3 \/ 5..6)) :- X in {1, 3, 2} \/ 5..6, fd_dom(X, D).
test(bad_range, error(domain_error(clpfd_domain, 1..a))) :- _ in 1..a.
test(open_range, error(instantiation_error)) :- _ in 1.._.
test(a_copy_is_separate, D == 1..5) :- X in 1..5, copy_term(X, Y), Y #> 2, fd_dom(X, D).
test(a_frozen_goal_sees_propagation, D == 4..4) :- X in 1..3, Y in 1..4, X #< Y, freeze(X, fd_dom(Y, D)), X #> 2.
test(sets, R-L == (inf..0 \/ 2 \/ 6..sup)-[1, 3, 4, 5]) :-
    range_to_fdset(1..5, All), fdset_del_element(All, 2, Set), fdset_to_list(Set, L),
    fdset_complement(Set, Others), X in_set Others, fd_dom(X, R).
test(set_parts, Min-Max-R == 1-2-5) :- list_to_fdset([5, 2, 1], S), fdset_parts(S, Min, Max, Rest), fdset_to_range(Rest, R).

:- end_tests(clpfd_domains).

:- begin_tests(clpfd_constraints).

test(send_more_money, Ds == [9..9, 4..7, 5..8, 2..8, 1..1, 0..0, 2..8, 2..8]) :-
    Vars = [S, E, N, D, M, O, R, Y], Vars ins 0..9, all_different(Vars), S #\= 0, M #\= 0,
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E #= 10000*M + 1000*O + 100*N + 10*E + Y,
    domains(Vars, Ds).
test(reified, B == 0) :- X #= 4 #<==> B, X #\= 4.
test(negated, D == (inf.. -4 \/ 1..sup)) :- #\ X in -3..0, fd_dom(X, D).
test(undefined_is_false, B == 0) :- 6 // X #= 6 #<==> B, X = 0.
test(not_reifiable, error(domain_error(clpfd_reifiable_expression, a))) :- a #\/ _.
test(hall_set, Z == 3) :- [X, Y] ins 1..2, Z in 1..3, all_distinct([X, Y, Z]).
test(sparse_hall_set, Z == 5) :- [X, Y] ins 1 \/ 1000000000, Z in 1 \/ 5 \/ 1000000000, all_distinct([X, Y, Z]).
test(element, I-D == 2-(5..6)) :- X in 1..2, Y in 5..6, element(I, [X, Y], V), V #> 3, fd_dom(V, D).
test(tuples, D == (0 \/ 3)) :- tuples_in([[X, Y]], [[1, 2], [4, 0], [4, 3]]), X = 4, fd_dom(Y, D).
test(cardinality, all(Vs == [[1, 1, 3], [1, 3, 1], [3, 1, 1]])) :- length(Vs, 3), global_cardinality(Vs, [1-2, 3-_]), label(Vs).
test(circuit, all(Vs == [[2, 3, 1], [3, 1, 2]])) :- length(Vs, 3), circuit(Vs), label(Vs).
test(serialized, all(Vs == [[0, 1, 3], [2, 0, 3]])) :- length(Vs, 3), Vs ins 0..3, serialized(Vs, [1, 2, 3]), label(Vs).
test(cumulative, Vs == [0, 0, 2]) :-
    Vs = [A, B, C], Vs ins 0..10,
    cumulative([task(A, 3, _, 1, _), task(B, 2, _, 1, _), task(C, 2, _, 1, _)], [limit(2)]),
    once(label(Vs)).
test(disjoint2, D == 3..9) :- X in 0..9, disjoint2([r(1, 2, 0, 2), r(X, 3, 1, 2)]), fd_dom(X, D).
test(automaton, X-Y == 0-1) :-
    automaton([f(2), f(5)], f(T), [X, Y], [source(a), sink(a)], [arc(a, 0, a), arc(a, 1, a, [C + T])], [C], [0], [5]).
test(chain, Vs == [3, 2, 1]) :- length(Vs, 3), Vs ins 1..3, chain(Vs, #>).
test(lex_chain, D == 2..3) :- X in 0..3, lex_chain([[1, 2], [1, X]]), fd_dom(X, D).
test(zcompare, O == (<)) :- zcompare(O, X, Y), X in 1..2, Y in 3..4.
test(zcompare_backwards, D == 1..sup) :- zcompare(O, X, 0), O = (>), fd_dom(X, D).
test(bad_relation, error(domain_error(scalar_product_relation, =))) :- sum([_], =, 1).
test(own_propagator, Flag == 1) :- either_known(_, Y, Flag), var(Flag), Y = 5.

:- end_tests(clpfd_constraints).

:- begin_tests(clpfd_labeling).

order(Options, Pairs) :- X in 0..2, Y in 1..2, findall(X-Y, labeling(Options, [X, Y]), Pairs).

test(leftmost, P == [0-1, 0-2, 1-1, 1-2, 2-1, 2-2]) :- order([], P).
test(ff_down, P == [2-2, 1-2, 0-2, 2-1, 1-1, 0-1]) :- order([ff, down], P).
test(max_bisect, P == [0-1, 1-1, 0-2, 1-2, 2-1, 2-2]) :- order([max, bisect], P).
test(ffc, all(X-Y == [0-0, 1-0, 0-1, 1-1])) :- [X, Y] ins 0..1, Y #\= _, labeling([ffc], [X, Y]).
test(objectives, all(X-Y == [1-1, 1-0, 0-1, 0-0])) :- [X, Y] ins 0..1, labeling([max(X + Y), min(Y)], [X, Y]).
test(infinite, error(instantiation_error)) :- X #> 0, label([X]).
test(open_objective, error(instantiation_error)) :- [X, Y] ins 1..3, labeling([min(Y)], [X]).
test(unknown_option, error(domain_error(labeling_option, best))) :- labeling([best], []).
test(clashing_options, error(domain_error(consistent_labeling_options, [up, down]))) :- labeling([up, down], []).
test(a_new_hole_waits_for_a_bound_to_move, Order == [2-1, 4-1, 2-2, 4-2]) :-
    X in 1..3, Y #= X + 1, Z in 1..2, X #\= 2, findall(Y-Z, labeling([ff], [Y, Z]), Order).
test(a_time_limit_keeps_the_best_so_far, X == 3) :-
    X in 0..9, freeze(X, ( X > 3 -> throw(time_limit_exceeded) ; true )), once(labeling([max(X)], [X])).

:- end_tests(clpfd_labeling).

:- begin_tests(clpfd_residuals).

test(domain, Gs == ['A in 4..sup']) :- X #> 3, residual([X], Gs).
test(each_constraint_once, Gs == ['A in 1..8', 'A#=<B+ -1', 'B in 2..9']) :- X #> 0, X #< Y, Y #< 10, residual([X, Y], Gs).
test(global, Gs == ['all_different([A,B,C])']) :- all_different([X, Y, Z]), residual([X, Y, Z], Gs).
test(known_terms_move, Gs == ['A+2*B#=4']) :- X + 2 * Y + Z #= 5, Z = 1, residual([X, Y], Gs).
test(a_decided_disjunction, Gs == ['A in inf..sup']) :- X #= 1 #\/ Y + 1 #= 3, X = 1, residual([Y], Gs).
test(goals_restore_the_constraints, all(Copy == [[1, 2], [2, 1]])) :-
    [X, Y] ins 0..3, X * Y #= 2 #\/ X // Y #> 3,
    copy_term([X, Y], Copy, Goals), maplist(call, Goals), label(Copy).
test(contracting, Domain == -1..15) :- X in 0..5, Y #= X*X - 2*X, clpfd:contracting([X, Y]), fd_dom(Y, Domain).

:- end_tests(clpfd_residuals).
