% Hashes that are the same for terms that are variants, and in every run.
:- module(variant_hash, [variant_hash/2, variant_sha1/2]).

% variant_hash(@Term, -Hash): an atom of 24 hexadecimal digits.
variant_hash(Term, Hash) :-
    variant_sha1(Term, Whole),
    sub_atom(Whole, 0, 24, _, Hash).

% variant_sha1(@Term, -Hash): the SHA-1 of the canonical text of Term, in hexadecimal.
variant_sha1(Term, Hash) :-
    ( acyclic_term(Term) -> true ; type_error(acyclic_term, Term) ),
    ( term_attvars(Term, []) -> true ; type_error(free_of_attvar, Term) ),
    format(string(Text), '~k', [Term]),
    '$sha1'(Text, Hash).
