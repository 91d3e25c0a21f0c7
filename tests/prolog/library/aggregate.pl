:- use_module(library(aggregate)).

:- begin_tests(aggregate).

age(ann, 30, f).
age(bob, 20, m).
age(cy, 30, m).

test(count, N == 3) :- aggregate_all(count, age(_, _, _), N).
test(count_twice, A-B == 3-0) :-
    aggregate_all(count, age(_, _, _), A),
    aggregate_all(count, fail, B).
test(sum, S == 80) :- aggregate_all(sum(A), age(_, A, _), S).
test(extremes, Max-Min == 31-20) :-
    aggregate_all(max(A + 1), age(_, A, _), Max),
    aggregate_all(min(A), age(_, A, _), Min).
test(max_of_nothing, fail) :- aggregate_all(max(_), fail, _).
test(first_witness, M == max(30, ann)) :- aggregate_all(max(A, P), age(P, A, _), M).
test(collections, B-S == [30, 20, 30]-[20, 30]) :-
    aggregate_all(bag(A), age(_, A, _), B),
    aggregate_all(set(A), age(_, A, _), S).
test(compound, R == r(3, min(20, bob))) :- aggregate_all(r(count, min(A, P)), age(P, A, _), R).
test(compound_of_nothing, R == r(0, 0)) :- aggregate_all(r(count, sum(_)), fail, R).
test(discriminator, N == 2) :- aggregate_all(count, A, age(_, A, _), N).
test(groups, all(G-S == [f-30, m-50])) :- aggregate(sum(A), P^age(P, A, G), S).
test(groups_with_key, all(G-N == [f-1, m-2])) :- aggregate(count, P, A^age(P, A, G), N).
test(bad_spec, error(domain_error(aggregate_template, foo))) :- aggregate_all(foo, true, _).
test(foreach_keeps_bindings, Y == 1) :- foreach(member(X, [1, 1]), X = Y).
test(foreach_does_not_copy_data) :- numlist(1, 3, L), foreach(member(X, [1, 2]), ( X > 0, Same = L )), same_term(Same, L).
test(foreach_shares, fail) :- foreach(member(X, [1, 2]), X = _).
test(witness_of_an_expression, R == r(max(60, ann), min(40, bob))) :-
    aggregate(r(max(A * 2, P), min(A * 2, P)), G^age(P, A, G), R).
test(only_answer_is_evaluated, M == max(3, a)) :- aggregate_all(max(1 + 2, a), true, M).

:- end_tests(aggregate).
