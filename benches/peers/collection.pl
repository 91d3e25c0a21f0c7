% Runs prime.acol while another program stays on the heap. Prints is_prime, and then
% the milliseconds of the run and of its collections, both by the wall clock.

:- use_module(library(assoc)).
:- use_module(interp_facts).

prime(V, LiveFile) :-
    read_program(LiveFile, Live),
    read_program('prime.ast', Ast),
    acol_prepare(Ast, Code),
    list_to_assoc([is_prime-int(1), start-int(2), 'V'-int(V)], Env0),
    statistics(gc_time, Before),
    statistics(walltime, _),
    acol_run(Code, Env0, Env),
    statistics(walltime, [_, Elapsed]),
    statistics(gc_time, After),
    length(Live, _),
    get_assoc(is_prime, Env, int(IsPrime)),
    Collecting is After - Before,
    format("~d ~d ~d~n", [IsPrime, Elapsed, Collecting]).

read_program(File, Ast) :-
    setup_call_cleanup(open(File, read, Stream), read(Stream, Ast), close(Stream)).
