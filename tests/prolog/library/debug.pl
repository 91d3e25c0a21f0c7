:- use_module(library(debug)).
:- use_module(support/capture).

:- begin_tests(debug).

test(assertion_binds_nothing, true(var(X))) :- assertion(X = 1).
test(prints_when_on, Text == "% a 1\n") :-
    errors_of(( debug(p), debug(p, 'a ~w', [1]), nodebug(p), debug(p, b, []) ), Text).
test(assertion_fails, Reason == fail) :-
    errors_of(catch(assertion(fail), error(assertion_error(Reason, _), _), true), _).
test(topics) :- debug(t(1)), debugging(t(1)), \+ debugging(t(2)), nodebug(t(1)), \+ debugging(t(1)).
test(states, On-Off == true-false) :- debug(s), debugging(s, On), nodebug(s), debugging(s, Off).

:- end_tests(debug).
