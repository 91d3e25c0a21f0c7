% A program's limits on its own goals. The primitives are in src/builtins/control/limits.rs.
%
% An alarm is set only while its goal runs. Exit and failure clear it here; an exception
% clears it as it unwinds.

:- module(system, [call_with_inference_limit/3, call_with_time_limit/2]).

:- meta_predicate call_with_inference_limit(0, +, -), call_with_time_limit(+, 0).

call_with_inference_limit(Goal, Limit, Result) :-
    '$alarm_depth'(Depth),
    catch('$within_inferences'(Goal, Limit, Depth, Outcome),
          inference_limit_exceeded,
          '$inference_alarm_rang'(Outcome)),
    Result = Outcome.

% Each solution has the whole limit. The numbers are of the calls made here under the alarm.
'$within_inferences'(Goal, Limit, Depth, Outcome) :-
    (   '$choice'(Before),
        '$inference_alarm'(Limit, 2),
        call(Goal),
        '$clear_alarm'(Depth),
        '$choice'(After),
        (   After == Before
        ->  !,
            Outcome = !
        ;   (   Outcome = true
            ;   '$inference_alarm'(Limit, 1),
                fail
            )
        )
    ;   '$clear_alarm'(Depth),
        fail
    ).

call_with_time_limit(Time, Goal) :-
    Seconds is Time,
    (   Seconds > 0 -> true ; throw(time_limit_exceeded) ),
    '$alarm_depth'(Depth),
    (   '$time_alarm'(Seconds),
        call(Goal),
        '$clear_alarm'(Depth)
    ->  true
    ;   '$clear_alarm'(Depth),
        fail
    ).
