% Predicates as arithmetic functions. Goal expansion turns each use into a call.
:- module(arithmetic, [arithmetic_expression_value/2, arithmetic_function/1]).

:- meta_predicate arithmetic_expression_value(:, -), arithmetic_function(:).

% function(Name, Arity, Module)
:- dynamic function/3.

% arithmetic_function(:Name/Arity): from here on, the clauses of the module may use Name/Arity in
% expressions. Its value is the last argument of the predicate Name/Arity+1.
arithmetic_function(Qualified) :-
    pi_head(Qualified, Module:Head),
    functor(Head, Name, Arity),
    ( function(Name, Arity, Module) -> true ; assertz(function(Name, Arity, Module)) ).

% arithmetic_expression_value(:Expression, -Value): as is/2, with the declared functions.
arithmetic_expression_value(Module:Expression, Value) :-
    must_be(acyclic, Expression),
    lift_calls(Module, Expression, Plain, Goal, Value is Plain),
    call(Module:Goal).

% Plain is Expression with a variable for each declared function. Goal binds those and runs Rest.
lift_calls(Module, Expression, Plain, Goal, Rest) :-
    (   callable(Expression)
    ->  Expression =.. [Name|Arguments],
        length(Arguments, Arity),
        (   default_module(Module, Home), function(Name, Arity, Home)
        ->  foldl(lift_argument(Module), Arguments, Values, Goal, (Call, Rest)),
            append(Values, [Plain], All),
            Call =.. [Name|All]
        ;   foldl(lift_calls(Module), Arguments, Plains, Goal, Rest),
            Plain =.. [Name|Plains]
        )
    ;   Plain = Expression, Goal = Rest
    ).

lift_argument(Module, Argument, Value, Goal, Rest) :-
    lift_calls(Module, Argument, Plain, Goal, Next),
    ( callable(Plain) -> Next = (Value is Plain, Rest) ; Value = Plain, Next = Rest ).

expansion(Goal, Expanded) :-
    prolog_load_context(module, Module),
    Goal =.. [Name, Left, Right],
    Plain =.. [Name, PlainLeft, PlainRight],
    (   Name == (is)
    ->  PlainLeft = Left, Expanded = Middle
    ;   lift_calls(Module, Left, PlainLeft, Expanded, Middle)
    ),
    lift_calls(Module, Right, PlainRight, Middle, Plain),
    Expanded \== Goal.

% Last in the file, because the hook is live as soon as it is loaded.
:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, =:=, =\=, <, =<, >, >=]),
    arithmetic:expansion(Goal, Expanded).
