% Comma-separated values (RFC 4180). A row is a term with one argument for each field.
:- module(csv,
          [ csv//1, csv//2, csv_options/2, csv_read_file/2, csv_read_file/3, csv_read_file_row/3,
            csv_read_row/3, csv_read_stream/3, csv_write_file/2, csv_write_file/3,
            csv_write_stream/3
          ]).

% csv_options(-Compiled, +Options): the options of csv//2, for csv_read_row/3.
csv_options(csv_options(Syntax, Conversion, Shape, Comment), Options) :-
    Syntax = syntax(Separator, IgnoreQuotes),
    Conversion = conversion(Strip, Convert, Case),
    Shape = shape(Functor, Arity, MatchArity),
    setting(separator(Separator), integer, 0',, Options),
    setting(ignore_quotes(IgnoreQuotes), boolean, false, Options),
    setting(strip(Strip), boolean, false, Options),
    setting(convert(Convert), boolean, true, Options),
    setting(case(Case), oneof([down, preserve, up]), preserve, Options),
    setting(functor(Functor), atom, row, Options),
    setting(match_arity(MatchArity), boolean, true, Options),
    option(arity(Arity), Options, _),
    option(skip_header(Lead), Options, ''),
    string_codes(Lead, Comment).

setting(Option, Type, Default, Options) :-
    option(Option, Options, Default),
    arg(1, Option, Value),
    must_be(Type, Value).

% csv(?Rows)//, csv(?Rows, +Options)//: reads Rows if it is unbound, and otherwise writes it.
csv(Rows) --> csv(Rows, []).

csv(Rows, Options) -->
    { csv_options(Compiled, Options), Compiled = csv_options(syntax(Separator, _), _, _, Comment) },
    (   { ground(Rows) }
    ->  foldl(emit_row(Separator), Rows)
    ;   header(Comment),
        rows(Read, Compiled),
        { Rows = Read }
    ).

header(Comment) --> ( { Comment == [] } -> [] ; comments(Comment), empty_lines ).

comments(Lead, Codes, Rest) :-
    (   append(Lead, Text, Codes)
    ->  phrase(( plain(0'\n, _), end_of_row ), Text, Next),
        comments(Lead, Next, Rest)
    ;   Rest = Codes
    ).

empty_lines --> ( newline -> empty_lines ; [] ).

rows(Rows, Compiled) -->
    (   at_end
    ->  { Rows = [] }
    ;   row(Row, Compiled),
        { Rows = [Row|More] },
        rows(More, Compiled)
    ).

row(Row, csv_options(Syntax, Conversion, shape(Functor, Arity, MatchArity), _)) -->
    fields(Fields, Syntax, Conversion),
    { length(Fields, Count),
      ( ( Arity = Count ; MatchArity == false ) -> true ; domain_error(row_arity(Arity), Count) ),
      Row =.. [Functor|Fields]
    }.

fields([Field|Fields], Syntax, Conversion) -->
    { Syntax = syntax(Separator, IgnoreQuotes), Conversion = conversion(Strip, _, _) },
    (   { IgnoreQuotes == false }, "\""
    ->  quoted(Codes)
    ;   plain(Separator, Raw),
        { Strip == true -> split_string(Raw, "", " \t", [Text]), string_codes(Text, Codes) ; Codes = Raw }
    ),
    { value(Conversion, Codes, Field) },
    ( [Separator] -> fields(Fields, Syntax, Conversion) ; end_of_row, { Fields = [] } ).

quoted(Codes) -->
    [Code],
    (   { Code \== 0'" } -> { Codes = [Code|More] }, quoted(More)
    ;   "\"" -> { Codes = [Code|More] }, quoted(More)
    ;   { Codes = [] }
    ).

plain(Separator, Codes) -->
    (   [Code], { Code \== Separator, Code \== 0'\n, Code \== 0'\r }
    ->  { Codes = [Code|More] },
        plain(Separator, More)
    ;   { Codes = [] }
    ).

end_of_row --> ( newline -> [] ; at_end ).

newline --> ( "\r\n" -> [] ; "\n" -> [] ; "\r" ).

at_end([], []).

value(conversion(_, Convert, Case), Codes, Value) :-
    ( Convert == true -> name(Plain, Codes) ; atom_codes(Plain, Codes) ),
    (   ( Case == preserve ; number(Plain) ) -> Value = Plain
    ;   Case == down -> downcase_atom(Plain, Value)
    ;   upcase_atom(Plain, Value)
    ).

emit_row(Separator, Row) -->
    { Row =.. [_|Fields] },
    (   { Fields = [First|Rest] }
    ->  emit_field(Separator, First),
        foldl(emit_next(Separator), Rest)
    ;   []
    ),
    "\r\n".

emit_next(Separator, Field) --> [Separator], emit_field(Separator, Field).

emit_field(Separator, Field) -->
    { must_be(atomic, Field), atom_codes(Field, Codes) },
    (   { member(Code, Codes), memberchk(Code, [Separator, 0'", 0'\n, 0'\r]) }
    ->  "\"", foldl(emit_quoted, Codes), "\""
    ;   foldl(emit_quoted, Codes)
    ).

emit_quoted(Code) --> ( { Code == 0'" } -> "\"\"" ; [Code] ).

% csv_read_file(+File, -Rows), csv_read_file(+File, -Rows, +Options): a .tsv file has tabs.
csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Options) :-
    with_file(File, read, Options, Stream, All, csv_read_stream(Stream, Rows, All)).

% csv_read_stream(+Stream, -Rows, +Options)
csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes),
    phrase(csv(Read, Options), Codes),
    Rows = Read.

% csv_read_file_row(+File, -Row, +Options): enumerates the rows. line(N) gives each one's number.
csv_read_file_row(File, Row, Options) :-
    option(line(Line), Options, _),
    with_file(File, read, Options, Stream, All, each_row(Stream, All, Line, Row)).

each_row(Stream, Options, Line, Row) :-
    csv_options(Compiled, Options),
    between(1, inf, Number),
    (   csv_read_row(Stream, Read, Compiled), Read \== end_of_file
    ->  Line-Row = Number-Read
    ;   !, fail
    ).

% csv_read_row(+Stream, -Row, +Compiled): Row is end_of_file after the last.
csv_read_row(Stream, Row, Compiled) :-
    (   at_end_of_stream(Stream)
    ->  Row = end_of_file
    ;   Compiled = csv_options(syntax(_, IgnoreQuotes), _, _, _),
        read_record(Stream, IgnoreQuotes, 0, Codes),
        phrase(row(Read, Compiled), Codes),
        Row = Read
    ).

% A record goes on to the next line while it has an odd number of quotes.
read_record(Stream, IgnoreQuotes, Quotes0, Codes) :-
    read_line_to_codes(Stream, Line),
    include(==(0'"), Line, Found),
    length(Found, Count),
    Quotes is Quotes0 + Count,
    (   IgnoreQuotes == false, Quotes mod 2 =:= 1, \+ at_end_of_stream(Stream)
    ->  append(Line, [0'\n|More], Codes),
        read_record(Stream, IgnoreQuotes, Quotes, More)
    ;   Codes = Line
    ).

% csv_write_file(+File, +Rows), csv_write_file(+File, +Rows, +Options)
csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Options) :-
    must_be(list(ground), Rows),
    with_file(File, write, Options, Stream, All, csv_write_stream(Stream, Rows, All)).

% csv_write_stream(+Stream, +Rows, +Options)
csv_write_stream(Stream, Rows, Options) :-
    must_be(list(ground), Rows),
    setting(separator(Separator), integer, 0',, Options),
    forall(member(Row, Rows),
           ( phrase(emit_row(Separator, Row), Codes), format(Stream, '~s', [Codes]) )).

% Calls Goal with File open, and with the separator that its name suggests last in All.
with_file(File, Mode, Options, Stream, All, Goal) :-
    ( atomic(File) -> Path = File ; absolute_file_name(File, Path, [access(Mode)]) ),
    ( file_name_extension(_, tsv, Path) -> append(Options, [separator(0'\t)], All) ; All = Options ),
    ( option(encoding(Encoding), Options) -> Opening = [encoding(Encoding)] ; Opening = [] ),
    setup_call_cleanup(open(Path, Mode, Stream, Opening), Goal, close(Stream)).
