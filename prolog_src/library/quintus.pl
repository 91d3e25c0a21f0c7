% Built-ins of Quintus Prolog: chiefly arithmetic functions as predicates, with the result last.
:- module(quintus,
          [ abs/2, acos/2, asin/2, atan/2, atan2/3, atom_char/2, ceiling/2, cos/2, date/1, floor/2,
            genarg/3, log/2, log10/2, no_style_check/1, pow/3, round/2, sign/2, sin/2, skip_line/0,
            skip_line/1, sqrt/2, tan/2
          ]).

% abs(+X, -Y)
abs(X, Y) :- Y is abs(X).

% acos(+X, -Angle)
acos(X, Y) :- Y is acos(X).

% asin(+X, -Angle)
asin(X, Y) :- Y is asin(X).

% atan(+X, -Angle)
atan(X, Y) :- Y is atan(X).

% atan2(+Y, +X, -Angle)
atan2(Y, X, Angle) :- Angle is atan2(Y, X).

% ceiling(+X, -Integer)
ceiling(X, Y) :- Y is ceiling(X).

% cos(+Angle, -Y)
cos(X, Y) :- Y is cos(X).

% floor(+X, -Integer)
floor(X, Y) :- Y is floor(X).

% log(+X, -Y): the natural logarithm.
log(X, Y) :- Y is log(X).

% log10(+X, -Y)
log10(X, Y) :- Y is log10(X).

% pow(+Base, +Exponent, -Power)
pow(Base, Exponent, Power) :- Power is Base ** Exponent.

% round(+X, -Integer)
round(X, Y) :- Y is round(X).

% sign(+X, -Sign)
sign(X, Y) :- Y is sign(X).

% sin(+Angle, -Y)
sin(X, Y) :- Y is sin(X).

% sqrt(+X, -Root)
sqrt(X, Y) :- Y is sqrt(X).

% tan(+Angle, -Y)
tan(X, Y) :- Y is tan(X).

% atom_char(?Char, ?Code): as char_code/2.
atom_char(Char, Code) :- char_code(Char, Code).

% genarg(?Index, +Term, ?Argument): as arg/3, but enumerates in every dialect.
genarg(Index, Term, Argument) :-
    (   var(Index),                             % under the flag iso, arg/3 does not enumerate
        compound(Term)
    ->  compound_name_arity(Term, _, Arity),
        between(1, Arity, Index)
    ;   true
    ),
    arg(Index, Term, Argument).

% date(-Today): as date(Year, Month, Day).
date(Today) :-
    get_time(Now),
    stamp_date_time(Now, Date, local),
    date_time_value(date, Date, Today).

% no_style_check(+Check): switches off a warning of style_check/1; single_var means singleton.
no_style_check(Check) :-
    ( Check == single_var -> style_check(-singleton) ; style_check(-Check) ).

% skip_line, skip_line(+Stream): reads past the next newline.
skip_line :- skip(0'\n).
skip_line(Stream) :- skip(Stream, 0'\n).
