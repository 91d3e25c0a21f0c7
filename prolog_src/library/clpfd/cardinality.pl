% global_cardinality/3. One propagator counts; the other checks that some assignment is within the
% bounds of the counts, and removes each value that the upper bounds rule out (Régin, 1996).
:- module(clpfd_cardinality, [post_cardinality/3]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/matching)).

post_cardinality(Vars, Pairs, Options) :-
    must_be_variables(Vars),
    must_be_list(Pairs),
    must_be_list(Options),
    maplist(key_and_count, Pairs, Keys, Counts),
    must_be_integers(Keys),
    must_be_variables(Counts),
    ( sort(Keys, Unique), same_length(Keys, Unique) -> true ; domain_error(gcc_unique_key_pairs, Pairs) ),
    values_intervals(Keys, Intervals),
    post_within(Vars, Intervals),
    append(Counts, Vars, Watched),
    new_queue(Queue),
    post(occurrences(Vars, Pairs), late, Watched, Queue),
    (   memberchk(consistency(value), Options)
    ->  true
    ;   value_table(Keys, Coding),
        post(cardinality_flow(Vars, Pairs, Coding), late, Watched, Queue)
    ),
    run(Queue),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        maplist(cost(Keys), Vars, Matrix, Costs),
        clpfd:sum(Costs, #=, Cost)
    ;   true
    ).

key_and_count(Pair, Key, Count) :- ( Pair = Key-Count -> true ; domain_error(gcc_pair, Pair) ).

cost(Keys, X, Row, Cost) :- clpfd:element(Index, Keys, X), clpfd:element(Index, Row, Cost).

clpfd_store:propagate(occurrences(Vars, Pairs), _, Queue) :-
    known_and_open(Vars, Known, Open),
    count_keys(Pairs, Known, Open, Queue).
clpfd_store:propagate(cardinality_flow(Vars, Pairs, Coding), _, Queue) :-
    known_and_open(Vars, Known, Open),
    maplist(quota(Known), Pairs, Quotas),
    Table =.. [quotas|Quotas],
    maplist(open_node(Coding), Open, Nodes),
    % A value that has its nodes never loses one, so the lower bounds are met first.
    fill(Nodes, 1, Table, [], Matched, Unmatched),
    reached(Quotas, 1, Met),
    length(Quotas, Count),
    Sink is 1 << Count,
    Met =:= Sink - 1,
    fill(Unmatched, 2, Table, Matched, _, []),
    % The sink of the flow is a node too: a value with room leads to it, and it to every value.
    reached(Quotas, 2, Full),
    Roomy is Sink - 1 - Full,
    sink_edges(Roomy, Sink, Edges),
    append(Nodes, [node(Sink, Met, _, none)|Edges], Graph),
    components(Graph),
    maplist(prune(Coding, Queue), Nodes).

known_and_open([], [], []).
known_and_open([X|Xs], Known, Open) :-
    (   integer(X)
    ->  Known = [X|Rest], known_and_open(Xs, Rest, Open)
    ;   domain(X, Domain), Open = [X-Domain|Rest], known_and_open(Xs, Known, Rest)
    ).

count_keys([], _, _, _).
count_keys([Key-Count|Pairs], Known, Open, Queue) :-
    occurrences(Known, Key, 0, Least),
    candidates(Open, Key, Candidates),
    length(Candidates, Possible),
    Most is Least + Possible,
    narrow(Count, Least, Most, Queue),
    (   Count == Least -> maplist(remove_key(Key, Queue), Candidates)
    ;   Count == Most -> maplist(assign_key(Key, Queue), Candidates)
    ;   true
    ),
    count_keys(Pairs, Known, Open, Queue).

remove_key(Key, Queue, X) :- remove(X, Key, Queue).
assign_key(Key, Queue, X) :- assign(X, Key, Queue).

occurrences([], _, Count, Count).
occurrences([Value|Values], Key, Count0, Count) :-
    ( Value == Key -> Count1 is Count0 + 1 ; Count1 = Count0 ),
    occurrences(Values, Key, Count1, Count).

candidates([], _, []).
candidates([X-Domain|Open], Key, Candidates) :-
    ( contains(Domain, Key) -> Candidates = [X|Rest] ; Candidates = Rest ),
    candidates(Open, Key, Rest).

% quota(Least, Most, Load): how many of the open variables must, may and now do have the key.
quota(Known, Key-Count, Quota) :-
    occurrences(Known, Key, 0, Taken),
    bounds(Count, Min, Max),
    Least is Min - Taken,
    Most is Max - Taken,
    Most >= 0,
    Quota = quota(Least, Most, 0).

open_node(Coding, X-Domain, node(0, Bits, _, X)) :- value_bits(Coding, Domain, Bits).

% reached(+Quotas, +Slot, -Bits): the keys whose load has reached the bound in that slot.
reached([], _, 0).
reached([Quota|Quotas], Slot, Bits) :-
    reached(Quotas, Slot, Later),
    ( is_reached(Quota, Slot) -> Bits is 2 * Later + 1 ; Bits is 2 * Later ).

is_reached(Quota, Slot) :- arg(Slot, Quota, Bound), arg(3, Quota, Load), Load >= Bound.

% Matches as many more nodes as the bounds in Slot allow.
fill(Nodes, Slot, Table, Matched0, Matched, Unmatched) :-
    Table =.. [_|Quotas],
    reached(Quotas, Slot, Full),
    fill(Nodes, Slot, Table, Full, Matched0, Matched, Unmatched).

fill([], _, _, _, Matched, Matched, []).
fill([Node|Nodes], Slot, Table, Full0, Matched0, Matched, Unmatched) :-
    augment(Node, Matched0, Full0, Taken),
    (   Taken == 0
    ->  Unmatched = [Node|Rest],
        fill(Nodes, Slot, Table, Full0, Matched0, Matched, Rest)
    ;   Position is lsb(Taken) + 1,
        arg(Position, Table, Quota),
        arg(3, Quota, Load0),
        Load is Load0 + 1,
        setarg(3, Quota, Load),
        ( is_reached(Quota, Slot) -> Full is Full0 + Taken ; Full = Full0 ),
        fill(Nodes, Slot, Table, Full, [Node|Matched0], Matched, Unmatched)
    ).

sink_edges(Bits, Sink, Edges) :-
    (   Bits == 0
    ->  Edges = []
    ;   Rest is Bits /\ (Bits - 1),
        Bit is Bits - Rest,
        Edges = [node(Bit, Sink, _, none)|More],
        sink_edges(Rest, Sink, More)
    ).

prune(Coding, Queue, node(_, Bits, Component, X)) :-
    Lost is Bits - (Bits /\ Component),
    remove_values(Lost, Coding, X, Queue).
