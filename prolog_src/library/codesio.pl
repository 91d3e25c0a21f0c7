% Reading from and writing to lists of character codes.
:- module(codesio,
          [ format_to_codes/3, format_to_codes/4, open_codes_stream/2, read_from_codes/2,
            read_term_from_codes/3, with_output_to_codes/2, with_output_to_codes/3,
            write_term_to_codes/3, write_term_to_codes/4, write_to_codes/2, write_to_codes/3
          ]).

:- meta_predicate with_output_to_codes(0, -), with_output_to_codes(0, -, ?).

% with_output_to_codes(:Goal, -Codes): what the first answer of Goal writes.
with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).

% with_output_to_codes(:Goal, -Codes, ?Tail): the list ends in Tail.
with_output_to_codes(Goal, Codes, Tail) :-
    with_output_to(codes(Written), Goal),
    append(Written, Tail, Codes).

% format_to_codes(+Format, +Args, -Codes): what format/2 writes.
format_to_codes(Format, Args, Codes) :- format_to_codes(Format, Args, Codes, []).

% format_to_codes(+Format, +Args, -Codes, ?Tail): the list ends in Tail.
format_to_codes(Format, Args, Codes, Tail) :-
    with_output_to_codes(format(Format, Args), Codes, Tail).

% write_to_codes(@Term, -Codes): what write/1 writes.
write_to_codes(Term, Codes) :- write_to_codes(Term, Codes, []).

% write_to_codes(@Term, -Codes, ?Tail): the list ends in Tail.
write_to_codes(Term, Codes, Tail) :- with_output_to_codes(write(Term), Codes, Tail).

% write_term_to_codes(@Term, -Codes, +Options): what write_term/2 writes.
write_term_to_codes(Term, Codes, Options) :- write_term_to_codes(Term, Codes, [], Options).

% write_term_to_codes(@Term, -Codes, ?Tail, +Options): the list ends in Tail.
write_term_to_codes(Term, Codes, Tail, Options) :-
    with_output_to_codes(write_term(Term, Options), Codes, Tail).

% read_from_codes(+Codes, -Term), read_term_from_codes(+Codes, -Term, +Options): parses a term.
read_from_codes(Codes, Term) :- read_term_from_codes(Codes, Term, []).

read_term_from_codes(Codes, Term, Options) :-
    string_codes(Text, Codes),
    term_string(Parsed, Text, Options),
    Term = Parsed.

% open_codes_stream(+Codes, -Stream): a stream to read them from.
open_codes_stream(Codes, Stream) :-
    string_codes(Text, Codes),
    open_string(Text, Stream).
