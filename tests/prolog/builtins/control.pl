% Control beyond ISO: soft cut, cleanup handlers, and calls into modules.

:- dynamic seen/1.

note(Event) :- assertz(seen(Event)).

% Events are what Goal notes, over all its solutions.
events(Goal, Events) :-
    retractall(seen(_)),
    catch(forall(Goal, true), Ball, note(caught(Ball))),
    findall(Event, retract(seen(Event)), Events).

left:side(left).
right:side(right).

cleanup_case((call_cleanup(note(goal), note(cleanup)), note(after)), [goal, cleanup, after]).
cleanup_case(call_cleanup(fail, note(cleanup)), [cleanup]).
cleanup_case(call_cleanup(throw(ball), note(cleanup)), [cleanup, caught(ball)]).
cleanup_case((call_cleanup((X = 1 ; X = 2), note(cleanup)), note(X)), [1, cleanup, 2]).
cleanup_case((call_cleanup((true ; true), note(cleanup)), note(before), !, note(after)), [before, cleanup, after]).
cleanup_case((call_cleanup((true ; true), note(cleanup)), throw(ball)), [cleanup, caught(ball)]).
cleanup_case((call_cleanup(call_cleanup((true ; true), note(inner)), note(outer)), !), [inner, outer]).
cleanup_case((call_cleanup(true, fail), note(after)), [after]).
cleanup_case(call_cleanup(true, throw(handler)), [caught(handler)]).
cleanup_case(call_cleanup(throw(goal), throw(handler)), [caught(goal)]).
cleanup_case(setup_call_cleanup(fail, note(goal), note(cleanup)), []).
cleanup_case(setup_call_cleanup((X = 1 ; X = 2), note(X), note(X)), [1, 1]).

:- begin_tests(control).

test(soft_cut_keeps_solutions, all(X == [1, 2])) :- ( member(X, [1, 2]) *-> true ; X = none ).
test(soft_cut_else, all(X == [none])) :- ( member(X, []) *-> true ; X = none ).
test(soft_cut_called, all(X == [1, 2])) :- Goal = (member(X, [1, 2]) *-> true ; X = none), call(Goal).
test(soft_cut_without_else, fail) :- ( fail *-> true ).

test(ignore, all(X == [1])) :- ignore(fail), ignore(member(X, [1, 2])).
test(not) :- not(fail).
test(forall, true(var(X))) :- forall(member(X, [1, 2]), X > 0).
test(forall_fails, fail) :- forall(member(X, [1, 2]), X > 1).
test(apply, X == ab) :- apply(atom_concat(a), [b, X]).
test(findall_with_tail, L == [1, 2|T]) :- findall(X, member(X, [1, 2]), L, T).

test(cleanup, [forall(cleanup_case(Goal, Expected)), Events == Expected]) :- events(Goal, Events).
test(cleanup_unbound, error(instantiation_error)) :- setup_call_cleanup(true, true, _).

test(module_from_variable, all(X == [left, right, left])) :- member(M, [left, right, left]), M:side(X).
test(innermost_module, X == right) :- call(left:(right:side(X))).
test(closure_in_module, X == left) :- call(left:side, X).
test(module_unbound, error(instantiation_error)) :- call(_:side(_)).
test(strip_module, M-T == b-c) :- strip_module(a:b:c, M, T).
test(cyclic_ball) :- X = f(X), catch(throw(X), Y, true), Y == X.
test(cyclic_quantifiers, error(type_error(acyclic_term, _))) :- Loop = a^b^c^Loop, bagof(_, d^Loop, _).

:- end_tests(control).
