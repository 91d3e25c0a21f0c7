% Directed graphs, as ordered lists of Vertex-Neighbours where Neighbours is an ordered set.
:- module(ugraphs,
          [ add_edges/3, add_vertices/3, complement/2, compose/3, connect_ugraph/3, del_edges/3,
            del_vertices/3, edges/2, neighbors/3, neighbours/3, reachable/3, top_sort/2,
            top_sort/3, transitive_closure/2, transpose_ugraph/2, ugraph_union/3, vertices/2,
            vertices_edges_to_ugraph/3
          ]).

% vertices(+Graph, -Vertices), edges(+Graph, -Edges): an edge is From-To.
vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges(Graph, Edges) :- foldl(edges_from, Graph, Edges, []).

edges_from(From-Neighbours, Edges, Tail) :- foldl(edge(From), Neighbours, Edges, Tail).

edge(From, To, [From-To|Edges], Edges).

% vertices_edges_to_ugraph(+Vertices, +Edges, -Graph): the ends of Edges are vertices too.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Froms, Tos),
    append([Vertices, Froms, Tos], Mentioned),
    sort(Mentioned, All),
    maplist(isolated, All, Bare),
    group_pairs_by_key(Sorted, Linked),
    ugraph_union(Bare, Linked, Graph).

isolated(Vertex, Vertex-[]).

% ugraph_union(+First, +Second, -Union)
ugraph_union([], Graph, Graph).
ugraph_union([Vertex-Own|Rest], Second, Union) :-
    (   Second = [Other-Theirs|Others], Other @=< Vertex
    ->  (   Other == Vertex
        ->  ord_union(Own, Theirs, Both),
            Union = [Vertex-Both|More],
            ugraph_union(Rest, Others, More)
        ;   Union = [Other-Theirs|More],
            ugraph_union([Vertex-Own|Rest], Others, More)
        )
    ;   Union = [Vertex-Own|More],
        ugraph_union(Rest, Second, More)
    ).

% add_vertices(+Graph, +Vertices, -Bigger), add_edges(+Graph, +Edges, -Bigger)
add_vertices(Graph, Vertices, Bigger) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph, Added, Bigger).

add_edges(Graph, Edges, Bigger) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph, Added, Bigger).

% del_vertices(+Graph, +Vertices, -Smaller): removes their edges too.
del_vertices(Graph, Vertices, Smaller) :-
    sort(Vertices, Gone),
    convlist(without(Gone), Graph, Smaller).

without(Gone, Vertex-Neighbours, Vertex-Kept) :-
    \+ ord_memberchk(Vertex, Gone),
    ord_subtract(Neighbours, Gone, Kept).

% del_edges(+Graph, +Edges, -Smaller): keeps every vertex.
del_edges(Graph, Edges, Smaller) :-
    vertices_edges_to_ugraph([], Edges, Removed),
    ord_list_to_assoc(Removed, Index),
    maplist(without_edges(Index), Graph, Smaller).

without_edges(Index, Vertex-Neighbours, Vertex-Kept) :-
    ( get_assoc(Vertex, Index, Gone) -> ord_subtract(Neighbours, Gone, Kept) ; Kept = Neighbours ).

% neighbours(+Vertex, +Graph, -Neighbours): fails unless Vertex is in Graph.
neighbours(Vertex, [Other-Theirs|Graph], Neighbours) :-
    ( Other == Vertex -> Neighbours = Theirs ; neighbours(Vertex, Graph, Neighbours) ).

% neighbors(+Vertex, +Graph, -Neighbours): as neighbours/3.
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

% transpose_ugraph(+Graph, -Reversed): turns every edge round.
transpose_ugraph(Graph, Reversed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Turned),
    vertices_edges_to_ugraph(Vertices, Turned, Reversed).

% complement(+Graph, -Complement): has the edges between different vertices that Graph lacks.
complement(Graph, Complement) :-
    vertices(Graph, All),
    maplist(strangers(All), Graph, Complement).

