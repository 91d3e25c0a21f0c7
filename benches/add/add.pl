% What a call of add/3 costs from Prolog. Ten calls a turn leave little to the loop itself.

add(X, Y, Z) :- Z is X + Y.

add_tens(0, Sum, Sum) :- !.
add_tens(Turns, A, Sum) :-
    add(A, 1, B), add(B, 1, C), add(C, 1, D), add(D, 1, E), add(E, 1, F),
    add(F, 1, G), add(G, 1, H), add(H, 1, I), add(I, 1, J), add(J, 1, K),
    Left is Turns - 1,
    add_tens(Left, K, Sum).
