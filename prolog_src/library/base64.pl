% Base 64 (RFC 4648).
:- module(base64, [base64/2, base64_encoded/3, base64url/2]).

% base64(?Plain, ?Encoded), base64url(?Plain, ?Encoded): between atoms.
base64(Plain, Encoded) :- base64_encoded(Plain, Encoded, [as(atom), encoding(iso_latin_1)]).

base64url(Plain, Encoded) :- base64_encoded(Plain, Encoded, [as(atom), charset(url)]).

% base64_encoded(?Plain, ?Encoded, +Options): with as(Type), charset(classic or url),
% encoding(Encoding) and padding(Boolean). Fails if Encoded is not base 64.
base64_encoded(Plain, Encoded, Options) :-
    option(as(Type), Options, string),
    option(charset(Charset), Options, classic),
    option(encoding(Encoding), Options, utf8),
    must_be(oneof([atom, string]), Type),
    must_be(oneof([classic, url]), Charset),
    (   nonvar(Plain)
    ->  string_bytes(Plain, Bytes, Encoding),
        regroup(Bytes, 8, 6, 0, 0, Whole, Last),
        append(Whole, Last, Sextets),
        maplist(letter(Charset), Sextets, Letters),
        length(Letters, Length),
        ( option(padding(false), Options) -> Padding = 0 ; Padding is -Length mod 4 ),
        format(string(Text), '~s~*c', [Letters, Padding, 0'=]),
        as(Type, Text, Encoded)
    ;   string_codes(Encoded, Codes),
        once(( member(Padding, [`==`, `=`, []]), append(Letters, Padding, Codes) )),
        maplist(letter(Charset), Sextets, Letters),
        regroup(Sextets, 6, 8, 0, 0, Bytes, _),
        string_bytes(Text, Bytes, Encoding),
        as(Type, Text, Plain)
    ).

as(atom, Text, Atom) :- atom_string(Atom, Text).
as(string, Text, Text).

% Cuts items of From bits into items of To bits. Bits holds the Count bits in hand; any that are
% left over at the end make the one item of Last.
regroup(Items, From, To, Bits, Count, Groups, Last) :-
    (   Count >= To
    ->  Left is Count - To,
        Group is Bits >> Left,
        Rest is Bits - Group << Left,
        Groups = [Group|More],
        regroup(Items, From, To, Rest, Left, More, Last)
    ;   Items = [Item|Others]
    ->  Longer is Bits << From + Item,
        Held is Count + From,
        regroup(Others, From, To, Longer, Held, Groups, Last)
    ;   Groups = [],
        ( Count =:= 0 -> Last = [] ; Group is Bits << (To - Count), Last = [Group] )
    ).

letter(Charset, Sextet, Letter) :-
    run(Charset, Start, First, Last),
    ( var(Letter) -> Letter is First + Sextet - Start ; Sextet is Start + Letter - First ),
    between(First, Last, Letter),
    !.

run(_, 0, 0'A, 0'Z).
run(_, 26, 0'a, 0'z).
run(_, 52, 0'0, 0'9).
run(classic, 62, 0'+, 0'+).
run(classic, 63, 0'/, 0'/).
run(url, 62, 0'-, 0'-).
run(url, 63, 0'_, 0'_).
