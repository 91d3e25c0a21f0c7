% SICStus Prolog's time limit.
:- module(timeout, [time_out/3]).

:- meta_predicate time_out(0, +, -).

% time_out(:Goal, +Milliseconds, -Result): calls Goal once. Result is success or time_out.
time_out(Goal, Milliseconds, Result) :-
    must_be(positive_integer, Milliseconds),
    Seconds is Milliseconds / 1000.0,
    get_time(Start),
    catch(( call_with_time_limit(Seconds, Goal), Outcome = success ),
          time_limit_exceeded,
          expired(Start, Seconds, Outcome)),
    Result = Outcome.

% An exception that comes early belongs to an enclosing limit.
expired(Start, Seconds, time_out) :-
    get_time(Now),
    ( Now - Start >= Seconds - 0.001 -> true ; throw(time_limit_exceeded) ).
