:- use_module(library(record)).

:- record point(x:integer=0, y), circle(radius=1).

:- begin_tests(record).

test(default, P-C =@= point(0, _)-circle(1)) :- default_point(P), default_circle(C).
test(make, P-Rest == point(2, 1)-[w(a)]) :- make_point([y(1), w(a), x(2)], P, Rest).
test(unknown_field, fail) :- make_point([w(a)], _).
test(read, all(N-V == [x-1, y-2])) :- point_data(N, point(1, 2), V).
test(replace, Y == 9) :- set_y_of_point(9, point(1, 2), P), point_y(P, Y).
test(assign, P == point(5, 6)) :- make_point([y(0)], P), set_x_of_point(5, P), \+ \+ nb_set_y_of_point(6, P).
test(type, error(type_error(integer, a))) :- make_point([x(a)], _).
test(recognise) :- is_point(point(1, a)), \+ is_point(point(a, a)), \+ is_point(_).
test(declared, Spec == circle(radius=1)) :- once(current_record(circle, _:Spec)).
test(as_a_goal, error(context_error(nodirective, _))) :- Goal = record(a(b)), call(Goal).

:- end_tests(record).
