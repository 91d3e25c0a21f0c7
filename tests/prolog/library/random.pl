:- use_module(library(random)).

:- begin_tests(random).

draws(Goal, Seen) :- findall(X, ( between(1, 400, _), call(Goal, X) ), Xs), sort(Xs, Seen).

test(between_includes_both_ends, Seen == [1, 2, 3]) :- draws(random_between(1, 3), Seen).
test(range_excludes_high, Seen == [1, 2]) :- draws(random(1, 3), Seen).
test(float_range, true((float(X), X >= 2, X < 3))) :- random(2.0, 3, X).
test(empty_range, fail) :- random_between(2, 1, _).
test(member, Seen == [a, b]) :- draws([X]>>random_member(X, [a, b]), Seen).
test(member_of_nothing, fail) :- random_member(_, []).
test(select_inserts, Seen == [[a, x], [x, a]]) :- draws([L]>>random_select(x, L, [a]), Seen).
test(permutation, N == 6) :- draws(random_permutation([a, b, c]), Seen), length(Seen, N).
test(randset, Seen == [[1, 2], [1, 3], [2, 3]]) :- draws(randset(2, 3), Seen).
test(randseq, Seen == [[1, 2], [2, 1]]) :- draws(randseq(2, 2), Seen).
test(certainties) :- maybe(1.0), \+ maybe(0.0), maybe(3, 3), \+ maybe(0, 3).
test(replays, A == B) :- getrand(State), randseq(9, 99, A), setrand(State), randseq(9, 99, B).

:- end_tests(random).
