% Transitive closure by left recursion, from ten nodes of a graph with cycles. Linear in Size.

main(Size) :-
    forall(between(1, Size, Node), add_edges(Node, Size)),
    aggregate_all(count, (between(1, 10, From), path(From, _)), Count),
    write(Count), nl.

:- dynamic edge/2.

add_edges(Node, Size) :-
    Next is Node mod Size + 1,
    Far is Node * 7 mod Size + 1,
    assertz(edge(Node, Next)),
    assertz(edge(Node, Far)).

:- table path/2.

path(From, To) :- path(From, Via), edge(Via, To).
path(From, To) :- edge(From, To).
