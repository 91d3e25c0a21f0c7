% Tasks and rectangles that must not overlap: serialized/2, cumulative/2 and disjoint2/1.
:- module(clpfd_scheduling, [post_cumulative/2, post_disjoint/1, post_serialized/2]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/linear)).
:- use_module(library(clpfd/parsing)).

post_serialized(Starts, Durations) :-
    must_be_variables(Starts),
    must_be_integers(Durations),
    maplist(=<(0), Durations),
    pairs_keys_values(Tasks, Starts, Durations),
    new_queue(Queue),
    each_pair(Tasks, post_disjunction(Queue)),
    run(Queue).

post_disjunction(Queue, X-A, Y-B) :- post(one_first(X, A, Y, B), bounds, [X, Y], Queue).

each_pair([], _).
each_pair([First|Others], Goal) :- maplist(call(Goal, First), Others), each_pair(Others, Goal).

post_disjoint(Rectangles) :-
    must_be_list(Rectangles),
    each_pair(Rectangles, separate).

separate(A, B) :-
    A =.. [_, XA, WA, YA, HA],
    B =.. [_, XB, WB, YB, HB],
    maplist(constrain, [XA, WA, YA, HA, XB, WB, YB, HB]),
    separate(XA-WA, YA-HA, XB-WB, YB-HB),
    separate(XB-WB, YB-HB, XA-WA, YA-HA),
    separate(YA-HA, XA-WA, YB-HB, XB-WB),
    separate(YB-HB, XB-WB, YA-HA, XA-WA).

% If the second starts within the first on one axis, they are apart on the other.
separate(XA-WA, YA-HA, XB-_, YB-HB) :-
    clpfd:(XA #=< XB #/\ XB #< XA + WA #==> YA + HA #=< YB #\/ YB + HB #=< YA).

post_cumulative(Tasks, Options) :-
    must_be_list(Tasks),
    must_be_list(Options),
    (   Options == [] -> Limit = 1
    ;   Options = [limit(Limit)] -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    foldl(post_task(Limit), Tasks, Watched, []),
    new_queue(Queue),
    post(timetable(Tasks, Limit), late, Watched, Queue),
    run(Queue).

post_task(Limit, task(Start, Duration, End, Use, _), [Start, End, Use|Watched], Watched) :-
    post_relation(#>, ?(Duration), 0),
    post_relation(#>=, ?(Use), 0),
    post_relation(#=, ?(Start) + ?(Duration), ?(End)),
    bounds(Start, First, _),
    bounds(End, _, Last),
    ( integer(First), integer(Last) -> true ; instantiation_error(Start) ),
    bounds(Use, Least, _),
    Least =< Limit.

% X + A =< Y or Y + B =< X
clpfd_store:propagate(one_first(X, A, Y, B), P, Queue) :-
    (   \+ may_precede(X, A, Y) -> kill(P), precede(Y, B, X, Queue)
    ;   \+ may_precede(Y, B, X) -> kill(P), precede(X, A, Y, Queue)
    ;   true
    ).
% A task surely runs from its latest start to its earliest end. Those parts add up to a profile,
% and no task may cover a stretch of the profile that has no room for it.
clpfd_store:propagate(timetable(Tasks, Limit), _, Queue) :-
    maplist(window, Tasks, Windows),
    foldl(changes, Windows, Changes, []),
    keysort(Changes, Sorted),
    profile(Sorted, 0, Limit, Profile),
    maplist(fit(Profile, Limit, Queue), Windows).

may_precede(X, Duration, Y) :-
    bounds(X, Earliest, _),
    bounds(Y, _, Latest),
    ( integer(Earliest) -> Earliest + Duration =< Latest ; true ).

precede(X, Duration, Y, Queue) :- Offset is -Duration, post_primitive(at_most(X, Y, Offset), _, Queue).

window(Task, window(Task, FirstStart, LastStart, FirstEnd, LastEnd, Least)) :-
    Task = task(Start, _, End, Use, _),
    bounds(Start, FirstStart, LastStart),
    bounds(End, FirstEnd, LastEnd),
    bounds(Use, Least, _).

changes(window(_, _, From, To, _, Use), Changes, Rest) :-
    ( From < To -> Drop is 0 - Use, Changes = [From-Use, To-Drop|Rest] ; Changes = Rest ).

% The profile is a list of stretch(From, To, Height), which exclude To.
profile([], _, _, []).
profile([From-Change|Changes], Height0, Limit, Profile) :-
    Height is Height0 + Change,
    (   Changes = [To-_|_], To > From
    ->  Height =< Limit,
        Profile = [stretch(From, To, Height)|Rest]
    ;   Profile = Rest
    ),
    profile(Changes, Height, Limit, Rest).

fit([], _, _, _).
fit([stretch(From, To, Height)|Profile], Limit, Queue, Window) :-
    Window = window(task(Start, _, End, Use, _), FirstStart, LastStart, FirstEnd, LastEnd, Least),
    (   From >= LastStart, To =< FirstEnd
    ->  Room is Limit - Height + Least, narrow(Use, Least, Room, Queue)
    ;   Height + Least =< Limit
    ->  true
    ;   ( From < FirstEnd, To > FirstStart -> narrow(Start, To, LastStart, Queue) ; true ),
        ( To > LastStart, From < LastEnd -> narrow(End, FirstEnd, From, Queue) ; true )
    ),
    fit(Profile, Limit, Queue, Window).
