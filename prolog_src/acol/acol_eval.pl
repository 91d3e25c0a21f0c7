% Evaluation of expression trees, for the two AST interpreters.
%
% Operands wait on Prolog's own stack. The left one is evaluated first, as in
% the bytecode forms, so that every interpreter meets the same error first.

:- module(acol_eval, [eval/4]).

% eval(+Expression, +Env, +Objspace, -Value)
eval(int(N), _Env, Objspace, Value) :-
    Objspace:create_integer(N, Value).
eval(id(Name), Env, Objspace, Value) :-
    Objspace:lookup(Name, Env, Value).
eval(add(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:add(X, Y, Value).
eval(sub(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:sub(X, Y, Value).
eval(mul(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:mul(X, Y, Value).
eval(mod(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:mod(X, Y, Value).
eval(lt(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:lt(X, Y, Value).
eval(le(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:le(X, Y, Value).
eval(gt(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:gt(X, Y, Value).
eval(ge(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:ge(X, Y, Value).
eval(eq(Left, Right), Env, Objspace, Value) :-
    eval(Left, Env, Objspace, X),
    eval(Right, Env, Objspace, Y),
    Objspace:eq(X, Y, Value).
eval(not(Condition), Env, Objspace, Value) :-
    eval(Condition, Env, Objspace, X),
    Objspace:not(X, Value).
