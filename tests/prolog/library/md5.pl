:- use_module(library(md5)).

hash_of_letters(Count, Hash) :- length(Chars, Count), maplist(=(a), Chars), md5_hash(Chars, Hash, []).

:- begin_tests(md5).

test(empty, Hash == d41d8cd98f00b204e9800998ecf8427e) :- md5_hash("", Hash, []).
test(short, Hash == '900150983cd24fb0d6963f7d28e17f72') :- md5_hash(abc, Hash, []).
test(fills_a_block, Hash == ef1772b6dff9a122358552954ad0df65) :- hash_of_letters(55, Hash).
test(spills_over, Hash == '3b0c8ac703f828b04c6c197006d17218') :- hash_of_letters(56, Hash).
test(three_blocks, Hash == '40840c5f1de00f17a8e70d5bd4d00af2') :- hash_of_letters(165, Hash).
test(utf8, Hash == '66ddcd97cfdeabb2f6fb8a999b4bc76f') :- md5_hash("\xe9\", Hash, []).
test(octet, Hash == '3406877694691ddd1dfb0aca54681407') :- md5_hash("\xe9\", Hash, [encoding(octet)]).
test(no_byte, error(representation_error(encoding))) :- md5_hash("\x20ac\", _, [encoding(octet)]).
test(no_text, error(type_error(text, 12))) :- md5_hash(12, _, []).

:- end_tests(md5).
