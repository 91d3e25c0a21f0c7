% The entry point of a script, for use with `:- initialization(main, main).`
:- module(main, [argv_options/3, main/0]).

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

% argv_options(+Arguments, -Positional, -Options): --name=Value gives name(Value), --name gives
% name(true) and --no-name gives name(false). All that follows `--` is positional.
argv_options([], [], []).
argv_options([Argument|Arguments], Positional, Options) :-
    (   Argument == (--)
    ->  Positional = Arguments, Options = []
    ;   atom_concat(--, Flag, Argument)
    ->  long_option(Flag, Option),
        Options = [Option|More],
        argv_options(Arguments, Positional, More)
    ;   Positional = [Argument|More],
        argv_options(Arguments, More, Options)
    ).

long_option(Flag, Option) :-
    (   sub_atom(Flag, Before, 1, After, =)
    ->  sub_atom(Flag, 0, Before, _, Dashed),
        sub_atom(Flag, _, After, 0, Text),
        ( atom_number(Text, Value) -> true ; Value = Text )
    ;   atom_concat('no-', Dashed, Flag)
    ->  Value = false
    ;   Dashed = Flag, Value = true
    ),
    atomic_list_concat(Words, -, Dashed),
    atomic_list_concat(Words, '_', Name),
    Option =.. [Name, Value].
