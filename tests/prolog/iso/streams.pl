% Streams, characters and bytes: ISO 7.10 and 8.11 to 8.13.

:- begin_tests(iso_streams).

% Goal, reading Codes from the current input, succeeds and leaves Rest.
test(input, [forall(reads(Type, Codes, Goal, Expected)), true(Rest == Expected)]) :-
    with_input(Codes, [type(Type)], S, (Goal, remaining(Type, S, Rest))).

test(output, [forall(writes(Type, Goal, Expected)), true(Bytes == Expected)]) :-
    written([type(Type), alias(st_o)], Goal, Bytes).

test(error, [forall(raises(Goal, Expected)), true(Error == Expected)]) :-
    outcome(Goal, Error).

test(input_error, [forall(input_raises(Options, S, Goal, Expected)), true(Error == Expected)]) :-
    with_input([], Options, S, outcome(Goal, Error)).

test(output_error, [forall(output_raises(Type, S, Goal, Expected)), true(Error == Expected)]) :-
    written([type(Type)], (current_output(S), outcome(Goal, Error)), []).

test(closed, [forall(needs_open(S, Goal)), true(Error == existence_error(stream, S))]) :-
    with_input([], [], S, true),
    outcome(Goal, Error).

test(closed_is_no_stream, [ forall(member(Goal, [current_input(S), current_output(S), stream_property(S, _)])),
                            true(Error == domain_error(stream, S))
                          ]) :-
    with_input([], [], S, true),
    outcome(Goal, Error).

test(alias_ends_with_its_stream, true(Error == existence_error(stream, gone))) :-
    with_input([], [alias(gone)], _, true),
    outcome(get_char(gone, _), Error).

test(standard, [forall(standard(Alias, Properties))]) :-
    stream_property(S, alias(Alias)),
    forall(member(Property, Properties), stream_property(S, Property)).

test(closing_a_standard_stream_keeps_it) :-
    close(user_input),
    close(user_output, [force(true)]),
    stream_property(_, alias(user_input)),
    flush_output(user_output).

test(closing_the_current_stream_selects_the_standard_one, true(Now == Standard)) :-
    stream_property(Standard, alias(user_input)),
    with_input([], [], _, true),
    current_input(Now).

test(file_properties) :-
    with_input("a", [alias(one), alias(two), eof_action(reset), reposition(true)], S,
               ( findall(P, stream_property(S, P), Ps),
                 findall(x, stream_property(S, output), [])
               )),
    forall(member(P, [ file_name(_), mode(read), input, alias(one), alias(two), position(_),
                       end_of_stream(not), eof_action(reset), reposition(true), type(text)
                     ]),
           memberchk(P, Ps)).

test(end_is_reached_then_passed, true(States == [not, at, at, past])) :-
    States = [Start, Read, Peeked, Passed],
    with_input("a", [], S,
               ( stream_property(S, end_of_stream(Start)), \+ at_end_of_stream,
                 get_char(a), stream_property(S, end_of_stream(Read)), at_end_of_stream,
                 peek_char(end_of_file), stream_property(S, end_of_stream(Peeked)),
                 get_char(end_of_file), stream_property(S, end_of_stream(Passed)),
                 at_end_of_stream(S)
               )).

test(past_the_end, [forall(member(Action, [eof_code, reset]))]) :-
    with_input([], [eof_action(Action)], _, (get_char(end_of_file), get_code(-1), peek_code(-1))).

test(reset_sees_what_was_added, true(Chars == [end_of_file, a])) :-
    Chars = [First, Second],
    with_input([], [eof_action(reset)], S,
               ( get_char(First),
                 stream_property(S, file_name(File)),
                 open(File, append, Out), put_char(Out, a), close(Out),
                 get_char(Second)
               )).

test(reposition_input, true(Terms == [b, end_of_file, b])) :-
    Terms = [First, End, Again],
    with_input("a. b.", [reposition(true)], S,
               ( read(a), stream_property(S, position(P)), read(First), read(End),
                 set_stream_position(S, P), read(Again)
               )).

test(reposition_output, true(Bytes == "aXc")) :-
    written([reposition(true)],
            ( current_output(S), put_char(a), stream_property(S, position(P)), write(bc),
              set_stream_position(S, P), put_char('X')
            ),
            Bytes).

test(reposition_refused, true(Error == permission_error(reposition, stream, user_input))) :-
    with_input([], [], S, stream_property(S, position(P))),
    outcome(set_stream_position(user_input, P), Error).

