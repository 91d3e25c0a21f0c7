:- begin_tests(varnumbers).

test(inverse, Copy =@= f(A, _, A, '$VAR'(a))) :- varnumbers(f('$VAR'(0), '$VAR'(2), '$VAR'(0), '$VAR'(a)), Copy).
test(start, Copy =@= f('$VAR'(0), _)) :- varnumbers(f('$VAR'(0), '$VAR'(2)), 1, Copy).
test(names, Copy-Names =@= f(Y, X)-['X'=X, 'Y'=Y]) :- varnumbers_names(f('$VAR'('Y'), '$VAR'('X')), Copy, Names).
test(greatest, Max == 3) :- max_var_number(f('$VAR'(3), '$VAR'(a), _), 0, Max).
test(cyclic, error(domain_error(acyclic_term, _))) :- X = f(X), varnumbers(X, _).

:- end_tests(varnumbers).
