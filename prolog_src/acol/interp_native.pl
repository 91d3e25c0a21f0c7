% Native: dispatch, values and variables are all in Rust (src/acol/native.rs).
%
% It shows what is left of the time when Prolog does nothing.

:- module(interp_native, [acol_prepare/2, acol_run/3]).

:- use_module(library(assoc)).

acol_prepare(Ast, Bytes) :-
    must_be(acyclic, Ast),
    user:'$acol_bytes'(Ast, Bytes).

acol_run(Bytes, Env0, Env) :-
    assoc_to_list(Env0, Pairs0),
    current_prolog_flag(stack_limit, Memory),
    user:'$acol_native'(Bytes, Memory, Pairs0, Pairs),
    list_to_assoc(Pairs, Env).

% The Rust loop calls this now and then, so that a timeout or an interrupt can stop it:
% the engine checks its limits only when Prolog code makes a call.
heartbeat :- beat.

beat.
