% The entry point of a script, for use with `:- initialization(main, main).`
:- module(main, [main/0]).

% main: calls the program's main/1 with the command line's arguments.
main :-
    current_prolog_flag(argv, Args),
    (   \+ current_predicate(user:main/1),
        current_predicate(Module:main/1)
    ->  call(Module:main, Args)
    ;   call(user:main, Args)
    ).
