% Constraints of order: chain/2, lex_chain/1 and zcompare/3.
:- module(clpfd_ordering, [post_chain/2, post_lex_chain/1, post_order/3]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/linear)).
:- use_module(library(clpfd/parsing)).

post_chain(Vars, Relation) :-
    must_be_variables(Vars),
    must_be(ground, Relation),
    ( memberchk(Relation, [#=, #<, #=<, #>, #>=]) -> true ; domain_error(chain_relation, Relation) ),
    ( Vars = [First|Others] -> foldl(link(Relation), Others, First, _) ; true ).

link(Relation, Y, X, Y) :- post_relation(Relation, ?(X), ?(Y)).

post_lex_chain(Lists) :-
    must_be_list(Lists),
    maplist(must_be_variables, Lists),
    new_queue(Queue),
    ( Lists = [First|Others] -> foldl(lex_link(Queue), Others, First, _) ; true ),
    run(Queue).

lex_link(Queue, Ys, Xs, Ys) :- post_lex(Xs, Ys, Queue).

% Only the first pair is constrained, until it is known to be equal.
post_lex([], [], _).
post_lex([X|Xs], [Y|Ys], Queue) :-
    post_primitive(at_most(X, Y, 0), _, Queue),
    post(lex([X|Xs], [Y|Ys]), value, [X, Y], Queue).

% post_order(?Order, ?X, ?Y)
post_order(Order, X, Y) :-
    must_be_variables([X, Y]),
    (   var(Order)
    ->  new_queue(Queue),
        post(order(Order, X, Y), bounds, [X, Y], Queue),
        run(Queue),
        freeze(Order, impose(Order, X, Y))
    ;   impose(Order, X, Y)
    ).

impose(<, X, Y) :- post_relation(#<, ?(X), ?(Y)).
impose(=, X, Y) :- post_relation(#=, ?(X), ?(Y)).
impose(>, X, Y) :- post_relation(#>, ?(X), ?(Y)).

clpfd_store:propagate(lex([X|Xs], [Y|Ys]), P, Queue) :-
    (   integer(X), integer(Y)
    ->  kill(P), ( X == Y -> post_lex(Xs, Ys, Queue) ; true )
    ;   true
    ).
clpfd_store:propagate(order(Order, X, Y), P, _) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    (   nonvar(Order) -> kill(P)
    ;   X == Y -> kill(P), Order = (=)
    ;   MaxX < MinY -> kill(P), Order = (<)
    ;   MinX > MaxY -> kill(P), Order = (>)
    ;   true
    ).
