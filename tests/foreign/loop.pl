% The programs that loop.c runs, and the meaning of their operations.

:- module(loop, [main/1, run/3]).

:- use_foreign_library(loop).

% main(+Turns)
main(Turns) :-
    run(residues, Turns, Values),
    print(Values), nl.

% run(+Program, +Input, -Values)
run(Program, Input, Values) :-
    program(Program, Instructions),
    phrase(bytes(Instructions), Bytes),
    setup_call_cleanup(load_code(Bytes, Code),
                       run_code(Code, loop, int(Input), 3, Values),
                       free_code(Code)).

% for I in 0..Input: Sum = (Sum * 31 + I) mod 65521
program(residues, Instructions) :-
    counted([load(2), constant(31), multiply, load(1), add, constant(65521), modulo], Instructions).
% for I in 0..Input: Sum = Sum * 257, which soon is a big integer
program(power, Instructions) :-
    counted([load(2), constant(257), multiply], Instructions).
program(zero_divisor, Instructions) :-
    counted([load(2), constant(0), modulo], Instructions).

counted(Expression, Instructions) :-
    length(Expression, Length),
    End is Length + 14,
    append([ [constant(0), store(1), constant(1), store(2)],
             [load(1), load(0), less, jump_unless(End)],
             Expression,
             [store(2), load(1), constant(1), add, store(1), jump(4), halt]
           ], Instructions).

bytes([]) --> [].
bytes([Instruction|Instructions]) -->
    { Instruction =.. [Name|Operands],
      once(nth0(Opcode, [halt, constant, load, store, jump, jump_unless, add, multiply, modulo, less], Name)),
      sum_list(Operands, Operand),
      divmod(Operand, 256, High, Low)
    },
    [Opcode, Low, High],
    bytes(Instructions).

constant(N, int(N)).
add(int(X), int(Y), int(Z)) :- Z is X + Y.
multiply(int(X), int(Y), int(Z)) :- Z is X * Y.
modulo(int(X), int(Y), int(Z)) :- Z is X mod Y.
less(int(X), int(Y), Truth) :- ( X < Y -> Truth = true ; Truth = false ).
holds(true).
