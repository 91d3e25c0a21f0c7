:- begin_tests(operators).

test(restored, During-After == [200]-[]) :-
    push_operators(user:[op(200, xfy, onto)]),
    findall(P, current_op(P, xfy, user:onto), During),
    pop_operators,
    findall(P, current_op(P, xfy, user:onto), After).

:- end_tests(operators).
