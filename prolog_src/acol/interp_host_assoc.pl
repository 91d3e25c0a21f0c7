% The loop of interp_host, with the environment that the Prolog interpreters have.
%
% Variables go through the object space's lookup/3 and store/4. So this differs
% from interp_facts in dispatch alone, and from interp_host in environment alone.

:- module(interp_host_assoc, [acol_prepare/2, acol_run/3]).

:- use_module(objspace, []).

acol_prepare(Ast, Bytes) :-
    must_be(acyclic, Ast),
    user:'$acol_bytes'(Ast, Bytes).

acol_run(Bytes, Env0, Env) :-
    user:'$acol_host_assoc'(Bytes, objspace, Env0, Env).
