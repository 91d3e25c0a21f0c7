% Assertions, and messages that are switched on by topic.
:- module(debug, [assertion/1, debug/1, debug/3, debugging/1, debugging/2, nodebug/1]).

:- meta_predicate assertion(0).
:- dynamic enabled/1, mentioned/1.

% assertion(:Goal): binds nothing. If Goal fails or throws, reports that and throws
% error(assertion_error(Reason, Goal), _), where Reason is `fail` or the exception.
assertion(Goal) :- ( \+ catch(Goal, Ball, broken(Ball, Goal)) -> broken(fail, Goal) ; true ).

broken(Reason, Goal) :-
    (   ( Reason = unwind(_) ; Reason == '$aborted' )
    ->  throw(Reason)
    ;   print_message(error, format('Assertion failed: ~q', [Goal])),
        throw(error(assertion_error(Reason, Goal), _))
    ).

% debug(+Topic), nodebug(+Topic): switch on and off the topics that unify with Topic.
debug(Topic) :-
    nodebug(Topic),
    assertz(enabled(Topic)).

nodebug(Topic) :-
    retractall(enabled(Topic)),
    ( ground(Topic), \+ mentioned(Topic) -> assertz(mentioned(Topic)) ; true ).

% debugging(?Topic): Topic is switched on.
debugging(Topic) :- ( ground(Topic) -> once(enabled(Topic)) ; enabled(Topic) ).

% debugging(?Topic, ?IsOn): for each topic that has been switched on or off.
debugging(Topic, IsOn) :-
    mentioned(Topic),
    ( enabled(Topic) -> IsOn = true ; IsOn = false ).

% debug(+Topic, +Format, +Args): prints a line on user_error if Topic is switched on.
debug(Topic, Format, Args) :-
    (   \+ enabled(Topic)
    ->  true
    ;   format(atom(Line), Format, Args),
        format(user_error, '% ~w~n', [Line])
    ).
