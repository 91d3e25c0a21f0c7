% The tokeniser of SWI-Prolog's library of this name, without the stemmer.
:- module(porter_stem, [tokenize_atom/2]).

% tokenize_atom(+Text, -Tokens): the words, numbers and single punctuation marks of Text.
tokenize_atom(Text, Tokens) :-
    atom_codes(Text, Codes),
    tokens(Found, Codes, []),
    Tokens = Found.

tokens(Tokens) --> [Code], { code_type(Code, space) }, !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

% A float that overflows is read as a word.
token(Number) -->
    minus(Codes, Whole), digits(Whole, Fraction), fraction(Fraction, Exponent), exponent(Exponent),
    { catch(number_codes(Number, Codes), error(syntax_error(_), _), fail) },
    !.
token(Word) -->
    [Code],
    ( { code_type(Code, alnum) } -> word(Codes) ; { Codes = [] } ),
    { atom_codes(Word, [Code|Codes]) }.

word([Code|Codes]) --> [Code], { code_type(Code, alnum) }, !, word(Codes).
word([]) --> [].

minus([0'-|Tail], Tail) --> [0'-], !.
minus(Tail, Tail) --> [].

digits([Code|Codes], Tail) -->
    [Code],
    { between(0'0, 0'9, Code) },
    ( digits(Codes, Tail) -> [] ; { Codes = Tail } ).

fraction([0'.|Codes], Tail) --> [0'.], digits(Codes, Tail), !.
fraction(Tail, Tail) --> [].

exponent([0'e|Codes]) -->
    ( [0'e] ; [0'E] ),
    ( [0'+] -> { Codes = Digits } ; minus(Codes, Digits) ),
    digits(Digits, []),
    !.
exponent([]) --> [].
