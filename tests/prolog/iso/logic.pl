% ISO 13211-1, 8.15 and 8.17.3-4: negation, once/1, repeat/0, call/N, false/0 and halt/1's errors.

:- dynamic(turn/0).

pair(X, Y, X-Y).
seven(A, B, C, D, E, F, G) :- [A, B, C, D, E, F, G] == [1, 2, 3, 4, 5, 6, 7].

:- begin_tests(iso_logic).

test(negation_fails, [forall(member(Goal, [true, !, X = f(X), (1 = 1 ; fail)])), fail]) :- \+ Goal.
test(negation_succeeds, forall(member(Goal, [fail, (!, fail), 4 = 5]))) :- \+ Goal.
test(negation_is_opaque_to_cut, all(X == [1, 2])) :- ( X = 1 ; X = 2 ), \+ (!, fail).
test(negation_binds_nothing, true(var(X))) :- \+ \+ X = 1.
test(negation_of_variable, error(instantiation_error)) :- call(\+ _).
test(negation_of_number, error(type_error(callable, 3))) :- call(\+ 3).
test(negation_of_no_body, error(type_error(callable, (fail, 1)))) :- call(\+ (fail, 1)).
test(negation_is_checked_only_when_run, fail) :- call((fail, \+ 3)).

test(once_cut) :- once(!).
test(once_is_opaque_to_cut, all(X == [1, 2])) :- ( X = 1 ; X = 2 ), once(!).
test(once_repeat) :- once(repeat).
test(once_first, all(X == [1])) :- once((X = 1 ; X = 2)).
test(once_fail, fail) :- once(fail).
test(once_variable, error(instantiation_error)) :- call(once(_)).
test(once_number, error(type_error(callable, 3))) :- call(once(3)).

test(repeat_and_cut, fail) :- repeat, !, fail.
test(repeat, Turns == [x, x, x]) :-
    repeat, assertz(user:turn), findall(x, turn, Turns), Turns = [_, _, _], !.

test(false, fail) :- false.

test(call_2) :- call(integer, 3).
test(call_adds_arguments, X == a-b) :- call(pair(a), b, X).
test(call_call, X == ab) :- call(call(call(atom_concat, a), b), X).
test(call_8) :- call(seven, 1, 2, 3, 4, 5, 6, 7).
test(call_makes_disjunction, all(X == [1, 2])) :- call(;, X = 1, X = 2).
test(call_makes_if_then_else, fail) :- call(;, (true -> fail), true).
test(call_makes_conjunction, all(X == [1])) :- call(',', (X = 1 ; X = 2), !).
test(call_makes_no_body, error(type_error(callable, (fail, 1)))) :- call(','(fail), 1).
test(call_variable_closure, error(instantiation_error)) :- call(_, a).
test(call_number_closure, error(type_error(callable, 3))) :- call(3, a).

test(halt_variable, error(instantiation_error)) :- halt(_).
test(halt_not_integer, [forall(member(X, [a, 1.0, 1 + 1])), error(type_error(integer, X))]) :- halt(X).

:- end_tests(iso_logic).
