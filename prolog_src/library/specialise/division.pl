% What the specialiser has learnt about which parts of a state to keep known.
%
% A state is a list of frames, and a slot is a place in a frame: the frame's name and a path of
% Functor-Argument steps. By default a state keeps its structure, its atoms and its nodes, and
% takes its numbers as parameters. A mark on a slot says otherwise:
%
%   type     keep the type of the number here
%   value    keep the number: it selects code, as a program counter does
%   data     it took too many values, so never keep it again
%   opaque   keep nothing of the term here, because it grows
%
% Learning anything throws specialise(restart), and the work starts again. Marks only ever
% move down this list, and each attempt is a clean result of the marks that it began with.
:- module(specialise_division,
          [ barrier/1, expanding/1, forget_division/0, forgo_preparation/1, give_up/1,
            is_careful/0, is_shapeless/0, learn/1, lost_bet/1, mark/3, need/2,
            preparation_steps/1, restart/0, slot_in/4
          ]).

:- dynamic mark/3.                              % mark(FrameName, Path, Mark)
:- dynamic barrier/1.                           % a frame with this signature starts a new state
:- dynamic lost_bet/1.                          % this cut is needed (cuts.pl)
:- dynamic is_careful/0.                        % a binding might wake a goal
:- dynamic is_shapeless/0.                      % returns.pl has stopped looking for shapes

forget_division :-
    retractall(mark(_, _, _)),
    retractall(barrier(_)),
    retractall(lost_bet(_)),
    retractall(is_careful),
    retractall(is_shapeless),
    flag('$specialise preparation', _, 200000).

% preparation_steps(-Steps): the fuel for calls in which everything is known, at the start.
preparation_steps(Steps) :- flag('$specialise preparation', Steps, Steps).

% forgo_preparation(+Steps): these went on a call that did not end, so later attempts do without.
forgo_preparation(Steps) :- flag('$specialise preparation', Before, Before - Steps).

restart :- throw(specialise(restart)).

give_up(Reason) :- throw(specialise(give_up(Reason))).

% learn(+Lessons): restarts if any of the lessons is new, and otherwise succeeds.
learn(Lessons) :-
    include(record, Lessons, New),
    ( New == [] -> true ; restart ).

record(mark(Frame, Path, Mark)) :-
    !,
    \+ ( mark(Frame, Path, Old), \+ outranks(Mark, Old) ),
    \+ ( mark(Frame, Outer, opaque), prefix(Outer, Path) ),
    ( Mark == opaque -> append(Path, _, Replaced) ; Replaced = Path ),
    retractall(mark(Frame, Replaced, _)),
    assertz(mark(Frame, Path, Mark)).
record(Fact) :-
    \+ Fact,
    assertz(Fact).

outranks(Mark, Old) :-
    append(_, [Old|Higher], [type, value, data, opaque]),
    memberchk(Mark, Higher).

% expanding(+Fetch): call(Fetch, Frames) gives the state that is being driven, as it began.
expanding(Fetch) :- b_setval('$specialise state', Fetch).

% need(+Mark, +Parameters): the type or the value of these parameters of the state would help.
need(_, []) :- !.
need(Mark, Parameters) :-
    b_getval('$specialise state', Fetch),
    call(Fetch, Frames),
    findall(mark(Frame, Path, Mark),
            ( slot_in(Frames, Frame, Path, '$runtime'(_, _, [Parameter], _)),
              memberchk(Parameter, Parameters)
            ),
            Marks),
    learn(Marks).

% slot_in(+Frames, -FrameName, -Path, ?Leaf) is nondet: Leaf is atomic, a node or a run-time value.
slot_in(Frames, Name, Path, Leaf) :-
    member(Frame, Frames),
    functor(Frame, Name, _),
    leaf_at(Frame, Path, Leaf).

leaf_at(Value, Path, Leaf) :-
    nonvar(Value),
    (   ( atomic(Value) ; Value = '$node'(_, _) ; Value = '$runtime'(_, _, _, _) )
    ->  Path = [],
        Leaf = Value
    ;   compound_name_arity(Value, Name, _),
        genarg(Index, Value, Argument),
        Path = [Name-Index|Deeper],
        leaf_at(Argument, Deeper, Leaf)
    ).
