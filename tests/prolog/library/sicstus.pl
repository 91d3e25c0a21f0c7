:- use_module(library(timeout)).

:- begin_tests(sicstus_built_ins).

test(terminal, Rest == [b]) :- 'C'([a, b], a, Rest).
test(if_keeps_answers, all(X == [1, 2])) :- if(member(X, [1, 2]), true, X = none).
test(if_else, X == none) :- if(fail, true, X = none).
test(exception, X == 1) :- on_exception(ball(X), raise_exception(ball(1)), true).
test(simple, all(X == [a, 1])) :- member(X, [a, f(a), 1]), simple(X).
test(display, Text == '+(1,2)') :- with_output_to(atom(Text), display(1 + 2)).
test(read_line, Lines == [[0'a], end_of_file]) :-
    open_string('a\n', In),
    read_line(In, First), read_line(In, Second), close(In),
    Lines = [First, Second].
test(use_module, Item == b) :- use_module(_, library(lists), [last/2]), last([a, b], Item).
test(blackboard, Old-New == 1-2) :-
    \+ \+ bb_put(key, 1),
    \+ bb_get(elsewhere:key, _),
    bb_update(key, Old, 2),
    bb_delete(key, New),
    \+ bb_get(key, _).
test(mutable, all(X == [2, 1])) :-
    create_mutable(1, Mutable),
    ( update_mutable(2, Mutable) ; true ),
    get_mutable(X, Mutable).
test(not_mutable, error(type_error(mutable, a))) :- get_mutable(_, a).
test(cumlist, Sums == [1, 3, 6]) :- cumlist(plus, [1, 2, 3], 0, Sums).
test(in_time, Result == success) :- time_out(true, 600000, Result).
test(out_of_time, Result == time_out) :- time_out(( repeat, fail ), 1, Result).

:- end_tests(sicstus_built_ins).
