:- begin_tests(prolog_code).

test(split, Goals == [a, b, c]) :- comma_list(((a, b), c), Goals).
test(join, Goal == (a ; b)) :- semicolon_list(Goal, [a, b]).
test(combine, C-D == (a, b, c)-a) :- mkconj((a, b), c, C0), mkconj(true, C0, C), mkdisj(a, fail, D).
test(indicators, Head-PI =@= (m:a(_, _, _))-(m:f/1)) :- pi_head(m:a//1, Head), pi_head(PI, m:f(x)).
test(bad_indicator, error(type_error(predicate_indicator, foo))) :- pi_head(foo, _).
test(goals, G-E =@= (m:f(_))-f(x, a)) :- most_general_goal(m:f(x), G), extend_goal(f(x), [a], E).
test(calls, all(G =@= [(a, maplist(d, _)), a, maplist(d, _), d(_)])) :- body_term_calls((a, maplist(d, _)), G).

:- end_tests(prolog_code).
