% One timed run of `minilog bench` on SWI-Prolog, in a process of its own.
%
% The job file holds a dialect, then acol(Interpreter, Ast, Inputs) or goal(Files, Text).
% The steps file gets a line as each load, preparation or run starts, for the time limit.
% The result file gets the CPU seconds on its first line, then the final environment, if any.

:- module(bench_driver, []).

:- use_module(library(assoc)).

main :-
    current_prolog_flag(argv, Arguments),
    append(_, [JobFile, StepsFile, ResultFile], Arguments),
    read_file_to_terms(JobFile, [Dialect, Job], [encoding(utf8)]),
    open(StepsFile, append, _, [alias(bench_steps), buffer(line)]),
    set_prolog_flag(encoding, utf8),
    use_dialect(Dialect),
    measure(Job, Seconds, Pairs),
    setup_call_cleanup(
        open(ResultFile, write, Out, [encoding(utf8)]),
        (   format(Out, "~9f~n", [Seconds]),
            forall(member(Name-int(N), Pairs), format(Out, "~w = ~d~n", [Name, N]))
        ),
        close(Out)).

use_dialect(swi).
use_dialect(sicstus) :-
    op(1150, fx, user:[block, mode]),
    op(1100, xfy, user:do),
    use_module(user:library(dialect/sicstus/block)).
use_dialect(iso) :-
    set_prolog_flag(iso, true).

start_step :- nl(bench_steps).

% load(+Name-File): File holds the text, and imports are found beside Name.
load(Name-File) :-
    start_step,
    (   Name == File
    ->  load_files(user:Name, [])
    ;   setup_call_cleanup(open(File, read, In), load_files(user:Name, [stream(In)]), close(In))
    ).

measure(acol(Name-File, Ast, Inputs), Seconds, Pairs) :-
    absolute_file_name(Name, Interpreter),
    load(Name-File),
    ( source_file_property(Interpreter, module(Module)) -> true ; Module = user ),
    start_step,
    (   current_predicate(Module:acol_prepare/2)
    ->  once(Module:acol_prepare(Ast, Code))
    ;   Code = Ast
    ),
    list_to_assoc(Inputs, Env0),
    timed(Module:acol_run(Code, Env0, Env), Seconds),
    assoc_to_list(Env, Pairs).
measure(goal(Files, Text), Seconds, []) :-
    maplist(load, Files),
    term_string(Goal, Text, [module(user)]),
    timed(user:Goal, Seconds).

% Walking the program loads the libraries that it would otherwise autoload while it is timed.
timed(Goal, Seconds) :-
    prolog_walk_code([autoload(true), source(false), undefined(ignore)]),
    garbage_collect,
    start_step,
    statistics(process_cputime, Start),
    ( call(Goal) -> true ; format(user_error, "the goal failed~n", []), fail ),
    statistics(process_cputime, End),
    Seconds is End - Start.
