% Counts the points of a grid that lie in the Mandelbrot set: floating-point arithmetic.

main :- run(320, 100).
check :- run(12, 20).

run(Size, Turns) :-
    findall(Row-Column, inside(Size, Turns, Row, Column), Points),
    length(Points, Count),
    write(inside(Count)), nl.

inside(Size, Turns, Row, Column) :-
    between(1, Size, Row),
    Imaginary is 2.5 * Row / Size - 1.25,
    between(1, Size, Column),
    Real is 2.5 * Column / Size - 2.0,
    bounded(Turns, 0.0, 0.0, Real, Imaginary).

bounded(0, _, _, _, _) :- !.
bounded(Turns, X0, Y0, Real, Imaginary) :-
    X is X0 * X0 - Y0 * Y0 + Real,
    Y is 2.0 * X0 * Y0 + Imaginary,
    X * X + Y * Y =< 4.0,
    Left is Turns - 1,
    bounded(Left, X, Y, Real, Imaginary).
