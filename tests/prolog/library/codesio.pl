:- use_module(library(codesio)).

:- begin_tests(codesio).

test(format, C == [0'a, 0'1|T]) :- format_to_codes('a~w', [1], C, T).
test(write, C == [0'a]) :- write_to_codes(a, C).
test(round_trip, T == f('A')) :-
    write_term_to_codes(f('A'), C, [quoted(true)]),
    append(C, [0'.], S),
    read_from_codes(S, T).
test(stream, [cleanup(close(In)), Term == f(1)]) :- open_codes_stream(`f(1).`, In), read(In, Term).

:- end_tests(codesio).
