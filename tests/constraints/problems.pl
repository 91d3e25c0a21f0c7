% Small random constraint problems, the same in every Prolog system.
:- module(problems, [kind/1, options/2, pick/2, problem/5, range/3]).

:- use_module(library(clpfd)).

kind(Kind) :-
    member(Kind, [ linear, sum, product, quotient, residue, power, extremum, absolute, bitwise, nested,
                   reified, partial, connective, all_different, all_distinct, element, tuples_in,
                   global_cardinality, circuit, serialized, cumulative, disjoint2, automaton, chain,
                   lex_chain, zcompare, mixed
                 ]).

% problem(+Kind, +Seed, -Vars, -Values, -Constraints): Values has a list of integers for each variable.
problem(Kind, Seed, Vars, Values, Constraints) :-
    nb_setval(seed, Seed),
    below(1, _),
    shape(Kind, Count, Low, High),
    length(Vars, Count),
    maplist(values(Low, High), Vars, Values),
    pick([1, 1, 2], Length),
    length(Constraints, Length),
    maplist(constraint(Kind, Vars), Constraints).

% range(?Var, +Values, -Goal)
range(X, [Value|Values], X in Range) :- foldl(union, Values, Value, Range).

union(Value, Range, Range \/ Value).

% options(+Selections, -Options): for labeling/2.
options(Selections, [Selection, Order, Branching]) :-
    pick(Selections, Selection),
    pick([up, down], Order),
    pick([step, enum, bisect], Branching).

shape(Kind, 5, 1, 5) :- memberchk(Kind, [all_different, all_distinct, circuit]), !.
shape(Kind, 5, 0, 3) :- memberchk(Kind, [global_cardinality, lex_chain, automaton]), !.
shape(disjoint2, 4, 0, 4) :- !.
shape(Kind, 4, 0, 6) :- memberchk(Kind, [element, tuples_in, serialized, cumulative, mixed]), !.
shape(Kind, 4, -2, 3) :- memberchk(Kind, [linear, sum, connective, chain]), !.
shape(_, 3, Low, High) :- pick([-6-6, -3-9, 0-9, 1-12], Low-High).

below(Bound, Number) :-
    nb_getval(seed, Seed0),
    Seed is (Seed0 * 6364136223846793005 + 1442695040888963407) mod (1 << 64),
    nb_setval(seed, Seed),
    Number is (Seed >> 33) mod Bound.

from(Low, High, Number) :- Count is High - Low + 1, below(Count, Offset), Number is Low + Offset.

pick(Items, Item) :- length(Items, Count), below(Count, Index), nth0(Index, Items, Item).

several(Least, Most, Goal, Items) :- from(Least, Most, Count), length(Items, Count), maplist(Goal, Items).

% Some of the variables, in order, and at least one.
some(Vars, Chosen) :- include(usually, Vars, Kept), ( Kept == [] -> Chosen = Vars ; Chosen = Kept ).

usually(_) :- below(4, Number), Number > 0.

values(Low, High, _, Values) :-
    numlist(Low, High, All),
    pick([all, holes, holes, interval], Style),
    (   Style == all -> Values = All
    ;   Style == holes -> some(All, Values)
    ;   from(Low, High, First), from(First, High, Last), numlist(First, Last, Values)
    ).

operand(Vars, Operand) :- ( usually(_) -> pick(Vars, Operand) ; from(-3, 5, Operand) ).

