% Constrained variables, and the queue that runs their propagators to a fixpoint.
%
% The attribute is fd(Domain, OnValue, OnBounds, OnDomain, Late, Moves, _), changed by setarg/3.
% The four lists hold the propagators that wait for a value, for a new bound, for any change, and
% for any change once the cheaper ones are done.
%
% A propagator is p(Status, Constraint), and a clause of propagate/3 does its work. Status is
% idle, dead, or the identity of the queue that it waits in. There is no global queue: each
% posting, binding or choice makes its own. A goal that wakes during propagation therefore sees
% the full effect of what it posts, even through propagators that an outer queue holds.
%
% Such a goal may narrow any variable at any time, so a propagator may rely only on this: a
% domain that it read earlier is a superset of the present one.
:- module(clpfd_store,
          [ apart/2, assign/3, bounds/3, constrain/1, constraint/2, current_domain/2, degree/2,
            domain/2, equate/3, forget/1, kill/1, live_constraints/2, must_be_integers/1,
            must_be_list/1, must_be_variables/1, narrow/4, new_propagator/2, new_queue/1, post/4,
            post/5, post_within/2, remove/3, restrict/3, restrict_to_intervals/3, run/1, schedule/2,
            unified/2, watch/3
          ]).

:- use_module(library(clpfd/domains)).

% propagate(+Constraint, +Propagator, +Queue) is semidet
:- multifile propagate/3.

% Checking arguments

must_be_list(List) :- ( is_list(List) -> true ; must_be(list, List) ).

must_be_variables(Vars) :- must_be_list(Vars), variables(Vars).

variables([]).
variables([X|Xs]) :- ( var(X) -> true ; integer(X) -> true ; type_error(integer, X) ), variables(Xs).

must_be_integers(Integers) :- must_be_list(Integers), integers(Integers).

integers([]).
integers([X|Xs]) :- ( integer(X) -> true ; must_be(integer, X) ), integers(Xs).

% Reading variables. Wherever a variable is asked for, an integer will do.

state(X, State) :- '$attribute'(X, clpfd, Found), ( Found == [] -> new_state(X, State) ; State = Found ).

% The last argument keeps the term from being ground, so that no copy shares it.
new_state(X, State) :-
    (   var(X)
    ->  all_integers(Domain),
        State = fd(Domain, [], [], [], [], 0, _),
        put_attr(X, clpfd, State)
    ;   type_error(integer, X)
    ).

% constrain(?Var): Var can only be an integer from now on.
constrain(X) :- ( integer(X) -> true ; state(X, _) ).

% Here and in remove/3, the common case of state/2 is written out to save a call.
domain(X, Domain) :-
    (   integer(X)
    ->  Domain = d(X, X, 1)
    ;   '$attribute'(X, clpfd, State),
        ( State == [] -> new_state(X, _), domain(X, Domain) ; arg(1, State, Domain) )
    ).

bounds(X, Min, Max) :-
    (   integer(X)
    ->  Min = X, Max = X
    ;   '$attribute'(X, clpfd, State),
        ( State == [] -> new_state(X, _), bounds(X, Min, Max) ; arg(1, State, d(Min, Max, _)) )
    ).

% current_domain(?Var, -Domain): as domain/2, but leaves a plain variable plain.
current_domain(X, Domain) :-
    ( var(X), \+ get_attr(X, clpfd, _) -> all_integers(Domain) ; domain(X, Domain) ).

% apart(?X, ?Y): a quick test that X and Y cannot be equal.
apart(X, Y) :-
    (   integer(X) -> domain(Y, Domain), \+ contains(Domain, X)
    ;   integer(Y) -> domain(X, Domain), \+ contains(Domain, Y)
    ;   bounds(X, MinX, MaxX), bounds(Y, MinY, MaxY), ( MaxX < MinY -> true ; MaxY < MinX )
    ).

% degree(+Var, -Degree): dead propagators count too, as in SWI-Prolog.
degree(X, Degree) :-
    state(X, State),
    State = fd(_, OnValue, OnBounds, OnDomain, Late, _, _),
    length(OnValue, A), length(OnBounds, B), length(OnDomain, C), length(Late, D),
    Degree is A + B + C + D.

% live_constraints(+Var, -Constraints)
live_constraints(X, Constraints) :-
    state(X, State),
    State = fd(_, OnValue, OnBounds, OnDomain, Late, _, _),
    append([OnValue, OnBounds, OnDomain, Late], Propagators),
    convlist(live_constraint, Propagators, Constraints).

live_constraint(p(Status, Constraint), Constraint) :- Status \== dead.

% Narrowing variables

% narrow(?Var, +Low, +High, +Queue)
narrow(X, Low, High, Queue) :-
    (   integer(X)
    ->  Low =< X, X =< High
    ;   state(X, State),
        arg(1, State, Old),
        Old = d(Min, Max, _),
        (   Low > Min
        ->  ( High < Max -> domain_between(Old, Low, High, New) ; domain_between(Old, Low, Max, New) ),
            update(New, Old, X, State, Queue)
        ;   High < Max
        ->  domain_between(Old, Min, High, New),
            update(New, Old, X, State, Queue)
        ;   true
        )
    ).

