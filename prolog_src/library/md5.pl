% The MD5 message digest, of RFC 1321.
:- module(md5, [md5_hash/3]).

% md5_hash(+Text, -Hash, +Options): Hash is an atom of 32 hexadecimal digits. The option
% encoding(octet) takes each character for a byte; the default is `utf8`.
md5_hash(Text, Hash, Options) :-
    must_be(text, Text),
    option(encoding(Encoding), Options, utf8),
    must_be(oneof([octet, utf8]), Encoding),
    text_to_string(Text, String),
    string_codes(String, Codes),
    (   max_list([0|Codes], Highest), Highest < 0x80 -> Bytes = Codes
    ;   Encoding == utf8 -> string_bytes(String, Bytes, utf8)
    ;   max_list(Codes, Highest), Highest =< 0xff -> Bytes = Codes
    ;   representation_error(encoding)
    ),
    length(Bytes, Size),
    padded_words(Bytes, Size, Words),
    blocks(Words, state(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476), state(A, B, C, D)),
    foldl(hexadecimal, [A, B, C, D], Digits, []),
    atom_codes(Digest, Digits),
    Hash = Digest.

% Little-endian words: the bytes, a one bit, zeros, and the size in bits to end a block of 16.
padded_words([A, B, C, D|Bytes], Size, [Word|Words]) :- !,
    Word is A \/ (B << 8) \/ (C << 16) \/ (D << 24),
    padded_words(Bytes, Size, Words).
padded_words(Bytes, Size, [Word|Words]) :-
    append(Bytes, [0x80, 0, 0, 0], [A, B, C, D|_]),
    Word is A \/ (B << 8) \/ (C << 16) \/ (D << 24),
    Count is (13 - Size // 4) mod 16,
    Low is (8 * Size) /\ 0xffffffff,
    High is (8 * Size) >> 32,
    zeros(Count, Words, [Low, High]).

zeros(Count, Words, Tail) :-
    ( Count =:= 0 -> Words = Tail ; Words = [0|More], Fewer is Count - 1, zeros(Fewer, More, Tail) ).

blocks([], State, State).
blocks([First|Words], state(A0, B0, C0, D0), State) :-
    functor(Block, block, 16),
    Block =.. [_|Own],
    append(Own, Later, [First|Words]),
    steps(0, Block, A0, B0, C0, D0, Mixed),
    Mixed =.. [_|Changes],
    maplist(add, [A0, B0, C0, D0], Changes, [A, B, C, D]),
    blocks(Later, state(A, B, C, D), State).

add(X, Y, Sum) :- Sum is (X + Y) /\ 0xffffffff.

steps(Step, Block, A, B, C, D, State) :-
    (   Step =:= 64
    ->  State = state(A, B, C, D)
    ;   Round is Step >> 4,
        mix(Round, Step, B, C, D, Mixed, Index),
        Place is (Index /\ 15) + 1,
        arg(Place, Block, Word),
        Constant is truncate(abs(sin(Step + 1)) * 4294967296.0),
        Sum is (A + Mixed + Constant + Word) /\ 0xffffffff,
        Turn is Round * 4 + (Step /\ 3),
        rotation(Turn, Bits),
        Next is (B + ((Sum << Bits) \/ (Sum >> (32 - Bits)))) /\ 0xffffffff,
        Later is Step + 1,
        steps(Later, Block, D, Next, B, C, State)
    ).

% mix(+Round, +Step, +B, +C, +D, -Mixed, -Index): the round's function, and the word that it takes.
mix(0, Step, B, C, D, Mixed, Step) :- Mixed is (B /\ C) \/ (\ B /\ D).
mix(1, Step, B, C, D, Mixed, Index) :- Mixed is (D /\ B) \/ (\ D /\ C), Index is 5 * Step + 1.
mix(2, Step, B, C, D, Mixed, Index) :- Mixed is xor(B, xor(C, D)), Index is 3 * Step + 5.
mix(3, Step, B, C, D, Mixed, Index) :- Mixed is xor(C, B \/ \ D), Index is 7 * Step.

rotation(0, 7). rotation(1, 12). rotation(2, 17). rotation(3, 22).
rotation(4, 5). rotation(5, 9). rotation(6, 14). rotation(7, 20).
rotation(8, 4). rotation(9, 11). rotation(10, 16). rotation(11, 23).
rotation(12, 6). rotation(13, 10). rotation(14, 15). rotation(15, 21).

hexadecimal(Word) --> foldl(digit(Word), [4, 0, 12, 8, 20, 16, 28, 24]).

digit(Word, Shift, [Code|Codes], Codes) :-
    Weight is (Word >> Shift) /\ 15,
    ( Weight < 10 -> Code is 0'0 + Weight ; Code is 0'a + Weight - 10 ).
