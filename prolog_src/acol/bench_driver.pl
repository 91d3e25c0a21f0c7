% One timed run of `minilog bench` on SWI-Prolog, in a process of its own.
%
% The job file holds acol(Interpreter, Ast, Inputs) or goal(Files, Text). The result
% file gets the CPU seconds on its first line, then the final environment, if any.

:- module(bench_driver, []).

:- use_module(library(assoc)).

main :-
    current_prolog_flag(argv, Arguments),
    append(_, [JobFile, ResultFile], Arguments),
    read_file_to_terms(JobFile, [Job], [encoding(utf8)]),
    measure(Job, Seconds, Pairs),
    setup_call_cleanup(
        open(ResultFile, write, Out, [encoding(utf8)]),
        (   format(Out, "~9f~n", [Seconds]),
            forall(member(Name-int(N), Pairs), format(Out, "~w = ~d~n", [Name, N]))
        ),
        close(Out)).

measure(acol(File, Ast, Inputs), Seconds, Pairs) :-
    absolute_file_name(File, Interpreter, [file_type(prolog), access(read)]),
    load_files(user:Interpreter, []),
    ( source_file_property(Interpreter, module(Module)) -> true ; Module = user ),
    (   current_predicate(Module:acol_prepare/2)
    ->  once(Module:acol_prepare(Ast, Code))
    ;   Code = Ast
    ),
    list_to_assoc(Inputs, Env0),
    timed(Module:acol_run(Code, Env0, Env), Seconds),
    assoc_to_list(Env, Pairs).
measure(goal(Files, Text), Seconds, []) :-
    load_files(user:Files, []),
    term_string(Goal, Text),
    timed(user:Goal, Seconds).

timed(Goal, Seconds) :-
    garbage_collect,
    statistics(process_cputime, Start),
    ( call(Goal) -> true ; format(user_error, "the goal failed~n", []), fail ),
    statistics(process_cputime, End),
    Seconds is End - Start.
