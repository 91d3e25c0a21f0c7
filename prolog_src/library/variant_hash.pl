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
    string_bytes(Text, Bytes, utf8),
    sha1(Bytes, Words),
    with_output_to(atom(Hash), forall(member(Word, Words), format('~|~`0t~16r~8+', [Word]))).

% FIPS 180-4, section 6.1.
sha1(Bytes, Words) :-
    length(Bytes, Length),
    Zeros is (55 - Length) mod 64,
    findall(0, between(1, Zeros, _), Padding),
    findall(Byte, ( between(0, 7, Place), Byte is (8 * Length) >> (56 - 8 * Place) /\ 255 ), Size),
    append([Bytes, [128|Padding], Size], Message),
    blocks(Message, [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0], Words).

blocks([], Words, Words).
blocks([Byte|Bytes], Words0, Words) :-
    length(Block, 16),
    foldl(word, Block, [Byte|Bytes], Rest),
    append(Block, Later, Schedule),
    rounds(0, Schedule, Later, Words0, Mixed),
    maplist(add, Words0, Mixed, Words1),
    blocks(Rest, Words1, Words).

word(Word, [A, B, C, D|Rest], Rest) :- Word is A << 24 + B << 16 + C << 8 + D.

add(A, B, Sum) :- Sum is (A + B) /\ 0xffffffff.

% Schedule is an open list of the next sixteen words, and Later is its tail.
rounds(80, _, _, Words, Words) :- !.
rounds(Round, [W0|Schedule], [W16|Later], [A, B, C, D, E], Words) :-
    Schedule = [_, W2, _, _, _, _, _, W8, _, _, _, _, W13|_],
    rotate(W0 xor W2 xor W8 xor W13, 1, W16),
    Stage is Round // 20,
    mix(Stage, B, C, D, Mixed),
    rotate(A, 5, A5),
    rotate(B, 30, B30),
    add(A5 + Mixed, E + W0, New),
    Next is Round + 1,
    rounds(Next, Schedule, Later, [New, A, B30, C, D], Words).

rotate(Word, Bits, Rotated) :- Rotated is (Word << Bits \/ Word >> (32 - Bits)) /\ 0xffffffff.

mix(0, B, C, D, Mixed) :- Mixed is (D xor (B /\ (C xor D))) + 0x5a827999.
mix(1, B, C, D, Mixed) :- Mixed is (B xor C xor D) + 0x6ed9eba1.
mix(2, B, C, D, Mixed) :- Mixed is ((B /\ C) \/ (D /\ (B \/ C))) + 0x8f1bbcdc.
mix(3, B, C, D, Mixed) :- Mixed is (B xor C xor D) + 0xca62c1d6.