% remove(?Var, +Integer, +Queue)
remove(X, Value, Queue) :-
    (   integer(X)
    ->  X \== Value
    ;   '$attribute'(X, clpfd, State),
        (   State == []
        ->  new_state(X, _),
            remove(X, Value, Queue)
        ;   arg(1, State, Old),
            Old = d(Min, Max, Set),
            (   Value < Min -> true
            ;   Value > Max -> true
            ;   compound(Set) -> remove_from_intervals(Old, Value, X, State, Queue)
            ;   Bit is 1 << (Value - Min),
                Rest is Set - Bit,
                (   Set /\ Bit =:= 0 -> true
                ;   Value > Min, Value < Max -> setarg(1, State, d(Min, Max, Rest)), wake_on_domain(State, Queue)
                ;   bits_domain(Rest, Min, New), update(New, Old, X, State, Queue)
                )
            )
        )
    ).

remove_from_intervals(Old, Value, X, State, Queue) :-
    ( wide_domain_without(Old, Value, New) -> update(New, Old, X, State, Queue) ; true ).

% restrict(?Var, +Domain, +Queue)
restrict(X, Domain, Queue) :-
    (   integer(X)
    ->  contains(Domain, X)
    ;   state(X, State),
        arg(1, State, Old),
        domain_intersection(Old, Domain, New),
        ( New == Old -> true ; update(New, Old, X, State, Queue) )
    ).

restrict_to_intervals(X, Intervals, Queue) :- intervals_domain(Intervals, Domain), restrict(X, Domain, Queue).

% post_within(+Vars, +Intervals)
post_within([], _).
post_within([X|Xs], Intervals) :-
    intervals_domain(Intervals, Domain),
    new_queue(Queue),
    restrict_all([X|Xs], Domain, Queue),
    run(Queue).

restrict_all([], _, _).
restrict_all([X|Xs], Domain, Queue) :- restrict(X, Domain, Queue), restrict_all(Xs, Domain, Queue).

% assign(?Var, +Integer, +Queue)
assign(X, Value, Queue) :-
    (   integer(X)
    ->  X == Value
    ;   state(X, State),
        arg(1, State, Domain),
        contains(Domain, Value),
        bind(X, State, Value, Queue)
    ).

% equate(?X, ?Y, +Queue)
equate(X, Y, Queue) :-
    (   integer(X) -> assign(Y, X, Queue)
    ;   integer(Y) -> assign(X, Y, Queue)
    ;   constrain(X), X = Y
    ).

update(New, d(Min0, Max0, _), X, State, Queue) :-
    New = d(Min, Max, _),
    (   Min == Max
    ->  bind(X, State, Min, Queue)
    ;   setarg(1, State, New),
        (   Min == Min0, Max == Max0 -> wake_on_domain(State, Queue)
        ;   integer(Min), integer(Max) -> wake_on_bounds(State, Queue)
        ;   may_move(State, Queue) -> wake_on_bounds(State, Queue)
        ;   true
        )
    ).

% Propagators can push the finite bound of an infinite domain for ever, as X #> Y and Y #> X do.
% So such a bound wakes them only a few times, until a constraint is posted on the variable itself.
% That also keeps a recursion that adds to a chain of equations linear. The propagators still run
% when the domain becomes finite, so no wrong solution gets through.
may_move(State, Queue) :-
    arg(4, Queue, Start),
    arg(6, State, Moves0),
    ( Start == running -> Moves0 < 4, Moves is Moves0 + 1 ; Moves = 0 ),
    setarg(6, State, Moves).

% If the variable has no other attribute, its propagators join this queue and no hook is called.
bind(X, State, Value, Queue) :-
    get_attrs(X, att(_, _, Others)),
    ( Others == [] -> del_attrs(X), X = Value, wake_on_value(State, Queue) ; X = Value ).

% unified(+State, ?Other): a variable with this attribute has been unified with Other.
unified(State, Other) :-
    arg(1, State, Domain),
    new_queue(Queue),
    (   integer(Other)
    ->  contains(Domain, Other),
        wake_on_value(State, Queue)
    ;   state(Other, Kept),
        inherit(2, State, Kept),
        restrict(Other, Domain, Queue),
        % A constraint between the two variables is in the lists of both, so one side is enough.
        wake_on_value(State, Queue)
    ),
    run(Queue).

inherit(Slot, From, To) :-
    (   Slot > 5
    ->  true
    ;   arg(Slot, From, Added),
        arg(Slot, To, Own),
        prepend(Added, Own, All),
        setarg(Slot, To, All),
        Next is Slot + 1,
        inherit(Next, From, To)
    ).

prepend([], Tail, Tail).
prepend([Item|Items], Tail, [Item|Rest]) :- prepend(Items, Tail, Rest).

