% Dates in the proleptic Gregorian calendar. The local time zone is UTC.
%
% A stamp counts seconds from 1970. A full date is date(Year, Month, Day, Hour, Minute, Second,
% Offset, Zone, Dst), with Offset in seconds west of Greenwich and `-` for what is not known.
:- module(date,
          [ date_time_stamp/2, date_time_value/3, day_of_the_week/2, day_of_the_year/2,
            format_time/3, format_time/4, parse_time/2, parse_time/3, stamp_date_time/3
          ]).

% day_number(+Year, +Month, +Day, -Number): days from 1970. Month and Day may be out of range.
% The year is taken to start in March, which puts the leap day last.
day_number(Year, Month, Day, Number) :-
    Y is Year + (Month - 3) div 12,
    M is (Month - 3) mod 12,
    Number is 365 * Y + Y div 4 - Y div 100 + Y div 400 + (153 * M + 2) // 5 + Day - 719469.

% The inverse of day_number/4. The calendar repeats every 400 years, or 146,097 days.
calendar_date(Number, Year, Month, Day) :-
    Shifted is Number + 719468,
    divmod(Shifted, 146097, Era, InEra),
    Y is (InEra - InEra // 1460 + InEra // 36524 - InEra // 146096) // 365,
    InYear is InEra - (365 * Y + Y // 4 - Y // 100),
    M is (5 * InYear + 2) // 153,
    Day is InYear - (153 * M + 2) // 5 + 1,
    Month is (M + 2) mod 12 + 1,
    Year is 400 * Era + Y + M // 10.

% Monday is 1.
weekday(Number, Weekday) :- Weekday is (Number + 3) mod 7 + 1.

% stamp_date_time(+Stamp, -Date, +Zone): Zone is `local`, 'UTC' or an offset.
stamp_date_time(Stamp, Date, Zone) :-
    must_be_seconds(Stamp),
    zone(Zone, Offset, Name, Dst),
    ( integer(Stamp) -> Whole = Stamp ; Whole is floor(Stamp) ),
    Local is Whole - Offset,
    divmod(Local, 86400, Number, InDay),
    calendar_date(Number, Year, Month, Day),
    Hour is InDay // 3600,
    Minute is InDay // 60 mod 60,
    Second is float(InDay mod 60 + (Stamp - Whole)),
    Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Name, Dst).

must_be_seconds(Seconds) :- ( number(Seconds) -> true ; must_be(float, Seconds) ).

zone(Zone, Offset, Name, Dst) :-
    (   Zone == local -> Offset = 0, Name = 'UTC', Dst = false
    ;   Zone == 'UTC' -> Offset = 0, Name = 'UTC', Dst = (-)
    ;   atom(Zone) -> domain_error(timezone, Zone)
    ;   must_be(integer, Zone), Offset = Zone, Name = (-), Dst = (-)
    ).

% date_time_stamp(+Date, -Stamp): Date is a full date or date(Year, Month, Day), whose fields may
% be out of range. An unbound offset is that of the local zone.
date_time_stamp(Date, Stamp) :-
    (   var(Date)
    ->  instantiation_error(Date)
    ;   Date = date(Year, Month, Day)
    ->  date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp)
    ;   Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Zone, Dst)
    ->  ( var(Offset) -> Offset = 0, ignore(Zone = 'UTC'), ignore(Dst = false) ; true ),
        maplist(must_be(integer), [Year, Month, Day, Hour, Minute, Offset]),
        must_be_seconds(Second),
        day_number(Year, Month, Day, Number),
        Stamp is float(86400 * Number + 3600 * Hour + 60 * Minute + Offset + Second)
    ;   type_error(time, Date)
    ).

