% Events, and the goals that listen for them.
:- module(broadcast,
          [ broadcast/1, broadcast_request/1, listen/2, listen/3, listening/3, unlisten/1,
            unlisten/2, unlisten/3
          ]).

:- meta_predicate listen(+, 0), listen(+, +, 0), unlisten(+, +, 0).

% listening(?Listener, ?Event, ?Goal): newest first.
:- dynamic listening/3.

% listen(+Event, :Goal), listen(+Listener, +Event, :Goal): Listener is by default Goal's module.
listen(Event, Module:Goal) :- listen(Module, Event, Module:Goal).

listen(Listener, Event, Goal) :-
    (   listening(Listener, Known, Action), Known-Action =@= Event-Goal
    ->  true
    ;   asserta(listening(Listener, Event, Goal))
    ).

% unlisten(?Listener), unlisten(?Listener, ?Event), unlisten(?Listener, ?Event, :Goal):
% removes every listener that unifies.
unlisten(Listener) :- retractall(listening(Listener, _, _)).
unlisten(Listener, Event) :- retractall(listening(Listener, Event, _)).
unlisten(Listener, Event, Goal) :- retractall(listening(Listener, Event, Goal)).

% broadcast(+Event): runs every listener to exhaustion.
broadcast(Event) :- forall(broadcast_request(Event), true).

% broadcast_request(?Event): the answers of each listener in turn.
broadcast_request(Event) :- listening(_, Event, Goal), call(Goal).
