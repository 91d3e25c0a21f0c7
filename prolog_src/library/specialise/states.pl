% States: the points at which the residual code makes a call.
%
% A state is a list of frames, made general. Its numbers and unknown values become parameters,
% unless a mark says otherwise (division.pl), so an environment with known keys dissolves into
% arguments. States that are variants share one residual predicate.
:- module(specialise_states,
          [ first_state/1, forget_states/0, is_finished/0, is_first_state/0, next_state/3,
            postpone/1, split_at_barrier/3, state_call/3, state_frames/3
          ]).

:- use_module(library(specialise/division)).
:- use_module(library(specialise/growth)).
:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/returns)).
:- use_module(library(specialise/values)).

% States are read with clause/2, since calling one would first compile it.
:- dynamic state/4.                             % state(Hash, Number, Frames, Parameters)
:- dynamic pending/3.                           % pending(Number, Hash, Origins), newest first
:- dynamic waiting/2.                           % waiting(Site, Pending)

forget_states :-
    retractall(state(_, _, _, _)),
    retractall(pending(_, _, _)),
    retractall(waiting(_, _)),
    forget_growth,
    flag('$specialise states', _, 0).

% first_state(+Goal): Goal is the frames of state 1, and the terms for its parameters.
first_state(Frames-Terms) :-
    flag('$specialise states', _, 1),
    maplist(parameter_for, Terms, Parameters),
    assertz(state(first, 1, Frames, Parameters)),
    same_length(Terms, Origins),
    maplist(=([]), Origins),
    assertz(pending(1, first, Origins)).

parameter_for(Term, Term-[]).

is_first_state :- b_getval('$specialise taken', pending(1, _, _)).

is_finished :- \+ pending(_, _, _), \+ waiting(_, _).

% next_state(-Number, -Frames, -Terms) is semidet: takes a state that is yet to be expanded.
next_state(Number, Frames, Terms) :-
    ( pending(_, _, _) -> true ; resume ),
    retract(pending(Number, Hash, Origins)),
    !,
    instance(Number, Hash, Origins, Terms, Frames),
    b_setval('$specialise taken', pending(Number, Hash, Origins)),
    expanding(specialise_states:instance(Number, Hash, Origins)).

instance(Number, Hash, Origins, Frames) :- instance(Number, Hash, Origins, _, Frames).

instance(Number, Hash, Origins, Terms, Frames) :-
    clause(state(Hash, Number, Frames, Parameters), true),
    !,
    pairs_keys_values(Parameters, Terms, Origins).

% postpone(+Site): the state last taken is to be expanded again, once Site has a shape.
postpone(Site) :-
    b_getval('$specialise taken', Pending),
    asserta(waiting(Site, Pending)).

resume :-
    (   waiting(Site, Pending),
        has_shape(Site)
    ->  true
    ;   waiting(Site, Pending)
    ->  settle_shape(Site)
    ),
    retract(waiting(Site, Pending)),
    asserta(Pending).

state_frames(Number, Frames, Terms) :-
    clause(state(_, Number, Frames, Parameters), true),
    !,
    pairs_keys(Parameters, Terms).

split_at_barrier([First|Frames], [First|Front], [Barrier|Back]) :-
    \+ \+ barrier(_),
    append(Front, [Barrier|Back], Frames),
    signature(Barrier, Signature),
    barrier(Signature),
    !.

% state_call(+Frames, +Aliases, -Call): Call is residual code that does what Frames do.
%
% Each occurrence of a value is a parameter of its own, or every `a := b` would make new states.
% If Aliases is `keep`, they share one, and so all learn what a switch on that value finds out.
state_call(Frames0, Aliases, state(Number, Arguments)) :-
    ( is_first_state -> maplist(store_prepared, Frames0, Frames1) ; Frames1 = Frames0 ),
    apply_marks(Frames1, Marked),
    generalise_all(Marked, Frames, Occurrences, []),
    ( Aliases == keep -> share(Occurrences, Passed) ; Passed = Occurrences ),
    split_passed(Passed, 1, Parameters, Arguments, Origins),
    '$variant_hash'(Frames, Hash),
    (   clause(state(Hash, Known, Variant, _), true),
        Variant =@= Frames
    ->  Number = Known
    ;   flag('$specialise states', Count, Count + 1),
        Number is Count + 1,
        check_growth(Number, Frames1, Frames, Arguments),
        assertz(state(Hash, Number, Frames, Parameters)),
        asserta(pending(Number, Hash, Origins))
    ).

% What an interpreter has worked out before its first test, such as a parsed program or a table
% of labels, is as much the program as what it was given.
store_prepared(Frame0, Frame) :- mapargs(prepared(2), Frame0, Frame).

prepared(Depth, Value0, Value) :-
    (   compound(Value0),
        Value0 \= '$node'(_, _),
        Value0 \= '$runtime'(_, _, _, _)
    ->  (   \+ ( sub_term(Part, Value0), is_unknown(Part) ),
            ground_term(Value0, Term)
        ->  literal_value(Term, Value)
        ;   Depth > 1,
            \+ ( genarg(_, Value0, Child), compound(Child), same_functor(Child, Value0) )
        ->  mapargs(prepared(1), Value0, Value)
        ;   Value = Value0
        )
    ;   Value = Value0
    ).

