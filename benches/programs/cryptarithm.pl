% Alphametic sums, solved column by column: generate and test with var/1 and arithmetic.

main :- run(150, donald), run(150, cross), run(150, send).
check :- run(1, send).

puzzle(send, [S,E,N,_D], [M,O,_R,E], [M,O,N,E,_Y], [S,M]).
puzzle(cross, [C,R,O,S,S], [R,O,A,D,S], [D,A,_N,_G,_E,R], [C,R,D]).
puzzle(donald, [D,O,_N,A,L,D], [G,E,R,A,L,D], [R,O,_B,E,R,_T], [D,G,R]).

run(Times, Name) :-
    forall(between(2, Times, _), findall(Sum, solve(Name, Sum), _)),
    findall(Sum, solve(Name, Sum), Sums),
    write(Sums), nl.

solve(Name, X + Y = Z) :-
    puzzle(Name, Xs, Ys, Zs, Leading),
    reverse(Xs, RXs), reverse(Ys, RYs), reverse(Zs, RZs),
    columns(RXs, RYs, RZs, 0, [0,1,2,3,4,5,6,7,8,9]),
    \+ member(0, Leading),
    value(Xs, 0, X), value(Ys, 0, Y), value(Zs, 0, Z).

columns([], [], [], 0, _).
columns([], [], [Z], 1, Free) :-
    digit(Z, Free, _),
    Z =:= 1.
columns([X|Xs], [Y|Ys], [Z|Zs], Carry0, Free0) :-
    digit(X, Free0, Free1),
    digit(Y, Free1, Free2),
    digit(Z, Free2, Free),
    Sum is X + Y + Carry0,
    Z =:= Sum mod 10,
    Carry is Sum // 10,
    columns(Xs, Ys, Zs, Carry, Free).

digit(Letter, Free, Free) :- nonvar(Letter), !.
digit(Letter, Free0, Free) :- select(Letter, Free0, Free).

value([], Value, Value).
value([Digit|Digits], Value0, Value) :-
    Value1 is Value0 * 10 + Digit,
    value(Digits, Value1, Value).