% Propagators

new_propagator(Constraint, p(idle, Constraint)).

constraint(p(_, Constraint), Constraint).

% kill(+Propagator): the constraint can no longer fail.
kill(Propagator) :- setarg(1, Propagator, dead).

% forget(+Propagator): as kill/1, and variables that only it mentions leave the residual goals.
forget(Propagator) :- kill(Propagator), setarg(2, Propagator, forgotten).

% post(+Constraint, +Event, +Vars, -Propagator, +Queue): Event is value, bounds, domain or late.
post(Constraint, Event, Vars, Queue) :- post(Constraint, Event, Vars, _, Queue).

post(Constraint, Event, Vars, Propagator, Queue) :-
    Propagator = p(idle, Constraint),
    watch(Vars, Event, Propagator),
    ( Event == late -> enqueue([Propagator], 3, Queue) ; schedule(Propagator, Queue) ).

% watch(+Vars, +Event, +Propagator)
watch(Vars, Event, Propagator) :- event_slot(Event, Slot), add_watcher(Vars, Slot, Propagator).

event_slot(value, 2).
event_slot(bounds, 3).
event_slot(domain, 4).
event_slot(late, 5).

add_watcher([], _, _).
add_watcher([X|Xs], Slot, Propagator) :-
    (   integer(X)
    ->  true
    ;   state(X, State),
        arg(Slot, State, Watchers),
        setarg(Slot, State, [Propagator|Watchers]),
        arg(6, State, Moves),
        ( Moves == 0 -> true ; setarg(6, State, 0) )
    ),
    add_watcher(Xs, Slot, Propagator).

% The queue is queue(Identity, Last, LastLate, Start, StartLate): two open lists, each with a
% dummy first cell. Appending binds the tail of the last cell. Once it runs, Start is `running`.

new_queue(Queue) :-
    Start = [start|_],
    StartLate = [start|_],
    Queue = queue(identity(_), Start, StartLate, Start, StartLate).

schedule(Propagator, Queue) :- enqueue([Propagator], 2, Queue).

% A variable gets its value once, so those that wait for it go in as one entry with no status.
wake_on_value(State, Queue) :-
    arg(2, State, Propagators),
    (   Propagators == []
    ->  true
    ;   arg(2, Queue, [_|Last]),
        Cell = [Propagators|_],
        Last = Cell,
        setarg(2, Queue, Cell)
    ),
    wake_on_bounds(State, Queue).

wake_on_bounds(State, Queue) :-
    arg(3, State, Propagators),
    ( Propagators == [] -> true ; enqueue(Propagators, 2, Queue) ),
    wake_on_domain(State, Queue).

wake_on_domain(fd(_, _, _, Propagators, Late, _, _), Queue) :-
    ( Propagators == [] -> true ; enqueue(Propagators, 2, Queue) ),
    ( Late == [] -> true ; enqueue(Late, 3, Queue) ).

enqueue(Propagators, Slot, Queue) :-
    arg(1, Queue, Identity),
    arg(Slot, Queue, Last),
    append_idle(Propagators, Identity, Last, Slot, Queue).

append_idle([], _, Last, Slot, Queue) :- setarg(Slot, Queue, Last).
append_idle([Propagator|Propagators], Identity, Last, Slot, Queue) :-
    Propagator = p(Status, _),
    (   Status \== dead, Status \== Identity
    ->  setarg(1, Propagator, Identity),
        Cell = [Propagator|_],
        Last = [_|Cell],
        append_idle(Propagators, Identity, Cell, Slot, Queue)
    ;   append_idle(Propagators, Identity, Last, Slot, Queue)
    ).

% run(+Queue) is semidet: a queue is run once.
run(Queue) :-
    Queue = queue(_, _, _, Start, StartLate),
    setarg(4, Queue, running),
    drain(Start, StartLate, Queue).

drain(Done, DoneLate, Queue) :-
    Done = [_|Next],
    (   nonvar(Next)
    ->  Next = [Entry|_],
        run_entry(Entry, Entry, Queue),
        drain(Next, DoneLate, Queue)
    ;   DoneLate = [_|NextLate],
        (   nonvar(NextLate)
        ->  NextLate = [Entry|_],
            run_entry(Entry, Entry, Queue),
            drain(Done, NextLate, Queue)
        ;   true
        )
    ).

% A propagator is idle while it runs, so its own changes queue it again.
run_entry(p(Status, Constraint), Propagator, Queue) :-
    ( Status == dead -> true ; setarg(1, Propagator, idle), propagate(Constraint, Propagator, Queue) ).
run_entry([_|_], Propagators, Queue) :- run_each(Propagators, Queue).

run_each([], _).
run_each([Propagator|Propagators], Queue) :-
    Propagator = p(Status, Constraint),
    ( Status == dead -> true ; propagate(Constraint, Propagator, Queue) ),
    run_each(Propagators, Queue).
