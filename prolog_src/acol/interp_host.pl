% C-Interface: a loop in Rust dispatches on bytes (src/acol/host.rs).
%
% It makes every value and does every operation by calling the object space.
% Variables live in an array of term handles, so lookup/3 and store/4 go unused.

:- module(interp_host, [acol_prepare/2, acol_run/3]).

:- use_module(library(assoc)).
:- use_module(objspace, []).

acol_prepare(Ast, Bytes) :-
    must_be(acyclic, Ast),
    user:'$acol_bytes'(Ast, Bytes).

acol_run(Bytes, Env0, Env) :-
    assoc_to_list(Env0, Pairs0),
    user:'$acol_host'(Bytes, objspace, Pairs0, Pairs),
    list_to_assoc(Pairs, Env).
