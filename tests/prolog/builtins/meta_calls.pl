% catch/3, findall/3,4 and forall/2 compiled in line, and the cache behind call/N.

:- module(meta_call_tests, []).

:- dynamic seen/1, changing/1.

digit(1). digit(2). digit(3).

cut_in_catch(X) :- catch((digit(X), !), _, true).
cut_in_catch(last).

cut_in_recovery(X) :- catch(throw(a), a, (digit(X), !)).
cut_in_recovery(last).

cut_in_findall(Xs) :- findall(X, (digit(X), !), Xs).
cut_in_findall(last).

throw_after_exit :- catch(digit(_), _, assertz(seen(wrongly))), throw(outside).

throw_on_redo(X) :- catch((digit(X), (X == 2 -> throw(inside) ; true)), inside, X = caught).

bindings_undone(X, Y) :- catch((X = 1, throw(ball(X))), ball(Y), true).

nested(Result) :- catch(catch(throw(b), a, Result = inner), b, Result = outer).

recovery_throws(Result) :- catch(catch(throw(a), _, throw(b)), b, Result = outer).

arithmetic_error(X, Error) :- catch(_ is X + 1, error(Error, _), true).

registers_survive(A, B, C, Result) :- catch(throw(x), x, Result = [A, B, C]).

bag_after_throw(Xs) :-
    findall(X, (digit(X), catch(findall(Y, (digit(Y), throw(stop)), _), stop, true)), Xs).

with_tail(Xs, Tail) :- findall(X, digit(X), Xs, Tail).

improper(Xs) :- findall(X, digit(X), Xs).

not_callable(Error) :- catch(findall(_, (fail, 1), _), error(Error, _), true).

variable_cut(Xs) :- Cut = !, findall(X, (digit(X), Cut), Xs).

all_below(Limit) :- forall(digit(X), X < Limit).

forall_binds_nothing(Y) :- forall(digit(_), Y = 1).

cleanup_throws_at_cut(Result) :-
    catch(( catch(call_cleanup(digit(_), throw(late)), late, Result = inner), ! ), late, Result = outer).

woken_in_catch(Result) :- freeze(X, throw(woken)), catch(X = 1, woken, Result = caught).

woken_before_catch(Result) :-
    freeze(X, throw(woken)), catch((X = 1, catch(true, woken, Result = inner)), woken, Result = outer).

apply_to(Closure, X) :- call(Closure, X).

change_to(Value) :- retractall(changing(_)), assertz(changing(Value)).

first:value(first).
second:value(second).

own:forall(_, mine).
own:(uses_forall(X) :- forall(true, X)).

:- begin_tests(meta_calls).

test(a_cut_in_the_goal_is_local, all(X == [1, last])) :- cut_in_catch(X).
test(a_cut_in_the_recovery_is_local, all(X == [1, last])) :- cut_in_recovery(X).
test(a_cut_in_findall_is_local, all(Xs == [[1], last])) :- cut_in_findall(Xs).
test(a_catch_that_has_exited_takes_nothing, Ball == outside) :-
    catch(throw_after_exit, Ball, true), \+ seen(_).
test(backtracking_into_a_catch_arms_it_again, all(X == [1, caught])) :- throw_on_redo(X).
test(bindings_are_undone, Y == 1) :- bindings_undone(X, Y), var(X).
test(the_catcher_chooses, Result == outer) :- nested(Result).
test(the_recovery_is_outside_its_catch, Result == outer) :- recovery_throws(Result).
test(arithmetic_in_line_is_caught, Error == type_error(evaluable, a/0)) :- arithmetic_error(a, Error).
test(the_recovery_sees_the_registers, Result == [a, f(b), "c"]) :- registers_survive(a, f(b), "c", Result).
test(a_throw_drops_the_inner_bag, Xs == [1, 2, 3]) :- bag_after_throw(Xs).
test(findall_with_a_tail, Xs == [1, 2, 3|Tail]) :- with_tail(Xs, Tail).
test(findall_into_a_partial_list, Xs == [2, 3]) :- improper([1|Xs]).
test(a_number_in_the_goal, Error == type_error(callable, (fail, 1))) :- not_callable(Error).
test(a_variable_bound_to_a_cut_cuts, Xs == [1]) :- variable_cut(Xs).
test(forall_holds) :- all_below(4).
test(forall_fails, fail) :- all_below(3).
test(forall_binds_nothing) :- forall_binds_nothing(Y), var(Y).
test(a_handler_run_by_a_cut_is_outside_the_catch, Result == outer) :- cleanup_throws_at_cut(Result).
test(a_goal_woken_inside_is_caught, Result == caught) :- woken_in_catch(Result).
test(a_goal_woken_before_is_not, Result == outer) :- woken_before_catch(Result).
test(a_module_may_define_forall, X == mine) :- own:uses_forall(X).

test(one_site_calls_many_modules, Xs == [first, second, first, 1]) :-
    findall(X, (member(Closure, [first:value, second:value, first:value, digit]), once(apply_to(Closure, X))), Xs).
test(a_closure_follows_its_definition, Xs == [old, new]) :-
    findall(X, (member(Value, [old, new]), change_to(Value), apply_to(changing, X)), Xs).
test(a_closure_may_be_a_control_construct, all(X == [1, 2])) :- apply_to(;(X = 1), X = 2).
test(an_unbound_closure, error(instantiation_error)) :- apply_to(_, a).
test(a_number_as_closure, error(type_error(callable, 1))) :- apply_to(1, a).

:- end_tests(meta_calls).
