% Truth values of constraints, and the connectives between them. B is always a truth value.
%
% Reifying a formula also gives its definition: the propagators that tie B to the formula, in
% nested lists. They constrain nothing else while B is open, so they are killed if it ceases to matter.
:- module(clpfd_reification, [post_equivalent/2]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/linear)).
:- use_module(library(clpfd/parsing)).
:- use_module(library(clpfd/sets), [set_intervals/2]).

% post_equivalent(?Formula, ?Formula)
post_equivalent(Left, Right) :-
    must_be_finite_term(clpfd_reifiable_expression, Left),
    must_be_finite_term(clpfd_reifiable_expression, Right),
    new_queue(Queue),
    (   compound(Right)
    ->  reify(Left, B, _, Queue), reify(Right, B, _, Queue)
    ;   reify(Right, B, _, Queue), reify(Left, B, _, Queue)
    ),
    run(Queue).

% reify(@Formula, ?B, -Definition, +Queue)
reify(Formula, B, Definition, Queue) :-
    (   ( var(Formula) ; Formula == 0 ; Formula == 1 ) -> boolean(Formula, B, Definition, Queue)
    ;   unwrapped(Formula, X) -> boolean(X, B, Definition, Queue)
    ;   form(Formula, Form) -> narrow(B, 0, 1, Queue), reify_form(Form, B, Definition, Queue)
    ;   domain_error(clpfd_reifiable_expression, Formula)
    ).

boolean(X, B, [], Queue) :- narrow(X, 0, 1, Queue), B = X.

