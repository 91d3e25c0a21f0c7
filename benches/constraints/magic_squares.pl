% Magic squares: those of order 4 with a 1 in the corner, and the first of order 5.
:- use_module(library(clpfd)).

main :- count(4, [1|_]), first(5).
check :- count(3, _), first(3).

count(N, Cells) :- findall(Cells, square(N, Cells), All), length(All, Count), write(Count), nl.

first(N) :- once(square(N, Cells)), write(Cells), nl.

square(N, Cells) :-
    Size #= N * N,
    Total #= N * (Size + 1) // 2,
    length(Rows, N),
    maplist(same_length(Rows), Rows),
    append(Rows, Cells),
    Cells ins 1..Size,
    all_different(Cells),
    transpose(Rows, Columns),
    reverse(Rows, Reversed),
    diagonal(Rows, Falling),
    diagonal(Reversed, Rising),
    append([Rows, Columns, [Falling, Rising]], Lines),
    maplist(adds_up_to(Total), Lines),
    labeling([ff], Cells).

diagonal(Rows, Cells) :- foldl(diagonal_cell, Rows, Cells, 1, _).

diagonal_cell(Row, Cell, Index, Next) :- nth1(Index, Row, Cell), Next #= Index + 1.

adds_up_to(Total, Line) :- sum(Line, #=, Total).
