:- use_module(library(statistics)).
:- use_module(support/capture).

:- begin_tests(statistics).

test(reports) :- errors_of(time(true), Text), once(sub_string(Text, _, _, _, " inferences, ")).
test(keeps_answers, L == [a, b]) :- errors_of(findall(X, time(member(X, [a, b])), L), _).
test(keeps_failure) :- errors_of(\+ time(fail), _).
test(keeps_exception, B == ball) :- errors_of(catch(time(throw(ball)), B, true), _).
test(profile, L == [a]) :- errors_of(findall(X, profile(member(X, [a, b])), L), _).

:- end_tests(statistics).
