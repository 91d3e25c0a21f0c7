:- use_module(library(readutil)).

:- begin_tests(readutil).

file_with(Text, File) :-
    tmp_file(readutil, File),
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).
reading(Text, Read) :-
    setup_call_cleanup(file_with(Text, File), call(Read, File), delete_file(File)).
codes(Codes, Options, File) :- read_file_to_codes(File, Codes, Options).
terms(Terms, File) :- read_file_to_terms(File, Terms, []).
text(String, File) :- read_file_to_string(File, String, []).
line(Codes, Tail, File) :-
    setup_call_cleanup(open(File, read, In), read_line_to_codes(In, Codes, Tail), close(In)).

test(codes, C == [0'a, 0'b|T]) :- reading(ab, codes(C, [tail(T)])).
test(terms, T =@= [a, f(X, X)]) :- reading('a. f(X, X).', terms(T)).
test(string, S == "a\nb") :- reading('a\nb', text(S)).
test(line, C == [0'a, 0'\n|T]) :- reading('a\nb', line(C, T)).
test(last_line, C-T == [0'a]-[]) :- reading(a, line(C, T)).
test(missing, error(existence_error(source_sink, _))) :- read_file_to_codes('no such file', _, []).

:- end_tests(readutil).
