:- use_module(library(yall)).

:- begin_tests(yall).

test(parameters, L == [2, 4]) :- maplist([X, Y]>>(Y is 2 * X), [1, 2], L).
test(extra_arguments, Y == 2) :- call([X]>>succ(X), 1, Y).
test(copies, true(var(Y))) :- Lambda = ([X]>>(Y = X)), call(Lambda, 1).
test(shares, Y == 1) :- call({Y}/[X]>>(Y = X), 1).
test(no_parameters, X == 1) :- call({X}/(=(X)), 1).
test(mismatch, fail) :- call([a]>>true, b).
test(too_few, error(domain_error(lambda_parameters, _))) :-
    Lambda = ([_, _]>>true),
    call(Lambda, 1).
test(bad_shared, error(type_error(lambda_free, a))) :- Lambda = (a/[_]>>true), call(Lambda, 1).
test(is_lambda) :- is_lambda([X]>>p(X)), \+ is_lambda(a>>p).

:- end_tests(yall).
