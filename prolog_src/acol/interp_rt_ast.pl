% AST with rational trees: every statement holds its successor.
%
% The last statement of a loop's body holds the loop itself, which makes the
% program a cyclic term. No block is ever returned from: each step is a last call.

:- module(interp_rt_ast, [acol_prepare/2, acol_run/3]).

:- use_module(objspace, []).
:- use_module(acol_eval).
:- use_module(compile_rt_ast).

acol_prepare(Ast, Tree) :-
    compile_rt_ast(Ast, Tree).

acol_run(Tree, Env0, Env) :-
    rt_int(Tree, Env0, objspace, Env).

% rt_int(+Statement, +Env0, +Objspace, -Env)
rt_int(end, Env, _Objspace, Env).
rt_int(assign(id(Name), Expression, Next), Env0, Objspace, Env) :-
    eval(Expression, Env0, Objspace, Value),
    Objspace:store(Env0, Name, Value, Env1),
    rt_int(Next, Env1, Objspace, Env).
rt_int(if(Condition, Then, Else), Env0, Objspace, Env) :-
    eval(Condition, Env0, Objspace, Truth),
    (   Truth == true
    ->  rt_int(Then, Env0, Objspace, Env)
    ;   rt_int(Else, Env0, Objspace, Env)
    ).
rt_int(while(Condition, Body, Next), Env0, Objspace, Env) :-
    eval(Condition, Env0, Objspace, Truth),
    (   Truth == true
    ->  rt_int(Body, Env0, Objspace, Env)
    ;   rt_int(Next, Env0, Objspace, Env)
    ).
