% Reading a line of the current input as words.
:- module(readln, [readln/1, readln/2, readln/5]).

% readln(-Words), readln(-Words, -Last): atoms and numbers, with each punctuation mark a word of
% its own. Last is the code that ended the line, or -1.
readln(Words) :- readln(Words, _).

readln(Words, Last) :- readln(Words, Last, _, _, _).

% readln(-Words, -Last, ?Stops, ?WordCodes, ?Case): Stops end the line, WordCodes count as
% letters, and Case is `lowercase` to convert. Each has a default.
readln(Words, Last, Stops0, WordCodes0, Case) :-
    codes_or(Stops0, `\n`, Stops),
    codes_or(WordCodes0, `_0123456789`, WordCodes),
    read_up_to(Stops, Read, Last),
    ( Case == lowercase -> maplist(to_lower, Read, Codes) ; Codes = Read ),
    phrase(words(WordCodes, Found), Codes),
    Words = Found.

codes_or(Given, Default, Codes) :- ( var(Given) -> Codes = Default ; string_codes(Given, Codes) ).

read_up_to(Stops, Codes, Last) :-
    get_code(Code),
    (   Code == -1 -> Codes = [], Last = Code
    ;   memberchk(Code, Stops) -> Codes = [Code], Last = Code
    ;   Codes = [Code|More], read_up_to(Stops, More, Last)
    ).

words(WordCodes, Words) -->
    blanks,
    (   word(WordCodes, Word)
    ->  { Words = [Word|More] }, words(WordCodes, More)
    ;   { Words = [] }
    ).

word(_, Number) -->
    digits([Digit|Digits]),
    (   ".", digits([Decimal|Decimals])
    ->  { append([Digit|Digits], [0'., Decimal|Decimals], Codes) }
    ;   { Codes = [Digit|Digits] }
    ),
    { number_codes(Number, Codes) }.
word(WordCodes, Word) --> letters(WordCodes, [Code|Codes]), { atom_codes(Word, [Code|Codes]) }.
word(_, Mark) --> [Code], { char_code(Mark, Code) }.

letters(WordCodes, Codes) -->
    (   [Code], { memberchk(Code, WordCodes) ; code_type(Code, csymf), Code \== 0'_ }
    ->  { Codes = [Code|More] }, letters(WordCodes, More)
    ;   { Codes = [] }
    ).
