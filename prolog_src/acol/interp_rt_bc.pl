% Bytecode with rational trees: every instruction holds its successor.
%
% As in interp_rt_ast, the program is one cyclic term and each step is a last
% call. Here expressions are instructions too, and operands wait on a list.

:- module(interp_rt_bc, [acol_prepare/2, acol_run/3]).

:- use_module(objspace, []).
:- use_module(compile_rt_bc).

acol_prepare(Ast, Tree) :-
    compile_rt_bc(Ast, Tree).

acol_run(Tree, Env0, Env) :-
    rt_bc_int(Tree, Env0, [], objspace, Env, []).

% rt_bc_int(+Instruction, +Env, +Stack, +Objspace, -FinalEnv, -FinalStack)
rt_bc_int(end, Env, Stack, _Objspace, Env, Stack).
rt_bc_int(if(Then, Else), Env, [Truth|Stack], Objspace, FinalEnv, FinalStack) :-
    (   Truth == true
    ->  rt_bc_int(Then, Env, Stack, Objspace, FinalEnv, FinalStack)
    ;   rt_bc_int(Else, Env, Stack, Objspace, FinalEnv, FinalStack)
    ).
rt_bc_int(push(N, Next), Env, Stack, Objspace, FinalEnv, FinalStack) :-
    Objspace:create_integer(N, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(load(Name, Next), Env, Stack, Objspace, FinalEnv, FinalStack) :-
    Objspace:lookup(Name, Env, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(assign(Name, Next), Env0, [Value|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:store(Env0, Name, Value, Env),
    rt_bc_int(Next, Env, Stack, Objspace, FinalEnv, FinalStack).
rt_bc_int(add(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:add(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(sub(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:sub(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(mul(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:mul(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(mod(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:mod(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(lt(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:lt(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(le(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:le(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(gt(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:gt(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(ge(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:ge(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(eq(Next), Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:eq(X, Y, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
rt_bc_int(not(Next), Env, [X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:not(X, Value),
    rt_bc_int(Next, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
