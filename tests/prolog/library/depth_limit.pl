:- begin_tests(depth_limit).

nat(0).
nat(s(N)) :- nat(N).

endless :- endless.

first(X) :- member(X, [1, 2]), !.

test(deepening, all(R == [1, 2, 3, depth_limit_exceeded])) :- call_with_depth_limit(nat(_), 3, R).
test(failure, fail) :- call_with_depth_limit(nat(a), 2, _).
test(goes_on_after_the_limit, R == 21) :- call_with_depth_limit(( endless ; nat(0) ), 20, R).
test(cut, all(X == [1])) :- call_with_depth_limit(first(X), 9, _).
test(inside_findall, L == []) :- call_with_depth_limit(findall(x, endless, L), 30, _).
test(bad_limit, error(type_error(integer, a))) :- call_with_depth_limit(true, a, _).
test(nested, Inner == depth_limit_exceeded) :- call_with_depth_limit(call_with_depth_limit(endless, 3, Inner), 2, _).

:- end_tests(depth_limit).
