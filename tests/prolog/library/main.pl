:- use_module(library(main)).

main(Args) :- nb_setval(main_arguments, Args).

:- begin_tests(main).

test(passes_argv, Got == Args) :-
    current_prolog_flag(argv, Args),
    main,
    nb_getval(main_arguments, Got).
test(options, Rest-Options == [a, '--z']-[foo(true), bar(false), a_b(3)]) :-
    argv_options([a, '--foo', '--no-bar', '--a-b=3', --, '--z'], Rest, Options).

:- end_tests(main).
