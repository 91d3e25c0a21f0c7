% Compiles each block of a program to a flat list of opcodes and arguments.
%
% Inner blocks go into block_table. Two opcodes refer to them by number:
%
%   1, Then, Else       pops a condition and runs one of the two
%   2, Condition, Body  runs Body for as long as Condition leaves true

:- module(compile_subbc, [compile_subbc/2]).

:- use_module(acol_instructions).
:- use_module(block_table, [add_block/2]).

% compile_subbc(+Statements, -Block)
compile_subbc([], []).
compile_subbc([Statement|Statements], Block) :-
    statement_bytes(Statement, Block, Rest),
    compile_subbc(Statements, Rest).

statement_bytes(assign(id(Name), Expression), Bytes, Tail) :-
    expression_code(Expression, Code, [assign(Name)]),
    encode(Code, Bytes, Tail).
statement_bytes(if(Condition, Then, Else), Bytes, Tail) :-
    expression_code(Condition, Code, []),
    encode(Code, Bytes, [1, ThenNumber, ElseNumber|Tail]),
    inner_block(Then, ThenNumber),
    inner_block(Else, ElseNumber).
statement_bytes(while(Condition, Body, _, _), [2, TestNumber, BodyNumber|Tail], Tail) :-
    expression_code(Condition, Code, []),
    encode(Code, Test, []),
    add_block(Test, TestNumber),
    inner_block(Body, BodyNumber).

inner_block(Statements, Number) :-
    compile_subbc(Statements, Block),
    add_block(Block, Number).

encode([], Tail, Tail).
encode([Instruction|Instructions], [Opcode|Bytes], Tail) :-
    encoding(Instruction, Opcode, Argument, Width),
    (   Width =:= 1
    ->  Bytes = Rest
    ;   Bytes = [Argument|Rest]
    ),
    encode(Instructions, Rest, Tail).
