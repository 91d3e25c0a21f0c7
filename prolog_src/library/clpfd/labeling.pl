% Search: labeling/2 and its options.
:- module(clpfd_labeling, [label_with/2]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/parsing)).

% label_with(+Options, +Vars) is nondet
label_with(Options, Vars) :-
    must_be_list(Options),
    must_be_variables(Vars),
    all_finite(Vars),
    Strategy = strategy(Selection, Order, Branching),
    read_options(Options, Options, Strategy, Objectives),
    default(Selection, leftmost),
    default(Order, up),
    default(Branching, step),
    costs(Objectives, Costs),
    optimise(Costs, Vars, Strategy).

all_finite([]).
all_finite([X|Xs]) :-
    bounds(X, Min, Max),
    ( integer(Min), integer(Max) -> all_finite(Xs) ; instantiation_error(X) ).

read_options([], _, _, []).
read_options([Option|Options], All, Strategy, Objectives) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   category(Option, Category)
    ->  arg(Category, Strategy, Chosen),
        (   var(Chosen) -> Chosen = Option
        ;   Chosen == Option -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        ),
        ( compound(Option) -> arg(1, Option, Seed), set_random(seed(Seed)) ; true ),
        Objectives = Rest
    ;   ( Option = min(_) ; Option = max(_) )
    ->  Objectives = [Option|Rest]
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, All, Strategy, Rest).

category(leftmost, 1).
category(ff, 1).
category(ffc, 1).
category(min, 1).
category(max, 1).
category(random_variable(_), 1).
category(up, 2).
category(down, 2).
category(random_value(_), 2).
category(step, 3).
category(enum, 3).
category(bisect, 3).

default(Option, Default) :- ( var(Option) -> Option = Default ; true ).

% Optimisation

costs([], []).
costs([Objective|Objectives], [cost(Direction, Cost)|Costs]) :-
    Objective =.. [Direction, Expression],
    post_equal(?(Cost), Expression),
    costs(Objectives, Costs).

% Finds the best cost, gives the solutions that have it, and starts again without it.
optimise([], Vars, Strategy) :- search(Vars, Strategy, none).
optimise([cost(Direction, Cost)|Costs], Vars, Strategy) :-
    Incumbent = best(none, Direction, Cost),
    (   catch(improve(Vars, Strategy, Incumbent), time_limit_exceeded, out_of_time(Incumbent))
    ;   arg(1, Incumbent, Best),
        integer(Best)
    ),
    (   Cost == Best
    ->  optimise(Costs, Vars, Strategy)
    ;   (   Cost = Best,
            optimise(Costs, Vars, Strategy)
        ;   post_unequal(Cost, Best),
            optimise([cost(Direction, Cost)|Costs], Vars, Strategy)
        )
    ).

% Fails once no solution is better than the incumbent.
improve(Vars, Strategy, Incumbent) :-
    search(Vars, Strategy, Incumbent),
    arg(3, Incumbent, Cost),
    ( integer(Cost) -> nb_setarg(1, Incumbent, Cost) ; instantiation_error(Cost) ),
    fail.

% A time limit ends the search for a better solution, if there is one to go on with.
out_of_time(best(Best, _, _)) :- Best == none, throw(time_limit_exceeded).

% Branch and bound: after each choice, the cost must beat that of the best solution so far.
settle(none, Queue) :- run(Queue).
settle(best(Best, Direction, Cost), Queue) :-
    (   Best == none
    ->  true
    ;   ( Direction == min -> Low is -inf, High is Best - 1 ; Low is Best + 1, High is inf ),
        narrow(Cost, Low, High, Queue)
    ),
    run(Queue).

% Search

search([], _, _).
search([First|Others], Strategy, Incumbent) :-
    (   integer(First)
    ->  search(Others, Strategy, Incumbent)
    ;   Strategy = strategy(Selection, Order, Branching),
        select_variable(Selection, First, Others, X),
        domain(X, Domain),
        branch(Branching, Order, X, Domain, Queue),
        settle(Incumbent, Queue),
        search([First|Others], Strategy, Incumbent)
    ).

% The queue is made after the choice point, so that its changes need no trail entries.
branch(step, Order, X, Domain, Queue) :-
    first_value(Order, Domain, Value),
    (   new_queue(Queue), assign(X, Value, Queue)
    ;   new_queue(Queue), remove(X, Value, Queue)
    ).
branch(enum, Order, X, Domain, Queue) :-
    (   atom(Order)
    ->  domain_member(Order, Domain, Value)
    ;   findall(Value, domain_member(up, Domain, Value), Values),
        random_permutation(Values, Shuffled),
        member(Value, Shuffled)
    ),
    new_queue(Queue),
    assign(X, Value, Queue).
branch(bisect, Order, X, d(Min, Max, _), Queue) :-
    Middle is min((Min + Max) // 2, Max - 1),
    Above is Middle + 1,
    (   ( Order == up ; compound(Order), random(2) =:= 0 )
    ->  ( Low = Min, High = Middle ; Low = Above, High = Max )
    ;   ( Low = Above, High = Max ; Low = Min, High = Middle )
    ),
    new_queue(Queue),
    narrow(X, Low, High, Queue).

first_value(up, d(Min, _, _), Min).
first_value(down, d(_, Max, _), Max).
first_value(random_value(_), Domain, Value) :-
    domain_size(Domain, Size),
    Index is random(Size),
    domain_intervals(Domain, Intervals),
    nth_value(Intervals, Index, Value).

nth_value([Low-High|Intervals], Index, Value) :-
    (   Low + Index =< High
    ->  Value is Low + Index
    ;   Later is Index - (High - Low + 1), nth_value(Intervals, Later, Value)
    ).

select_variable(leftmost, X, _, X) :- !.
select_variable(random_variable(_), First, Others, X) :- !,
    term_variables([First|Others], Vars),
    random_member(X, Vars).
select_variable(Selection, First, Others, X) :-
    rank(Selection, First, Rank),
    least(Others, Selection, First, Rank, X).

% The leftmost variable of the least rank. No domain is smaller than 2.
least([], _, X, _, X).
least([Y|Ys], Selection, Best, BestRank, X) :-
    (   integer(Y)
    ->  least(Ys, Selection, Best, BestRank, X)
    ;   BestRank == 2, Selection == ff
    ->  X = Best
    ;   rank(Selection, Y, Rank),
        (   Rank < BestRank
        ->  least(Ys, Selection, Y, Rank, X)
        ;   Selection == ffc, Rank =:= BestRank
        ->  degree(Y, Degree),
            degree(Best, BestDegree),
            ( Degree > BestDegree -> least(Ys, ffc, Y, Rank, X) ; least(Ys, ffc, Best, Rank, X) )
        ;   least(Ys, Selection, Best, BestRank, X)
        )
    ).

rank(ff, X, Size) :- domain(X, Domain), domain_size(Domain, Size).
rank(ffc, X, Size) :- rank(ff, X, Size).
rank(min, X, Min) :- bounds(X, Min, _).
rank(max, X, Rank) :- bounds(X, _, Max), Rank is 0 - Max.
