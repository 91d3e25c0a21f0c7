:- begin_tests(thread).

test(maplist, all(L == [[a, c]])) :- concurrent_maplist(member, L, [[a, b], [c, d]]).
test(goals, all(X-Y == [1-2])) :- concurrent(2, [X = 1, member(Y, [2, 3])], []).
test(forall, fail) :- concurrent_forall(member(X, [1, 0]), X > 0).
test(first, X == 1) :- first_solution(X, [fail, member(X, [1, 2])], [on_fail(continue)]).

:- end_tests(thread).
