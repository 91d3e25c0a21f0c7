% Constraints over the integers, with the interface of SWI-Prolog's library.
%
% This file is the interface; the work is done by the modules in clpfd/. Those that are called
% here by a qualified name load at their first use. transpose/2 comes from library(lists).
:- module(clpfd,
          [ op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
            op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, #>),
            op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<), op(700, xfx, #=),
            op(700, xfx, #\=), op(700, xfx, in), op(700, xfx, ins), op(700, xfx, in_set),
            op(450, xfx, ..),
            (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
            (#<==>)/2, (#==>)/2, (#<==)/2, (#\/)/2, (#/\)/2, (#\)/1, (#\)/2,
            all_different/1, all_distinct/1, automaton/3, automaton/8, chain/2, circuit/1,
            cumulative/1, cumulative/2, disjoint2/1, element/3, global_cardinality/2,
            global_cardinality/3, lex_chain/1, scalar_product/4, serialized/2, sum/3,
            tuples_in/2, zcompare/3, indomain/1, label/1, labeling/2,
            fd_degree/2, fd_dom/2, fd_inf/2, fd_set/2, fd_size/2, fd_sup/2, fd_var/1,
            (in_set)/2, empty_fdset/1, empty_interval/2, fdset_add_element/3, fdset_complement/2,
            fdset_del_element/3, fdset_disjoint/2, fdset_eq/2, fdset_intersect/2,
            fdset_intersection/3, fdset_interval/3, fdset_max/2, fdset_member/2, fdset_min/2,
            fdset_parts/4, fdset_singleton/2, fdset_size/2, fdset_subset/2, fdset_subtract/3,
            fdset_to_list/2, fdset_to_range/2, fdset_union/2, fdset_union/3, is_fdset/1,
            list_to_fdset/2, range_to_fdset/2
          ]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/parsing)).
:- use_module(library(clpfd/sets)).
:- use_module(library(clpfd/expansion)).

:- create_prolog_flag(clpfd_monotonic, false, [type(boolean), keep(true)]).
:- create_prolog_flag(clpfd_goal_expansion, true, [type(boolean), keep(true)]).

attr_unify_hook(State, Other) :- unified(State, Other).

attribute_goals(X, Goals, Rest) :- clpfd_residuals:residual_goals(X, Goals, Rest).

% Arithmetic

% #=(?Left, ?Right): the two integer expressions are equal.
X #= Y :- ( integer(X), integer(Y) -> X =:= Y ; post_equal(X, Y) ).

% #\=(?Left, ?Right): the two integer expressions differ.
X #\= Y :- ( integer(X), integer(Y) -> X =\= Y ; post_unequal(X, Y) ).

% #=<(?Left, ?Right): the integer expression Left is at most Right.
X #=< Y :- ( integer(X), integer(Y) -> X =< Y ; post_at_most(X, Y, 0) ).

% #<(?Left, ?Right): the integer expression Left is less than Right.
X #< Y :- ( integer(X), integer(Y) -> X < Y ; post_at_most(X, Y, -1) ).

% #>=(?Left, ?Right): the integer expression Left is at least Right.
X #>= Y :- Y #=< X.

% #>(?Left, ?Right): the integer expression Left is greater than Right.
X #> Y :- Y #< X.

% sum(+Vars, +Relation, ?Expression)
sum(Vars, Relation, Expression) :-
    must_be_variables(Vars),
    ones(Vars, Ones),
    post_scalar_product(Ones, Vars, Relation, Expression).

ones([], []).
ones([_|Vars], [1|Ones]) :- ones(Vars, Ones).

% scalar_product(+Integers, +Vars, +Relation, ?Expression)
scalar_product(Integers, Vars, Relation, Expression) :-
    must_be_integers(Integers),
    must_be_variables(Vars),
    post_scalar_product(Integers, Vars, Relation, Expression).

% Membership

% in(?Var, +Range)
X in Range :-
    (   integer(X), nonvar(Range), Range = Low..High, integer(Low), integer(High)
    ->  Low =< X, X =< High
    ;   [X] ins Range
    ).

% ins(+Vars, +Range)
Vars ins Range :-
    must_be_variables(Vars),
    range_intervals(Range, Intervals),
    post_within(Vars, Intervals).

% Reification

% #<==>(?P, ?Q): both constraints hold, or neither. A variable stands for 0 or 1.
P #<==> Q :- clpfd_reification:post_equivalent(P, Q).

% #==>(?P, ?Q): if the constraint P holds, so does Q.
P #==> Q :- clpfd_reification:post_equivalent(P #==> Q, 1).

% #<==(?P, ?Q): if the constraint Q holds, so does P.
P #<== Q :- clpfd_reification:post_equivalent(Q #==> P, 1).

% #\/(?P, ?Q): at least one of the constraints holds.
P #\/ Q :- clpfd_reification:post_equivalent(P #\/ Q, 1).

% #/\(?P, ?Q): both constraints hold.
P #/\ Q :- clpfd_reification:post_equivalent(P #/\ Q, 1).

% #\(?P, ?Q): exactly one of the constraints holds.
P #\ Q :- clpfd_reification:post_equivalent(P #\ Q, 1).

% #\(?P): the constraint does not hold.
#\ P :- clpfd_reification:post_equivalent(P, 0).

% Global constraints

% all_different(+Vars): removes each value from the others as it is taken.
all_different(Vars) :- clpfd_distinct:post_different(Vars).

% all_distinct(+Vars): as all_different/1, but removes every value that is in no solution.
all_distinct(Vars) :- clpfd_distinct:post_distinct(Vars).

% circuit(+Vars): element I is the successor of node I, from 1, and the nodes form one cycle.
circuit(Vars) :- clpfd_circuit:post_circuit(Vars).

% global_cardinality(+Vars, +Pairs), global_cardinality(+Vars, +Pairs, +Options): for each
% Key-Count, Key occurs Count times in Vars, and no other value occurs.
% The options are consistency(value) and cost(Cost, Matrix).
global_cardinality(Vars, Pairs) :- global_cardinality(Vars, Pairs, []).
global_cardinality(Vars, Pairs, Options) :- clpfd_cardinality:post_cardinality(Vars, Pairs, Options).

% element(?Index, +Vars, ?Value): Index counts from 1.
element(Index, Vars, Value) :- clpfd_tables:post_element(Index, Vars, Value).

% tuples_in(+Tuples, +Rows): each list of variables in Tuples equals a list of integers in Rows.
tuples_in(Tuples, Rows) :- clpfd_tables:post_tuples(Tuples, Rows).

% serialized(+Starts, +Durations): no two of the tasks overlap.
serialized(Starts, Durations) :- clpfd_scheduling:post_serialized(Starts, Durations).

% cumulative(+Tasks), cumulative(+Tasks, +Options): the task(Start, Duration, End, Use, Id) that
% run at any one time use at most 1, or L with the option limit(L).
cumulative(Tasks) :- cumulative(Tasks, []).
cumulative(Tasks, Options) :- clpfd_scheduling:post_cumulative(Tasks, Options).

% disjoint2(+Rectangles): no two F(X, Width, Y, Height) overlap. F is any name.
disjoint2(Rectangles) :- clpfd_scheduling:post_disjoint(Rectangles).

% chain(+Vars, +Relation): each stands in Relation, such as #<, to the next.
chain(Vars, Relation) :- clpfd_ordering:post_chain(Vars, Relation).

% lex_chain(+Lists): each list is lexicographically at most the next.
lex_chain(Lists) :- clpfd_ordering:post_lex_chain(Lists).

% automaton(+Vars, +Nodes, +Arcs): the arc(From, Value, To) lead along Vars from a source(Node)
% of Nodes to a sink(Node).
automaton(Vars, Nodes, Arcs) :- automaton(Vars, _, Vars, Nodes, Arcs, [], [], _).

% automaton(?Sequence, ?Template, +Signature, +Nodes, +Arcs, +Counters, +Initials, ?Finals):
% accepts Signature, while each arc(From, Value, To, Expressions) gives the counters new values.
% In Expressions, Template stands for the current element of Sequence.
automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    clpfd_automaton:post_automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals).

% zcompare(?Order, ?X, ?Y): compare/3 as a constraint on integers.
zcompare(Order, X, Y) :-
    ( integer(X), integer(Y) -> compare(Found, X, Y), Order = Found ; clpfd_ordering:post_order(Order, X, Y) ).

% Search

% indomain(?Var): each value of its finite domain, in ascending order.
indomain(Var) :- labeling([], [Var]).

% label(+Vars): as labeling/2 with the default options.
label(Vars) :- labeling([], Vars).

% clpfd:contracting(+Vars): raises and lowers each bound until propagation accepts it as a value.
contracting(Vars) :-
    must_be(list, Vars),
    maplist(fd_dom, Vars, Before),
    maplist(contract, Vars),
    maplist(fd_dom, Vars, After),
    ( After == Before -> true ; contracting(Vars) ).

contract(X) :-
    fd_inf(X, Low),
    fd_sup(X, High),
    (   \+ ( integer(Low), integer(High) ) -> instantiation_error(X)
    ;   X \= Low -> X #> Low, contract(X)
    ;   X \= High -> X #< High, contract(X)
    ;   true
    ).

% labeling(+Options, +Vars): each solution in turn. The options choose the variable (leftmost, ff,
% ffc, min, max, random_variable(Seed)), the value (up, down, random_value(Seed)), the branches
% (step, enum, bisect) and the order of solutions (min(Expression), max(Expression)).
labeling(Options, Vars) :- clpfd_labeling:label_with(Options, Vars).

% Reflection

% fd_var(@Term): Term is a variable with a domain.
fd_var(X) :- get_attr(X, clpfd, _).

% fd_inf(?Var, -Least): Least is inf if there is no lower bound.
fd_inf(X, Inf) :- current_domain(X, d(Min, _, _)), shown_bound(Min, Inf).

% fd_sup(?Var, -Greatest): Greatest is sup if there is no upper bound.
fd_sup(X, Sup) :- current_domain(X, d(_, Max, _)), shown_bound(Max, Sup).

% fd_size(?Var, -Size): the number of values in its domain, or sup.
fd_size(X, Size) :- current_domain(X, Domain), domain_size(Domain, Count), shown_bound(Count, Size).

% fd_dom(?Var, -Range): its domain, as in/2 takes it.
fd_dom(X, Range) :- ( integer(X) -> Range = X..X ; fd_set(X, Set), fdset_to_range(Set, Range) ).

% fd_degree(?Var, -Degree): the number of propagators that have been attached to it.
fd_degree(X, Degree) :- current_domain(X, _), ( fd_var(X) -> degree(X, Degree) ; Degree = 0 ).

% A program's own propagators

:- multifile run_propagator/2.

% make_propagator(+Constraint, -Propagator): run_propagator(Constraint, Propagator) will do its work.
make_propagator(Constraint, Propagator) :- new_propagator(custom(Constraint, []), Propagator).

% init_propagator(?Var, +Propagator): runs the propagator whenever the domain of Var changes.
init_propagator(X, Propagator) :-
    (   var(X)
    ->  constraint(Propagator, Custom),
        Custom = custom(_, Watched),
        setarg(2, Custom, [X|Watched]),
        watch([X], domain, Propagator)
    ;   true
    ).

% trigger_once(+Propagator)
trigger_once(Propagator) :- new_queue(Queue), schedule(Propagator, Queue), run(Queue).

clpfd_store:propagate(custom(Constraint, _), Propagator, _) :- run_propagator(Constraint, Propagator).
