:- use_module(library(tables)).

:- table double/2.

double(X, Y) :- Y is 2 * X.

tabled_after(Goal, Left) :-
    double(1, _),
    double(2, _),
    call(Goal),
    findall(X, ( member(X, [1, 2]), current_table(double(X, _), _) ), Left).

:- begin_tests(tables).

test(by_call, Left == [2]) :- tabled_after(abolish_table_call(double(1, _)), Left).
test(by_indicator, Left == []) :- tabled_after(abolish_table_pred(double/2), Left).
test(by_head, Left == []) :- tabled_after(abolish_table_pred(double(_, _)), Left).
test(tfindall, L == [6]) :- tfindall(Y, double(3, Y), L).

:- end_tests(tables).
