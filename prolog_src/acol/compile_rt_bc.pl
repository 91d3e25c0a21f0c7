% Compiles a program to one rational tree of stack instructions.
%
% An instruction's last argument is its successor, so there are no jumps: a loop
% is its condition followed by an if/2 whose first branch leads back to that condition.

:- module(compile_rt_bc, [compile_rt_bc/2]).

:- use_module(library(lists)).
:- use_module(acol_instructions).

% compile_rt_bc(+Ast, -Tree)
compile_rt_bc(Ast, Tree) :-
    link_block(Ast, end, Tree).

% link_block(+Statements, ?Next, -Tree): Tree runs Statements, then Next.
link_block([], Next, Next).
link_block([Statement|Statements], Next, Tree) :-
    link_statement(Statement, Rest, Tree),
    link_block(Statements, Next, Rest).

link_statement(assign(id(Name), Expression), Next, Tree) :-
    link_expression(Expression, assign(Name, Next), Tree).
link_statement(if(Condition, Then, Else), Next, Tree) :-
    link_expression(Condition, if(ThenTree, ElseTree), Tree),
    link_block(Then, Next, ThenTree),
    link_block(Else, Next, ElseTree).
link_statement(while(Condition, Body, _, _), Next, Loop) :-
    link_expression(Condition, if(BodyTree, Next), Loop),
    link_block(Body, Loop, BodyTree).           % ties the cycle

link_expression(Expression, Next, Tree) :-
    expression_code(Expression, Code, []),
    link_instructions(Code, Next, Tree).

% Gives each instruction one more argument: push(1) becomes push(1, Rest).
link_instructions([], Next, Next).
link_instructions([Instruction|Instructions], Next, Tree) :-
    Instruction =.. Parts,
    append(Parts, [Rest], LinkedParts),
    Tree =.. LinkedParts,
    link_instructions(Instructions, Next, Rest).
