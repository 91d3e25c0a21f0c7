% A register machine. The program counter is inside the state, and the code is a list.

run(Code, Registers0, Registers) :- execute(Code, state(0, Registers0), state(_, Registers)).

execute(Code, State0, State) :-
    State0 = state(Counter, _),
    nth0(Counter, Code, Instruction),
    (   Instruction == halt
    ->  State = State0
    ;   step(Instruction, State0, State1),
        execute(Code, State1, State)
    ).

step(set(Target, Operator, A, B), state(Counter, Registers0), state(Next, Registers)) :-
    operand(A, Registers0, X),
    operand(B, Registers0, Y),
    operate(Operator, X, Y, Z),
    replace(Target, Registers0, Z, Registers),
    Next is Counter + 1.
step(jump(Address), state(_, Registers), state(Address, Registers)).
step(if_equal(A, B, Address), state(Counter, Registers), state(Next, Registers)) :-
    operand(A, Registers, X),
    operand(B, Registers, Y),
    ( X =:= Y -> Next = Address ; Next is Counter + 1 ).

operand(r(Number), Registers, Value) :- nth0(Number, Registers, Value).
operand(k(Value), _, Value).

operate(add, X, Y, Z) :- Z is X + Y.
operate(sub, X, Y, Z) :- Z is X - Y.
operate(mul, X, Y, Z) :- Z is X * Y.
operate(div, X, Y, Z) :- Z is X // Y.
operate(mod, X, Y, Z) :- Z is X mod Y.

replace(0, [_|Rest], New, [New|Rest]) :- !.
replace(Number, [First|Rest0], New, [First|Rest]) :-
    Left is Number - 1,
    replace(Left, Rest0, New, Rest).

% Counts in register 2 the Collatz steps of every number up to register 0.
collatz([ if_equal(r(0), k(0), 14),         % 0
          set(1, add, r(0), k(0)),
          if_equal(r(1), k(1), 12),         % 2
          set(2, add, r(2), k(1)),
          set(3, mod, r(1), k(2)),
          if_equal(r(3), k(0), 9),
          set(1, mul, r(1), k(3)),
          set(1, add, r(1), k(1)),
          jump(2),
          set(1, div, r(1), k(2)),          % 9
          jump(2),
          halt,
          set(0, sub, r(0), k(1)),          % 12
          jump(0),
          halt                              % 14
        ]).

workload(Size, run(Code, [N, 0, 0, 0], _), N is 20 * Size) :- collatz(Code).
