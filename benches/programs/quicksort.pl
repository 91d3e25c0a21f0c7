% Quicksort of pseudo-random integers: shallow backtracking and cuts.

main :- run(300, 2000).
check :- run(1, 50).

run(Times, Length) :-
    random_numbers(Length, 42, Numbers),
    forall(between(2, Times, _), quicksort(Numbers, _, [])),
    quicksort(Numbers, Sorted, []),
    checksum(Sorted, 0, Sum),
    write(checksum(Sum)), nl.

quicksort([], Tail, Tail).
quicksort([Pivot|Xs], Sorted, Tail) :-
    split(Xs, Pivot, Small, Large),
    quicksort(Small, Sorted, [Pivot|Rest]),
    quicksort(Large, Rest, Tail).

split([], _, [], []).
split([X|Xs], Pivot, [X|Small], Large) :-
    X =< Pivot, !,
    split(Xs, Pivot, Small, Large).
split([X|Xs], Pivot, Small, [X|Large]) :-
    split(Xs, Pivot, Small, Large).

random_numbers(0, _, []) :- !.
random_numbers(N, Seed, [X|Xs]) :-
    X is (Seed * 75 + 74) mod 65537,
    M is N - 1,
    random_numbers(M, X, Xs).

% Depends on the order as well as the elements.
checksum([], Sum, Sum).
checksum([X|Xs], Sum0, Sum) :-
    Sum1 is (Sum0 * 31 + X) mod 1000003,
    checksum(Xs, Sum1, Sum).
