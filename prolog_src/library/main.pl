% The entry point of a script, for use with `:- initialization(main, main).`
:- module(main, [main/0]).

% main: calls the program's main/1 with the command line's arguments.
% A program without one most likely meant to define main/0, so the error names that.
main :-
    current_prolog_flag(argv, Args),
    (   current_predicate(user:main/1)
    ->  call(user:main, Args)
    ;   current_predicate(Module:main/1)
    ->  call(Module:main, Args)
    ;   throw(error(existence_error(procedure, main/0), main/0))
    ).
