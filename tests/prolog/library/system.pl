:- use_module(library(system)).

:- begin_tests(system).

test(now, true(Now > 1600000000)) :- now(Now), integer(Now).
test(environ, V == set) :- setenv('MINILOG_LIBRARY_TEST', set), environ('MINILOG_LIBRARY_TEST', V).

:- end_tests(system).
