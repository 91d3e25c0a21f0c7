% Naive reverse: deterministic recursion over lists.

main :- run(60000, 30).
check :- run(2, 10).

run(Times, Length) :-
    range(1, Length, List),
    forall(between(2, Times, _), nrev(List, _)),
    nrev(List, Reversed),
    write(Reversed), nl.

nrev([], []).
nrev([X|Xs], Reversed) :-
    nrev(Xs, Rest),
    app(Rest, [X], Reversed).

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

range(N, N, [N]) :- !.
range(I, N, [I|Is]) :- J is I + 1, range(J, N, Is).
