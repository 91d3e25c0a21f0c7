% reset/3, shift/1 and call_continuation/1.

:- module(continuation_tests, []).

:- dynamic saved/1, temporary/1.

% yielded(:Goal, -Balls): the balls of all the shifts of Goal.
yielded(Goal, Balls) :-
    reset(Goal, Ball, Rest),
    ( Rest == 0 -> Balls = [] ; Balls = [Ball|Later], yielded(Rest, Later) ).

walk(leaf).
walk(node(Left, Item, Right)) :- walk(Left), shift(Item), walk(Right).

sum_on_the_way_back(0, 0) :- !.
sum_on_the_way_back(N, Sum) :- M is N - 1, shift(N), sum_on_the_way_back(M, Rest), Sum is Rest + N.

doubles(Result) :- shift(get(X)), Result is 2 * X.

cuts_after_shift(X) :- shift(a), member(X, [1, 2, 3]), !.

condition_shifts(X) :- ( shift(a), member(X, [1, 2]) -> true ; X = none ).

soft_condition_shifts(X) :- ( shift(a), member(X, [1, 2]) *-> true ; X = none ).

with_state(Goal, State) :- reset(Goal, get(State), Rest), ( Rest == 0 -> true ; with_state(Rest, State) ).

sign(Sign) :- ( shift(get(_)), shift(get(N)), N > 0 -> Sign = plus ; Sign = minus ).
negated_sign(Sign) :- ( \+ ( shift(get(N)), N > 0 ) -> Sign = minus ; Sign = plus ).
caught_sign(Sign) :- catch(( shift(get(N)), N > 0 -> throw(plus) ; throw(minus) ), Sign, true).
soft_sign(Sign) :- ( shift(get(N)), N > 0 *-> Sign = plus ; Sign = minus ).

throws_later :- shift(a), throw(late).

catches(Extra, Result) :- catch(throws_later, late, Result = caught(Extra)).

catches_in_a_frame(Result) :-
    atom_length(abc, N), catch(catch(throws_later, other, fail), late, Inner = caught(N)), Result = Inner.

leaves_its_catch :- catch((shift(a), member(_, [1, 2])), _, assertz(saved(wrongly))), throw(outside).

woken_in_the_middle(Trigger, Extra, Result) :- Trigger = go, nonvar(Trigger), !, Result = f(Extra).
woken_in_the_middle(_, _, second).

asks_both(A-B) :- shift(outer(A)), shift(inner(B)).

handles_inner(Result) :- reset(asks_both(Result), inner(2), Rest), call(Rest).

define_temporary :- assertz((temporary(X) :- shift(a), atom_concat(still, '_here', X))).

:- begin_tests(continuations).

test(no_shift, Rest == 0) :- reset(true, _, Rest).
test(a_generator, Items == [a, b, c]) :- yielded(walk(node(node(leaf, a, leaf), b, node(leaf, c, leaf))), Items).
test(frames_keep_their_values, Sum == 1275) :- yielded(sum_on_the_way_back(50, Sum), _).
test(a_continuation_can_be_called_again, Results == [2, 4]) :-
    reset(doubles(Result), get(X), Rest), findall(Result, (member(X, [1, 2]), Rest), Results).
test(a_continuation_can_be_asserted, Result == 14) :-
    \+ \+ ( reset(doubles(R), get(X), Rest), assertz(saved(X-R-Rest)) ),
    garbage_collect, retract(saved(7-Result-Goal)), call(Goal).
test(choice_points_stay_open, all(Ball == [1, 2])) :- reset((member(X, [1, 2]), shift(X)), Ball, _).
test(a_cut_stays_inside_the_continuation, all(Y-X == [a-1, b-1])) :-
    reset(cuts_after_shift(X), _, Rest), member(Y, [a, b]), call(Rest).
test(so_does_an_interpreted_one, all(Y-X == [a-1, b-1])) :-
    Goal = (shift(a), (member(X, [1, 2]), !)), reset(Goal, _, Rest), !, member(Y, [a, b]), call(Rest).
test(and_that_of_a_condition, all(Y-X == [a-1, b-1])) :-
    reset(condition_shifts(X), _, Rest), !, member(Y, [a, b]), call(Rest).
test(a_soft_cut_disables_nothing_else, all(Y-X == [a-1, a-2, b-1, b-2])) :-
    reset(soft_condition_shifts(X), _, Rest), !, member(Y, [a, b]), call(Rest).
test(a_handler_without_choice_points_lets_a_condition_commit,
     [forall(member(Test, [sign, negated_sign, caught_sign, soft_sign])), Signs == [plus, minus]]) :-
    findall(Sign, (member(N, [1, 0]), with_state(call(Test, Sign), N)), Signs).
test(a_catch_is_part_of_the_continuation, Result == caught(f(x))) :-
    findall(R-Rest, reset(catches(f(x), R), _, Rest), [Result-Goal]), call(Goal).
test(nested_catches_too, Result == caught(3)) :-
    findall(R-Rest, reset(catches_in_a_frame(R), _, Rest), [Result-Goal]), call(Goal).
test(a_restored_catch_ends_with_its_goal, throws(outside)) :-
    findall(Rest, reset(leaves_its_catch, _, Rest), [Goal]), call(Goal).
test(a_shift_leaves_its_catch, [forall(member(Choice, [true, member(_, [1, 2])])), throws(outside)]) :-
    reset(catch((Choice, shift(a)), _, throw(caught)), _, _), throw(outside).
test(and_no_choice_point_for_it, IsDone == true) :- call_cleanup(reset(catches(x, _), _, _), IsDone = true).
test(a_continuation_ends_no_other_cleanup, Order == [body, outer]) :-
    findall(Rest, reset(call_cleanup(shift(a), true), _, Rest), [Goal]),
    call_cleanup((Goal, assertz(saved(body))), assertz(saved(outer))),
    findall(Event, retract(saved(Event)), Order).
test(a_woken_goal_may_shift, Result == f("kept")) :-
    freeze(Trigger, shift(woken)), reset(woken_in_the_middle(Trigger, "kept", Result), woken, Rest), !,
    garbage_collect, call(Rest).
test(the_ball_chooses_the_reset, Result == 1-2) :- reset(handles_inner(Result), outer(1), Rest), call(Rest).
test(retracted_code_stays, X == still_here) :-
    define_temporary, reset(temporary(X), _, Rest), retractall(temporary(_)),
    forall(between(1, 60, _), (define_temporary, reset(temporary(_), _, _), retractall(temporary(_)))),
    garbage_collect, call(Rest).
test(no_reset, error(existence_error(reset, a))) :- reset(shift(a), b, _).
test(not_through_findall, error(existence_error(reset, a))) :- reset(findall(_, shift(a), _), _, _).
test(inside_findall, Balls == [a]) :- findall(Ball, reset(shift(a), Ball, _), Balls).
test(not_a_continuation, error(type_error(continuation, f(1)))) :- call_continuation([f(1)]).

:- end_tests(continuations).
