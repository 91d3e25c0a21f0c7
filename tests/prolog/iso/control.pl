% ISO 13211-1, 7.8: the control constructs.

:- dynamic(seen/1).

note(Event) :- assertz(seen(Event)).

% Events are what Goal notes, over all its solutions.
events(Goal, Events) :-
    retractall(seen(_)),
    ( call(Goal), fail ; true ),
    findall(Event, retract(seen(Event)), Events).

digit(1).
digit(2).

call_late(X) :- Goal = (note(X), X), call(Goal).

twice(!) :- note(first).
twice(true) :- note(second).

goal((twice(_), !)).
goal(note(third)).

variable_goal(Goal) :- digit(_), Goal.

double(X) :- Y is X * 2, throw(doubled(Y)).
raise(X) :- throw(X).

passes_by :- catch(leaves_choice, _, note(inner)), throw(late).
leaves_choice.
leaves_choice :- throw(never).

calls_unknown :- no_such_procedure(1).

:- begin_tests(iso_control).

test(true) :- call(true).
test(fail, fail) :- call(fail).

test(call_cut) :- call(!).
test(call_conjunction_fails, fail) :- call((fail, _)).
test(call_checks_only_its_own_body, fail) :- call((fail, call(1))).
test(call_late_variable, error(instantiation_error)) :- call_late(_).
test(call_late_number, error(type_error(callable, (note(3), 3)))) :- call_late(3).
test(call_bound_cut, all(X == [1])) :- Z = !, call((Z = !, digit(X), Z)).
test(call_cut_bound_too_late, all(X == [1, 2])) :- call((Z = !, digit(X), Z)).
test(call_variable, error(instantiation_error)) :- call(_).
test(call_variable_conjunct, error(instantiation_error)) :- call((true, _)).
test(call_inner_number, error(type_error(callable, 1))) :- call((true, call(1))).
test(call_not_a_body,
     [ forall(member(Goal, [1, 1.5, (fail, 1), (true, 1), (1 ; true), (1 -> true), (fail -> 1 ; true)])),
       error(type_error(callable, Goal))
     ]) :-
    call(Goal).
test(call_checks_before_running, Events == []) :-
    events(catch((note(ran), 1), error(type_error(callable, _), _), true), Events).
test(call_is_opaque_to_cut, all(X == [1, 2])) :- digit(X), call(!).
test(variable_in_body_is_opaque, all(X == [a, a])) :- variable_goal(!), X = a.

test(cut_commits, fail) :- call((!, fail ; true)).
test(cut_inside_call) :- call((call(!), fail ; true)).
test(cut_earlier_goals, Events == [first, on]) :- events((twice(_), !, note(on)), Events).
test(cut_in_branch, Events == [on]) :- events(((! ; note(no)), note(on)), Events).
test(cut_in_second_branch, Events == [first, no, on, on]) :-
    events((twice(_), (note(no) ; !), note(on)), Events).
test(cut_in_negation, Events == [first, on, second, on]) :-
    events((twice(_), \+ \+ !, note(on)), Events).
test(cut_in_once, Events == [first, on, second, on]) :- events((twice(_), once(!), note(on)), Events).
test(cut_from_variable, Events == [first, on, second, on]) :- events((twice(X), X, note(on)), Events).
test(cut_in_called_goal, Events == [first, on, third, on]) :-
    events((goal(X), call(X), note(on)), Events).

test(conjunction_is_ordered, fail) :- call((X = 1, var(X))).
test(conjunction_binds, X == 1) :- call((var(X), X = 1)).
test(conjunction_calls_binding, X == true) :- call((X = true, call(X))).

test(disjunction, all(X == [1, 2])) :- call((X = 1 ; X = 2)).
test(disjunction_cut_first) :- call((! ; call(3))).
test(disjunction_cut, all(X == [1])) :- call((X = 1, ! ; X = 2)).
test(disjunction_cut_outer, all(X == [1, 1])) :- call(((X = 1 ; X = 2), (true ; !))).
test(disjunction_of_a_variable_is_no_if_then_else, all(X == [1, 2])) :-
    call((If = (true -> X = 1), (If ; X = 2))).

test(if_then, X == 1) :- call((true -> X = 1)).
test(if_then_fails, [forall(member(Goal, [(true -> fail), (fail -> true)])), fail]) :- call(Goal).
test(if_then_first_condition, all(X == [1])) :- call(((X = 1 ; X = 2) -> true)).
test(if_then_all_consequents, all(X == [1, 2])) :- call((true -> (X = 1 ; X = 2))).
test(then_cuts, all(X == [1])) :- call((digit(X), (true -> !))).

test(if_then_else, all(X == [1])) :- call((true -> X = 1 ; X = 2)).
test(else, all(X == [2])) :- call((fail -> X = 1 ; X = 2)).
test(then_fails, fail) :- call((true -> fail ; true)).
test(else_fails, fail) :- call((fail -> true ; fail)).
test(else_cuts, all(X == [1])) :- call((digit(X), (fail -> true ; !))).
test(condition_is_opaque_to_cut) :- call(((!, fail) -> fail ; true)).
test(condition_is_opaque_to_cut_when_compiled) :- ( (!, fail) -> fail ; true ).

test(catch, Y == 10) :- catch(double(5), doubled(Y), true).
test(catch_nothing) :- catch(true, _, 3).
test(catch_passes_others, throws(other)) :- catch(raise(other), mine, true).
test(catch_ends_with_its_goal, throws(late)) :- catch(true, _, note(wrong)), throw(late).
test(catch_ends_despite_choice_points, Events == [late]) :-
    events(catch(passes_by, Ball, note(Ball)), Events).
test(catch_starts_again_on_redo, all(X == [first, never])) :-
    catch((leaves_choice, X = first), X, true).
test(catch_undoes_bindings, true(var(X))) :- catch((X = 1, throw(ball)), ball, true).
test(catch_copies_the_ball, true(X \== Y)) :- catch(throw(f(X)), f(Y), true).
test(catch_keeps_bindings_in_the_ball, Y == 1) :- catch((X = 1, throw(f(X))), f(Y), true).
test(catch_error, fail) :- catch(number_chars(_, ['1', a, '0']), error(syntax_error(_), _), fail).
test(catch_its_own_variable, Error == instantiation_error) :- catch(_, error(Error, _), true).
test(catch_its_own_number, Error == type_error(callable, 1)) :- catch(1, error(Error, _), true).
test(catch_bad_recovery, error(type_error(callable, 3))) :- catch(throw(a), a, 3).
test(catch_is_opaque_to_cut, all(X == [1, 2])) :- digit(X), catch(!, _, true).
test(recovery_is_not_caught, throws(second)) :- catch(throw(first), _, throw(second)).
test(throw_variable, error(instantiation_error)) :- raise(_).

test(unknown_procedure, error(existence_error(procedure, no_such_procedure/1))) :- calls_unknown.

:- end_tests(iso_control).
