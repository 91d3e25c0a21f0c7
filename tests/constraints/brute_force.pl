% Checks the solver against trying every assignment with a plain definition of each constraint.
:- use_module(library(clpfd)).
:- use_module(problems).

% check(+Count): that many problems of each kind. Writes those that come out wrong.
check(Count) :- \+ ( kind(Kind), \+ check_kind(Kind, Count) ).

check_kind(Kind, Count) :-
    findall(Outcome, ( between(1, Count, Seed), outcome(Kind, Seed, Outcome) ), Outcomes),
    length(Outcomes, Count),
    \+ memberchk(wrong, Outcomes),
    % A generator that makes only impossible problems would test nothing.
    ( memberchk(solved, Outcomes) -> true ; format("no problem of kind ~w has a solution~n", [Kind]), fail ).

outcome(Kind, Seed, Outcome) :-
    problem(Kind, Seed, Vars, Values, Constraints),
    findall(Vars, ( maplist(member, Vars, Values), \+ \+ maplist(holds, Constraints) ), Expected),
    maplist(range, Vars, Values, Ranges),
    options([leftmost, ff, ffc, min, max], Options),
    Label = labeling(Options, Vars),
    (   member(Goals, [ [Ranges, Constraints, [Label]],
                        [[Vars ins -100..100], Constraints, Ranges, [Label]],
                        [Unbounded, Ranges, [Label]],
                        [Ranges, Constraints, [member(Vars, Expected)]],
                        [[maplist(member, Vars, Values)], Constraints]
                      ]),
        ( Kind == cumulative -> Unbounded = [Vars ins -100..100|Constraints] ; Unbounded = Constraints ),
        catch(findall(Vars, maplist(maplist(call), Goals), Found), Error, Found = [Error]),
        sort(Found, Expected0),
        \+ ( Expected0 == Expected, same_length(Found, Expected) )
    ->  format("~q~n  gives ~q~n  and not ~q~n", [Goals, Found, Expected]),
        Outcome = wrong
    ;   ( Expected == [] -> Outcome = impossible ; Outcome = solved )
    ).

holds((P, Q)) :- holds(P), holds(Q).
holds(X = Y) :- X == Y.
holds(dif(X, Y)) :- X \== Y.
holds(L #= R) :- compared(L, R, [=]).
holds(L #\= R) :- compared(L, R, [<, >]).
holds(L #< R) :- compared(L, R, [<]).
holds(L #> R) :- compared(L, R, [>]).
holds(L #=< R) :- compared(L, R, [<, =]).
holds(L #>= R) :- compared(L, R, [>, =]).
holds(X in Low..High \/ Other) :- ( between(Low, High, X) ; X =:= Other ).
holds(#\ P) :- truth(P, 0).
holds(P #/\ Q) :- truth(P, A), truth(Q, B), A + B =:= 2.
holds(P #\/ Q) :- truth(P, A), truth(Q, B), A + B > 0.
holds(P #\ Q) :- truth(P, A), truth(Q, B), A =\= B.
holds(P #==> Q) :- truth(P, A), truth(Q, B), A =< B.
holds(P #<== Q) :- truth(P, A), truth(Q, B), A >= B.
holds(P #<==> Q) :- truth(P, A), truth(Q, B), A =:= B.
holds(sum(Xs, Relation, Total)) :- sum_list(Xs, Sum), related(Relation, Sum, Total).
holds(scalar_product(Factors, Xs, Relation, Total)) :-
    foldl(add_product, Factors, Xs, 0, Sum), related(Relation, Sum, Total).
holds(all_different(Xs)) :- is_set(Xs).
holds(all_distinct(Xs)) :- is_set(Xs).
holds(element(Index, Xs, X)) :- Index > 0, nth1(Index, Xs, X).
holds(tuples_in(Tuples, Rows)) :- subset(Tuples, Rows).
holds(global_cardinality(Xs, Pairs, Options)) :-
    pairs_keys(Pairs, Keys),
    subset(Xs, Keys),
    forall(member(Key-Count, Pairs), aggregate_all(count, member(Key, Xs), Count)),
    forall(member(cost(Cost, Matrix), Options),
           aggregate_all(sum(C), ( nth1(I, Xs, X), nth1(J, Keys, X), nth1(I, Matrix, Row), nth1(J, Row, C) ), Cost)).
holds(circuit(Xs)) :- foldl(successor(Xs), Xs, Tour, 1, 1), is_set(Tour).
holds(serialized(Starts, Durations)) :-
    pairs_keys_values(Tasks, Starts, Durations),
    forall(two(Tasks, S-D, T-E), ( S + D =< T ; T + E =< S )).
holds(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(_, D, _, Use, _), Tasks), ( D > 0, Use >= 0 )),
    forall(member(task(Time, _, _, _, _), Tasks),
           ( aggregate_all(sum(Use), ( member(task(S, D, _, Use, _), Tasks), S =< Time, Time < S + D ), Load),
             Load =< Limit )).
holds(disjoint2(Rectangles)) :-
    forall(( select(r(X, W, Y, H), Rectangles, Others), member(r(X2, W2, Y2, H2), Others) ),
           (   ( X =< X2, X2 < X + W -> ( Y + H =< Y2 ; Y2 + H2 =< Y ) ; true ),
               ( Y =< Y2, Y2 < Y + H -> ( X + W =< X2 ; X2 + W2 =< X ) ; true )
           )).
holds(automaton(Xs, Nodes, Arcs)) :- holds(automaton(Xs, _, Xs, Nodes, Arcs, [_], [0], [0])).
holds(automaton(Xs, T, Xs, Nodes, Arcs, [C], [Initial], [Final])) :-
    member(source(Start), Nodes),
    foldl(transition(T-C-Arcs), Xs, Start-Initial, End-Final),
    memberchk(sink(End), Nodes).
holds(chain(Xs, Relation)) :- forall(nextto(X, Y, Xs), related(Relation, X, Y)).
holds(lex_chain(Lists)) :- msort(Lists, Lists).
holds(zcompare(Order, X, Y)) :- compare(Order, X, Y).

truth(?(Truth), Value) :- !, between(0, 1, Truth), Value = Truth.
truth(Formula, Truth) :- ( holds(Formula) -> Truth = 1 ; Truth = 0 ).

related(Relation, X, Y) :- Constraint =.. [Relation, X, Y], holds(Constraint).

compared(Left, Right, Orders) :- value(Left, X), value(Right, Y), compare(Order, X, Y), memberchk(Order, Orders).

% Fails unless every subexpression has an integer value.
value(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   Expression =.. [Name|Arguments],
        maplist(value, Arguments, Values),
        ( Name == rdiv -> Call =.. [/|Values] ; Call =.. [Name|Values] ),
        catch(Value is Call, error(_, _), fail),
        integer(Value)
    ).

add_product(Factor, X, Sum0, Sum) :- Sum is Sum0 + Factor * X.

successor(Xs, _, Next, Node, Next) :- nth1(Node, Xs, Next).

two(Items, A, B) :- append(_, [A|Later], Items), member(B, Later).

transition(Template, X, From-Before, To-After) :-
    copy_term(Template, X-Before-Arcs),
    ( member(arc(From, X, To), Arcs), After = Before ; member(arc(From, X, To, [Update]), Arcs), After is Update ).
