% The rarer control built-ins of SWI-Prolog.
:- module(swi_control,
          [ ($)/1, (@)/2, call_cleanup/3, findnsols/4, findnsols/5, notrace/1,
            prolog_current_choice/1, prolog_cut_to/1, setup_call_catcher_cleanup/4, sig_atomic/1
          ]).

:- meta_predicate
    $(0), @(0, +), call_cleanup(0, ?, 0), findnsols(+, ?, 0, -), findnsols(+, ?, 0, -, ?), notrace(0),
    setup_call_catcher_cleanup(0, 0, ?, 0), sig_atomic(0).

% $(:Goal): Goal must succeed, and leave no choice point.
$(Goal) :-
    (   call_cleanup(Goal, IsLast = true),
        ( IsLast == true -> Found = det ; Found = nondet )
    ->  true
    ;   Found = fail
    ),
    (   Found == det
    ->  true
    ;   strip_module(Goal, _, Plain),
        throw(error(determinism_error(Plain, det, Found, goal), _))
    ).

% @(:Goal, +Module): Goal's meta-arguments belong to Module.
@(Qualified, Module) :-
    must_be(atom, Module),
    strip_module(Qualified, Own, Goal),
    must_be(callable, Goal),
    '$choice'(Height),
    '$call'(Goal, @(Own, Module), Height).

% findnsols(+Count, ?Template, :Goal, -Chunk): the next Count answers, on each backtracking.
% Count may be count(N), which is read again for each chunk.
findnsols(Count, Template, Goal, Chunk) :- findnsols(Count, Template, Goal, Chunk, []).

% findnsols(+Count, ?Template, :Goal, -Chunk, ?Tail): each chunk ends in Tail.
findnsols(Count, Template0, Goal0, Chunk, Tail) :-
    (   chunk_size(Count, 0)
    ->  Chunk = Tail
    ;   copy_term(Template0-Goal0, Template-Goal),
        duplicate_term(found([], 0), Found),
        (   '$choice'(Before),
            call(Goal),
            '$choice'(After),
            collect(Found, Template, Size),
            ( After == Before -> ! ; chunk_size(Count, Wanted), Size >= Wanted )
        ;   true
        ),
        arg(1, Found, Reversed),
        nb_setarg(1, Found, []),
        nb_setarg(2, Found, 0),
        foldl(push, Reversed, Tail, Chunk)
    ).

chunk_size(Count, Size) :-
    ( nonvar(Count), Count = count(Given) -> true ; Given = Count ),
    must_be(integer, Given),
    ( Given < 0 -> domain_error(not_less_than_zero, Given) ; Size = Given ).

% Only the new answer is copied; the earlier ones are linked on behind it.
collect(Found, Answer, Size) :-
    Found = found(Earlier, Size0),
    Size is Size0 + 1,
    duplicate_term([Answer], Answers),
    nb_linkarg(2, Answers, Earlier),
    nb_linkarg(1, Found, Answers),
    nb_setarg(2, Found, Size).

push(Item, Items, [Item|Items]).

% setup_call_catcher_cleanup(:Setup, :Goal, ?Catcher, :Cleanup): Cleanup runs if Catcher unifies
% with how Goal ended: `exit`, `fail`, `!`, exception(Ball) or external_exception(Ball).
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    strip_module(Cleanup, _, Handler),
    must_be(callable, Handler),
    duplicate_term(port(fail), Port),
    setup_call_cleanup(Setup, watched(Goal, Port), '$report_ending'(_, Port, Catcher, Cleanup)).

% call_cleanup(:Goal, ?Catcher, :Cleanup): as setup_call_catcher_cleanup/4 with no setup.
call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

% Port holds how Goal would have ended if the handler ran now without an exception.
watched(Goal, Port) :-
    '$choice'(Before),
    call(Goal),
    '$choice'(After),
    (   After == Before
    ->  nb_setarg(1, Port, exit)
    ;   ( nb_setarg(1, Port, !) ; nb_setarg(1, Port, fail), fail )
    ).

% The machine knows this handler by name, and binds Ball if an exception runs it.
'$report_ending'(Ball, port(Port), Catcher, Cleanup) :-
    (   nonvar(Ball)
    ->  ( Port == fail -> Catcher = exception(Ball) ; Catcher = external_exception(Ball) )
    ;   Catcher = Port
    ),
    call(Cleanup).

% prolog_current_choice(-Choice), prolog_cut_to(+Choice): a cut that can be passed around.
prolog_current_choice(Choice) :- '$choice'(Choice).

prolog_cut_to(Choice) :- '$cut'(Choice).

% sig_atomic(:Goal): as once/1, and call_with_time_limit/2 does not interrupt it.
sig_atomic(Goal) :- setup_call_cleanup(Goal, true, true).

% notrace(:Goal): as once/1. The debugger still shows it.
notrace(Goal) :- once(Goal).
