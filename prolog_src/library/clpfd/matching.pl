% Matching variables to values, and the components of the graph that results (Régin, 1994).
% Sets of values are integers used as bit sets, of any length.
:- module(clpfd_matching,
          [ ancestors/3, augment/4, components/1, remove_values/4, value_bits/3, value_table/2 ]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).

% A coding says which value each bit stands for: offset(Base), or a table of the values.

% value_table(+Values, -Coding)
value_table(Values, table(Table, Values)) :- Table =.. [values|Values].

% value_bits(+Coding, +Domain, -Bits): with an offset, Domain is finite and not below the base.
value_bits(offset(Base), d(Min, _, Set), Bits) :-
    ( integer(Set) -> Bits is Set << (Min - Base) ; intervals_bits(Set, Base, 0, Bits) ).
value_bits(table(_, Values), Domain, Bits) :- table_bits(Values, Domain, 1, 0, Bits).

table_bits([], _, _, Bits, Bits).
table_bits([Value|Values], Domain, Bit, Bits0, Bits) :-
    ( contains(Domain, Value) -> Bits1 is Bits0 + Bit ; Bits1 = Bits0 ),
    Next is Bit + Bit,
    table_bits(Values, Domain, Next, Bits1, Bits).

% remove_values(+Bits, +Coding, ?Var, +Queue)
remove_values(Bits, Coding, X, Queue) :-
    (   Bits == 0
    ->  true
    ;   Index is lsb(Bits),
        coded_value(Coding, Index, Value),
        remove(X, Value, Queue),
        Rest is Bits /\ (Bits - 1),
        remove_values(Rest, Coding, X, Queue)
    ).

coded_value(offset(Base), Index, Value) :- Value is Base + Index.
coded_value(table(Table, _), Index, Value) :- Position is Index + 1, arg(Position, Table, Value).

% A node is node(Bit, Bits, Component, Var): Var has the values Bits and is matched to Bit. The
% graph has an edge from Bit to each of Bits.

% augment(+Node, +Matched, +Full, -Taken): matches one more node, moving others if need be. Taken is
% the value, not one of Full, that gains a node; it is 0 if there is no way.
augment(Node, Matched, Full, Taken) :- augment(Node, Matched, Full, 0, _, Taken).

augment(Node, Matched, Full, Seen0, Seen, Taken) :-
    arg(2, Node, Bits),
    Free is Bits - (Bits /\ Full),
    (   Free =\= 0
    ->  Bit is Free /\ (0 - Free),
        setarg(1, Node, Bit),
        Seen = Seen0,
        Taken = Bit
    ;   Seen1 is Seen0 \/ Bits,
        Wanted is Seen1 - Seen0,
        displace(Matched, Wanted, Node, Matched, Full, Seen1, Seen, Taken)
    ).

displace([], _, _, _, _, Seen, Seen, 0).
displace([Other|Others], Wanted, Node, Matched, Full, Seen0, Seen, Taken) :-
    arg(1, Other, Bit),
    ( Bit /\ Wanted =:= 0 -> Seen1 = Seen0, Found = 0 ; augment(Other, Matched, Full, Seen0, Seen1, Found) ),
    (   Found == 0
    ->  displace(Others, Wanted, Node, Matched, Full, Seen1, Seen, Taken)
    ;   setarg(1, Node, Bit), Seen = Seen1, Taken = Found
    ).

% ancestors(+Nodes, +Set0, -Set): the values from which there is a path to one of Set0.
ancestors(Nodes, Set0, Set) :-
    add_parents(Nodes, Set0, Set1),
    ( Set1 == Set0 -> Set = Set0 ; ancestors(Nodes, Set1, Set) ).

add_parents([], Set, Set).
add_parents([node(Bit, Bits, _, _)|Nodes], Set0, Set) :-
    ( Bits /\ Set0 =:= 0 -> Set1 = Set0 ; Set1 is Set0 \/ Bit ),
    add_parents(Nodes, Set1, Set).

descendants(Nodes, Set0, Set) :-
    add_children(Nodes, Set0, Set1),
    ( Set1 == Set0 -> Set = Set0 ; descendants(Nodes, Set1, Set) ).

add_children([], Set, Set).
add_children([node(Bit, Bits, _, _)|Nodes], Set0, Set) :-
    ( Bit /\ Set0 =:= 0 -> Set1 = Set0 ; Set1 is Set0 \/ Bits ),
    add_children(Nodes, Set1, Set).

% components(+Nodes): binds the Component of each to the values that are on a cycle with its Bit.
components([]).
components([Node|Nodes]) :-
    arg(1, Node, Bit),
    descendants([Node|Nodes], Bit, Below),
    ancestors([Node|Nodes], Bit, Above),
    Component is Below /\ Above,
    outside([Node|Nodes], Component, Others),
    components(Others).

outside([], _, []).
outside([Node|Nodes], Component, Others) :-
    Node = node(Bit, _, Own, _),
    ( Bit /\ Component =:= 0 -> Others = [Node|Rest] ; Own = Component, Others = Rest ),
    outside(Nodes, Component, Rest).
