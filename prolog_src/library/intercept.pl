% Signals that a caller handles without unwinding.
%
% The handlers in force are a list in a backtrackable global variable, innermost first.
:- module(intercept,
          [ intercept/3, intercept/4, intercept_all/4, nb_intercept_all/4, send_signal/1,
            send_silent_signal/1
          ]).

:- meta_predicate
    intercept(0, ?, 0), intercept(0, ?, 1, ?), intercept_all(?, 0, ?, -), nb_intercept_all(?, 0, ?, -).

% intercept(:Goal, ?Ball, :Handler), intercept(:Goal, ?Ball, :Handler, ?Argument): a signal in Goal
% that unifies with a copy of Ball runs that copy's Handler. Argument is passed on uncopied.
intercept(Goal, Ball, Handler) :- with_handler(handler(Ball, Handler, []), Goal).

intercept(Goal, Ball, Handler, Argument) :- with_handler(handler(Ball, Handler, [Argument]), Goal).

with_handler(Handler, Goal) :-
    handlers(Outer),
    b_setval('$intercept', [Handler|Outer]),
    call(Goal),
    b_setval('$intercept', Outer).

handlers(Handlers) :- ( nb_current('$intercept', Set) -> Handlers = Set ; Handlers = [] ).

% intercept_all(?Template, :Goal, ?Ball, -List): Template for each signal on the way to an answer.
intercept_all(Template, Goal, Ball, List) :- collect(setarg, Template, Goal, Ball, List).

% nb_intercept_all(?Template, :Goal, ?Ball, -List): as intercept_all/4, and keeps the signals
% that were backtracked over.
nb_intercept_all(Template, Goal, Ball, List) :- collect(nb_setarg, Template, Goal, Ball, List).

collect(Assign, Template, Goal, Ball, List) :-
    duplicate_term([start], Items),
    intercept(Goal, Ball, add_item(Assign, Template), last(Items)),
    Items = [_|List].

add_item(Assign, Item, Last) :-
    arg(1, Last, Cell),
    call(Assign, 2, Cell, [Item]),
    arg(2, Cell, Next),
    ( Assign == setarg -> setarg(1, Last, Next) ; nb_linkarg(1, Last, Next) ).

% send_signal(+Signal), send_silent_signal(+Signal): the first is an error if nothing intercepts it.
send_signal(Signal) :- send(Signal, throw(error(unintercepted_signal(Signal), _))).

send_silent_signal(Signal) :- send(Signal, true).

% A handler runs outside its own intercept/3, so that it may pass the signal on.
send(Signal, Otherwise) :-
    handlers(All),
    (   append(_, [handler(Ball, Handler, Arguments)|Outer], All),
        copy_term(Ball-Handler, Signal-Copy)
    ->  b_setval('$intercept', Outer),
        apply(Copy, Arguments),
        b_setval('$intercept', All)
    ;   call(Otherwise)
    ).
