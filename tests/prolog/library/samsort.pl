:- use_module(library(samsort)).

:- begin_tests(samsort).

key_at_most(A-_, B-_) :- A =< B.
key_below(A-_, B-_) :- A < B.

test(keeps_duplicates, L == [a, a, b]) :- samsort([a, b, a], L).
test(stable, [forall(member(Order, [key_at_most, key_below])), true(L == [1-b, 2-c, 2-a])]) :-
    samsort(Order, [2-c, 1-b, 2-a], L).
test(merge, L == [1, 2, 2, 3]) :- merge([2, 3], [1, 2], L).
test(keymerge, L == [1-z, 1-a, 2-b]) :- keymerge([1-z, 2-b], [1-a], L).

:- end_tests(samsort).