test(modes, [forall(member(Mode-Expected, [write-"c", append-"abc"])), true(Bytes == Expected)]) :-
    file_with("ab", File),
    open(File, Mode, S), put_char(S, c), close(S),
    file_bytes(File, Bytes).

test(refused_open_leaves_the_file_alone, true(Bytes == "ab")) :-
    file_with("ab", File),
    outcome(open(File, write, _, [alias(user_input)]), permission_error(_, _, _)),
    outcome(open(File, append, _, [reposition(true)]),
            permission_error(open, source_sink, reposition(true))),
    file_bytes(File, Bytes).

test(flush_reaches_the_file, true(Bytes == "a")) :-
    written([], ( put_char(a), flush_output, current_output(S),
                  stream_property(S, file_name(File)), file_bytes(File, Bytes)
                ), _).

test(nul_is_no_character, [ forall(member(Goal, [get_char(_), peek_char(_), get_code(_), peek_code(_)])),
                            true(Error == representation_error(character))
                          ]) :-
    with_input([0], [], _, outcome(Goal, Error)).

standard(user_input, [input, mode(read), eof_action(reset), reposition(false), type(text)]).
standard(user_output, [output, mode(append), eof_action(reset), reposition(false), type(text)]).
standard(user_error, [output, mode(append), type(text)]).

