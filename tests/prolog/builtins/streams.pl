% Streams in the swi dialect: Edinburgh's predicates, memory streams, lines and encodings.

:- begin_tests(streams).

test(reading, [forall(reads(Text, S, Goal))]) :-
    setup_call_cleanup(open_string(Text, S), Goal, close(S)).

test(writing, [forall(writes(Goal, Expected)), true(Text == Expected)]) :-
    with_output_to(string(Text), Goal).

test(error, [forall(raises(Goal, Expected)), true(Error == Expected)]) :-
    catch(Goal, error(Error, _), true).

test(output_is_restored, [forall(member(Goal, [true, fail, throw(ball)])), true(After == Before)]) :-
    current_output(Before),
    ignore(catch(with_output_to(atom(_), Goal), ball, true)),
    current_output(After).

test(capture_is_once, all(X == [1])) :- with_output_to(atom(_), member(X, [1, 2])).

test(tell_and_see_by_name, true(Terms == [a, c, d, end_of_file])) :-
    tmp_file(streams, File),
    tmp_file(streams, Other),
    tell(File), write('a. '), tell(Other), write(b), told, write('c. '), told,
    append(File), write('d.'), told,
    Terms = [A, C, D, End],
    see(File), read(A), see(user), see(File), read(C), read(D), read(End), seen,
    seeing(user).

test(tell_and_see_a_stream, true(Term == a)) :-
    tmp_file(streams, File),
    current_output(Earlier),
    open(File, write, Out), tell(Out), telling(Out), write('a.'), told,
    set_output(Earlier),
    \+ is_stream(Out),
    open(File, read, In), see(In), seeing(In), read(Term), seen,
    \+ is_stream(In).

