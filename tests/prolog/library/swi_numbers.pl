:- begin_tests(swi_numbers).

test(parts, M-E == -0.6- -1) :- float_parts(-0.3, M, 2, E).
test(classes, Classes == [zero, subnormal, normal]) :- maplist(float_class, [0.0, 5.0e-324, 1.0], Classes).
test(bounds, L-H == 0.9999999999999999-1.0000000000000002) :- bounded_number(L, H, 1.0).
test(root, Root-Rest == -3- -3) :- nth_integer_root_and_remainder(3, -30, Root, Rest).
test(big_root, Root-Rest == 100000000000000000000-1) :- N is 10^40 + 1, nth_integer_root_and_remainder(2, N, Root, Rest).
test(no_root, error(evaluation_error(undefined))) :- nth_integer_root_and_remainder(2, -1, _, _).
test(functions, Heads =@= [sin(_)]) :-
    current_arithmetic_function(pi), \+ current_arithmetic_function(sin(_, _)),
    findall(Head, ( current_arithmetic_function(Head), functor(Head, sin, _) ), Heads).

:- end_tests(swi_numbers).
