% Compiles a program to linear bytecode with jumps, as bc/3 terms.
%
% The first pass lists instructions and labels. A label is a logic variable, so
% when the second pass binds it to an address, every jump to it is complete.

:- module(compile_facts, [compile_facts/4]).

:- use_module(acol_instructions).

% compile_facts(+Ast, +Start, -Facts, -End): Facts lie from Start to just before End.
compile_facts(Ast, Start, Facts, End) :-
    block_code(Ast, Code, [halt]),
    assemble(Code, Start, Facts, End).

block_code([], Tail, Tail).
block_code([Statement|Statements], Code, Tail) :-
    statement_code(Statement, Code, Rest),
    block_code(Statements, Rest, Tail).

statement_code(assign(id(Name), Expression), Code, Tail) :-
    expression_code(Expression, Code, [assign(Name)|Tail]).
statement_code(if(Condition, Then, Else), Code, Tail) :-
    expression_code(Condition, Code, [jump_if_false(Otherwise)|ThenCode]),
    block_code(Then, ThenCode, [jump(Done), label(Otherwise)|ElseCode]),
    block_code(Else, ElseCode, [label(Done)|Tail]).
statement_code(while(Condition, Body, _, _), [label(Test)|Code], Tail) :-
    expression_code(Condition, Code, [jump_if_false(Done)|BodyCode]),
    block_code(Body, BodyCode, [jump(Test), label(Done)|Tail]).

assemble([], End, [], End).
assemble([Item|Items], Address, Facts, End) :-
    (   Item = label(Label)
    ->  Label = Address,
        assemble(Items, Address, Facts, End)
    ;   encoding(Item, Opcode, Argument, Width),
        Facts = [bc(Address, Opcode, Argument)|Rest],
        Next is Address + Width,
        assemble(Items, Next, Rest, End)
    ).
