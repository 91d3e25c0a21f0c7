% N queens with disequalities: all placements on a small board, and the first on three large ones.
:- use_module(library(clpfd)).

main :- count(10), first(30), first(60), first(90).
check :- count(5), first(8).

count(N) :- findall(Qs, ( queens(N, Qs), label(Qs) ), All), length(All, Count), write(Count), nl.

first(N) :- queens(N, Qs), once(labeling([ff], Qs)), write(Qs), nl.

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs).

safe([]).
safe([Q|Qs]) :- no_attack(Qs, Q, 1), safe(Qs).

no_attack([], _, _).
no_attack([Q|Qs], Q0, Distance) :-
    Q0 #\= Q,
    abs(Q0 - Q) #\= Distance,
    Next #= Distance + 1,
    no_attack(Qs, Q0, Next).
