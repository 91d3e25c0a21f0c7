% The stack machine's instructions, shared by the three bytecode compilers.

:- module(acol_instructions, [expression_code/3, encoding/4]).

% expression_code(+Expression, -Code, ?Tail)
%
% The instructions from Code up to Tail leave Expression's value on the stack.
expression_code(int(N), [push(N)|Tail], Tail).
expression_code(id(Name), [load(Name)|Tail], Tail).
expression_code(add(X, Y), Code, Tail) :- operands_code(X, Y, Code, [add|Tail]).
expression_code(sub(X, Y), Code, Tail) :- operands_code(X, Y, Code, [sub|Tail]).
expression_code(mul(X, Y), Code, Tail) :- operands_code(X, Y, Code, [mul|Tail]).
expression_code(mod(X, Y), Code, Tail) :- operands_code(X, Y, Code, [mod|Tail]).
expression_code(lt(X, Y), Code, Tail) :- operands_code(X, Y, Code, [lt|Tail]).
expression_code(le(X, Y), Code, Tail) :- operands_code(X, Y, Code, [le|Tail]).
expression_code(gt(X, Y), Code, Tail) :- operands_code(X, Y, Code, [gt|Tail]).
expression_code(ge(X, Y), Code, Tail) :- operands_code(X, Y, Code, [ge|Tail]).
expression_code(eq(X, Y), Code, Tail) :- operands_code(X, Y, Code, [eq|Tail]).
expression_code(not(X), Code, Tail) :- expression_code(X, Code, [not|Tail]).

operands_code(X, Y, Code, Tail) :-
    expression_code(X, Code, Middle),
    expression_code(Y, Middle, Tail).

% encoding(+Instruction, -Opcode, -Argument, -Width)
%
% Width is the room the instruction would take in bytes. Arguments stay Prolog
% terms, [] standing for none, so opcode 21 carries an integer of any size.
encoding(halt,                    0, [],      1).
encoding(jump(Address),          10, Address, 5).
encoding(jump_if_false(Address), 11, Address, 5).
encoding(jump_if_true(Address),  12, Address, 5).
encoding(push(N),            Opcode, N,   Width) :-
    integer(N),
    (   N >= -128, N =< 127
    ->  Opcode = 20, Width = 2
    ;   Opcode = 21, Width = 5
    ).
encoding(load(Name),             40, Name,    5).
encoding(assign(Name),           45, Name,    5).
encoding(mod,                   197, [],      1).
encoding(mul,                   198, [],      1).
encoding(sub,                   199, [],      1).
encoding(add,                   200, [],      1).
encoding(not,                   240, [],      1).
encoding(eq,                    251, [],      1).
encoding(le,                    252, [],      1).
encoding(lt,                    253, [],      1).
encoding(ge,                    254, [],      1).
encoding(gt,                    255, [],      1).
