% The rarer built-ins of SWI-Prolog on text.
:- module(swi_text,
          [ atom_prefix/2, atomics_to_string/2, atomics_to_string/3, get_string_code/3,
            prolog_to_os_filename/2, string_bytes/3, wildcard_match/2, wildcard_match/3,
            with_output_to/3, write_length/3
          ]).

:- meta_predicate with_output_to(?, 0, +).

% atomics_to_string(+Parts, -String), atomics_to_string(?Parts, +Separator, ?String): as
% atomic_list_concat/2,3, for a string.
atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).

atomics_to_string(Parts, Separator, String) :-
    (   nonvar(String), \+ ground(Parts)
    ->  atomic_list_concat(Parts, Separator, String)
    ;   atomic_list_concat(Parts, Separator, Atom),
        atom_string(Atom, Joined),
        String = Joined
    ).

% atom_prefix(+Atom, +Prefix)
atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, _, _, Prefix), !.

% get_string_code(+Index, +String, -Code): as string_code/3, but Index must be in range.
get_string_code(Index, String, Code) :-
    must_be(integer, Index),
    string_length(String, Length),
    ( between(1, Length, Index) -> string_code(Index, String, Code) ; domain_error(range(1, Length), Index) ).

% prolog_to_os_filename(?Path, ?Native): the two are the same text.
prolog_to_os_filename(Path, Native) :-
    ( var(Path) -> atom_string(Path, Native) ; atom_string(Native, Path) ).

% write_length(+Term, -Length, +Options): of what write_term/2 writes. Fails past max_length(Most).
write_length(Term, Length, Options) :-
    select_option(max_length(Most), Options, Others, inf),
    format(string(Text), '~W', [Term, Others]),
    string_length(Text, Length),
    Length =< Most.

% string_bytes(?String, ?Bytes, +Encoding)
string_bytes(String, Bytes, Encoding) :-
    must_be(atom, Encoding),
    ( encoding(Encoding, Grammar) -> true ; domain_error(encoding, Encoding) ),
    (   var(String)
    ->  must_be(list(between(0, 255)), Bytes),
        ( phrase(call(Grammar, Codes), Bytes) -> true ; syntax_error(illegal_multibyte_sequence) ),
        string_codes(String, Codes)
    ;   string_codes(String, Codes),
        ( phrase(call(Grammar, Codes), Encoded) -> Bytes = Encoded ; representation_error(encoding) )
    ).

encoding(utf8, utf8_codes).
encoding(text, utf8_codes).
encoding(ascii, single_bytes(127)).
encoding(iso_latin_1, single_bytes(255)).
encoding(octet, single_bytes(255)).
encoding(utf16be, utf16(big)).
encoding(unicode_be, utf16(big)).
encoding(utf16le, utf16(little)).
encoding(unicode_le, utf16(little)).

single_bytes(Most, Codes, Codes, []) :- maplist(>=(Most), Codes).

utf16(Order, [Code|Codes]) -->
    (   { var(Code) }
    ->  unit(Order, High),
        (   { High >> 10 =:= 0x36 }
        ->  unit(Order, Low), { Code is 0x10000 + (High /\ 0x3ff) << 10 + (Low /\ 0x3ff) }
        ;   { Code = High }
        )
    ;   { Code > 0xffff }
    ->  { High is 0xd7c0 + Code >> 10, Low is 0xdc00 + (Code /\ 0x3ff) },
        unit(Order, High), unit(Order, Low)
    ;   unit(Order, Code)
    ),
    utf16(Order, Codes).
utf16(_, []) --> [].

unit(Order, Unit) -->
    ( { Order == big } -> [High, Low] ; [Low, High] ),
    { var(Unit) -> Unit is High << 8 + Low ; divmod(Unit, 256, High, Low) }.

% wildcard_match(+Pattern, +Text), wildcard_match(+Pattern, +Text, +Options): the shell's `?`,
% `*`, `[a-z]` and `{one,two}`. The option is case_sensitive(Boolean).
wildcard_match(Pattern, Text) :- wildcard_match(Pattern, Text, []).

wildcard_match(Pattern, Text, Options) :-
    ( option(case_sensitive(false), Options) -> Fold = string_lower ; Fold = (=) ),
    maplist(Fold, [Pattern, Text], Folded),
    maplist(string_codes, Folded, [PatternCodes, Codes]),
    ( phrase(pattern([], Items), PatternCodes) -> true ; domain_error(pattern, Pattern) ),
    Subject =.. [codes|Codes],
    length(Codes, End),
    foldl(advance(Subject), Items, [0], Places),
    memberchk(End, Places).

pattern(Stops, Items) -->
    (   [Code], { \+ memberchk(Code, Stops) }
    ->  item(Code, Item), { Items = [Item|More] }, pattern(Stops, More)
    ;   { Items = [] }
    ).

item(0'*, star) --> !.
item(0'?, one([0-0x10ffff])) --> !.
item(0'[, one(Ranges)) --> !, ranges(Ranges).
item(0'{, either(Patterns)) --> !, alternatives(Patterns).
item(0'\\, one([Code-Code])) --> [Code], !.
item(Code, one([Code-Code])) --> [].

ranges([]) --> "]", !.
ranges([Low-High|Ranges]) -->
    ( "\\" -> [Low] ; [Low] ),
    ( "-", [High], { High \== 0'] } -> [] ; { High = Low } ),
    ranges(Ranges).

alternatives([Items|Others]) -->
    pattern(`,}`, Items),
    ( "," -> alternatives(Others) ; "}", { Others = [] } ).

% Keeps the set of places that the match may have reached, so that many stars take linear time each.
advance(Subject, Item, Places0, Places) :-
    findall(Place, consume(Item, Subject, Places0, Place), Found),
    sort(Found, Places).

consume(star, Subject, [First|_], Place) :-
    functor(Subject, _, End),
    between(First, End, Place).
consume(one(Ranges), Subject, Places, Place) :-
    compound(Subject),
    member(Before, Places),
    Place is Before + 1,
    arg(Place, Subject, Code),
    member(Low-High, Ranges),
    between(Low, High, Code).
consume(either(Patterns), Subject, Places0, Place) :-
    member(Items, Patterns),
    foldl(advance(Subject), Items, Places0, Places),
    member(Place, Places).

% with_output_to(+Sink, :Goal, +Options): as with_output_to/2. The option capture(Aliases) also
% sends user_output or user_error to Sink.
with_output_to(Sink, Goal, Options) :-
    option(capture(Aliases), Options, []),
    must_be(list(oneof([user_output, user_error])), Aliases),
    with_output_to(Sink, capturing(Aliases, Goal)).

capturing([], Goal) :- once(Goal).
capturing([Alias|Aliases], Goal) :-
    current_output(Sink),
    once(stream_property(Usual, alias(Alias))),
    setup_call_cleanup(set_stream(Sink, alias(Alias)),
                       capturing(Aliases, Goal),
                       set_stream(Usual, alias(Alias))).