reads(text, "qwerty", get_char(q), "werty").
reads(text, "qwerty", get_code(0'q), "werty").
reads(text, "'q'", get_char(''''), "q'").
reads(text, "qwerty", \+ get_char(p), "werty").
reads(text, "qwerty", \+ get_code(0'p), "werty").
reads(text, "qwerty", (peek_char(q), peek_code(0'q), \+ peek_char(p)), "qwerty").
reads(text, [], (peek_char(end_of_file), peek_code(-1)), []).
reads(text, [195, 169, 97], get_code(233), "a").
reads(binary, [113, 119], get_byte(113), [119]).
reads(binary, [113, 119], \+ get_byte(117), [119]).
reads(binary, [0, 255], (peek_byte(0), \+ peek_byte(1)), [0, 255]).
reads(binary, [239, 187, 191], get_byte(239), [187, 191]).
reads(binary, [], (peek_byte(-1), peek_byte(-1)), []).

writes(text, (put_char(t), put_char(st_o, 'A')), "tA").
writes(text, (put_code(0't), put_code(st_o, 233)), [116, 195, 169]).
writes(text, (nl, put_char(a), nl(st_o)), "\na\n").
writes(binary, (put_byte(0), put_byte(st_o, 255)), [0, 255]).

raises(Goal, instantiation_error) :-
    member(Goal,
           [ set_input(_), set_output(_), open(_, read, _), open(f, _, _), open(f, write, _, _),
             open(f, write, _, [type(text)|_]), open(f, write, _, [type(text), _]),
             open(f, write, _, [type(_)]), close(_), close(user_output, _),
             close(user_output, [force(true)|_]), close(user_output, [_]), flush_output(_),
             at_end_of_stream(_), set_stream_position(_, foo), set_stream_position(user_input, _),
             get_char(_, _), get_code(_, _), get_byte(_, _), peek_char(_, _), peek_code(_, _),
             peek_byte(_, _), put_char(_), put_char(_, t), put_char(my_file, _), put_code(_),
             put_code(_, 0't), put_byte(_), put_byte(_, 118), nl(_)
           ]).
raises(Goal, domain_error(stream_or_alias, S)) :-
    member(S, [foo, 1, f(x)]),
    needs_open(S, Goal).
raises(Goal, permission_error(input, stream, user_output)) :-
    S = user_output,
    member(Goal, [ set_input(S), at_end_of_stream(S), get_char(S, _), get_code(S, _), get_byte(S, _),
                   peek_char(S, _), peek_code(S, _), peek_byte(S, _)
                 ]).
raises(Goal, permission_error(output, stream, user_input)) :-
    S = user_input,
    member(Goal, [set_output(S), flush_output(S), put_char(S, a), put_code(S, 97), put_byte(S, 1), nl(S)]).
raises(current_input(user), domain_error(stream, user)).
raises(current_output(user_output), domain_error(stream, user_output)).
raises(open(f, 1, _), type_error(atom, 1)).
raises(open(f, write, _, 1), type_error(list, 1)).
raises(open(f, write, s), uninstantiation_error(s)).
raises(open(foo(1, 2), read, _), domain_error(source_sink, foo(1, 2))).
raises(open(1, read, _), domain_error(source_sink, 1)).
raises(open(f, red, _), domain_error(io_mode, red)).
raises(open(f, write, _, [Option]), domain_error(stream_option, Option)) :-
    member(Option, [bar, bar(1), type(foo), alias(1), eof_action(foo), reposition(foo), type = text]).
raises(open('no such file', read, _), existence_error(source_sink, 'no such file')).
raises(open('no such directory/f', write, _), existence_error(source_sink, 'no such directory/f')).
raises(open('', read, _), existence_error(source_sink, '')).
raises(open('.', read, _), permission_error(open, source_sink, '.')).
raises(open(f, read, _, [alias(user_input)]), permission_error(open, source_sink, alias(user_input))).
raises(close(user_output, foo), type_error(list, foo)).
raises(close(user_output, [foo]), domain_error(close_option, foo)).
raises(close(user_output, [force(foo)]), domain_error(close_option, force(foo))).
raises(stream_property(foo, _), domain_error(stream, foo)).
raises(stream_property(_, foo), domain_error(stream_property, foo)).
raises(set_stream_position(user_input, foo), domain_error(stream_position, foo)).
raises(get_char(1), type_error(in_character, 1)).
raises(peek_char(user_input, ab), type_error(in_character, ab)).
raises(get_code(p), type_error(integer, p)).
raises(peek_code(user_input, p), type_error(integer, p)).
raises(get_code(-2), representation_error(in_character_code)).
raises(peek_code(-2), representation_error(in_character_code)).
raises(get_byte(p), type_error(in_byte, p)).
raises(peek_byte(256), type_error(in_byte, 256)).
raises(put_char(1), type_error(character, 1)).
raises(put_char(user_output, ty), type_error(character, ty)).
raises(put_code(ty), type_error(integer, ty)).
raises(put_code(-1), representation_error(character_code)).
raises(put_byte(user_output, ty), type_error(byte, ty)).
raises(put_byte(-1), type_error(byte, -1)).
raises(put_byte(256), type_error(byte, 256)).

input_raises([type(binary)], S, Goal, permission_error(input, binary_stream, S)) :-
    member(Goal, [get_char(_), get_code(S, _), peek_char(S, _), peek_code(_)]).
input_raises([], S, Goal, permission_error(input, text_stream, S)) :-
    member(Goal, [get_byte(_), peek_byte(S, _)]).
input_raises([], S, (get_char(_), Goal), permission_error(input, past_end_of_stream, S)) :-
    member(Goal, [get_char(_), get_code(S, _), peek_char(S, _), peek_code(_)]).
input_raises([type(binary), eof_action(error)], S, (get_byte(_), Goal),
             permission_error(input, past_end_of_stream, S)) :-
    member(Goal, [get_byte(S, _), peek_byte(_)]).

output_raises(binary, S, Goal, permission_error(output, binary_stream, S)) :-
    member(Goal, [put_char(a), put_code(S, 97), nl, nl(S)]).
output_raises(text, S, Goal, permission_error(output, text_stream, S)) :-
    member(Goal, [put_byte(1), put_byte(S, 1)]).

needs_open(S, Goal) :-
    member(Goal, [ set_input(S), set_output(S), close(S), close(S, [force(true)]), flush_output(S),
                   at_end_of_stream(S), set_stream_position(S, foo), get_char(S, _), get_code(S, _),
                   get_byte(S, _), peek_char(S, _), peek_code(S, _), peek_byte(S, _), put_char(S, a),
                   put_code(S, -1), put_byte(S, 1), nl(S)
                 ]).

outcome(Goal, Outcome) :-
    catch(( Goal -> Found = succeeded ; Found = failed ), error(Found, _), true),
    Outcome = Found.

file_with(Bytes, File) :-
    tmp_file(iso, File),
    open(File, write, S, [type(binary)]),
    forall(member(Byte, Bytes), put_byte(S, Byte)),
    close(S).

file_bytes(File, Bytes) :-
    open(File, read, S, [type(binary)]),
    remaining(binary, S, Bytes),
    close(S).

remaining(Type, S, Items) :-
    (   at_end_of_stream(S)
    ->  Items = []
    ;   ( Type == text -> get_code(S, Item) ; get_byte(S, Item) ),
        Items = [Item|More],
        remaining(Type, S, More)
    ).

with_input(Bytes, Options, S, Goal) :-
    file_with(Bytes, File),
    setup_call_cleanup(open(File, read, S, Options), (set_input(S), once(Goal)), close(S)).

written(Options, Goal, Bytes) :-
    tmp_file(iso, File),
    current_output(Earlier),
    setup_call_cleanup(open(File, write, S, Options),
                       (set_output(S), once(Goal)),
                       (set_output(Earlier), close(S))),
    file_bytes(File, Bytes).

:- end_tests(iso_streams).
