% Goals that run when the program halts. The engine calls '$run_at_halt'/0 if this library is loaded.
:- module(at_halt, ['$run_at_halt'/0, at_halt/1, cancel_halt/1]).

:- meta_predicate at_halt(0).
:- dynamic hook/1.

% at_halt(:Goal): the goals of directives run last, in order, and the others newest first.
at_halt(Goal) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    ( source_location(_, _) -> assertz(hook(Goal)) ; asserta(hook(Goal)) ).

% cancel_halt(+Reason): in a hook, makes halt/0,1 fail.
cancel_halt(Reason) :- throw(cancel_halt(Reason)).

% Fails if a hook cancels. A hook is removed before it runs, since it may itself call halt/1.
'$run_at_halt' :- \+ ( retract(hook(Goal)), \+ catch(ignore(Goal), Ball, go_on(Ball)) ).

go_on(cancel_halt(Reason)) :- !,
    print_message(informational, format('halt was cancelled: ~p', [Reason])),
    fail.
go_on(Ball) :- print_message(warning, unhandled_exception(Ball)).
