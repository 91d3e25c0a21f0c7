% Termination: notices states that will never stop coming, and learns what to forget of them.
%
% A state's point is the place in the interpreted program that it is at: its first frame, and the
% sets of its frames, nodes and kept numbers. A program has finitely many. A point that is
% reached in many versions has something that grows, and comparing the versions shows what.
:- module(specialise_growth, [check_growth/4, forget_growth/0, point/2, signature/2]).

:- use_module(library(specialise/division)).
:- use_module(library(specialise/source), [source_size/1]).

:- dynamic version/3.                           % version(Hash, Point, Number)
:- dynamic relative/2.                          % relative(Hash, Number): a point less its numbers
:- dynamic family_size/2.

max_versions(8).
max_depths(3).
max_parameters(120).
max_cells(4000).

forget_growth :-
    retractall(version(_, _, _)),
    retractall(relative(_, _)),
    retractall(family_size(_, _)).

% check_growth(+Number, +Actual, +Frames, +Arguments): Frames, the new state, is Actual made general.
check_growth(Number, Actual, Frames, Arguments) :-
    check_size(Frames, Arguments),
    point(Frames, Point),
    term_hash(Point, Hash),
    (   \+ version(Hash, Point, _)
    ->  true
    ;   findall(Old, ( version(Hash, Point, Earlier), frames_of(Earlier, Old) ), Versions),
        check_versions(Actual, Frames, Versions)
    ),
    assertz(version(Hash, Point, Number)),
    check_numbers(Number, Frames, Point).

point(Frames, point(First, Signatures, Landmarks)) :-
    maplist(signature, Frames, [First|Later]),
    sort(Later, Signatures),
    landmarks(Frames, Found, []),
    sort(Found, Landmarks).

frames_of(Number, Frames) :- specialise_states:state_frames(Number, Frames, _).

% signature(+Frame, -Signature): the frame's name, with an outline of each argument.
signature(Frame, Signature) :-
    Frame =.. [Name|Values],
    outlines(Values, Outlines),
    Signature =.. [Name|Outlines].

outlines([], []).
outlines([Value|Values], [Outline|Outlines]) :-
    (   atom(Value) -> Outline = Value
    ;   \+ compound(Value) -> Outline = (?)
    ;   Value = '$node'(_, _) -> Outline = Value
    ;   Value = '$runtime'(_, _, _, _) -> Outline = (?)
    ;   compound_name_arity(Value, Outline, _)
    ),
    outlines(Values, Outlines).

landmarks([]) --> [].
landmarks([Value|Values]) -->
    (   { \+ compound(Value) }
    ->  ( { number(Value) } -> [Value] ; [] )
    ;   { Value = '$node'(_, _) }
    ->  [Value]
    ;   { Value = '$runtime'(_, _, _, _) }
    ->  []
    ;   { compound_name_arguments(Value, _, Inner) },
        landmarks(Inner)
    ),
    landmarks(Values).

%   Too many versions of a point

check_versions(Actual, Frames, Versions) :-
    maplist(length, [Frames|Versions], Lengths),
    sort(Lengths, Depths),
    length(Depths, DepthCount),
    length(Versions, Count),
    (   max_depths(MaxDepths),
        DepthCount > MaxDepths
    ->  learn_barrier(Actual)
    ;   max_versions(MaxVersions),
        Count >= MaxVersions
    ->  findall(mark(Name, Path, opaque), growing_slot(Frames, Versions, Name, Path), Marks),
        learn(Marks),
        learn_barrier(Actual)
    ;   true
    ).

% The frames pile up. A frame that recurs is the return from a recursive call.
learn_barrier([_|Frames]) :-
    maplist(signature, Frames, Signatures),
    msort(Signatures, Sorted),
    clumped(Sorted, Counted),
    sort(2, @>=, Counted, Commonest),
    forall(member(Signature-_, Commonest), learn([barrier(Signature)])),
    give_up(growth).

growing_slot(Frames, Versions, Name, Path) :-
    member(Version, Versions),
    maplist(same_functor, Frames, Version),
    nth1(Position, Frames, Frame),
    nth1(Position, Version, Other),
    functor(Frame, Name, _),
    difference(Frame, Other, Path).

% difference(+A, +B, -Path) is nondet: A and B have the same functor, and differ at Path. Where a
% list or a tree differs in shape, the path is to the whole of it.
difference(A, B, Path) :-
    compound_name_arity(A, Name, _),
    genarg(Index, A, PartA),
    arg(Index, B, PartB),
    PartA \=@= PartB,
    (   is_open(PartA),
        is_open(PartB),
        same_functor(PartA, PartB)
    ->  difference(PartA, PartB, Deeper)
    ;   Deeper = []
    ),
    (   Deeper == [],
        ( continues(PartA, A) ; continues(PartB, A) )
    ->  Path = []
    ;   Path = [Name-Index|Deeper]
    ).

continues(Part, Whole) :- compound(Part), same_functor(Part, Whole).

is_open(Value) :-
    compound(Value),
    Value \= '$node'(_, _),
    Value \= '$runtime'(_, _, _, _).

%   Too large a state

check_size(Frames, Arguments) :-
    length(Arguments, Count),
    term_size(Frames, Cells),
    (   max_parameters(MaxParameters),
        Count =< MaxParameters,
        max_cells(MaxCells),
        Cells =< MaxCells
    ->  true
    ;   largest(Frames, _, Frame, Size),
        (   Size * 8 > Cells
        ->  functor(Frame, Name, _),
            bulk(Frame, Path),
            learn([mark(Name, Path, opaque)])
        ;   true
        ),
        learn_barrier(Frames)
    ).

% The path to the list or tree that makes a term large.
bulk(Value, [Name-Index|Path]) :-
    compound_name_arguments(Value, Name, Values),
    largest(Values, Index, Part, _),
    (   is_open(Part),
        compound_name_arity(Part, _, Arity),
        between(1, 8, Arity),
        \+ ( genarg(_, Part, Child), continues(Child, Part) )
    ->  bulk(Part, Path)
    ;   Path = []
    ).

largest(Values, Index, Largest, Size) :-
    findall(Own-Position, ( nth1(Position, Values, Value), term_size(Value, Own) ), Sizes),
    max_member(Size-Index, Sizes),
    nth1(Index, Values, Largest).

%   Too many values of a kept number

% A program counter has no more values than the program has parts. A number with more is data.
check_numbers(Number, Frames, point(First, Signatures, Landmarks)) :-
    (   Landmarks = [Least|_],
        number(Least)
    ->  exclude(number, Landmarks, Nodes),
        term_hash(point(First, Signatures, Nodes), Hash),
        assertz(relative(Hash, Number)),
        ( retract(family_size(Hash, Before)) -> true ; Before = 0 ),
        Count is Before + 1,
        assertz(family_size(Hash, Count)),
        source_size(Size),
        (   Count > 50 + Size
        ->  most_varied_slot(Hash, Frames, Name, Path),
            learn([mark(Name, Path, data)])
        ;   true
        )
    ;   true
    ).

most_varied_slot(Hash, Frames, Name, Path) :-
    findall(Own/Place-Kept,
            ( ( Version = Frames ; relative(Hash, Number), frames_of(Number, Version) ),
              slot_in(Version, Own, Place, Kept),
              number(Kept)
            ),
            Found),
    sort(Found, Distinct),
    pairs_keys(Distinct, Slots),
    clumped(Slots, Counted),
    sort(2, @>=, Counted, [Name/Path-_|_]).
