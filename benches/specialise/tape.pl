% A tape language with eight one-character commands, parsed from text. The tape is a zipper that
% grows at both ends, and a cell holds a byte.

run(Text, Input, Output) :-
    atom_chars(Text, Characters),
    phrase(commands(Program), Characters),
    block(Program, machine([], 0, [], Input, Output), machine(_, _, _, _, [])).

commands([loop(Body)|Commands]) --> ['['], !, commands(Body), [']'], commands(Commands).
commands([Command|Commands]) --> [Command], { Command \== ']' }, !, commands(Commands).
commands([]) --> [].

block([], Machine, Machine).
block([Command|Commands], Machine0, Machine) :-
    command(Command, Machine0, Machine1),
    block(Commands, Machine1, Machine).

command(+, machine(L, Cell0, R, In, Out), machine(L, Cell, R, In, Out)) :-
    Cell is (Cell0 + 1) mod 256.
command(-, machine(L, Cell0, R, In, Out), machine(L, Cell, R, In, Out)) :-
    Cell is (Cell0 - 1) mod 256.
command(>, machine(L, Cell0, R0, In, Out), machine([Cell0|L], Cell, R, In, Out)) :-
    pop(R0, Cell, R).
command(<, machine(L0, Cell0, R, In, Out), machine(L, Cell, [Cell0|R], In, Out)) :-
    pop(L0, Cell, L).
command(',', machine(L, _, R, In0, Out), machine(L, Cell, R, In, Out)) :- pop(In0, Cell, In).
command('.', machine(L, Cell, R, In, [Cell|Out]), machine(L, Cell, R, In, Out)).
command(loop(Body), Machine0, Machine) :-
    (   Machine0 = machine(_, 0, _, _, _)
    ->  Machine = Machine0
    ;   block(Body, Machine0, Machine1),
        command(loop(Body), Machine1, Machine)
    ).

pop([], 0, []).
pop([Cell|Cells], Cell, Cells).

% For each three bytes of input, writes their product. It moves along the tape as it goes.
products(',[>,>,<<[>[>[>+>+<<-]>>[<<+>>-]<<<->>>>+<<<<]>>>>[<<<<+>>>>-]<<<<<-]>>>.>>>,]').

bytes(Size, Input) :- findall(Byte, ( between(1, Size, _), member(Byte, [7, 9, 11]) ), Input).

workload(Size, run(Text, Input, _), bytes(Size, Input)) :- products(Text).
