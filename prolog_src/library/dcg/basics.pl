% Grammar rules for white space, numbers and text, over lists of character codes.
% Those that classify a character also take one-character atoms.
% The rules for numbers and atom//1 generate text when their argument is bound.
:- module(dcg_basics,
          [ alpha_to_lower//1, atom//1, blank//0, blanks//0, blanks_to_nl//0, csym//1, csymf//1,
            digit//1, digits//1, eol//0, eos//0, float//1, integer//1, nonblank//1, nonblanks//1,
            number//1, prolog_var_name//1, remainder//1, string//1, string_without//2, white//0,
            whites//0, xdigit//1, xdigits//1, xinteger//1
          ]).

one(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

longest(Type, Codes) -->
    (   one(Type, Code)
    ->  { Codes = [Code|More] },
        longest(Type, More)
    ;   { Codes = [] }
    ).

emit(Format, Value, Codes, End) :-
    format(atom(Text), Format, [Value]),
    atom_codes(Text, Emitted),
    append(Emitted, End, Codes).

% eos//: the end of the input.
eos([], []).

% remainder(-Codes)//: all the input that is left, as a proper list even if it is read lazily.
remainder(Codes, Codes, []) :-
    ( nb_current('$lazy_input', [_|_]) -> pure_input:complete(Codes) ; true ).

% eol//: a line break or the end of the input.
eol --> ( [0'\n] -> [] ; [0'\r, 0'\n] -> [] ; eos ).

% string(-Codes)//: any codes, the fewest first.
string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

% string_without(+Stops, -Codes)//: all codes before the first that is in the text Stops.
string_without(Stops, Codes) -->
    { is_list(Stops) -> StopCodes = Stops ; string_codes(Stops, StopCodes) },
    up_to(StopCodes, Codes).

up_to(Stops, Codes) -->
    (   [Code], { \+ memberchk(Code, Stops) }
    ->  { Codes = [Code|More] },
        up_to(Stops, More)
    ;   { Codes = [] }
    ).

% blank//, blanks//: one, and any amount of, white space including line breaks.
blank --> one(space, _).
blanks --> ( blank -> blanks ; [] ).

% white//, whites//: one, and any number of, spaces and tabs.
white --> one(white, _).
whites --> ( white -> whites ; [] ).

% blanks_to_nl//: white space up to and including a newline, or to the end of the input.
blanks_to_nl --> ( [0'\n] -> [] ; blank -> blanks_to_nl ; eos ).

% nonblank(?Code)//, nonblanks(-Codes)//: one, and the longest run of, visible characters.
nonblank(Code) --> [Code], { code_type(Code, graph) }.
nonblanks(Codes) --> longest(graph, Codes).

% csym(?Code)//, csymf(?Code)//: a character that may continue, and start, a C identifier.
csym(Code) --> one(csym, Code).
csymf(Code) --> one(csymf, Code).

% alpha_to_lower(?Lower)//: a letter, whose lower case is Lower.
alpha_to_lower(Lower) -->
    [Code],
    (   { var(Code) }
    ->  { Code = Lower }
    ;   { code_type(Code, csymf),
          ( integer(Code) -> char_code(Char, Code) ; atom_string(Char, Code) ),
          Char \== '_',
          downcase_atom(Char, Small),
          atom_codes(Small, [Lower])
        }
    ).

% digit(?Code)//, digits(?Codes)//: one, and the longest run of, decimal digits.
digit(Code) -->
    [Code],
    {   integer(Code) -> Code >= 0'0, Code =< 0'9
    ;   var(Code) -> between(0'0, 0'9, Code)
    ;   code_type(Code, digit)
    }.

digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

% integer(?Integer)//: an optional sign and digits.
integer(Integer) -->
    (   { integer(Integer) }
    ->  emit('~d', Integer)
    ;   signed_digits(Codes, []),
        { number_codes(Integer, Codes) }
    ).

signed_digits(Codes, End) -->
    (   [0'-] -> { Codes = [0'-|Digits] }
    ;   [0'+] -> { Codes = Digits }
    ;   { Codes = Digits }
    ),
    some_digits(Digits, End).

some_digits([Code|Codes], End) -->
    digit(Code),
    ( some_digits(Codes, End) -> [] ; { Codes = End } ).

% number(?Number)//: an integer, with an optional fraction and exponent.
number(Number) -->
    (   { nonvar(Number) }
    ->  { must_be(number, Number) },
        emit('~w', Number)
    ;   signed_digits(Codes, AfterWhole),
        float_part(AfterWhole),
        { number_codes(Number, Codes) }
    ).

% ISO syntax wants a fraction before an exponent, so a missing one is supplied.
float_part(Codes) -->
    (   [0'.], some_digits(Fraction, Exponent)
    ->  { Codes = [0'.|Fraction] },
        exponent(Exponent)
    ;   exponent(Exponent),
        { Exponent == [] -> Codes = [] ; Codes = [0'., 0'0|Exponent] }
    ).

exponent(Codes) -->
    (   ( [0'e] ; [0'E] )
    ->  signed_digits(Power, []),
        { Codes = [0'e|Power] }
    ;   { Codes = [] }
    ).

% float(?Float)//: as number//1, for a number with a fraction or an exponent.
float(Float) --> number(Float), { float(Float) }.

% xdigit(-Weight)//, xdigits(-Weights)//: one, and the longest run of, hexadecimal digits.
xdigit(Weight) --> one(xdigit(Weight), _).

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

% xinteger(?Integer)//: an unsigned hexadecimal integer.
xinteger(Integer) -->
    (   { integer(Integer) }
    ->  emit('~16r', Integer)
    ;   xdigits([First|Weights]),
        { foldl(shift_in, Weights, First, Integer) }
    ).

shift_in(Weight, Before, After) :- After is Before * 16 + Weight.

% atom(+Atomic)//: generates the text of Atomic.
atom(Atomic) --> { must_be(nonvar, Atomic) }, emit('~w', Atomic).

% prolog_var_name(-Name)//: the name of a Prolog variable.
prolog_var_name(Name) -->
    one(prolog_var_start, First),
    longest(csym, Rest),
    { atom_codes(Name, [First|Rest]) }.
