% Reading and writing lists of codes, under the names that older programs use.
:- module(charsio,
          [ format_to_chars/3, read_from_chars/2, read_term_from_chars/3, with_output_to_chars/2,
            write_to_chars/2
          ]).

:- meta_predicate with_output_to_chars(0, -).

format_to_chars(Format, Args, Codes) :- format(codes(Codes), Format, Args).

read_from_chars(Codes, Term) :- read_term_from_chars(Codes, Term, []).

read_term_from_chars(Codes, Term, Options) :-
    text_to_string(Codes, Text),
    term_string(Read, Text, Options),
    Term = Read.

with_output_to_chars(Goal, Codes) :- with_output_to(codes(Codes), Goal).

write_to_chars(Term, Codes) :- format_to_chars('~w', [Term], Codes).
