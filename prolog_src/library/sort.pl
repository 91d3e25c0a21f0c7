% Sorting by an order that the caller gives.
:- module(sort, [predsort/3]).

:- meta_predicate predsort(3, +, -).

% predsort(:Compare, +List, -Sorted): call(Compare, Order, A, B) gives <, = or >.
% Of items that compare equal only the first stays. Fails if Compare does.
predsort(Compare, List, Sorted) :-
    ( is_list(List) -> true ; must_be(list, List) ),
    singletons(List, Runs),
    merge_until_one(Runs, Compare, Run),
    !,
    Sorted = Run.

singletons([], []).
singletons([Item|Items], [[Item]|Runs]) :- singletons(Items, Runs).

merge_until_one([], _, []).
merge_until_one([Run|Runs], Compare, Sorted) :-
    (   Runs == []
    ->  Sorted = Run
    ;   merge_neighbours([Run|Runs], Compare, Longer),
        merge_until_one(Longer, Compare, Sorted)
    ).

merge_neighbours(Runs, Compare, Longer) :-
    (   Runs = [As, Bs|Rest]
    ->  Longer = [Run|More],
        merge_runs(As, Bs, Compare, Run),
        merge_neighbours(Rest, Compare, More)
    ;   Longer = Runs
    ).

merge_runs(As, Bs, Compare, Run) :-
    (   As = [A|MoreAs],
        Bs = [B|MoreBs]
    ->  call(Compare, Order, A, B),
        (   Order == (<) -> Run = [A|More], merge_runs(MoreAs, Bs, Compare, More)
        ;   Order == (>) -> Run = [B|More], merge_runs(As, MoreBs, Compare, More)
        ;   Order == (=), merge_runs(As, MoreBs, Compare, Run)
        )
    ;   As == []
    ->  Run = Bs
    ;   Run = As
    ).
