% All placements of N queens: backtracking search with arithmetic tests.

main :- run(18, 10).
check :- run(1, 6).

run(Times, N) :-
    findall(Row, between(1, N, Row), Rows),
    forall(between(2, Times, _), findall(Queens, place(Rows, [], Queens), _)),
    findall(Queens, place(Rows, [], Queens), Solutions),
    length(Solutions, Count),
    Solutions = [First|_],
    write(Count-First), nl.

place([], Queens, Queens).
place(Rows, Placed, Queens) :-
    pick(Row, Rows, Others),
    safe(Placed, Row, 1),
    place(Others, [Row|Placed], Queens).

safe([], _, _).
safe([Queen|Queens], Row, Distance) :-
    Queen =\= Row + Distance,
    Queen =\= Row - Distance,
    Next is Distance + 1,
    safe(Queens, Row, Next).

pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).
