% Links the statements of a program into one rational tree.
%
% Both branches of an if end in the same successor, shared and not copied, so
% the tree is as large as the program.

:- module(compile_rt_ast, [compile_rt_ast/2]).

% compile_rt_ast(+Ast, -Tree)
compile_rt_ast(Ast, Tree) :-
    link_block(Ast, end, Tree).

% link_block(+Statements, ?Next, -Tree): Tree runs Statements, then Next.
link_block([], Next, Next).
link_block([Statement|Statements], Next, Tree) :-
    link_statement(Statement, Rest, Tree),
    link_block(Statements, Next, Rest).

link_statement(assign(Target, Expression), Next, assign(Target, Expression, Next)).
link_statement(if(Condition, Then, Else), Next, if(Condition, ThenTree, ElseTree)) :-
    link_block(Then, Next, ThenTree),
    link_block(Else, Next, ElseTree).
link_statement(while(Condition, Body, _, _), Next, Loop) :-
    Loop = while(Condition, BodyTree, Next),
    link_block(Body, Loop, BodyTree).           % ties the cycle
