% From relations between expressions to propagators.
%
% A linear relation becomes one propagator. Any other is flattened: each function gets a variable
% for its result and a propagator of its own. The special shapes here are those that SWI-Prolog
% treats specially, since the strength of propagation decides the order of a first-fail search.
:- module(clpfd_parsing,
          [ flatten_expression/4, must_be_finite_term/2, post_at_most/3, post_equal/2,
            post_primitives/2, post_relation/3, post_scalar_product/4, post_unequal/2, unwrapped/2
          ]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/linear)).

% post_relation(+Relation, ?Left, ?Right)
post_relation(#=, Left, Right) :- post_equal(Left, Right).
post_relation(#\=, Left, Right) :- post_unequal(Left, Right).
post_relation(#=<, Left, Right) :- post_at_most(Left, Right, 0).
post_relation(#<, Left, Right) :- post_at_most(Left, Right, -1).
post_relation(#>=, Left, Right) :- post_at_most(Right, Left, 0).
post_relation(#>, Left, Right) :- post_at_most(Right, Left, -1).

post_equal(Left, Right) :-
    must_be_finite(Left, Right),
    (   leaf(Left, X), value(Right, Value) -> X = Value
    ;   leaf(Right, X), value(Left, Value) -> X = Value
    ;   new_queue(Queue), equal(Left, Right, Queue), run(Queue)
    ).

equal(Left, Right, Queue) :-
    (   leaf(Left, X), shallow(Right) -> define(Right, X, Queue)
    ;   leaf(Right, X), shallow(Left) -> define(Left, X, Queue)
    ;   linear_difference(Left, Right, 0, Terms, C) -> post_linear(=, Terms, C, Queue)
    ;   leaf(Left, X) -> define(Right, X, Queue)
    ;   flatten_both(Left, Right, X, Y, Primitives), X = Y, post_primitives(Primitives, Queue)
    ).

define(Expression, X, Queue) :-
    flatten_expression(Expression, Y, Primitives, []),
    X = Y,
    post_primitives(Primitives, Queue).

shallow(A) :- leaf(A, _), !.
shallow(A + B) :- leaf(A, _), leaf(B, _).
shallow(A - B) :- leaf(A, _), leaf(B, _).
shallow(A * B) :- ( leaf(A, _) ; value(A, _) ), ( leaf(B, _) ; value(B, _) ).
shallow(-A) :- leaf(A, _).

post_unequal(Left, Right) :-
    must_be_finite(Left, Right),
    new_queue(Queue),
    (   distance(Left, Right, X, Y, C) -> not_apart_by(X, Y, C, Queue)
    ;   distance(Right, Left, X, Y, C) -> not_apart_by(X, Y, C, Queue)
    ;   linear_difference(Left, Right, 0, Terms, C) -> post_linear(\=, Terms, C, Queue)
    ;   flatten_both(Left, Right, X, Y, Primitives),
        post_primitives(Primitives, Queue),
        post_primitive(unequal(X, Y, 0), _, Queue)
    ),
    run(Queue).

not_apart_by(X, Y, C, Queue) :-
    ( C < 0 -> constrain(X), constrain(Y) ; post(not_apart_by(X, Y, C), value, [X, Y], Queue) ).

distance(Expression, Constant, X, Y, C) :-
    absolute(Expression, Difference),
    nonvar(Difference),
    Difference = A - B,
    leaf(A, X),
    leaf(B, Y),
    value(Constant, C).

absolute(Expression, Argument) :- nonvar(Expression), Expression = abs(Argument).

% post_at_most(?Left, ?Right, +Offset): Left =< Right + Offset.
post_at_most(Left, Right, Offset) :-
    must_be_finite(Left, Right),
    new_queue(Queue),
    at_most(Left, Right, Offset, Queue),
    run(Queue).

at_most(Left, Right, Offset, Queue) :-
    (   linear_difference(Left, Right, Offset, Terms, C)
    ->  post_linear(=<, Terms, C, Queue)
    ;   distance(Right, Left, X, Y, C)
    ->  Least is C - Offset,
        post_primitive(apart_by(X, Y, Least), _, Queue)
    ;   absolute(Left, Argument), value(Right, C)
    ->  High is C + Offset,
        Low is -High,
        define(Argument, X, Queue),
        narrow(X, Low, High, Queue)
    ;   absolute(Right, Argument), value(Left, C)
    ->  Least is C - Offset,
        define(Argument, X, Queue),
        post_primitive(apart_by(X, 0, Least), _, Queue)
    ;   flatten_both(Left, Right, X, Y, Primitives),
        post_primitives(Primitives, Queue),
        post_primitive(at_most(X, Y, Offset), _, Queue)
    ).

% post_scalar_product(+Integers, +Vars, +Relation, ?Expression)
post_scalar_product(Integers, Vars, Relation, Expression) :-
    (   var(Relation) -> instantiation_error(Relation)
    ;   linear_relation(Relation, Linear, Sign, Offset) -> true
    ;   domain_error(scalar_product_relation, Relation)
    ),
    must_be_finite(Expression, 0),
    new_queue(Queue),
    products(Integers, Vars, Sign, Terms, Rest, Offset, C0),
    Opposite is -Sign,
    (   linear(Expression, Opposite, Rest, [], C0, C)
    ->  true
    ;   define(Expression, X, Queue),
        term(X, Opposite, Rest, [], C0, C)
    ),
    post_linear(Linear, Terms, C, Queue),
    run(Queue).

linear_relation(#=, =, 1, 0).
linear_relation(#\=, \=, 1, 0).
linear_relation(#=<, =<, 1, 0).
linear_relation(#<, =<, 1, -1).
linear_relation(#>=, =<, -1, 0).
linear_relation(#>, =<, -1, -1).

products([], [], _, Terms, Terms, C, C).
products([Integer|Integers], [X|Xs], Sign, Terms0, Terms, C0, C) :-
    A is Sign * Integer,
    term(X, A, Terms0, Terms1, C0, C1),
    products(Integers, Xs, Sign, Terms1, Terms, C1, C).

must_be_finite(Left, Right) :-
    must_be_finite_term(clpfd_expression, Left),
    must_be_finite_term(clpfd_expression, Right).

% must_be_finite_term(+Domain, @Term): no walk over a cyclic term would end.
must_be_finite_term(Domain, Term) :-
    ( compound(Term), cyclic_term(Term) -> domain_error(Domain, Term) ; true ).

% leaf(@Expression, -X) is semidet: the expression is the variable or integer X.
leaf(Expression, X) :-
    (   integer(Expression) -> X = Expression
    ;   var(Expression) -> must_be_known_integer(Expression), X = Expression
    ;   unwrapped(Expression, X)
    ).

must_be_known_integer(X) :-
    (   get_attr(X, clpfd, _) -> true
    ;   current_prolog_flag(clpfd_monotonic, true) -> instantiation_error(X)
    ;   true
    ).

% unwrapped(+Wrapped, -X) is semidet
unwrapped(?(X), X) :- must_be_variables([X]).
unwrapped(#(X), X) :- must_be_variables([X]).

% Linear expressions

% The sum of Terms stands to C as Left does to Right + Offset.
linear_difference(Left, Right, Offset, Terms, C) :-
    linear(Left, 1, Terms, Rest, Offset, C0),
    linear(Right, -1, Rest, [], C0, C).

% linear(@Expression, +Factor, -Terms, ?Rest, +C0, -C) is semidet: constants move to the right side, C.
linear(Expression, Factor, Terms, Rest, C0, C) :-
    (   var(Expression) -> must_be_known_integer(Expression), Terms = [Expression-Factor|Rest], C = C0
    ;   integer(Expression) -> Terms = Rest, C is C0 - Factor * Expression
    ;   linear_compound(Expression, Factor, Terms, Rest, C0, C)
    ).

linear_compound(A + B, Factor, Terms, Rest, C0, C) :- !,
    linear(A, Factor, Terms, Terms1, C0, C1),
    linear(B, Factor, Terms1, Rest, C1, C).
linear_compound(A - B, Factor, Terms, Rest, C0, C) :- !,
    linear(A, Factor, Terms, Terms1, C0, C1),
    linear_compound(-B, Factor, Terms1, Rest, C1, C).
linear_compound(-A, Factor, Terms, Rest, C0, C) :- !,
    Opposite is 0 - Factor,
    linear(A, Opposite, Terms, Rest, C0, C).
linear_compound(A * B, Factor, Terms, Rest, C0, C) :- !,
    ( value(A, K) -> Other = B ; value(B, K), Other = A ),
    Product is Factor * K,
    linear(Other, Product, Terms, Rest, C0, C).
linear_compound(Expression, Factor, Terms, Rest, C0, C) :-
    ( unwrapped(Expression, X) -> true ; value(Expression, X) ),
    term(X, Factor, Terms, Rest, C0, C).

term(X, Factor, Terms, Rest, C0, C) :-
    ( integer(X) -> Terms = Rest, C is C0 - Factor * X ; Terms = [X-Factor|Rest], C = C0 ).

% Any expressions

% value(@Expression, -Integer) is semidet: fails unless the expression is known and defined.
value(Expression, Value) :-
    ( integer(Expression) -> Value = Expression ; compound(Expression), compound_value(Expression, Value) ).

compound_value(A + B, Value) :- !, value(A, X), value(B, Y), Value is X + Y.
compound_value(A - B, Value) :- !, value(A, X), value(B, Y), Value is X - Y.
compound_value(A * B, Value) :- !, value(A, X), value(B, Y), Value is X * Y.
compound_value(Expression, Value) :-
    function(Expression, Arguments, Known, Call),
    values(Arguments, Known),
    apply_function(Call, Value).

values([], []).
values([Expression|Expressions], [Value|Values]) :- value(Expression, Value), values(Expressions, Values).

% function(+Expression, -Arguments, -Vars, -Call): Call is Expression with Vars for its Arguments.
function(A + B, [A, B], [X, Y], X + Y).
function(A - B, [A, B], [X, Y], X - Y).
function(A * B, [A, B], [X, Y], X * Y).
function(A // B, [A, B], [X, Y], X // Y).
function(A div B, [A, B], [X, Y], X div Y).
function(A rdiv B, [A, B], [X, Y], X rdiv Y).
function(A mod B, [A, B], [X, Y], X mod Y).
function(A rem B, [A, B], [X, Y], X rem Y).
function(A ^ B, [A, B], [X, Y], X ^ Y).
function(min(A, B), [A, B], [X, Y], min(X, Y)).
function(max(A, B), [A, B], [X, Y], max(X, Y)).
function(A /\ B, [A, B], [X, Y], X /\ Y).
function(A \/ B, [A, B], [X, Y], X \/ Y).
function(A xor B, [A, B], [X, Y], X xor Y).
function(A << B, [A, B], [X, Y], X << Y).
function(A >> B, [A, B], [X, Y], X >> Y).
function(-A, [A], [X], -X).
function(\A, [A], [X], \X).
function(abs(A), [A], [X], abs(X)).
function(msb(A), [A], [X], msb(X)).
function(lsb(A), [A], [X], lsb(X)).
function(popcount(A), [A], [X], popcount(X)).

% Fails where the function has no integer value.
apply_function(X // Y, Value) :- !, Y =\= 0, Value is X // Y.
apply_function(X div Y, Value) :- !, Y =\= 0, Value is X div Y.
apply_function(X mod Y, Value) :- !, Y =\= 0, Value is X mod Y.
apply_function(X rem Y, Value) :- !, Y =\= 0, Value is X rem Y.
apply_function(X rdiv Y, Value) :- !, Y =\= 0, X mod Y =:= 0, Value is X // Y.
apply_function(X ^ Y, Value) :- !, ( Y >= 0 -> true ; abs(X) =:= 1 ), Value is X ^ abs(Y).
apply_function(Call, Value) :- Value is Call.

flatten_both(Left, Right, X, Y, Primitives) :-
    flatten_expression(Left, X, Primitives, Rest),
    flatten_expression(Right, Y, Rest, []).

% flatten_expression(@Expression, -X, -Primitives, ?Rest): X is the value, given the primitives.
flatten_expression(Expression, X, Primitives, Rest) :-
    (   leaf(Expression, X)
    ->  constrain(X),
        Primitives = Rest
    ;   function(Expression, Arguments, Vars, Call)
    ->  flatten_arguments(Arguments, Vars, Primitives, Own),
        ( ground(Vars), apply_function(Call, X) -> Own = Rest ; primitives(Call, X, Own, Rest) )
    ;   domain_error(clpfd_expression, Expression)
    ).

flatten_arguments([], [], Rest, Rest).
flatten_arguments([Argument|Arguments], [X|Xs], Primitives, Rest) :-
    flatten_expression(Argument, X, Primitives, Later),
    flatten_arguments(Arguments, Xs, Later, Rest).

primitives(X + Y, Z, [plus(X, Y, Z)|Rest], Rest) :- !.
primitives(X - Y, Z, [plus(Z, Y, X)|Rest], Rest) :- !.
primitives(X * Y, Z, [times(X, Y, Z)|Rest], Rest) :- !.
primitives(-X, Z, [times(-1, X, Z)|Rest], Rest) :- !.
primitives(X // Y, Z, [quotient(//, X, Y, Z)|Rest], Rest) :- !.
primitives(X div Y, Z, [quotient(div, X, Y, Z)|Rest], Rest) :- !.
primitives(X rdiv Y, Z, [exact_quotient(X, Y, Z)|Rest], Rest) :- !.
primitives(X mod Y, Z, [modulo(X, Y, Z)|Rest], Rest) :- !.
primitives(X rem Y, Z, [remainder(X, Y, Z)|Rest], Rest) :- !.
primitives(X ^ Y, Z, [power(X, Y, Z)|Rest], Rest) :- !.
primitives(abs(X), Z, [absolute(X, Z)|Rest], Rest) :- !.
primitives(min(X, Y), Z, [at_most(Z, X, 0), at_most(Z, Y, 0), minimum(X, Y, Z)|Rest], Rest) :- !.
primitives(max(X, Y), Z, [at_most(X, Z, 0), at_most(Y, Z, 0), maximum(X, Y, Z)|Rest], Rest) :- !.
primitives(X << Y, Z, [Shift|Rest], Rest) :- integer(Y), !, shifted(X, Y, Z, Shift).
primitives(X >> Y, Z, [Shift|Rest], Rest) :- integer(Y), !, Leftwards is -Y, shifted(X, Leftwards, Z, Shift).
primitives(Call, Z, [bitwise(Call, Z)|Rest], Rest).

shifted(X, Leftwards, Z, Shift) :-
    Factor is 1 << abs(Leftwards),
    ( Leftwards >= 0 -> Shift = times(X, Factor, Z) ; Shift = quotient(div, X, Factor, Z) ).

post_primitives([], _).
post_primitives([Primitive|Primitives], Queue) :-
    post_primitive(Primitive, _, Queue),
    post_primitives(Primitives, Queue).
