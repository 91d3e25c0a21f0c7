% Operators that hold for a while.
:- module(operators,
          [pop_operators/0, pop_operators/1, push_op/3, push_operators/1, push_operators/2]).

:- meta_predicate push_op(+, +, :), push_operators(:), push_operators(:, -).

% saved(Undo): newest first.
:- dynamic saved/1.

% push_operators(:Operators), pop_operators: declare a list of op/3 terms, and take them back.
push_operators(Operators) :-
    push_operators(Operators, Undo),
    asserta(saved(Undo)).

pop_operators :- retract(saved(Undo)), !, pop_operators(Undo).

% push_op(+Priority, +Type, :Name): as op/3, until the next pop_operators/0.
push_op(Priority, Type, Module:Name) :-
    push_operators(Module:[op(Priority, Type, Name)], Undo),
    ( retract(saved(Earlier)) -> append(Undo, Earlier, Both) ; Both = Undo ),
    asserta(saved(Both)).

% push_operators(:Operators, -Undo), pop_operators(+Undo)
push_operators(Module:Operators, Undo) :-
    must_be(list, Operators),
    foldl(declare(Module), Operators, [], Undo).

pop_operators(Undo) :- maplist(call, Undo).

declare(Module, op(Priority, Type, Names), Undo0, Undo) :-
    ( is_list(Names) -> Listed = Names ; Listed = [Names] ),
    findall(Module:Former, ( member(Name, Listed), former(Module, Type, Name, Former) ), Undo, Undo0),
    Module:op(Priority, Type, Names).

former(Module, Type, Name, op(Priority, Old, Name)) :-
    (   member(Class, [[fx, fy], [xfx, xfy, yfx], [xf, yf]]), memberchk(Type, Class),
        member(Old, Class), Module:current_op(Priority, Old, Name)
    ->  true
    ;   Priority = 0, Old = Type
    ).
