% Single-sided unification, the flag occurs_check, and call_residue_vars/2.

:- module(rule_tests, []).

:- dynamic asserted/1.

kind([], Kind) => Kind = empty.
kind([X, X|_], Kind) => Kind = twins.
kind(f(g(_), "s"), Kind) => Kind = nested.
kind(N, Kind), number(N), N > 0 => member(Kind, [positive, number]).
kind(_, Kind) => Kind = other.

by_guard(Term, Kind), Term = f(X), nonvar(X) => Kind = wrapped(X).
by_guard(_, Kind) => Kind = other.

only(a) => true.
only(b) => fail.

checking(Value, Goal) :-
    setup_call_cleanup(set_prolog_flag(occurs_check, Value), Goal, set_prolog_flag(occurs_check, false)).

wraps(X, f(X)).
same(X, X).

guarded(X, f(X), first) :- !.
guarded(_, _, second).

fresh_cycle :- X = f(Y), Y = g(X).

in_a_branch(Result) :- ( X = f(X), Result = cyclic ; Result = finite ), !.

:- begin_tests(rules).

test(patterns, Kinds == [empty, twins, other, nested, other]) :-
    maplist(kind, [[], [a, a, b], [a, b], f(g(1), "s"), f(g(1), s)], Kinds).
test(a_head_binds_nothing, [forall(member(Term, [_, [_, _], [a, _], f(_, "s")])), Kind-Term =@= other-Before]) :-
    copy_term(Term, Before), kind(Term, Kind).
test(nor_wakes_anything, Kind == other) :- freeze(X, throw(woken)), kind(X, Kind).
test(a_body_may_have_several_answers, all(Kind == [positive, number])) :- kind(1, Kind).
test(a_failed_guard_goes_on, all(Kind == [other])) :- kind(0, Kind).
test(a_failed_body_does_not, fail) :- only(b).
test(no_rule, error(existence_error(matching_rule, rule_tests:only(c)))) :- only(c).
test(asserted_rules, Results == [yes, yes, error]) :-
    assertz(rule_tests:(asserted(1) => true)), asserta(rule_tests:(asserted(2) => true)),
    findall(R, (member(X, [1, 2, 3]), catch((asserted(X), R = yes), _, R = error)), Results).
test(a_leading_unification_is_a_pattern, Kinds-X =@= [other, wrapped(1)]-_) :- maplist(by_guard, [X, f(1)], Kinds).
test(the_database_sees_the_patterns, Count-Bodies == 1-[(!, true)]) :-
    assertz((listed(1) => true)), assertz((listed(2) => true)), retractall(listed(1)), listed(2),
    catch((listed(1), fail), error(existence_error(matching_rule, _), _), true),
    predicate_property(listed(_), number_of_clauses(Count)), findall(Body, clause(listed(_), Body), Bodies).
test(rule, all(Rule == [(only(a) => true), (only(b) => fail)])) :- rule(only(_), Rule).
test(a_depth_limit_keeps_the_match, Kind == other) :- call_with_depth_limit(kind(_, Kind), 10, _).
test(a_program_may_keep_the_name, [forall(member(Claim, [by_operator:op(700, xfx, by_operator:(=>)), by_name:dynamic((=>)/2)])), X == b]) :-
    call(Claim), Claim = Module:_, assertz(Module:(a => b)), Module:(a => X).
test(but_not_for_the_modules_below_it) :-
    dynamic(above:(=>)/2), set_module(below:base(above)), assertz(below:(ruled => true)), below:ruled.
test(no_mixing, error(permission_error(_, _, _))) :- assertz(mixed(1)), assertz((mixed(2) => true)).

:- end_tests(rules).

:- begin_tests(occurs_check).

test(no_cycle_is_made,
     [forall(member(Goal, [ X = f(X), wraps(X, X), same(X, [a, b|X]), f(X, Y) = f(Y, g(X)), fresh_cycle,
                            memberchk(X, [f(X)]), X =.. [f, X], arg(1, f(X), g(X)), unifiable(X, f(X), _)
                          ])),
      fail]) :-
    checking(true, Goal).
test(other_unifications_hold, Y == f(X)) :- checking(true, wraps(X, Y)).
test(not_unifiable) :- checking(true, (X \= f(X), ?=(X, f(X)))).
test(the_next_clause_is_tried, Result == second) :- checking(true, guarded(X, X, Result)).
test(the_next_branch_too, Result == finite) :- checking(true, in_a_branch(Result)).
test(the_next_member_too, X == a) :- checking(true, memberchk(X, [f(X), a])).
test(goals_are_still_woken, Y == woken) :- checking(true, (freeze(X, Y = woken), X = 1)).
test(an_attribute_can_be_deleted) :- checking(true, (put_attr(X, m, 1), del_attr(X, m), X = f(_))).
test(an_old_cycle_does_not_count) :- X = f(X), checking(true, Y = g(X)), cyclic_term(Y).
test(an_error, error(occurs_check(V, f(V)))) :- checking(error, wraps(X, X)).
test(the_iso_predicate_just_fails, fail) :- checking(error, unify_with_occurs_check(X, f(X))).
test(backtracking_keeps_the_flag, Result == finite) :-
    checking(false, ( freeze(X, true), X = 1, set_prolog_flag(occurs_check, true), fail ; in_a_branch(Result) )).
test(off_again) :- checking(true, true), X = f(X), cyclic_term(X).

:- end_tests(occurs_check).

:- begin_tests(residues).

test(unreachable_variables_count, Count == 1) :-
    call_residue_vars((\+ \+ true, term_to_atom(Goal, 'freeze(_, fail)'), Goal, garbage_collect), Vars), length(Vars, Count).
test(bound_ones_do_not, Vars == []) :- call_residue_vars((freeze(X, true), X = 1), Vars).
test(nor_untouched_ones, Vars == [Y]) :- freeze(X, true), call_residue_vars((var(X), freeze(Y, true)), Vars).
test(calls_nest, Inner-Count == [Y]-2) :-
    call_residue_vars((freeze(_, true), call_residue_vars(freeze(Y, true), Inner)), Outer), length(Outer, Count).

:- end_tests(residues).
