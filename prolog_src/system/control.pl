% Control that needs the emulator between its steps. The primitives are in src/builtins/control/constructs.rs.

:- module(system,
          [ '$call'/3, '$cleanup'/1, '$memberchk'/2, '$wake'/2, (\+)/1, apply/2, call_cleanup/2,
            catch/3, catch_with_backtrace/3, findall/3, findall/4, forall/2, ignore/1, not/1, once/1,
            setup_call_cleanup/3
          ]).

:- meta_predicate
    \+(0), apply(:, +), call_cleanup(0, 0), catch(0, ?, 0), catch_with_backtrace(0, ?, 0),
    findall(?, 0, -), findall(?, 0, -, ?), forall(0, 0), ignore(0), not(0), once(0),
    setup_call_cleanup(0, 0, 0).

% '$call'(+Body, +Module, +Height): runs a well-formed body that was not compiled.
% A cut in it cuts the choice stack to Height. Module is Own@Caller in a transparent predicate.
'$call'((First, Second), Module, Height) :- !,
    '$call'(First, Module, Height),
    '$call'(Second, Module, Height).
'$call'((Left ; Right), Module, Height) :- !,
    '$either'(Left, Right, Module, Height).
'$call'((If -> Then), Module, Height) :- !,
    ( '$opaque'(If, Module) -> '$call'(Then, Module, Height) ).
'$call'((If *-> Then), Module, Height) :- !,
    '$opaque'(If, Module),
    '$call'(Then, Module, Height).
'$call'(!, _, Height) :- !,
    '$cut'(Height).
'$call'(\+ Goal, Module, _) :- compound(Module), nonvar(Goal), !,
    \+ '$opaque'(Goal, Module).
'$call'(Inner:Goal, _, Height) :- atom(Inner), nonvar(Goal), !,
    '$call'(Goal, Inner, Height).
'$call'(Goal, Module, _) :-
    '$call_in'(Goal, Module).

'$either'((If -> Then), Else, Module, Height) :- !,
    ( '$opaque'(If, Module) -> '$call'(Then, Module, Height) ; '$call'(Else, Module, Height) ).
'$either'((If *-> Then), Else, Module, Height) :- !,
    ( '$opaque'(If, Module) *-> '$call'(Then, Module, Height) ; '$call'(Else, Module, Height) ).
'$either'(Left, Right, Module, Height) :-
    ( '$call'(Left, Module, Height) ; '$call'(Right, Module, Height) ).

'$opaque'(Goal, Module) :-
    '$choice'(Height),
    '$call'(Goal, Module, Height).

\+ Goal :- ( call(Goal) -> fail ; true ).

not(Goal) :- \+ Goal.

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

apply(Goal, Arguments) :-
    Call =.. [call, Goal|Arguments],
    call(Call).

% The compiler turns '$catch'/3 into instructions, whatever the settings.
catch(Goal, Catcher, Recovery) :- '$catch'(Goal, Catcher, Recovery).

% catch_with_backtrace(:Goal, ?Catcher, :Recovery): as catch/3, and print_message/2 and
% exception_backtrace/2 can then say where the ball was thrown.
catch_with_backtrace(Goal, Catcher, Recovery) :-
    strip_module(Goal, Module, Plain),
    % The goal itself would keep its arguments from the collector.
    (   compound(Plain)
    ->  compound_name_arity(Plain, Name, Arity),
        functor(Skeleton, Name, Arity)
    ;   Skeleton = Plain
    ),
    '$catch'(Goal, '$tracing'(Catcher, Module:Skeleton), Recovery).

setup_call_cleanup(Setup, Goal, Cleanup) :-
    '$hold_alarms',
    ( call(Setup) -> true ; '$release_alarms', fail ),
    strip_module(Cleanup, _, Handler),
    (   var(Handler) -> throw(error(instantiation_error, context(system:setup_call_cleanup/3, _)))
    ;   callable(Handler) -> true
    ;   throw(error(type_error(callable, Handler), context(system:setup_call_cleanup/3, _)))
    ),
    '$push_cleanup'(Cleanup),
    '$release_alarms',
    call(Goal),
    '$exit_cleanup'(Cleanup).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

% The machine holds the alarms when it disarms a handler.
'$cleanup'(Handler) :- ( call(Handler) -> true ; true ), '$release_alarms'.

findall(Template, Goal, Solutions) :- '$findall'(Template, Goal, Solutions, []).

findall(Template, Goal, Solutions, Tail) :- '$findall'(Template, Goal, Solutions, Tail).

'$findall'(Template, Goal, Solutions, Tail) :-
    '$open_bag'(Solutions),
    (   call(Goal),
        '$add_to_bag'(Template)
    ;   '$close_bag'(Solutions, Tail)
    ).

% '$wake'(+Attributes, +Value): a variable with these attributes has been bound to Value.
'$wake'([], _).
'$wake'(att(Module, Attribute, More), Value) :-
    Module:attr_unify_hook(Attribute, Value),
    '$wake'(More, Value).

% memberchk/2, where a unification wakes goals. A cyclic list comes back to Milestone,
% which moves up at each power of two (Brent's test).
'$memberchk'(List, Item) :- '$memberchk'(List, Item, List, 1).

'$memberchk'([Head|Tail], Item, Milestone, Count) :-
    (   Head = Item
    ->  true
    ;   nonvar(Tail),
        ( Tail \= [_|_] -> Tail \== [] ; same_term(Tail, Milestone) )
    ->  throw(error(type_error(list, Tail), context(system:memberchk/2, _)))
    ;   Next is Count + 1,
        (   Next /\ Count =:= 0
        ->  '$memberchk'(Tail, Item, Tail, Next)
        ;   '$memberchk'(Tail, Item, Milestone, Next)
        )
    ).