% date_time_value(?Key, +Date, ?Value): a field of a full date.
date_time_value(year, date(Year, _, _, _, _, _, _, _, _), Year).
date_time_value(month, date(_, Month, _, _, _, _, _, _, _), Month).
date_time_value(day, date(_, _, Day, _, _, _, _, _, _), Day).
date_time_value(hour, date(_, _, _, Hour, _, _, _, _, _), Hour).
date_time_value(minute, date(_, _, _, _, Minute, _, _, _, _), Minute).
date_time_value(second, date(_, _, _, _, _, Second, _, _, _), Second).
date_time_value(utc_offset, date(_, _, _, _, _, _, Offset, _, _), Offset).
date_time_value(time_zone, date(_, _, _, _, _, _, _, Zone, _), Zone) :- Zone \== (-).
date_time_value(daylight_saving, date(_, _, _, _, _, _, _, _, Dst), Dst) :- Dst \== (-).
date_time_value(date, date(Year, Month, Day, _, _, _, _, _, _), date(Year, Month, Day)).
date_time_value(time, date(_, _, _, Hour, Minute, Second, _, _, _), time(Hour, Minute, Second)).

% day_of_the_week(+Date, -Weekday), day_of_the_year(+Date, -Ordinal): Date is date(Year, Month,
% Day). Monday and the first of January are 1.
day_of_the_week(date(Year, Month, Day), Weekday) :-
    maplist(must_be(integer), [Year, Month, Day]),
    day_number(Year, Month, Day, Number),
    weekday(Number, Weekday).

day_of_the_year(date(Year, Month, Day), Ordinal) :-
    maplist(must_be(integer), [Year, Month, Day]),
    day_number(Year, Month, Day, Number),
    day_number(Year, 1, 0, Eve),
    Ordinal is Number - Eve.

% format_time(+Sink, +Template, +Time), format_time(+Sink, +Template, +Time, +Locale): as C's
% strftime, for a stamp or a date. The only locale is `posix`.
format_time(Sink, Template, Time) :- format_time(Sink, Template, Time, posix).

format_time(Sink, Template, Time, Locale) :-
    must_be(atom, Locale),
    ( Locale == posix -> true ; domain_error(locale, Locale) ),
    string_chars(Template, Chars),
    full_date(Time, Date),
    with_output_to(string(Text), follow(Chars, Date)),
    format(Sink, '~w', [Text]).

full_date(Time, Date) :-
    ( number(Time) -> Stamp = Time ; date_time_stamp(Time, Stamp) ),
    (   Time = date(_, _, _, _, _, _, Offset, Zone, _)
    ->  stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Second, _, _, _), Offset),
        Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Zone, -)
    ;   stamp_date_time(Stamp, Date, local)
    ).

follow([], _).
follow([Char|Chars], Date) :-
    (   Char \== '%'
    ->  put_char(Char), Rest = Chars
    ;   Chars = [:, z|Rest]
    ->  write_offset(Date, :)
    ;   Chars = [Digit, f|Rest], char_type(Digit, digit(Places))
    ->  write_fraction(Date, Places)
    ;   Chars = [Letter|Rest], convert(Letter, Date)
    ->  true
    ;   ( Chars = [Letter|_] -> atom_concat('%', Letter, Unknown) ; Unknown = '%' ),
        existence_error(format, Unknown)
    ),
    follow(Rest, Date).

convert(Letter, Date) :- shorthand(Letter, Template), atom_chars(Template, Chars), follow(Chars, Date).
convert(Letter, Date) :- numeric(Letter, Date, Value, Width, Fill), write_padded(Value, Width, Fill).
convert(Letter, Date) :- word(Letter, Date, Word), write(Word).
convert(f, Date) :- write_fraction(Date, 6).
convert(z, Date) :- write_offset(Date, '').

shorthand(c, '%a %b %e %T %Y').
shorthand(+, '%c').
shorthand('D', '%m/%d/%y').
shorthand('F', '%Y-%m-%d').
shorthand(h, '%b').
shorthand(n, '\n').
shorthand(r, '%I:%M:%S %p').
shorthand('R', '%H:%M').
shorthand(t, '\t').
shorthand('T', '%H:%M:%S').
shorthand(x, '%D').
shorthand('X', '%T').

