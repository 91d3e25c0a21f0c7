% circuit/1: the successors differ, and every node can still reach every other.
:- module(clpfd_circuit, [post_circuit/1]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/distinct)).

post_circuit(Vars) :-
    must_be_variables(Vars),
    length(Vars, Count),
    post_within(Vars, [1-Count]),
    (   Count < 2
    ->  true
    ;   new_queue(Queue),
        foldl(no_loop(Queue), Vars, 1, _),
        post_exclusions(Vars, circuit(Vars), Queue),
        Successors =.. [successors|Vars],
        post(connected(Vars, Successors), late, Vars, Queue),
        run(Queue)
    ).

no_loop(Queue, X, Node, Next) :- remove(X, Node, Queue), Next is Node + 1.

% A depth-first search numbers the nodes. The graph is strongly connected if it reaches them all,
% and each subtree but the whole has an edge to a node that was numbered before it.
clpfd_store:propagate(connected(Vars, Successors), _, Queue) :-
    prune_distinct(Vars, Queue),
    functor(Successors, _, Count),
    functor(Numbers, numbers, Count),
    visit(1, Successors, Numbers, 0, Count, _).

visit(Node, Successors, Numbers, Number, Count, Earliest) :-
    arg(Node, Numbers, Number),
    arg(Node, Successors, X),
    domain(X, Domain),
    domain_intervals(Domain, [First-Last|Intervals]),
    Next is Number + 1,
    follow(First, Last, Intervals, Successors, Numbers, Next, Count, Number, Earliest),
    ( Number =:= 0 -> true ; Earliest < Number ).

follow(Node, Last, Intervals, Successors, Numbers, Count0, Count, Earliest0, Earliest) :-
    arg(Node, Numbers, Number),
    ( var(Number) -> visit(Node, Successors, Numbers, Count0, Count1, Found) ; Found = Number, Count1 = Count0 ),
    Earliest1 is min(Earliest0, Found),
    (   Node < Last
    ->  Next is Node + 1,
        follow(Next, Last, Intervals, Successors, Numbers, Count1, Count, Earliest1, Earliest)
    ;   Intervals = [From-To|Later]
    ->  follow(From, To, Later, Successors, Numbers, Count1, Count, Earliest1, Earliest)
    ;   Count = Count1, Earliest = Earliest1
    ).
