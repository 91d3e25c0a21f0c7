% Delimited continuations. shift/1 and the frames are in src/machine/control/continuations.rs.

:- module(system, [call_continuation/1, reset/3]).

:- meta_predicate reset(0, ?, -).

% reset(:Goal, ?Ball, -Continuation): Continuation is 0 if Goal ends without a shift to this reset.
reset(Goal, Ball, Continuation) :- '$delimit'(Goal, Ball-Continuation).

% shift/1 knows this frame by the predicate's name, and finds Prompt in its only slot.
'$delimit'(Goal, Prompt) :- call(Goal), '$undelimit'(Prompt).

'$undelimit'(_-0).

% call_continuation(+Parts): the innermost comes first. The last is a last call, so that a handler
% which resumes for ever runs in constant space.
call_continuation([]).
call_continuation([Part|Parts]) :-
    (   Parts == []
    ->  '$restore_frames'(Part)
    ;   '$restore_frames'(Part),
        call_continuation(Parts)
    ).
