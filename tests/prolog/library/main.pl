:- use_module(library(main)).

main(Args) :- nb_setval(main_arguments, Args).

:- begin_tests(main).

test(passes_argv, Got == Args) :-
    current_prolog_flag(argv, Args),
    main,
    nb_getval(main_arguments, Got).

:- end_tests(main).
