% Timing a goal.
:- module(statistics, [profile/1, profile/2, time/1]).

:- meta_predicate profile(0), profile(0, +), time(0).

% time(:Goal): calls Goal, and reports on user_error what each answer, the failure or the
% exception cost.
time(Goal) :-
    functor(Start, since, 1),
    restart(Start),
    (   catch(call_cleanup(Goal, Finished = true), Ball, ( report(Start), throw(Ball) )),
        report(Start),
        ( Finished == true -> ! ; ( true ; restart(Start), fail ) )
    ;   report(Start),
        fail
    ).

% profile(:Goal), profile(:Goal, +Options): as time/1 of the first answer. The profile itself is
% the work of `minilog profile`.
profile(Goal) :- time(once(Goal)).
profile(Goal, _) :- profile(Goal).

restart(Start) :-
    usage(Usage),
    nb_setarg(1, Start, Usage).

usage(usage(Inferences, Cpu, Wall)) :-
    statistics(inferences, Inferences),
    statistics(cputime, Cpu),
    get_time(Wall).

report(since(usage(Inferences0, Cpu0, Wall0))) :-
    usage(usage(Inferences1, Cpu1, Wall1)),
    Inferences is Inferences1 - Inferences0,
    Cpu is Cpu1 - Cpu0,
    Wall is Wall1 - Wall0,
    ( Wall > 0 -> Share is min(100, round(100 * Cpu / Wall)) ; Share = 100 ),
    ( Cpu > 0 -> Lips is round(Inferences / Cpu) ; Lips = 'Infinite' ),
    flush_output(user_output),
    format(user_error, '% ~D inferences, ~3f CPU in ~3f seconds (~d% CPU, ~w Lips)~n',
           [Inferences, Cpu, Wall, Share, Lips]).
