% all_different/1, which removes each value as it is taken, and all_distinct/1, which also removes
% every value that is in no solution.
:- module(clpfd_distinct, [post_different/1, post_distinct/1, post_exclusions/3, prune_distinct/2]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/matching)).

post_different(Vars) :-
    must_be_variables(Vars),
    new_queue(Queue),
    post_exclusions(Vars, all_different(Vars), Queue),
    run(Queue).

post_distinct(Vars) :-
    must_be_variables(Vars),
    new_queue(Queue),
    post_exclusions(Vars, all_distinct(Vars), Queue),
    post(distinct(Vars), late, Vars, Queue),
    run(Queue).

% post_exclusions(+Vars, +Goal, +Queue): Goal is what the residual goals show.
post_exclusions(Vars, Goal, Queue) :- post_exclusions(Vars, [], Goal, Queue).

post_exclusions([], _, _, _).
post_exclusions([X|After], Before, Goal, Queue) :-
    post(exclusion(X, Before, After, Goal), value, [X], Queue),
    post_exclusions(After, [X|Before], Goal, Queue).

clpfd_store:propagate(exclusion(X, Before, After, _), _, Queue) :-
    ( integer(X) -> remove_from_all(Before, X, Queue), remove_from_all(After, X, Queue) ; true ).
clpfd_store:propagate(distinct(Vars), _, Queue) :- prune_distinct(Vars, Queue).

% A Hall set is K variables with K values between them, which no other variable can then have.
% Only variables with at most K values can be in one, so only those are matched.
prune_distinct(Vars, Queue) :-
    by_size(Vars, Pairs, 0, Count),
    keysort(Pairs, Sorted),
    largest_hall_size(Sorted, 1, Count, 0, Limit),
    (   Limit == 0
    ->  true
    ;   split(Sorted, Limit, Small, Large),
        coding(Small, Coding),
        match(Small, Coding, [], Nodes, 0, Used),
        Free is -1 - Used,
        ancestors(Nodes, Free, Movable),
        Reserved is -1 - Movable,
        (   Reserved == 0
        ->  true
        ;   prune_movable(Nodes, Reserved, Coding, Tight, Queue),
            prune_large(Large, Reserved, Coding, Queue),
            components(Tight),
            prune_tight(Tight, Coding, Queue)
        )
    ).

remove_from_all([], _, _).
remove_from_all([X|Xs], Value, Queue) :-
    ( integer(X) -> X \== Value ; remove(X, Value, Queue) ),
    remove_from_all(Xs, Value, Queue).

by_size([], [], Count, Count).
by_size([X|Xs], Pairs, Count0, Count) :-
    (   integer(X)
    ->  by_size(Xs, Pairs, Count0, Count)
    ;   domain(X, Domain),
        domain_size(Domain, Size),
        % The standard order may put a float first.
        ( integer(Size) -> Key = Size ; Key is max_tagged_integer ),
        Pairs = [Key-(X-Domain)|Rest],
        Count1 is Count0 + 1,
        by_size(Xs, Rest, Count1, Count)
    ).

largest_hall_size([], _, _, Limit, Limit).
largest_hall_size([Size-_|Pairs], K, Count, Limit0, Limit) :-
    ( Size =< K, K < Count -> Limit1 = K ; Limit1 = Limit0 ),
    Next is K + 1,
    largest_hall_size(Pairs, Next, Count, Limit1, Limit).

split([], _, [], []).
split([Pair|Pairs], Limit, Small, Large) :-
    Pair = Size-Entry,
    ( Size =< Limit -> Small = [Entry|Rest], split(Pairs, Limit, Rest, Large) ; Small = [], Large = [Pair|Pairs] ).

coding(Entries, Coding) :-
    Entries = [_-d(Min0, Max0, _)|_],
    span(Entries, Min0, Max0, Min, Max),
    (   Max - Min < 4096
    ->  Coding = offset(Min)
    ;   findall(Value, ( member(_-Domain, Entries), domain_member(up, Domain, Value) ), Found),
        sort(Found, Values),
        value_table(Values, Coding)
    ).

span([], Min, Max, Min, Max).
span([_-d(Low, High, _)|Entries], Min0, Max0, Min, Max) :-
    ( Low < Min0 -> Min1 = Low ; Min1 = Min0 ),
    ( High > Max0 -> Max1 = High ; Max1 = Max0 ),
    span(Entries, Min1, Max1, Min, Max).

match([], _, Nodes, Nodes, Used, Used).
match([X-Domain|Entries], Coding, Matched, Nodes, Used0, Used) :-
    value_bits(Coding, Domain, Bits),
    Node = node(0, Bits, _, X),
    augment(Node, Matched, Used0, Taken),
    Taken \== 0,
    Used1 is Used0 + Taken,
    match(Entries, Coding, [Node|Matched], Nodes, Used1, Used).

% Reserved are the values of all the Hall sets, and Tight their nodes.
prune_movable([], _, _, [], _).
prune_movable([Node|Nodes], Reserved, Coding, Tight, Queue) :-
    Node = node(Bit, Bits, _, X),
    (   Bit /\ Reserved =:= 0
    ->  Lost is Bits /\ Reserved, remove_values(Lost, Coding, X, Queue), Tight = Rest
    ;   Tight = [Node|Rest]
    ),
    prune_movable(Nodes, Reserved, Coding, Rest, Queue).

prune_large([], _, _, _).
prune_large([_-(X-_)|Pairs], Reserved, Coding, Queue) :-
    remove_values(Reserved, Coding, X, Queue),
    prune_large(Pairs, Reserved, Coding, Queue).

prune_tight([], _, _).
prune_tight([node(_, Bits, Component, X)|Nodes], Coding, Queue) :-
    Lost is Bits - (Bits /\ Component),
    remove_values(Lost, Coding, X, Queue),
    prune_tight(Nodes, Coding, Queue).
