% Reading whole streams and files. The line readers of arity 2 are built in.
:- module(readutil,
          [ read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3,
            read_line_to_codes/3, read_stream_to_codes/2, read_stream_to_codes/3
          ]).

% read_line_to_codes(+Stream, -Codes, ?Tail): a line and its newline, ending in Tail.
% At the end of the stream Tail is [].
read_line_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    (   Code =:= -1 -> Codes = [], Tail = []
    ;   Code =:= 0'\n -> Codes = [Code|Tail]
    ;   Codes = [Code|More], read_line_to_codes(Stream, More, Tail)
    ).

% read_stream_to_codes(+Stream, -Codes), read_stream_to_codes(+Stream, -Codes, ?Tail):
% all that is left in Stream.
read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :-
    ( stream_property(Stream, type(binary)) -> Get = get_byte ; Get = get_code ),
    read_until(call(Get, Stream), -1, Codes, Tail).

read_until(Read, Stop, Items, Tail) :-
    call(Read, Item),
    (   Item == Stop
    ->  Items = Tail
    ;   Items = [Item|More],
        read_until(Read, Stop, More, Tail)
    ).

% read_file_to_codes(+File, -Codes, +Options): Options are tail(Tail), type(Type),
% encoding(Encoding) and those of absolute_file_name/3.
read_file_to_codes(File, Codes, Options) :-
    with_file(File, Options, Stream, Tail, read_stream_to_codes(Stream, Codes, Tail)).

% read_file_to_string(+File, -String, +Options): Options as for read_file_to_codes/3.
read_file_to_string(File, String, Options) :-
    with_file(File, Options, Stream, _, read_string(Stream, _, String)).

% read_file_to_terms(+File, -Terms, +Options): Options as for read_file_to_codes/3, and
% double_quotes, module and syntax_errors as for read_term/3.
read_file_to_terms(File, Terms, Options) :-
    include(named([double_quotes, module, syntax_errors]), Options, ForRead),
    with_file(File, Options, Stream, Tail,
              read_until(next_term(Stream, ForRead), end_of_file, Terms, Tail)).

next_term(Stream, Options, Term) :- read_term(Stream, Term, Options).

with_file(File, Options, Stream, Tail, Goal) :-
    must_be(list, Options),
    option(tail(Tail), Options, []),
    include(named([extensions, file_type, relative_to]), Options, ForName),
    include(named([encoding, type]), Options, ForOpen),
    absolute_file_name(File, Path, [access(read)|ForName]),
    setup_call_cleanup(open(Path, read, Stream, ForOpen), Goal, close(Stream)).

named(Names, Option) :-
    functor(Option, Name, 1),
    memberchk(Name, Names).
