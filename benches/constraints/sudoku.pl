% Hard sudokus, each solved with all_distinct/1 and with all_different/1, and shown to be unique.
:- use_module(library(clpfd)).

main :- forall(( puzzle(_, Text), member(Distinct, [all_distinct, all_different]) ), solve(Text, Distinct)).
check :- puzzle(1, Text), solve(Text, all_distinct).

puzzle(1, '..............3.85..1.2.......5.7.....4...1...9.......5......73..2.1........4...9').
puzzle(2, '1....7.9..3..2...8..96..5....53..9...1..8...26....4...3......1..4......7..7...3..').
puzzle(3, '8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..').

solve(Text, Distinct) :-
    atom_chars(Text, Chars),
    maplist(cell, Chars, Cells),
    findall(Cells, ( sudoku(Cells, Distinct), labeling([ff], Cells) ), [Solution]),
    atomic_list_concat(Solution, Digits),
    write(Digits), nl.

cell(Char, Cell) :- ( Char == '.' -> true ; atom_number(Char, Cell) ).

sudoku(Cells, Distinct) :-
    Cells ins 1..9,
    length(Rows, 9),
    maplist(same_length(Rows), Rows),
    append(Rows, Cells),
    transpose(Rows, Columns),
    bands(Rows, Blocks),
    append([Rows, Columns, Blocks], Groups),
    maplist(Distinct, Groups).

bands([], []).
bands([As, Bs, Cs|Rows], Blocks) :- blocks(As, Bs, Cs, Blocks, Later), bands(Rows, Later).

blocks([], [], [], Blocks, Blocks).
blocks([A, B, C|As], [D, E, F|Bs], [G, H, I|Cs], [[A, B, C, D, E, F, G, H, I]|Blocks], Later) :-
    blocks(As, Bs, Cs, Blocks, Later).
