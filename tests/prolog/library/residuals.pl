:- begin_tests(residuals).

test(plain, C-Gs =@= f(_)-[]) :- copy_term(f(_), C, Gs).
test(undescribed, Gs == [put_attr(C, colour, red)]) :-
    put_attr(X, colour, red),
    copy_term(X, C, Gs),
    \+ attvar(C).
test(reaches_through_attributes, N == 2) :-
    freeze(X, Y = 1),
    freeze(Y, true),
    copy_term(X, _, Gs),
    length(Gs, N).

:- end_tests(residuals).