%   Marks

apply_marks([], []).
apply_marks([Frame0|Frames0], [Frame|Frames]) :-
    functor(Frame0, Name, _),
    (   \+ mark(Name, _, _)
    ->  Frame = Frame0
    ;   findall(Path-Mark, mark(Name, Path, Mark), Marks),
        foldl(apply_mark, Marks, Frame0, Frame)
    ),
    apply_marks(Frames0, Frames).

apply_mark([]-Mark, Value0, Value) :- marked(Mark, Value0, Value).
apply_mark([Name-Index|Path]-Mark, Value0, Value) :-
    (   compound(Value0),
        compound_name_arguments(Value0, Name, Arguments0),
        nth1(Index, Arguments0, Old, Others)
    ->  apply_mark(Path-Mark, Old, New),
        nth1(Index, Arguments, New, Others),
        compound_name_arguments(Value, Name, Arguments)
    ;   Value = Value0
    ).

% '$kept' wraps a number that stays in the state, or a run-time value whose type does.
marked(opaque, Value, Opaque) :-
    reify(Value, Term),
    runtime(Term, Opaque).
marked(data, Value0, Value) :-
    settled(Value0, Settled),
    ( ( number(Settled) ; is_unknown(Settled) ) -> marked(opaque, Value0, Value) ; Value = Value0 ).
marked(value, Value0, Value) :-
    settled(Value0, Settled),
    (   number(Settled)
    ->  Value = '$kept'(Settled)
    ;   is_unknown(Settled)
    ->  demand(Settled),
        marked(type, Settled, Value)
    ;   Value = Value0
    ).
marked(type, Value0, Value) :-
    settled(Value0, Settled),
    (   number(Settled)
    ->  ( integer(Settled) -> Type = integer ; Type = number ),
        Value = '$kept'('$runtime'(Settled, Type, [], Settled))
    ;   is_unknown(Settled)
    ->  Settled = '$runtime'(_, Type, Slots, _),
        ( Type == integer -> true ; need(type, Slots) ),
        Value = '$kept'(Settled)
    ;   Value = Value0
    ).

%   Parameters

% generalise(+Value, -General)//: lists passed(Parameter, Argument, Source). Source is `program`
% if the argument is a number that the specialiser could have kept.
generalise(Value, General) -->
    (   { var(Value) }
    ->  { General = Value }
    ;   { number(Value) }
    ->  { General = '$runtime'(_, any, _, _) },
        [passed(General, Value, program)]
    ;   { atomic(Value) }
    ->  { General = Value }
    ;   generalise_compound(Value, General)
    ).

generalise_compound('$node'(Chunk, Number), '$node'(Chunk, Number)) --> !.
generalise_compound('$runtime'(Term, _, Slots, Known), General) --> !,
    parameter('$runtime'(Term, any, Slots, Known), General).
generalise_compound('$kept'(Kept), General) --> !,
    ( { number(Kept) } -> { General = Kept } ; parameter(Kept, General) ).
generalise_compound(t(Key0, Value0, Balance0, Left0, Right0), t(Key, Value, Balance, Left, Right)) -->
    !,                                          % as the next clause, but quicker for environments
    generalise_all([Key0, Value0, Balance0, Left0, Right0], [Key, Value, Balance, Left, Right]).
generalise_compound(Value, General) -->
    { compound_name_arguments(Value, Name, Values) },
    generalise_all(Values, Generals),
    { compound_name_arguments(General, Name, Generals) }.

generalise_all([], []) --> [].
generalise_all([Value|Values], [General|Generals]) -->
    generalise(Value, General),
    generalise_all(Values, Generals).

parameter('$runtime'(Term, Type, Slots, Known), General) -->
    { General = '$runtime'(_, Type, _, _) },
    (   { number(Known) } -> [passed(General, Known, program)]
    ;   { Slots == [] } -> [passed(General, Term, input)]
    ;   [passed(General, Term, program)]
    ).

share([], []).
share([Passed|Later], Shared) :-
    Passed = passed(Parameter, Argument, _),
    (   var(Argument),
        member(passed(Twin, Other, _), Later),
        Other == Argument,
        Twin = Parameter
    ->  Shared = Rest
    ;   Shared = [Passed|Rest]
    ),
    share(Later, Rest).

% The slots are no part of a state's identity, so they are filled in only when it is expanded.
split_passed([], _, [], [], []).
split_passed([passed('$runtime'(Parameter, _, Slots, _), Argument, Source)|Passed], Position,
             [Parameter-Slots|Parameters], [Argument|Arguments], [Origin|Origins]) :-
    ( Source == program -> Origin = [Position] ; Origin = [] ),
    Next is Position + 1,
    split_passed(Passed, Next, Parameters, Arguments, Origins).
