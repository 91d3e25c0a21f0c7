% How a state that is called apart hands back its results.
%
% Recursion, conditions and catch/3 make the driver call a state and go on afterwards. If the
% results were just unknown, an environment would stop being arguments at the first such call. So
% each call site has a shape, which all of its results fit. The state returns only the values for
% the shape's holes, and the caller goes on knowing the rest.
%
% The caller waits until the state has reached a return, which gives a first shape. A later result
% that does not fit makes the shape more general, and the work starts again.
:- module(specialise_returns,
          [ forget_shapes/0, forward_results/2, has_shape/1, received//3, return_frame/4,
            returned/3, settle_shape/1, site_of/3, take_results/2
          ]).

:- use_module(library(specialise/division)).
:- use_module(library(specialise/growth), [point/2]).
:- use_module(library(specialise/values)).

:- dynamic shape/2.                             % shape(Site, Shape): a ground term with '$kept'(hole)

% After this many restarts every shape is a hole.
max_misfits(24).

forget_shapes :-
    retractall(shape(_, _)),
    flag('$specialise misfits', _, 0).

has_shape(Site) :- \+ \+ shape_at(Site, _).

shape_at(Site, Shape) :- ( is_shapeless -> hole(Shape) ; shape(Site, Shape) ).

hole('$kept'(hole)).

% settle_shape(+Site): no return has been reached, and nothing else is left to do.
settle_shape(Site) :-
    hole(Hole),
    assertz(shape(Site, Hole)).

% site_of(+Frames, +Locals, -Site): Site is Point-Version. Versions differ in the structure of the data.
site_of(Frames, Locals, Point-Version) :-
    maplist(inner_outline, Frames, Outlines),
    point(Outlines, Place),
    length(Locals, Count),
    maplist(hash_name, [Place-Count, Outlines], [Point, Version]).

hash_name(Term, Name) :-
    term_hash(Term, Hash),
    atomic_list_concat([s, Hash], Name).

% return_frame(+Site, +Locals, ?Result, -Frame): Frame unifies the residual variable Result with
% what Locals have come to. Only Point is in view, so that versions count as growth.
return_frame(Point-Version, Locals, Result, return(Point, version(Version), Output, Tuple)) :-
    runtime(Result, Output),
    tuple(Locals, Tuple).

tuple(Values, Tuple) :- ( Values = [Only] -> Tuple = Only ; Tuple =.. [results|Values] ).

% received(+Site, +Locals, ?Result)//: the caller's side. It throws waiting(Site) if it is too soon.
received(Site, Locals, Result) -->
    { ( shape_at(Site, Shape) -> true ; throw(waiting(Site)) ),
      phrase(fitted(Shape, Known), Holes),
      maplist(runtime, Terms, Holes),
      tuple(Terms, Packed),
      tuple(Locals, Tuple)
    },
    ( { Terms == [] } -> [] ; [received(Result, Packed)] ),
    unify(Tuple, Known, plain).

% take_results(+Code0, -Code): takes received/2 out of finished code.
take_results([], []).
take_results([Item|Items0], Code) :-
    (   Item = received(Result, Packed)
    ->  ( var(Packed) -> Result = Packed, Code = Items ; Code = [equal(Result, Packed)|Items] )
    ;   Code = [Item|Items]
    ),
    take_results(Items0, Items).

% forward_results(+Code0, -Code): the same, but a result that is only handed on is returned
% straight to its destination, which makes the call a last call. Code0 must not be a guard, whose
% body may use the result too.
forward_results(Code0, Code) :-
    (   append(Before, [Call, received(Result, Packed), equal(Destination, Same)], Code0),
        Call = state(_, _),
        Same == Packed,
        \+ ( sub_term(Part, Packed), var(Part), contains_var(Part, Destination) )
    ->  Result = Destination,
        append(Before, [Call], Code1)
    ;   Code1 = Code0
    ),
    take_results(Code1, Code).

% returned(+Site, +Tuple, -Packed): the state's side.
returned(Site, Tuple, Packed) :-
    ( Site = _-Version, atom(Version) -> true ; learn([is_shapeless]) ),
    (   shape_at(Site, Shape)
    ->  true
    ;   outline(Tuple, Shape),
        assertz(shape(Site, Shape))
    ),
    (   outline(Tuple, Own),
        common(Shape, Own, Common),
        Common == Shape
    ->  phrase(fitted(Shape, Tuple), Values),
        ( Values == [] -> true ; tuple(Values, Packed) )
    ;   misfit(Site, Shape, Tuple)
    ).

misfit(Site, Old, Tuple) :-
    outline(Tuple, Own),
    common(Old, Own, New),
    retractall(shape(Site, _)),
    assertz(shape(Site, New)),
    flag('$specialise misfits', Count, Count + 1),
    ( max_misfits(Count) -> learn([is_shapeless]) ; true ),
    restart.

% fitted(+Shape, ?Value)//: lists what Value has at the holes, building it if it is unbound.
fitted(Shape, Value) -->
    (   { hole(Shape) }
    ->  [Value]
    ;   { compound(Shape), Shape \= '$node'(_, _) }
    ->  { compound_name_arguments(Shape, Name, Shapes),
          same_length(Shapes, Values),
          compound_name_arguments(Value, Name, Values)
        },
        foldl(fitted, Shapes, Values)
    ;   { Value = Shape }
    ).

% outline(+Value, -Shape): numbers, locals and unknown values are holes. So is a result that is
% just an atom, since the next may well be another.
outline(Value, Shape) :- ( atom(Value) -> hole(Shape) ; inner_outline(Value, Shape) ).

inner_outline(Value, Shape) :-
    (   ( var(Value) ; number(Value) ; is_unknown(Value) )
    ->  hole(Shape)
    ;   ( atomic(Value) ; Value = '$node'(_, _) )
    ->  Shape = Value
    ;   mapargs(inner_outline, Value, Shape)
    ).

% common(+A, +B, -Shape): the most specific shape that both fit.
common(A, B, Shape) :-
    (   A == B
    ->  Shape = A
    ;   compound(A),
        compound(B),
        A \= '$node'(_, _),
        same_functor(A, B)
    ->  A =.. [Name|As],
        B =.. [Name|Bs],
        maplist(common, As, Bs, Shapes),
        Shape =.. [Name|Shapes]
    ;   hole(Shape)
    ).
