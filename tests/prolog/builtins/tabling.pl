% Variant tabling, answer modes, abolishing and incremental tables.

:- module(tabling_tests, []).

sorted(Template, Goal, Sorted) :- findall(Template, Goal, All), msort(All, Sorted).

% runs(+Key, :Goal, -Count): how often solving Goal passes ran(Key).
runs(Key, Goal, Count) :- flag(Key, _, 0), forall(Goal, true), flag(Key, Count, Count).
ran(Key) :- flag(Key, N, N + 1).

edge(a, b). edge(b, c). edge(c, a). edge(c, d).

:- table left/2, right/2, double/2.
left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
right(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).

:- table even/1, odd/1.
even(0).
even(N) :- odd(M), M < 7, N is M + 1.
odd(N) :- even(M), N is M + 1.

:- table sum//1.
sum(V) --> sum(A), [-, B], { V is A - B }.
sum(V) --> [V].

:- table echo/2, counted/1, general/1, ground_once/0.
echo(Term, Term) :- ran(echo).
counted(X) :- ran(counted), member(X, [1, 2, 1, 3]).
general(f(X, X)). general(f(_, _)). general(f(Y, Y)).
ground_once :- ran(ground).
ground_once :- ran(ground).

:- table unreachable/1, through_findall/1, recovers/1, constrained/1.
unreachable(X) :- member(X, [a, d]), \+ left(X, _).
through_findall(0).
through_findall(N) :- findall(X, through_findall(X), Xs), length(Xs, N).
recovers(1).
recovers(X) :- catch((recovers(Y), Y < 2, throw(stop)), stop, X = 2).
constrained(X) :- dif(X, a).

:- table outer/1, inner/1, endless/1, self_abolishing/1.
outer(1).
outer(X) :- catch(inner(X), stop, X = 2).
inner(X) :- outer(X).
inner(_) :- throw(stop).
endless(0).
endless(N) :- endless(M), N is M + 1.
self_abolishing(X) :- ran(self), abolish_all_tables, member(X, [1, 2]).

:- table distance(_, _, min), scores(_, max, sum), ends(first, last), route(_, lattice(shorter/3)), least(po('<'/2)).
distance(X, Y, 1) :- edge(X, Y).
distance(X, Y, N) :- distance(X, Z, M), edge(Z, Y), N is M + 1.
scores(Key, N, N) :- member(Key-N, [a-1, b-5, a-3, a-1]).
ends(X, X) :- member(X, [1, 2, 3]).
route(a, [a]).
route(Y, [Y|Route]) :- route(X, Route), edge(X, Y).
shorter(A, B, C) :- length(A, M), length(B, N), ( M =< N -> C = A ; C = B ).
least(X) :- member(X, [2, 1, 3]).

:- dynamic([link/2], [incremental(true)]).
:- dynamic other/1 as incremental.
:- table (reach/2, reach_count/1, others/1) as incremental, stale/1.
reach(X, Y) :- link(X, Y).
reach(X, Z) :- reach(X, Y), link(Y, Z).
reach_count(N) :- aggregate_all(count, reach(a, _), N).
others(X) :- ran(others), other(X).
stale(X) :- other(X).

late(X) :- ran(late), member(X, [1, 1]).

:- begin_tests(tabling, [setup(abolish_all_tables)]).

test(recursion, [forall(member(Path, [left, right, double])), From-Count == [a, b, c, d]-12]) :-
    sorted(Y, call(Path, b, Y), From), aggregate_all(count, call(Path, _, _), Count).
test(mutual_recursion, Evens-Odds == [0, 2, 4, 6]-[1, 3, 5, 7]) :- sorted(N, even(N), Evens), sorted(N, odd(N), Odds).
test(a_left_recursive_grammar, all(V == [5])) :- phrase(sum(V), [10, -, 3, -, 2]).
test(answers_are_computed_once, First-Again == 1-0) :- runs(counted, counted(_), First), runs(counted, counted(_), Again).
test(duplicates_are_dropped, Xs == [1, 2, 3]) :- sorted(X, counted(X), Xs).
test(variant_answers_too, Count == 2) :- aggregate_all(count, general(_), Count).
test(every_kind_of_term_comes_back,
     [forall(member(Term, [1.5, -0.0, "text", "", 1180591620717411303424, -1180591620717411303424, [a|_], f(X, _, X)])),
      Copy == Term]) :-
    echo(Term, Copy).
test(many_variables, Copy == Term) :- length(Vars, 40), Term = Vars-Vars, echo(Term, Copy).
test(calls_differ_unless_variants, Count == 4) :-
    runs(echo, ( member(Term, [g(1), g(1.0), g(X, X), g(_, _), g(Y, Y)]), echo(Term, _) ), Count).
