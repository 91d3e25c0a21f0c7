:- begin_tests(lazy_lists).

count_to_three(N0, N, N0) :- N0 < 3, N is N0 + 1.

test(items, L == [0, 1, 2]) :- lazy_list(count_to_three, 0, L), lazy_list_materialize(L).
test(read_once, [cleanup(close(In)), First-N == "a"-2]) :-
    open_string("a\nb", In), lazy_list(lazy_read_lines(In, [chunk(1)]), Lines),
    \+ Lines = [], Lines = [First|_], lazy_list_length(Lines, N).

:- end_tests(lazy_lists).
