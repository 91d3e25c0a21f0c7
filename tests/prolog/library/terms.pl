:- use_module(library(terms)).

:- begin_tests(terms).

add_integer(N, Before, After) :- integer(N), After is Before + N.

test(variant) :- variant(f(_, _), f(_, _)), \+ variant(f(X, X), f(_, _)).
test(subsumes, X == a) :- subsumes(f(X), f(a)), \+ subsumes_chk(f(a), f(_)).
test(same_functor, T-N =@= f(_)-1) :- same_functor(T, f(a), N).
test(mapargs, T == f(2, 3)) :- mapargs(succ, f(1, 2), T).
test(mapsubterms, T == f(b, X, [b])) :- mapsubterms([a, b]>>true, f(a, X, [a]), T).
test(foldsubterms, S == 3) :- foldsubterms(add_integer, f(1, g(a, 2)), 0, S).
test(subsumer, G =@= f(X, b, X)) :- term_subsumer(f(a, b, a), f(c, b, c), G).
test(map_variables, T == f(v, g(v, a))) :- mapsubterms_var([X, v]>>var(X), f(_, g(_, a)), T).
test(map_and_fold, T-Sum == f(2, g(3))-3) :-
    foldsubterms([X, Y, S0, S]>>( integer(X), Y is X + 1, S is S0 + X ), f(1, g(2)), T, 0, Sum).

:- end_tests(terms).
