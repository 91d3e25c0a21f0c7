:- begin_tests(intercept).

test(argument, Y == x) :- intercept(send_signal(x), X, =(X), Y).
test(all, all(L == [[1, 2], [1, 3]])) :-
    intercept_all(I, ( send_signal(e(1)), member(Z, [2, 3]), send_signal(e(Z)) ), e(I), L).
test(across_backtracking, L == [1, 2]) :- nb_intercept_all(I, forall(between(1, 2, N), send_signal(e(N))), e(I), L).
test(unheard, error(unintercepted_signal(x))) :- send_silent_signal(x), intercept(send_signal(x), y, true).

:- end_tests(intercept).
