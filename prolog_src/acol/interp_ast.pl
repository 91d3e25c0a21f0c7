% AST: walks the program as the parser delivers it.
%
% First-argument indexing picks the clause for a node. A nested block is a
% recursive call, which returns to the statement after it.

:- module(interp_ast, [acol_prepare/2, acol_run/3]).

:- use_module(objspace, []).
:- use_module(acol_eval).

acol_prepare(Ast, Ast).

acol_run(Ast, Env0, Env) :-
    ast_int(Ast, Env0, objspace, Env).

% ast_int(+BlockOrStatement, +Env0, +Objspace, -Env)
ast_int([], Env, _Objspace, Env).
ast_int([Statement|Statements], Env0, Objspace, Env) :-
    ast_int(Statement, Env0, Objspace, Env1),
    ast_int(Statements, Env1, Objspace, Env).
ast_int(assign(id(Name), Expression), Env0, Objspace, Env) :-
    eval(Expression, Env0, Objspace, Value),
    Objspace:store(Env0, Name, Value, Env).
ast_int(if(Condition, Then, Else), Env0, Objspace, Env) :-
    eval(Condition, Env0, Objspace, Truth),
    (   Truth == true
    ->  ast_int(Then, Env0, Objspace, Env)
    ;   ast_int(Else, Env0, Objspace, Env)
    ).
ast_int(while(Condition, Body, _, _), Env0, Objspace, Env) :-
    ast_while(Condition, Body, Env0, Objspace, Env).

% The next turn is a last call, so a loop runs in constant space.
ast_while(Condition, Body, Env0, Objspace, Env) :-
    eval(Condition, Env0, Objspace, Truth),
    (   Truth == true
    ->  ast_int(Body, Env0, Objspace, Env1),
        ast_while(Condition, Body, Env1, Objspace, Env)
    ;   Env = Env0
    ).
