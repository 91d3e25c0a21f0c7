% SICStus Prolog's stable sorts, which keep duplicates.
% An Order is a goal such as @=</2: call(Order, A, B) succeeds if A may precede B.
:- module(samsort, [keymerge/3, merge/3, merge/4, samkeysort/2, samsort/2, samsort/3]).

:- meta_predicate merge(2, +, +, -), samsort(2, +, -).

% samsort(+List, -Sorted), samsort(:Order, +List, -Sorted): the default is the standard order.
samsort(List, Sorted) :- msort(List, Sorted).
samsort(Order, List, Sorted) :- predsort(never_equal(Order), List, Sorted).

never_equal(Order, Result, A, B) :- ( may_precede(Order, A, B) -> Result = (<) ; Result = (>) ).

% Items that Order ranks neither way count as equal, so a strict order is stable too.
may_precede(Order, A, B) :- ( call(Order, A, B) -> true ; \+ call(Order, B, A) ).

% samkeysort(+Pairs, -Sorted): another name for keysort/2.
samkeysort(Pairs, Sorted) :- keysort(Pairs, Sorted).

% merge(+As, +Bs, -Merged), merge(:Order, +As, +Bs, -Merged): merges two sorted lists.
merge(As, Bs, Merged) :- merge(@=<, As, Bs, Merged).

merge(Order, As, Bs, Merged) :-
    (   As = [A|MoreAs],
        Bs = [B|MoreBs]
    ->  (   may_precede(Order, A, B)
        ->  Merged = [A|More], merge(Order, MoreAs, Bs, More)
        ;   Merged = [B|More], merge(Order, As, MoreBs, More)
        )
    ;   append(As, Bs, Merged)
    ).

% keymerge(+As, +Bs, -Merged): merges two lists of pairs that are sorted by key.
keymerge(As, Bs, Merged) :- merge(key_at_most, As, Bs, Merged).

key_at_most(A-_, B-_) :- A @=< B.
