% The character tests of Quintus Prolog, in terms of code_type/2.
:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1,
            is_digit/3, is_endfile/1, is_endline/1, is_graph/1, is_lower/1, is_newline/1,
            is_newpage/1, is_paren/2, is_period/1, is_print/1, is_punct/1, is_quote/1, is_space/1,
            is_upper/1, is_white/1, to_lower/2, to_upper/2, upper_lower/2
          ]).

% is_alnum(?Code): a letter or a digit.
is_alnum(Code) :- code_type(Code, alnum).

% is_alpha(?Code): a letter.
is_alpha(Code) :- code_type(Code, alpha).

% is_ascii(?Code)
is_ascii(Code) :- code_type(Code, ascii).

% is_cntrl(?Code): a control character.
is_cntrl(Code) :- code_type(Code, cntrl).

% is_csym(?Code): a letter, a digit or the underscore.
is_csym(Code) :- code_type(Code, csym).

% is_csymf(?Code): a letter or the underscore.
is_csymf(Code) :- code_type(Code, csymf).

% is_digit(?Code)
is_digit(Code) :- code_type(Code, digit).

% is_endfile(?Code): -1, which is read at the end of a file.
is_endfile(-1).

% is_endline(?Code): a line feed, vertical tab, form feed or carriage return.
is_endline(Code) :- code_type(Code, end_of_line).

% is_graph(?Code): a visible character.
is_graph(Code) :- code_type(Code, graph).

% is_lower(?Code)
is_lower(Code) :- code_type(Code, lower).

% is_newline(?Code)
is_newline(Code) :- code_type(Code, newline).

% is_newpage(?Code): the form feed.
is_newpage(0'\f).

% is_period(?Code): a full stop, a question mark or an exclamation mark.
is_period(Code) :- code_type(Code, period).

% is_print(?Code): a visible character or the space.
is_print(Code) :- code_type(Code, print).

% is_punct(?Code): a visible character that is no letter or digit.
is_punct(Code) :- code_type(Code, punct).

% is_quote(?Code): a single, double or back quote.
is_quote(Code) :- code_type(Code, quote).

% is_space(?Code): any layout, line ends included.
is_space(Code) :- code_type(Code, space).

% is_upper(?Code)
is_upper(Code) :- code_type(Code, upper).

% is_white(?Code): a space or a tab.
is_white(Code) :- code_type(Code, white).

% is_paren(?Open, ?Close): the codes of a pair of round, square or curly brackets.
is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

% is_digit(?Code, +Base, ?Weight)
is_digit(Code, Base, Weight) :-
    Digits = `0123456789abcdefghijklmnopqrstuvwxyz`,
    (   nonvar(Code) -> to_lower(Code, Lower), once(nth0(Weight, Digits, Lower))
    ;   nth0(Weight, Digits, Code)
    ),
    Weight < Base.

% to_lower(?Code, ?Lower), to_upper(?Code, ?Upper): other characters stay as they are.
to_lower(Code, Lower) :-
    ( nonvar(Code) -> convert(upper, Code, Lower) ; convert(lower, Lower, Code) ).

to_upper(Code, Upper) :-
    ( nonvar(Code) -> convert(lower, Code, Upper) ; convert(upper, Upper, Code) ).

convert(Case, Given, Converted) :-
    ( atom(Given) -> char_code(Given, Code) ; Code = Given ),
    Type =.. [Case, Other],
    ( code_type(Code, Type) -> Converted = Other ; Converted = Code ).

% upper_lower(?Upper, ?Lower): the codes of a letter's two cases.
upper_lower(Upper, Lower) :-
    ( nonvar(Lower) -> code_type(Lower, lower(Upper)) ; code_type(Upper, upper(Lower)) ).
