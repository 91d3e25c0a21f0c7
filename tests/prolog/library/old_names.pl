:- begin_tests(old_names).

test(arithmetic, Xs == [8, 1, 2.0, 2]) :- pow(2, 3, A), abs(-1, B), sqrt(4, C), round(1.5, D), Xs = [A, B, C, D].
test(text, S-A-Part == "a"-ab-"ell") :- sformat(S, '~w', [a]), concat(a, b, A), substring("hello", 2, 3, Part).
test(lists, L-M == [a]-[1, 1, 2, 3]) :- checklist(atom, [a]), sublist(atom, [a, 1], L), merge([1, 3], [1, 2], M).
test(characters, Cs == [0'a, 0'1, 0'A, 15]) :-
    is_alpha(0'a), \+ is_digit(0'a),
    to_lower(0'A, A), to_upper(0'1, B), upper_lower(C, 0'a), is_digit(0'f, 16, D), Cs = [A, B, C, D].
test(readln, Words == ['Hello', ',', w_x, 12, 3.5, '.']) :-
    current_input(Old),
    setup_call_cleanup(( open_string("Hello, w_x 12 3.5.\nmore", In), set_input(In) ),
                       readln(Words),
                       ( set_input(Old), close(In) )).

:- end_tests(old_names).
