:- begin_tests(pprint).

printed(Term, Width, String) :-
    with_output_to(string(String), ( current_output(Out), print_term(Term, [output(Out), right_margin(Width)]) )).

test(fits, S == "f('A',[1,2],_)") :- printed(f('A', [1, 2], _), 72, S).
test(broken, S == "foo([ 100,\n      200\n    ],\n    x)") :- printed(foo([100, 200], x), 12, S).

:- end_tests(pprint).