relation(Relation) :- pick([#=, #=, #=, #\=, #<, #=<, #>, #>=], Relation).

related(Left, Right, Constraint) :- relation(Relation), Constraint =.. [Relation, Left, Right].

linear(Vars, Sum) :- some(Vars, [X|Xs]), scaled(X, First), foldl(add_term, Xs, First, Sum).

add_term(X, Sum0, Sum) :- scaled(X, Term), pick([Sum0 + Term, Sum0 - Term], Sum).

scaled(X, Term) :- from(-3, 4, K), pick([X, X, X, K * X, X * K], Term).

functions(product, [_ * _]).
functions(quotient, [_ // _, _ div _]).
functions(residue, [_ mod _, _ rem _]).
functions(power, [_ ^ _]).
functions(extremum, [min(_, _), max(_, _)]).
functions(bitwise, [_ /\ _, _ \/ _, _ xor _, \ _, _ << _, _ >> _]).

expression(Functions, Vars, Depth, Expression) :-
    (   Depth > 0, usually(_)
    ->  pick(Functions, Function),
        copy_term(Function, Expression),
        term_variables(Expression, Arguments),
        Below is Depth - 1,
        maplist(expression(Functions, Vars, Below), Arguments)
    ;   operand(Vars, Expression)
    ).

comparison(Functions, Vars, Depth, Constraint) :-
    expression(Functions, Vars, Depth, Left),
    operand(Vars, Right),
    related(Left, Right, Constraint).

formula(Vars, Depth, Formula) :-
    (   Depth > 0
    ->  pick([P #/\ Q, P #\/ Q, P #\/ Q, P #\ Q, P #==> Q, P #<== Q, P #<==> Q, #\ P], Formula),
        below(Depth, Left), formula(Vars, Left, P),
        below(Depth, Right), formula(Vars, Right, Q)
    ;   comparison([_ + _, _ - _], Vars, 1, Comparison),
        pick(Vars, X),
        from(-2, 2, K),
        constraint(tuples_in, Vars, Tuples),
        pick([Comparison, Comparison, Comparison, X #= K, X #= K, X in K..2 \/ -2, Tuples], Formula)
    ).

constraint(Kind, [X, Y, Z], Constraint) :-
    functions(Kind, Functions),
    !,
    pick(Functions, Function),
    from(-4, 5, K),
    from(-4, 12, C),
    pick([[X, Y, Z], [X, Y, Z], [X, K, Z], [K, Y, Z], [X, Y, C], [X, K, C], [X, X, Z], [X, Y, X]], [A, B, Result]),
    ( Function =.. [_, A, B] -> true ; Function =.. [_, A] ),
    related(Function, Result, Constraint).
constraint(linear, Vars, Constraint) :-
    linear(Vars, Left), operand(Vars, Right), from(-3, 3, K), pick([Right, Right + K], Other),
    related(Left, Other, Constraint).
constraint(sum, Vars, Constraint) :-
    some(Vars, Some), same_length(Some, Factors), maplist(from(-3, 3), Factors),
    relation(Relation), operand(Vars, Total),
    pick([sum(Some, Relation, Total), scalar_product(Factors, Some, Relation, Total)], Constraint).
constraint(absolute, [X, Y, Z], Constraint) :-
    from(-1, 5, K), pick([abs(X), abs(X - Y), abs(Z - Y), abs(X - K)], Left), pick([Z, K], Right),
    related(Left, Right, Constraint).
constraint(nested, Vars, Constraint) :-
    comparison([_ + _, _ - _, _ * _, - _, abs(_), min(_, _), max(_, _), _ // _, _ mod _, _ ^ 2], Vars, 3, Constraint).
constraint(reified, [X, Y, Z], Constraint) :-
    comparison([_ + _, _ - _, _ * _, abs(_)], [X, Y], 1, Comparison),
    pick([Comparison #<==> ?(Z), Comparison #<==> Z #> 2, #\ Comparison], Constraint).
constraint(partial, [X, Y, Z], Constraint) :-
    comparison([_ // _, _ div _, _ mod _, _ rem _, _ rdiv _, _ + _, X ^ Y], [X, Y], 2, Comparison),
    pick([Comparison #<==> Z #> 2, #\ Comparison, Comparison #\/ Z #= 1], Constraint).
constraint(connective, Vars, Formula) :- from(1, 3, Depth), formula(Vars, Depth, Formula).
constraint(all_different, Vars, all_different(Some)) :- some(Vars, Some).
constraint(all_distinct, Vars, all_distinct(Some)) :- some(Vars, Some).
constraint(element, [Index, Value|Vars], element(Index, List, Value)) :-
    several(1, 5, element(Vars), List).
constraint(tuples_in, Vars, tuples_in([Tuple], Rows)) :-
    some(Vars, Tuple), length(Tuple, Width), several(1, 12, several(Width, Width, from(0, 4)), Rows).
constraint(global_cardinality, [A, B|Vars], global_cardinality(Vars, Pairs, Options)) :-
    some([0, 1, 2, 3], Keys),
    foldl(key_count, Keys, Pairs, [A, B], _),
    same_length(Vars, Matrix), length(Keys, Width), maplist(several(Width, Width, from(0, 1)), Matrix),
    pick([[], [], [consistency(value)], [cost(B, Matrix)]], Options).
constraint(circuit, Vars, circuit(Vars)).
constraint(serialized, Vars, serialized(Starts, Durations)) :-
    some(Vars, Starts), same_length(Starts, Durations), maplist(from(0, 3), Durations).
constraint(cumulative, [X|Vars], cumulative(Tasks, [limit(Limit)])) :-
    maplist(task(X), Vars, Tasks), from(1, 4, Limit).
constraint(disjoint2, [A, B, C, D], disjoint2([r(A, W1, B, H1), r(C, W2, D, H2), r(2, 2, 1, H3)])) :-
    maplist(pick([1, 2, 3, 2, A]), [W1, H1, W2, H2, H3]).
constraint(automaton, [Total|Vars], Constraint) :-
    several(4, 12, arc, Arcs),
    maplist(counting(C, T), Arcs, Counting),
    Nodes = [source(a), sink(a), sink(c)],
    pick([automaton(Vars, Nodes, Arcs), automaton(Vars, T, Vars, Nodes, Counting, [C], [0], [Total])], Constraint).
constraint(chain, Vars, chain(Some, Relation)) :- some(Vars, Some), pick([#=, #<, #=<, #>, #>=], Relation).
constraint(lex_chain, Vars, lex_chain(Lists)) :- several(2, 3, several(2, 2, operand(Vars)), Lists).
constraint(zcompare, Vars, Constraint) :-
    operand(Vars, X), operand(Vars, Y), pick([<, =, >], Order),
    pick([zcompare(Order, X, Y), (zcompare(Found, X, Y), dif(Found, Order))], Constraint).
constraint(mixed, Vars, (First, Second)) :-
    Vars = [X, Y, Z, _],
    pick([linear, sum, all_different, all_distinct, element, tuples_in, serialized, connective], Kind),
    constraint(Kind, Vars, First),
    constraint(linear, Vars, Linear),
    constraint(absolute, [X, Y, Z], Absolute),
    pick([Linear, Absolute, X = Z, Y #\= Z], Second).

element(Vars, Element) :- from(0, 6, K), pick([K, K|Vars], Element).

key_count(Key, Key-Count, Free0, Free) :-
    ( Free0 = [Count|Free], below(2, 0) -> true ; Free = Free0, pick([0, 1, 1, 2], Count) ).

task(X, Start, task(Start, Duration, _, Use, _)) :- pick([1, 2, 3, 2, X], Duration), pick([0, 1, 1, 2, X], Use).

arc(arc(From, Label, To)) :- pick([a, b, c], From), from(0, 3, Label), pick([a, b, c], To).

counting(C, T, arc(From, Label, To), Arc) :-
    pick([arc(From, Label, To), arc(From, Label, To, [C + 1]), arc(From, Label, To, [max(C, T)])], Arc).
