% Reading and writing lists of codes, under the names that older programs use.
:- module(charsio,
          [ atom_to_chars/2, format_to_chars/3, format_to_chars/4, number_to_chars/2,
            open_chars_stream/2, read_from_chars/2, read_term_from_chars/3, with_output_to_chars/2,
            with_output_to_chars/3, write_to_chars/2, write_to_chars/3
          ]).

:- meta_predicate
    with_output_to_chars(0, -), with_output_to_chars(0, -, ?).

% format_to_chars(+Format, +Args, -Codes): what format/2 writes.
format_to_chars(Format, Args, Codes) :- format(codes(Codes), Format, Args).

% read_from_chars(+Codes, -Term): parses a term.
read_from_chars(Codes, Term) :- read_term_from_chars(Codes, Term, []).

% read_term_from_chars(+Codes, -Term, +Options): parses a term, with the options of read_term/2.
read_term_from_chars(Codes, Term, Options) :-
    text_to_string(Codes, Text),
    term_string(Read, Text, Options),
    Term = Read.

% with_output_to_chars(:Goal, -Codes): what the first answer of Goal writes.
with_output_to_chars(Goal, Codes) :- with_output_to(codes(Codes), Goal).

% write_to_chars(@Term, -Codes): what write/1 writes.
write_to_chars(Term, Codes) :- format_to_chars('~w', [Term], Codes).

% format_to_chars(+Format, +Args, -Codes, ?Tail): the list ends in Tail.
format_to_chars(Format, Args, Codes, Tail) :- format_to_codes(Format, Args, Codes, Tail).

% with_output_to_chars(:Goal, -Codes, ?Tail): the list ends in Tail.
with_output_to_chars(Goal, Codes, Tail) :- with_output_to_codes(Goal, Codes, Tail).

% write_to_chars(@Term, -Codes, ?Tail): the list ends in Tail.
write_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).

% atom_to_chars(?Atom, ?Codes): as atom_codes/2.
atom_to_chars(Atom, Codes) :- atom_codes(Atom, Codes).

% number_to_chars(?Number, ?Codes): as number_codes/2.
number_to_chars(Number, Codes) :- number_codes(Number, Codes).

% open_chars_stream(+Codes, -Stream): a stream to read them from.
open_chars_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).
