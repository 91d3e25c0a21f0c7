% SICStus Prolog's access to the clock and the environment.
% The module cannot share the library's name, which is that of the built-ins' module.
:- module(sicstus_system, [environ/2, now/1]).

% now(-Seconds): whole seconds since the start of 1970, UTC.
now(Seconds) :-
    get_time(Time),
    Seconds is floor(Time).

% environ(+Name, ?Value): the environment variable Name is set to the atom Value.
environ(Name, Value) :- getenv(Name, Value).