test(encoding, [forall(encodes(Options, Expected)), true(Bytes-Text == Expected-"a\xe9\")]) :-
    tmp_file(streams, File),
    open(File, write, Out, Options), write(Out, 'a\xe9\'), close(Out),
    contents(File, [type(binary)], Raw),
    string_codes(Raw, Bytes),
    ( memberchk(bom(true), Options) -> contents(File, [], Text) ; contents(File, Options, Text) ).

test(character_outside_the_encoding, error(io_error(write, _))) :-
    tmp_file(streams, File),
    setup_call_cleanup(open(File, write, S, [encoding(iso_latin_1)]), put_code(S, 916), close(S)).

test(written_in_ascii, [forall(in_ascii(S, Goal, Expected)), true(Text == Expected)]) :-
    tmp_file(streams, File),
    setup_call_cleanup(open(File, write, S, [encoding(ascii)]), Goal, close(S)),
    contents(File, [type(binary)], Text).

test(a_small_buffer_is_flushed_when_full, true(Sizes == [0, 4])) :-
    tmp_file(streams, File),
    open(File, write, S),
    set_stream(S, buffer_size(4)),
    stream_property(S, buffer_size(4)),
    findall(Size, ( member(Text, [ab, cd]), write(S, Text), size_file(File, Size) ), Sizes),
    close(S).

test(a_buffer_smaller_than_a_character, true(Term == f('\x3BB\', "\x1F600\"))) :-
    tmp_file(streams, File),
    open(File, write, Out), format(Out, '~q.~n', [f('\x3BB\', "\x1F600\")]), close(Out),
    open(File, read, In), set_stream(In, buffer_size(1)), read(In, Term), close(In).

test(update_overwrites_in_place, true(Text == "Xbc")) :-
    tmp_file(streams, File),
    open(File, write, Out), write(Out, abc), close(Out),
    open(File, update, Again), write(Again, 'X'), close(Again),
    contents(File, [], Text).

test(bytes_are_copied_unchanged, true(Text == "\x0\\xff\\xc3\")) :-
    tmp_file(streams, From),
    tmp_file(streams, To),
    open(From, write, Out, [type(binary)]), maplist(put_byte(Out), [0, 255, 195]), close(Out),
    open(From, read, In, [type(binary)]), open(To, write, Copy, [type(binary)]),
    copy_stream_data(In, Copy), close(In), close(Copy),
    contents(To, [type(binary)], Text).

test(a_line_longer_than_the_buffer, true(Length-Next == 100000-"b")) :-
    format(string(Text), "~*c~nb", [100000, 955]),
    open_string(Text, S), read_line_to_string(S, Line), read_line_to_string(S, Next), close(S),
    string_length(Line, Length).

test(null_stream_counts, true(Counts == [5, 2, 9])) :-
    Counts = [Chars, Line, Column],
    open_null_stream(S), write(S, 'a\nb\tc'),
    character_count(S, Chars), line_count(S, Line), line_position(S, Column),
    close(S).

test(alias_can_be_set) :-
    open_null_stream(S), set_stream(S, alias(sink)), is_stream(sink), close(sink),
    \+ is_stream(sink).

test(current_stream, true(Mode == write)) :-
    open_null_stream(S), once(current_stream(_, Mode, S)), close(S).

test(is_stream) :- is_stream(user_input), \+ is_stream(_), \+ is_stream(foo), \+ is_stream(f(x)).

test(prompt, true(Set == '> ')) :- prompt(Old, '> '), prompt(Set, Old).

contents(File, Options, Text) :-
    setup_call_cleanup(open(File, read, S, Options), read_string(S, _, Text), close(S)).

reads("ab\r\n\ncd", S, maplist(read_line_to_string(S), ["ab", "", "cd", end_of_file])).
reads("a\n", S, maplist(read_line_to_codes(S), [[97], end_of_file])).
reads("abcde", S, ( peek_string(S, 2, "ab"), read_string(S, 0, ""), read_string(S, 2, "ab"),
                    peek_string(S, 9, "cde"), read_string(S, N, "cde"), N == 3, read_string(S, 1, "")
                  )).
reads("  a b , c", S, ( read_string(S, ",", " ", 44, "a b"), read_string(S, ",", " ", -1, "c"),
                        read_string(S, ",", "", -1, "")
                      )).
reads("\n\na\n\nb", S, (read_string(S, "\n", "\n", 10, "a"), read_string(S, "\n", "\n", -1, "b"))).
reads("  \nab c", S, (get(S, 97), skip(S, 32), get0(S, 99), get(S, -1))).
reads("a", S, (get_char(S, a), get_char(S, end_of_file), get_char(S, end_of_file))).
reads([104, 0], S, (get_char(S, h), get_code(S, 0))).
reads("abc", S, (seek(S, -1, eof, 2), get_char(S, c), seek(S, -2, current, 1), get_char(S, b))).
reads("a\nbc", S, ( read_string(S, 3, _), stream_property(S, position(P)),
                    findall(F-V, stream_position_data(F, P, V),
                            [char_count-3, line_count-2, line_position-1, byte_count-3])
                  )).
reads("abc", S, with_output_to(string("ab"), (current_output(Out), copy_stream_data(S, Out, 2)))).

writes((tab(1+1), tab(-1), put(97), put(b), put("c")), "  abc").
writes(tab(70), Spaces) :- format(string(Spaces), "~70c", [32]).
writes((write(a), with_output_to(atom(Inner), write(b)), write(c), write(Inner)), "acb").
writes((current_output(S), set_stream(S, line_position(3)), format("~t~5|")), "  ").

encodes([], [97, 195, 169]).
encodes([encoding(iso_latin_1)], [97, 233]).
encodes([encoding(octet), unknown(ignored)], [97, 233]).
encodes([encoding = utf16be], [0, 97, 0, 233]).
encodes([encoding(utf8), bom(true)], [239, 187, 191, 97, 195, 169]).
encodes([encoding(utf16le), bom(true)], [255, 254, 97, 0, 233, 0]).

in_ascii(S, writeq(S, f('\x3BB\', "a\xE9\")), "f('\\x3BB\\',\"a\\xE9\\\")").
in_ascii(S, format(S, '~q ~k', ['\x2192\', '\x3BB\'(x)]), "'\\x2192\\' '\\x3BB\\'(x)").
in_ascii(S, write_term(S, '\x3BB\\x1F600\', [quoted(true)]), "'\\u03BB\\U0001F600'").
in_ascii(S, (set_stream(S, representation_errors(prolog)), write(S, 'a\x3BB\')), "a\\x3BB\\").
in_ascii(S, (set_stream(S, representation_errors(unicode)), put_code(S, 955)), "\\u03BB").
in_ascii(S, (set_stream(S, representation_errors(xml)), write(S, 'a\x3BB\')), "a&#955;").
in_ascii(S, (set_stream(S, newline(dos)), format(S, 'a~nb', []), nl(S)), "a\r\nb\r\n").

raises(set_stream(user_output, buffer_size(0)), domain_error(not_less_than_one, 0)).
raises(set_stream(user_output, buffer_size(a)), type_error(integer, a)).
raises(set_stream(user_output, foo(1)), domain_error(stream_attribute, foo(1))).
raises(get_char(foo, _), existence_error(stream, foo)).
raises(see('no such file'), existence_error(source_sink, 'no such file')).
raises(see(_), instantiation_error).
raises(tab(a), type_error(evaluable, a/0)).
raises(put_byte(user_output, 65), permission_error(output, text_stream, user_output)).
raises(read_string(user_input, -1, _), domain_error(not_less_than_zero, -1)).
raises(seek(user_input, 0, foo, _), domain_error(seek_method, foo)).
raises(set_stream(user_output, foo(x)), domain_error(stream_attribute, foo(x))).
raises(with_output_to(_, true), instantiation_error).

:- end_tests(streams).
