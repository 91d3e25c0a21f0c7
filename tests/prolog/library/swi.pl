:- begin_tests(swi_built_ins).

test(abort, Ball == '$aborted') :- catch(abort, Ball, true).
test(ansi_format, Text == a) :- with_output_to(atom(Text), ansi_format([bold], '~w', [a])).
test(joining, Atom == 'a1b-c') :-
    atomic_concat(a, 1, First),
    concat_atom([First, b], Second),
    concat_atom([Second, c], -, Atom).
test(string_to_list, Codes == [0'a]) :- string_to_list("a", Codes).
test(flags, X == 3) :- set_flag(swi_test, 3), get_flag(swi_test, X).
test(nonground, Found == X) :- \+ nonground(a, _), nonground(f(a, X, _), Found).
test(succ_or_zero, Xs == [0, 0, 4]) :- maplist(succ_or_zero, [0, 1, 5], Xs).
test(var_number, N == 2) :- var_number('$VAR'(2), N).
test(with_mutex, all(X == [1])) :- with_mutex(lock, member(X, [1, 2])).
test(memory_advice) :- garbage_collect_atoms, trim_stacks, set_prolog_stack(global, min_free(8)).
test(chars, Term == f(1)) :-
    write_to_chars(f(1), Codes),
    with_output_to_chars(write(f(1)), Codes),
    read_from_chars(Codes, Term).
test(phrase_from_file, [cleanup(delete_file(File)), N == 42]) :-
    tmp_file_stream(text, File, Out), write(Out, 42), close(Out),
    once(phrase_from_file(integer(N), File)).

:- end_tests(swi_built_ins).