% numeric(+Letter, +Date, -Expression, -Width, -Fill)
numeric('C', Date, Year div 100, 2, '0') :- arg(1, Date, Year).
numeric(y, Date, Year mod 100, 2, '0') :- arg(1, Date, Year).
numeric('Y', Date, Year, 1, '0') :- arg(1, Date, Year).
numeric(m, Date, Month, 2, '0') :- arg(2, Date, Month).
numeric(d, Date, Day, 2, '0') :- arg(3, Date, Day).
numeric(e, Date, Day, 2, ' ') :- arg(3, Date, Day).
numeric('H', Date, Hour, 2, '0') :- arg(4, Date, Hour).
numeric(k, Date, Hour, 2, ' ') :- arg(4, Date, Hour).
numeric('I', Date, (Hour + 11) mod 12 + 1, 2, '0') :- arg(4, Date, Hour).
numeric(l, Date, (Hour + 11) mod 12 + 1, 2, ' ') :- arg(4, Date, Hour).
numeric('M', Date, Minute, 2, '0') :- arg(5, Date, Minute).
numeric('S', Date, floor(Second), 2, '0') :- arg(6, Date, Second).
numeric(s, Date, floor(Stamp), 1, '0') :- date_time_stamp(Date, Stamp).
numeric(j, Date, Ordinal, 3, '0') :- days(Date, _, Ordinal).
numeric(u, Date, Weekday, 1, '0') :- days(Date, Weekday, _).
numeric(w, Date, Weekday mod 7, 1, '0') :- days(Date, Weekday, _).
numeric('U', Date, (Ordinal + 6 - Weekday mod 7) // 7, 2, '0') :- days(Date, Weekday, Ordinal).
numeric('W', Date, (Ordinal + 7 - Weekday) // 7, 2, '0') :- days(Date, Weekday, Ordinal).
numeric('V', Date, Week, 2, '0') :- iso_week(Date, _, Week).
numeric('G', Date, Year, 1, '0') :- iso_week(Date, Year, _).
numeric(g, Date, Year mod 100, 2, '0') :- iso_week(Date, Year, _).

days(Date, Weekday, Ordinal) :-
    date_time_value(date, Date, Day),
    day_of_the_week(Day, Weekday),
    day_of_the_year(Day, Ordinal).

% A week belongs to the year that has its Thursday.
iso_week(Date, Year, Week) :-
    days(Date, Weekday, Ordinal),
    arg(1, Date, Own),
    day_number(Own, 1, Ordinal + 4 - Weekday, Thursday),
    calendar_date(Thursday, Year, Month, Day),
    day_of_the_year(date(Year, Month, Day), Nth),
    Week is (Nth + 6) // 7.

word('A', Date, Name) :- days(Date, Weekday, _), day_name(Weekday, Name).
word(a, Date, Short) :- word('A', Date, Name), sub_atom(Name, 0, 3, _, Short).
word('B', Date, Name) :- arg(2, Date, Month), month_name(Month, Name).
word(b, Date, Short) :- word('B', Date, Name), sub_atom(Name, 0, 3, _, Short).
word(p, Date, Half) :- arg(4, Date, Hour), ( Hour < 12 -> Half = 'AM' ; Half = 'PM' ).
word('P', Date, Half) :- word(p, Date, Upper), downcase_atom(Upper, Half).
word('Z', Date, Zone) :- ( date_time_value(time_zone, Date, Zone), atom(Zone) -> true ; Zone = 'UTC' ).
word('%', _, '%').

day_name(Weekday, Name) :-
    arg(Weekday, days('Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'), Name).

month_name(Month, Name) :-
    arg(Month,
        months('January', 'February', 'March', 'April', 'May', 'June', 'July', 'August',
               'September', 'October', 'November', 'December'),
        Name).

write_padded(Expression, Width, Fill) :-
    Value is Expression,
    format(atom(Digits), '~d', [Value]),
    atom_length(Digits, Length),
    Missing is Width - Length,
    forall(between(1, Missing, _), put_char(Fill)),
    write(Digits).

% Rounding must not carry into the seconds, which are written apart.
write_fraction(Date, Places) :-
    arg(6, Date, Second),
    write_padded(min(round(float_fractional_part(Second) * 10 ^ Places), 10 ^ Places - 1), Places, '0').

write_offset(Date, Separator) :-
    arg(7, Date, Offset),
    ( Offset > 0 -> write(-) ; write(+) ),
    write_padded(abs(Offset) // 3600, 2, '0'),
    write(Separator),
    write_padded(abs(Offset) // 60 mod 60, 2, '0').

% parse_time(+Text, -Stamp), parse_time(+Text, ?Format, -Stamp): Format is iso_8601 or rfc_1123.
parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    string_codes(Text, Codes),
    once(phrase(time_in(Format, Date), Codes)),
    date_time_stamp(Date, Stamp).

time_in(iso_8601, date(Year, Month, Day, Hour, Minute, Second, Offset, -, -)) -->
    decimal(4, 0, 9999, Year),
    iso_day(Year, Month, Day),
    (   ( "T" ; " " ), iso_clock(Hour, Minute, Second), offset(Offset)
    ;   { Hour = 0, Minute = 0, Second = 0, Offset = 0 }
    ).
time_in(rfc_1123, date(Year, Month, Day, Hour, Minute, Second, Offset, -, -)) -->
    abbreviation(day_name, _), ", ", decimal(2, 1, 31, Day), " ",
    abbreviation(month_name, Month), " ", decimal(4, 0, 9999, Year), " ",
    decimal(2, 0, 24, Hour), ":", decimal(2, 0, 59, Minute), ":", decimal(2, 0, 60, Second),
    ( " GMT", { Offset = 0 } ; optional(32), offset(Offset) ).

iso_day(_, Month, Day) -->
    optional(0'-), decimal(2, 1, 12, Month), optional(0'-), decimal(2, 1, 31, Day).
iso_day(_, 1, Ordinal) --> optional(0'-), decimal(3, 1, 366, Ordinal).
iso_day(_, Month, 1) --> "-", decimal(2, 1, 12, Month).
iso_day(Year, 1, Day) -->
    optional(0'-), "W", decimal(2, 1, 53, Week), optional(0'-), decimal(1, 1, 7, Weekday),
    { day_of_the_week(date(Year, 1, 4), Fourth), Day is 7 * Week + Weekday - Fourth - 3 }.

iso_clock(Hour, Minute, Second) -->
    decimal(2, 0, 24, Hour),
    (   optional(0':), decimal(2, 0, 59, Minute)
    ->  (   optional(0':), decimal(2, 0, 60, Whole)
        ->  fraction(Fraction), { Second is Whole + Fraction }
        ;   { Second = 0 }
        )
    ;   { Minute = 0, Second = 0 }
    ).

fraction(Fraction) -->
    (   ( "." ; "," ), digits([Digit|Digits])
    ->  { number_codes(Fraction, [0'0, 0'., Digit|Digits]) }
    ;   { Fraction = 0 }
    ).

offset(0) --> optional(0'Z).
offset(Offset) -->
    ( "+", { Sign = -1 } ; "-", { Sign = 1 } ),
    decimal(2, 0, 24, Hours),
    ( optional(0':), decimal(2, 0, 59, Minutes) ; { Minutes = 0 } ),
    { Offset is Sign * (3600 * Hours + 60 * Minutes) }.

abbreviation(Names, Number) -->
    [A, B, C],
    { atom_codes(Short, [A, B, C]), call(Names, Number, Name), sub_atom(Name, 0, 3, _, Short) }.

optional(Code) --> ( [Code] -> [] ; [] ).

% decimal(+Width, +Least, +Most, -Value)//
decimal(Width, Least, Most, Value) -->
    { length(Codes, Width) },
    foldl(digit, Codes),
    { number_codes(Value, Codes), between(Least, Most, Value) }.
