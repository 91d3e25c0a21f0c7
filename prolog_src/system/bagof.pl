% All solutions, grouped by the free variables of the goal (ISO 8.10).

:- module(system, [(^)/2, bagof/3, setof/3]).

:- meta_predicate ^(?, 0), bagof(?, ^, -), setof(?, ^, -).

% ISO has no such predicate, so in its mode a call follows the flag `unknown`.
_^Goal :-
    (   current_prolog_flag(iso, true)
    ->  current_prolog_flag(unknown, error),
        throw(error(existence_error(procedure, (^)/2), (^)/2))
    ;   call(Goal)
    ).

bagof(Template, Goal, Bag) :-
    '$need_partial_list'(Bag, bagof/3),
    '$bag'(Template, Goal, Bag).

setof(Template, Goal, Set) :-
    '$need_partial_list'(Set, setof/3),
    '$bag'(Template, Goal, Bag),
    sort(Bag, Set).

'$need_partial_list'(List, Caller) :-
    '$skip_list'(_, List, Tail),
    (   ( var(Tail) ; Tail == [] )
    ->  true
    ;   throw(error(type_error(list, List), context(system:Caller, _)))
    ).

'$bag'(Template, Qualified, Bag) :-
    '$quantified'(Qualified, user, _, 1, Goal, Template, Bound),
    % The variables of Bound come first in those of Bound-Goal; the rest are free.
    term_variables(Bound, BoundVariables),
    term_variables(BoundVariables-Goal, Variables),
    '$after_prefix'(BoundVariables, Variables, Free),
    (   Free == []
    ->  findall(Template, Goal, Solutions),
        Solutions = [_|_],
        Bag = Solutions
    ;   Witness =.. [v|Free],
        findall(Witness-Template, Goal, Pairs),
        '$group_variants'(Pairs, [Group|Groups]),
        '$each_group'(Groups, Group, Witness-Bag)
    ).

% '$quantified'(+Term, +Module, ?Above, +Depth, -Goal, +Bound0, -Bound): takes each Variables^
% off Term. A cyclic chain comes back to Above, the term at the last power of two (Brent's test).
'$quantified'(Term, Outer, Above, Depth, Goal, Bound0, Bound) :-
    strip_module(Outer:Term, Module, Plain),
    (   nonvar(Plain),
        Plain = Variables^Inner
    ->  ( same_term(Plain, Above) -> throw(error(type_error(acyclic_term, Plain), _)) ; true ),
        ( Depth /\ (Depth - 1) =:= 0 -> Milestone = Plain ; Milestone = Above ),
        Deeper is Depth + 1,
        '$quantified'(Inner, Module, Milestone, Deeper, Goal, Variables-Bound0, Bound)
    ;   Goal = Module:Plain,
        Bound = Bound0
    ).

'$after_prefix'([], Rest, Rest).
'$after_prefix'([_|Prefix], [_|List], Rest) :- '$after_prefix'(Prefix, List, Rest).

'$each_group'([], Group, Group).
'$each_group'([Next|Groups], Group, Wanted) :-
    ( Wanted = Group ; '$each_group'(Groups, Next, Wanted) ).
