% ISO 13211-1, 7.5, 8.8 and 8.9: reading and changing clauses.

:- dynamic(cat/0).
cat.

:- dynamic(legs/2).
legs(A, 6) :- insect(A).
legs(A, 7) :- A, call(A).

:- dynamic(insect/1).
insect(ant).
insect(bee).

:- dynamic(nothing/1).

elk(X) :- moose(X).

% The goals below run in `user`, so that errors name predicates without a module.
in_user(Goal) :- call(Goal).

fill(Clauses) :-
    retractall(scratch(_)),
    ( member(Clause, Clauses), assertz(Clause), fail ; true ).

left(Clauses) :- findall((scratch(X) :- Body), clause(scratch(X), Body), Clauses).

:- begin_tests(iso_database).

test(clause_of_fact, Body == true) :- clause(cat, Body).
test(clause_of_rule, all(Body == [insect(ant)])) :- clause(legs(ant, 6), Body).
test(clause_wraps_variable_goal, all(Body == [(call(c), call(c))])) :- clause(legs(c, 7), Body).
test(clause_enumerates, all(I == [ant, bee])) :- clause(insect(I), true).
test(clause_of_unknown, fail) :- clause(x, _).
test(clause_unbound, error(instantiation_error)) :- clause(_, _).
test(clause_number, error(type_error(callable, 4))) :- clause(4, _).
test(clause_number_body, error(type_error(callable, 5))) :- clause(f(_), 5).
test(clause_private,
     [ forall(member(Head-PI, [elk(_)-elk/1, atom(_)-atom/1, (_, _)-(',')/2, findall(_, _, _)-findall/3])),
       error(permission_error(access, private_procedure, PI))
     ]) :-
    in_user(clause(Head, _)).

test(listing_shows_private_clauses, Text-Strict == 'elk(A) :-\n    moose(A).\n\n'-true) :-
    with_output_to(atom(Text), in_user(listing(elk/1))),
    current_prolog_flag(iso, Strict).

test(current, forall(member(PI, [cat/0, elk/1, nothing/1]))) :- in_user(current_predicate(PI)).
test(not_current, [forall(member(PI, [current_predicate/_, atom/1, moose/_, cat/1, append/3])), fail]) :-
    in_user(current_predicate(PI)).
test(current_arity, all(Arity == [1])) :- in_user(current_predicate(elk/Arity)).
test(current_name, set(Name == [elk, insect])) :-
    in_user(current_predicate(Name/1)), member(Name, [elk, insect, cat, atom]).
test(current_any, all(PI == [legs/2])) :- in_user(current_predicate(PI)), PI = legs/_.
test(current_malformed,
     [ forall(member(PI, [4, dog, 0/dog, 3/3, f/f, f(a)/1])),
       error(type_error(predicate_indicator, PI))
     ]) :-
    current_predicate(PI).

test(assert_order, Left == [(scratch(1) :- true), (scratch(2) :- true), (scratch(3) :- true)]) :-
    fill([scratch(2)]), in_user((asserta(scratch(1)), assertz(scratch(3)))), left(Left).
test(assert_wraps_variable_goal, true((Left = [(scratch(X) :- Body)], Body == (call(X), call(X))))) :-
    fill([(scratch(Y) :- Y, call(Y))]), left(Left).
test(assert_unbound,
     [ forall((member(Add, [asserta, assertz]), member(Clause, [_, (_ :- true)]))),
       error(instantiation_error)
     ]) :-
    call(Add, Clause).
test(assert_not_callable,
     [ forall(( member(Add, [asserta, assertz]),
                member(Clause-Culprit, [4-4, (4 :- true)-4, (foo :- 4)-4, (foo :- a, 4)-(a, 4)])
              )),
       error(type_error(callable, Culprit))
     ]) :-
    call(Add, Clause).
test(assert_static,
     [ forall(( member(Add, [asserta, assertz]),
                member(Clause-PI, [(atom(_) :- true)-atom/1, elk(1)-elk/1, (a, b)-(',')/2, !-(!)/0])
              )),
       error(permission_error(modify, static_procedure, PI))
     ]) :-
    in_user(call(Add, Clause)).
test(assert_is_unseen_by_running_call, all(X == [1, 2])) :-
    fill([scratch(1), scratch(2)]), scratch(X), in_user(assertz(scratch(3))).

test(retract_first, Left == [(scratch(2) :- true)]) :-
    fill([scratch(1), scratch(2)]), once(in_user(retract(scratch(_)))), left(Left).
test(retract_fact_spares_rule, fail) :- fill([(scratch(1) :- cat)]), in_user(retract(scratch(1))).
test(retract_any_body, all(X-Body == [1-cat, 2-true])) :-
    fill([(scratch(1) :- cat), scratch(2)]), in_user(retract((scratch(X) :- Body))).
test(retract_sees_clauses_since_removed, all(X == [ant, bee])) :-
    fill([scratch(ant), scratch(bee)]),
    in_user(retract(scratch(X))),
    in_user(retractall(scratch(bee))).
test(retract_is_unseen_by_running_call, all(X == [1, 2])) :-
    fill([scratch(1), scratch(2)]), scratch(X), in_user(retractall(scratch(_))).
test(retract_unknown, fail) :- retract((x :- in_eec(_))).
test(retract_unbound, [forall(member(C, [_, (_ :- in_eec(_))])), error(instantiation_error)]) :- retract(C).
test(retract_number, error(type_error(callable, 4))) :- retract((4 :- _)).
test(retract_static,
     [ forall(member(Clause-PI, [(atom(X) :- X == [])-atom/1, elk(_)-elk/1])),
       error(permission_error(modify, static_procedure, PI))
     ]) :-
    in_user(retract(Clause)).

test(retractall, Left == [(scratch(2) :- true)]) :-
    fill([scratch(1), scratch(2), (scratch(1) :- cat)]), in_user(retractall(scratch(1))), left(Left).
test(retractall_makes_dynamic, fail) :- in_user((retractall(made(_)), made(_))).
test(retractall_unbound, error(instantiation_error)) :- retractall(_).
test(retractall_number, error(type_error(callable, 3))) :- retractall(3).
test(retractall_static, error(permission_error(modify, static_procedure, retractall/1))) :-
    retractall(retractall(_)).

test(abolish_unknown) :- abolish(foo/2).
test(abolish, error(existence_error(procedure, scratch/1))) :-
    fill([scratch(1)]), in_user((abolish(scratch/1), scratch(_))).
test(abolish_is_unseen_by_running_call, all(X == [1, 2])) :-
    fill([scratch(1), scratch(2)]), in_user((scratch(X), abolish(scratch/1))).
test(abolish_unbound, [forall(member(PI, [_, foo/_, _/2, _/_])), error(instantiation_error)]) :- abolish(PI).
test(abolish_malformed, [forall(member(PI, [foo, foo(a)])), error(type_error(predicate_indicator, PI))]) :-
    abolish(PI).
test(abolish_arity, error(type_error(integer, a))) :- abolish(foo/a).
test(abolish_name, error(type_error(atom, 5))) :- abolish(5/2).
test(abolish_negative, error(domain_error(not_less_than_zero, -1))) :- abolish(foo/(-1)).
test(abolish_too_wide, error(representation_error(max_arity))) :-
    current_prolog_flag(max_arity, Max), Arity is Max + 1, abolish(foo/Arity).
test(abolish_static,
     [forall(member(PI, [abolish/1, elk/1])), error(permission_error(modify, static_procedure, PI))]) :-
    in_user(abolish(PI)).

:- end_tests(iso_database).