test(a_ground_call_stops_at_its_answer, Count == 1) :- runs(ground, ground_once, Count).
test(the_last_answer_leaves_no_choice_point, IsDone == true) :- call_cleanup(left(a, d), IsDone = true).
test(negation_of_a_lower_stratum, all(X == [d])) :- unreachable(X).
test(findall_of_an_incomplete_table, error(permission_error(read, incomplete_table, _))) :- through_findall(_).
test(a_catch_spans_a_suspension, Xs == [1, 2]) :- sorted(X, recovers(X), Xs).
test(an_exception_discards_only_the_inner_tables, Xs == [1, 2]) :- sorted(X, outer(X), Xs), \+ current_table(inner(_), _).
test(a_limit_discards_the_table, Result == inference_limit_exceeded) :-
    call_with_inference_limit(endless(_), 1000, Result), \+ current_table(endless(_), _).
test(an_attributed_call, error(type_error(free_of_attvar, _))) :- dif(X, a), left(X, _).
test(an_attributed_answer, error(type_error(free_of_attvar, _))) :- constrained(_).
test(a_cyclic_call, error(type_error(acyclic_term, _))) :- X = f(X), echo(X, _).

test(min, Distances == [a-3, b-1, c-2, d-3]) :- sorted(Y-N, distance(a, Y, N), Distances).
test(max_and_sum, Scores == [a-3-5, b-5-5]) :- sorted(Key-Max-Sum, scores(Key, Max, Sum), Scores).
test(first_and_last, all(First-Last == [1-3])) :- ends(First, Last).
test(lattice, all(Route == [[d, c, b, a]])) :- route(d, Route).
test(partial_order, all(X == [1])) :- least(X).
test(a_bound_moded_argument, error(uninstantiation_error(1))) :- distance(a, b, 1).

test(abolishing_recomputes, Count == 1) :- once(counted(_)), abolish_all_tables, runs(counted, counted(_), Count).
test(abolishing_some_subgoals, Count == 1) :-
    echo(one, _), echo(two, _), abolish_table_subgoals(echo(one, _)),
    runs(echo, (echo(one, _), echo(two, _)), Count).
test(answers_outlast_their_table, Xs == [1, 2, 3]) :-
    sorted(X, (counted(X), abolish_all_tables, echo(X, _), garbage_collect), Xs).
test(an_incomplete_table_is_abolished_at_completion, Xs-Count == [1, 2]-1) :-
    sorted(X, self_abolishing(X), Xs), runs(self, self_abolishing(_), Count).
test(tabling_and_untabling_at_run_time, Counts == [2, 1, 2]) :-
    findall(N, ( member(Change, [true, table(tabling_tests:late/1), untable(tabling_tests:late/1)]),
                 Change, aggregate_all(count, late(_), N) ),
            Counts).

test(an_incremental_table_follows_its_facts, Counts == [0, 1, 2, 1]) :-
    findall(N, ( member(Change, [true, assertz(link(a, b)), assertz(link(b, c)), retract(link(b, c))]),
                 tabling_tests:Change, reach_count(N) ),
            Counts).
test(other_changes_leave_it_alone, Count == 0) :-
    forall(others(_), true), assertz(tabling_tests:link(x, y)), runs(others, others(_), Count).
test(an_ordinary_table_does_not_follow, Old-New == []-[1]) :-
    \+ stale(_), assertz(tabling_tests:other(1)), sorted(X, stale(X), Old), sorted(X, others(X), New).

test(a_depth_limit_uses_the_table, Result \== depth_limit_exceeded) :- call_with_depth_limit(left(a, d), 5, Result).
test(the_property) :- predicate_property(left(_, _), tabled), \+ predicate_property(edge(_, _), tabled).
test(an_unsupported_option, error(domain_error(table_option, subsumptive))) :- table(nothing/1 as subsumptive).
test(a_bad_mode, error(domain_error(tabled_mode, best))) :- table(nothing(_, best)).
test(a_built_in, error(permission_error(_, _, _))) :- table(atom_length/2).
test(tnot, error(permission_error(negate, tabled_goal, _))) :- tnot(left(a, a)).
:- table renewed/1.
renewed(N) :- flag(renewed, N, N + 1).

test(abolish_nonincremental) :- renewed(A), abolish_nonincremental_tables, renewed(B), B =:= A + 1.

:- table counted/1.
counted(N) :- between(1, 100, N).

test(space, After > Before) :-
    abolish_all_tables, statistics(table_space_used, Before), counted(_), !, statistics(table_space_used, After).

:- end_tests(tabling).
