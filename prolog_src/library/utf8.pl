% UTF-8 as a grammar.
:- module(utf8, [utf8_codes//1]).

% utf8_codes(?Codes)//: the bytes of Codes. Either may be given.
utf8_codes([Code|Codes]) --> ( { var(Code) } -> decode(Code) ; encode(Code) ), !, utf8_codes(Codes).
utf8_codes([]) --> [].

encode(Code) -->
    (   { Code < 0x80 }
    ->  [Code]
    ;   { ( Code < 0x800 -> More = 1 ; Code < 0x10000 -> More = 2 ; More = 3 ),
          First is (0xff80 >> More) /\ 0xff \/ Code >> (6 * More)
        },
        [First],
        emit_rest(More, Code)
    ).

emit_rest(0, _) --> !.
emit_rest(Count, Code) -->
    { More is Count - 1, Byte is 0x80 \/ (Code >> (6 * More) /\ 0x3f) },
    [Byte],
    emit_rest(More, Code).

decode(Code) -->
    [First],
    (   { First < 0x80 }
    ->  { Code = First }
    ;   { between(0xc0, 0xf7, First), More is 6 - msb(First xor 0xff), Bits is First /\ 0x3f >> More },
        read_rest(More, Bits, Code)
    ).

read_rest(0, Code, Code) --> !.
read_rest(Count, Bits0, Code) -->
    [Byte],
    { Byte >> 6 =:= 2, Bits is Bits0 << 6 \/ (Byte /\ 0x3f), More is Count - 1 },
    read_rest(More, Bits, Code).