strangers(All, Vertex-Neighbours, Vertex-Strangers) :-
    ord_add_element(Neighbours, Vertex, Known),
    ord_subtract(All, Known, Strangers).

% compose(+First, +Second, -Composed): an edge of Composed is one of First, then one of Second.
compose(First, Second, Composed) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Whole),
    ord_list_to_assoc(Second, Index),
    maplist(step_through(Index), Whole, Composed).

step_through(Index, Vertex-Neighbours, Vertex-Beyond) :-
    convlist(successors(Index), Neighbours, Sets),
    ord_union(Sets, Beyond).

successors(Index, Vertex, Neighbours) :- get_assoc(Vertex, Index, Neighbours).

% reachable(+Vertex, +Graph, -Vertices): the ordered set of those that a path leads to, and Vertex.
reachable(Vertex, Graph, Vertices) :-
    ord_list_to_assoc(Graph, Index),
    get_assoc(Vertex, Index, _),
    reach([Vertex], Index, Vertices).

% transitive_closure(+Graph, -Closure): an edge of Closure is a path of Graph.
transitive_closure(Graph, Closure) :-
    ord_list_to_assoc(Graph, Index),
    maplist(closed(Index), Graph, Closure).

closed(Index, Vertex-Neighbours, Vertex-Reached) :- reach(Neighbours, Index, Reached).

reach(Starts, Index, Reached) :-
    empty_assoc(None),
    foldl(visit(Index), Starts, None, Seen),
    assoc_to_keys(Seen, Reached).

visit(Index, Vertex, Seen0, Seen) :-
    (   get_assoc(Vertex, Seen0, _)
    ->  Seen = Seen0
    ;   put_assoc(Vertex, Seen0, true, Seen1),
        ( get_assoc(Vertex, Index, Neighbours) -> true ; Neighbours = [] ),
        foldl(visit(Index), Neighbours, Seen1, Seen)
    ).

% top_sort(+Graph, -Sorted): every edge points forwards in Sorted. Fails on a cycle.
top_sort(Graph, Sorted) :-
    transpose_ugraph(Graph, Reversed),
    same_length(Graph, Reversed),
    maplist(in_degree, Reversed, Degrees),
    convlist(source, Degrees, Ready),
    ord_list_to_assoc(Degrees, Waiting),
    ord_list_to_assoc(Graph, Index),
    emit(Ready, Index, Waiting, Order),
    same_length(Graph, Order),
    Sorted = Order.

% top_sort(+Graph, ?Tail, -Sorted): Sorted ends in Tail.
top_sort(Graph, Tail, Sorted) :-
    top_sort(Graph, Order),
    append(Order, Tail, Sorted).

in_degree(Vertex-Predecessors, Vertex-Degree) :- length(Predecessors, Degree).

source(Vertex-0, Vertex).

emit([], _, _, []).
emit([Vertex|Ready0], Index, Waiting0, [Vertex|Order]) :-
    get_assoc(Vertex, Index, Neighbours),
    foldl(release, Neighbours, Ready0-Waiting0, Ready-Waiting),
    emit(Ready, Index, Waiting, Order).

release(Vertex, Ready0-Waiting0, Ready-Waiting) :-
    get_assoc(Vertex, Waiting0, Degree0, Waiting, Degree),
    Degree is Degree0 - 1,
    ( Degree =:= 0 -> Ready = [Vertex|Ready0] ; Ready = Ready0 ).

% connect_ugraph(+Graph, -Start, -Connected): adds a least vertex with an edge to every other.
connect_ugraph([], 0, []).
connect_ugraph([First-Own|Rest], Start, [Start-Vertices, First-Own|Rest]) :-
    must_be(nonvar, First),
    ( number(First) -> Start is First - 1 ; Start = 0 ),
    vertices([First-Own|Rest], Vertices).
