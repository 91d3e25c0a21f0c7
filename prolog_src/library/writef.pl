% Formatted output in the style of Edinburgh Prolog.
:- module(writef, [swritef/2, swritef/3, writef/1, writef/2]).

% writef(+Template), writef(+Template, +Arguments): a directive that is unknown, or that has no
% argument left, is written as it stands.
writef(Template) :- writef(Template, []).

writef(Template, Arguments) :-
    must_be(nonvar, Template),
    ( Template == [] -> Codes = [] ; string_codes(Template, Codes) ),
    follow(Codes, Arguments).

% swritef(-String, +Template), swritef(-String, +Template, +Arguments)
swritef(String, Template) :- swritef(String, Template, []).

swritef(String, Template, Arguments) :-
    with_output_to(string(Text), writef(Template, Arguments)),
    String = Text.

follow([], _).
follow([Code|Codes], Arguments) :-
    (   Code == 0'%, directive(Arguments, Unused, Codes, Rest)
    ->  follow(Rest, Unused)
    ;   Code == 0'\\, escape(Meaning, Codes, Rest)
    ->  put_code(Meaning),
        follow(Rest, Arguments)
    ;   put_code(Code),
        follow(Codes, Arguments)
    ).

directive([Term|Unused], Unused) --> "w", { write(Term) }.
directive([Term|Unused], Unused) --> "q", { writeq(Term) }.
directive([Term|Unused], Unused) --> ( "p" ; "t" ), { print(Term) }.
directive([Term|Unused], Unused) --> "d", { write_canonical(Term) }.
directive([Char|Unused], Unused) --> "n", { put(Char) }.
directive([Chars|Unused], Unused) --> "s", { is_list(Chars), format('~s', [Chars]) }.
directive([Term, Count|Unused], Unused) -->
    "r",
    { Times is Count, forall(between(1, Times, _), write(Term)) }.
directive(Unused, Unused) --> "f", { flush_output }.
directive([Term|Unused], Unused) -->
    digit(First), digits(inf, First, Width), [Letter],
    { alignment(Letter, Side), write_aligned(Side, Width, Term) }.

alignment(0'l, left).
alignment(0'L, left).
alignment(0'r, right).
alignment(0'R, right).
alignment(0'c, centre).
alignment(0'C, centre).

% A side that is padded gets a space even if the text overflows its column.
write_aligned(Side, Width, Term) :-
    (   is_of_type(codes, Term), Term \== [], \+ ( member(Code, Term), Code < 0'\s )
    ->  string_codes(Text, Term)
    ;   format(string(Text), '~w', [Term])
    ),
    string_length(Text, Length),
    Room is Width - Length,
    padding(Side, Room, Before, After),
    tab(Before), write(Text), tab(After).

padding(left, Room, 0, max(1, Room)).
padding(right, Room, max(1, Room), 0).
padding(centre, Room, max(1, Room - Room // 2), max(1, Room // 2)).

escape(0'\n) --> ( "n" ; "l" ).
escape(0'\r) --> "r".
escape(0'\t) --> "t".
escape(0'\\) --> "\\".
escape(0'%) --> "%".
escape(Code) --> digit(First), digits(2, First, Code).

digit(Weight) --> [Code], { between(0'0, 0'9, Code), Weight is Code - 0'0 }.

% digits(+Most, +Value0, -Value)//: extends a decimal number by up to Most digits.
digits(Most, Value0, Value) -->
    (   { Most \== 0 }, digit(Weight)
    ->  { Value1 is 10 * Value0 + Weight, ( Most == inf -> Fewer = inf ; Fewer is Most - 1 ) },
        digits(Fewer, Value1, Value)
    ;   { Value = Value0 }
    ).