form(L #= R, comparison(equal(1), L, R)).
form(L #\= R, comparison(equal(0), L, R)).
form(L #=< R, comparison(at_most(0), L, R)).
form(L #< R, comparison(at_most(-1), L, R)).
form(L #>= R, comparison(at_most(0), R, L)).
form(L #> R, comparison(at_most(-1), R, L)).
form(X in Range, member(X, Intervals)) :- range_intervals(Range, Intervals).
form(X in_set Set, member(X, Intervals)) :- set_intervals(Set, Intervals).
form(tuples_in(Tuples, Rows), formula(Formula)) :- clpfd_tables:tuples_formula(Tuples, Rows, Formula).
form(#\ P, connective(#\, P, 1)).
form(P #\ Q, connective(#\, P, Q)).
form(P #/\ Q, connective(#/\, P, Q)).
form(P #==> Q, connective(#==>, P, Q)).
form(P #<== Q, connective(#==>, Q, P)).
form(P #<==> Q, connective(#<==>, P, Q)).
form(P #\/ Q, Form) :-
    (   alternatives(P #\/ Q, none, one(X), Values, [])
    ->  values_intervals(Values, Intervals), Form = member(X, Intervals)
    ;   Form = connective(#\/, P, Q)
    ).

% The formula says that one variable is one of these Values.
alternatives(Formula, Subject0, Subject, Values, Rest) :-
    nonvar(Formula),
    (   Formula = (P #\/ Q)
    ->  alternatives(Q, Subject0, Subject1, Values, Later),
        alternatives(P, Subject1, Subject, Later, Rest)
    ;   Formula = (L #= R),
        (   var(L), integer(R) -> Subject = one(L), Values = [R|Rest]
        ;   var(R), integer(L), Subject = one(R), Values = [L|Rest]
        ),
        ( Subject0 == none -> true ; Subject0 == Subject )
    ).

reify_form(formula(Formula), B, Definition, Queue) :- reify(Formula, B, Definition, Queue).
reify_form(member(X, Intervals), B, [P], Queue) :-
    must_be_variables([X]),
    post(member_truth(X, Intervals, B), domain, [B, X], P, Queue).
reify_form(connective(Name, Left, Right), B, [P, OfX, OfY], Queue) :-
    reify(Left, X, OfX, Queue),
    reify(Right, Y, OfY, Queue),
    post(connective(Name, X, Y, B, OfX, OfY), value, [X, Y, B], P, Queue).
reify_form(comparison(Relation0, Left0, Right0), B, [P|Definition], Queue) :-
    without_offsets(Relation0, Left0, Right0, Relation, Left, Right),
    flatten_expression(Left, X, Primitives, Later),
    flatten_expression(Right, Y, Later, []),
    define_all(Primitives, Conditions, Own, Queue),
    (   Conditions == []
    ->  Definition = Own,
        post_comparison(Relation, X, Y, B, Own, P, Queue)
    ;   Definition = [Own, Conjunction],
        narrow(Holds, 0, 1, Queue),
        post_comparison(Relation, X, Y, Holds, [], P, Queue),
        foldl(conjoin, Conditions, Holds, Formula),
        reify(Formula, B, Conjunction, Queue)
    ).

conjoin(Condition, Formula, Condition #/\ Formula).

% An inequality takes in a constant that is added to either side.
without_offsets(equal(Sense), Left, Right, equal(Sense), Left, Right).
without_offsets(at_most(C0), Left0, Right0, at_most(C), Left, Right) :-
    split_offset(Left0, Left, A),
    split_offset(Right0, Right, B),
    C is C0 - A + B.

split_offset(Expression, Rest, Offset) :-
    (   nonvar(Expression), Expression = A + K, integer(K) -> Rest = A, Offset = K
    ;   nonvar(Expression), Expression = A - K, integer(K) -> Rest = A, Offset is -K
    ;   Rest = Expression, Offset = 0
    ).

post_comparison(equal(Sense), X, Y, B, Own, P, Queue) :-
    post(equal_truth(X, Y, Sense, B, Own), domain, [B, X, Y], P, Queue).
post_comparison(at_most(C), X, Y, B, Own, P, Queue) :-
    post(at_most_truth(X, Y, C, B, Own), bounds, [B, X, Y], P, Queue).

% A comparison is false where a function in it is undefined. So a partial function is posted only
% once it is known to be defined, and Conditions are the truth values of that.
define_all([], [], [], _).
define_all([Primitive|Primitives], Conditions, [Definition|Definitions], Queue) :-
    (   condition(Primitive, Condition)
    ->  Conditions = [Defined|Later],
        Definition = [P|OfDefined],
        reify(Condition, Defined, OfDefined, Queue),
        term_variables(Defined-Primitive, Vars),
        post(if_defined(Defined, Primitive), value, Vars, P, Queue)
    ;   Conditions = Later,
        post_primitive(Primitive, Definition, Queue)
    ),
    define_all(Primitives, Later, Definitions, Queue).

condition(quotient(_, _, Y, _), ?(Y) #\= 0) :- \+ apart(Y, 0).
condition(modulo(_, Y, _), ?(Y) #\= 0) :- \+ apart(Y, 0).
condition(remainder(_, Y, _), ?(Y) #\= 0) :- \+ apart(Y, 0).
condition(exact_quotient(X, Y, _), ?(X) mod ?(Y) #= 0).
condition(power(X, Y, _), ?(Y) #>= 0 #\/ X in -1 \/ 1) :- bounds(Y, Min, _), Min < 0.

clpfd_store:propagate(if_defined(Defined, Primitive), P, Queue) :-
    (   Defined == 1 -> kill(P), post_primitive(Primitive, _, Queue)
    ;   Defined == 0 -> kill(P)
    ;   true
    ).
% B is Sense if X and Y are equal, and otherwise the opposite.
clpfd_store:propagate(equal_truth(X, Y, Sense, B, Own), P, Queue) :-
    (   B == Sense -> kill(P), equate(X, Y, Queue)
    ;   integer(B) -> kill(P), post_unequal_pair(X, Y, Queue)
    ;   X == Y -> decide(B, Sense, Own, P, Queue)
    ;   apart(X, Y) -> Opposite is 1 - Sense, decide(B, Opposite, Own, P, Queue)
    ;   true
    ).
clpfd_store:propagate(at_most_truth(X, Y, C, B, Own), P, Queue) :-
    (   B == 1 -> kill(P), post_primitive(at_most(X, Y, C), _, Queue)
    ;   B == 0 -> kill(P), Opposite is -1 - C, post_primitive(at_most(Y, X, Opposite), _, Queue)
    ;   X == Y, C =:= 0 -> decide(B, 1, Own, P, Queue)
    ;   bounds(X, MinX, MaxX),
        bounds(Y, MinY, MaxY),
        (   integer(MinY), MaxX =< MinY + C -> decide(B, 1, Own, P, Queue)
        ;   integer(MaxY), MinX > MaxY + C -> decide(B, 0, Own, P, Queue)
        ;   true
        )
    ).
clpfd_store:propagate(member_truth(X, Intervals, B), P, Queue) :-
    (   B == 1 -> kill(P), restrict_to_intervals(X, Intervals, Queue)
    ;   B == 0 -> kill(P), intervals_complement(Intervals, Gaps), restrict_to_intervals(X, Gaps, Queue)
    ;   domain(X, Domain),
        domain_intervals(Domain, Possible),
        intervals_intersection(Possible, Intervals, Common),
        ( Common == [] -> decide(B, 0, [], P, Queue) ; Common == Possible -> decide(B, 1, [], P, Queue) ; true )
    ).
clpfd_store:propagate(connective(Name, X, Y, B, OfX, OfY), P, Queue) :-
    (   integer(X) -> given_left(Name, X, Outcome), follow(Outcome, Y, OfY, B, P, Queue)
    ;   integer(Y) -> given_right(Name, Y, Outcome), follow(Outcome, X, OfX, B, P, Queue)
    ;   integer(B) -> given_result(Name, B, X, Y, P, Queue)
    ;   true
    ).

post_unequal_pair(X, Y, Queue) :-
    (   integer(X) -> remove(Y, X, Queue)
    ;   integer(Y) -> remove(X, Y, Queue)
    ;   post_primitive(unequal(X, Y, 0), _, Queue)
    ).

decide(B, Truth, Definition, P, Queue) :- retire([P|Definition]), assign(B, Truth, Queue).

retire([]) :- !.
retire([First|Rest]) :- !, retire(First), retire(Rest).
retire(Propagator) :- forget(Propagator).

% What B is, given one operand: a truth value, the same as the other operand, or its opposite.
given_left(#/\, X, Outcome) :- ( X == 0 -> Outcome = 0 ; Outcome = same ).
given_left(#\/, X, Outcome) :- ( X == 1 -> Outcome = 1 ; Outcome = same ).
given_left(#==>, X, Outcome) :- ( X == 0 -> Outcome = 1 ; Outcome = same ).
given_left(#<==>, X, Outcome) :- ( X == 1 -> Outcome = same ; Outcome = opposite ).
given_left(#\, X, Outcome) :- ( X == 0 -> Outcome = same ; Outcome = opposite ).

given_right(Name, Y, Outcome) :-
    ( Name \== (#==>) -> given_left(Name, Y, Outcome) ; Y == 1 -> Outcome = 1 ; Outcome = opposite ).

follow(Outcome, Other, Definition, B, P, Queue) :-
    (   Outcome == same -> kill(P), equate(Other, B, Queue)
    ;   Outcome == opposite -> opposite(Other, B, P, Queue)
    ;   var(Other) -> decide(B, Outcome, Definition, P, Queue)
    ;   decide(B, Outcome, [], P, Queue)
    ).

opposite(X, Y, P, Queue) :-
    (   integer(X) -> kill(P), Truth is 1 - X, assign(Y, Truth, Queue)
    ;   integer(Y) -> kill(P), Truth is 1 - Y, assign(X, Truth, Queue)
    ;   X \== Y
    ).

given_result(#/\, B, X, Y, P, Queue) :- ( B == 1 -> assign_both(X, 1, Y, 1, P, Queue) ; true ).
given_result(#\/, B, X, Y, P, Queue) :- ( B == 0 -> assign_both(X, 0, Y, 0, P, Queue) ; true ).
given_result(#==>, B, X, Y, P, Queue) :- ( B == 0 -> assign_both(X, 1, Y, 0, P, Queue) ; true ).
given_result(#<==>, B, X, Y, P, Queue) :- ( B == 1 -> kill(P), equate(X, Y, Queue) ; X \== Y ).
given_result(#\, B, X, Y, P, Queue) :- ( B == 0 -> kill(P), equate(X, Y, Queue) ; X \== Y ).

assign_both(X, ValueX, Y, ValueY, P, Queue) :- kill(P), assign(X, ValueX, Queue), assign(Y, ValueY, Queue).
