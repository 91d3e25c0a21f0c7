:- begin_tests(csv).

parsed(Text, Options, Rows) :- string_codes(Text, Codes), phrase(csv(Rows, Options), Codes).

test(read, Rows == [row(a, 1, 2.5), row('b,"c\n', 3, ' x ')]) :-
    parsed("a,1,2.5\r\n\"b,\"\"c\n\",\"3\", x \n", [], Rows).
test(options, Rows == [f(a, '1')]) :-
    parsed("#\n\n A ;1", [separator(0';), convert(false), functor(f), strip(true), case(down), skip_header(#)], Rows).
test(ragged, error(domain_error(row_arity(2), 1))) :- parsed("a,b\nc", [], _).
test(ragged_allowed, Rows == [row(a, b), row(c)]) :- parsed("a,b\nc", [match_arity(false)], Rows).
test(open_quote, fail) :- parsed("\"a,b", [], _).
test(write, S == "a,1,\"b,c\",\"d\"\"e\"\r\n") :- phrase(csv([r(a, 1, 'b,c', 'd"e')]), Codes), string_codes(S, Codes).
test(file, [cleanup(delete_file(File)), Rows-Numbered == Given-[1-row(a, 'b\nc'), 2-row(1, 2)]]) :-
    Given = [row(a, 'b\nc'), row(1, 2)],
    tmp_file(csv, File), csv_write_file(File, Given), csv_read_file(File, Rows),
    findall(N-Row, csv_read_file_row(File, Row, [line(N)]), Numbered).

:- end_tests(csv).
