:- use_module(library(solution_sequences)).

:- begin_tests(solution_sequences).

test(limit, all(X == [1, 2])) :- limit(2, between(1, inf, X)).
test(limit_zero, fail) :- limit(0, true).
test(offset, all(X == [c])) :- offset(2, member(X, [a, b, c])).
test(call_nth, all(X-N == [a-1, b-2])) :- call_nth(member(X, [a, b]), N).
test(call_nth_given, X == b) :- call_nth(member(X, [a, b, c]), 2).
test(distinct, all(X == [b, a, 1, 1.0])) :- distinct(X, member(X, [b, a, b, 1, 1.0, a])).
test(distinct_variants, all(X =@= [f(_, _), f(A, A)])) :-
    distinct(X, member(X, [f(_, _), f(_, _), f(B, B)])).
test(distinct_many, N == 500) :-
    aggregate_all(count, distinct(X, ( between(1, 2000, I), X is I mod 500 )), N).
test(order_by, all(X-Y == [2-a, 1-a, 1-b])) :-
    order_by([desc(X), asc(Y)], member(X-Y, [1-b, 2-a, 1-a])).
test(group_by, all(K-L == [a-[1, 3], b-[2]])) :-
    group_by(K, V, member(K-V-_, [a-1-x, b-2-y, a-3-z]), L).
test(reduced, all(X == [a, b])) :- reduced(member(X, [a, b, a])).

:- end_tests(solution_sequences).
