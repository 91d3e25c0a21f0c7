:- begin_tests(date).

test(from_stamp, D == date(2006, 12, 8, 16, 29, 44.25, -3600, -, -)) :- stamp_date_time(1165591784.25, D, -3600).
test(before_1970, D == date(1969, 12, 31, 23, 59, 58.5, 0, 'UTC', -)) :- stamp_date_time(-1.5, D, 'UTC').
test(out_of_range, S == 1170039661.5) :- date_time_stamp(date(2006, 14, -3, 25, 61, 1.5, 3600, -, -), S).
test(leap_days, Days == [date(1900, 3, 1), date(2000, 2, 29), date(2024, 2, 29)]) :-
    findall(Day, ( member(Year, [1900, 2000, 2024]), date_time_stamp(date(Year, 2, 29), Stamp),
                   stamp_date_time(Stamp, Date, 0), date_time_value(date, Date, Day) ), Days).
test(not_a_date, error(type_error(time, foo))) :- date_time_stamp(foo, _).
test(bad_zone, error(domain_error(timezone, foo))) :- stamp_date_time(0, _, foo).
test(days, W-N == 7-63) :- day_of_the_week(date(2024, 3, 3), W), day_of_the_year(date(2024, 3, 3), N).
test(format, A == 'Mon Jan  2 13:04:05 2006|01 PM 500 +01:30 January %') :-
    format_time(atom(A), '%c|%I %p %3f %:z %B %%', date(2006, 1, 2, 13, 4, 5.5, -5400, -, -)).
test(weeks, A == '2020-53 01 00 003') :- format_time(atom(A), '%G-%V %U %W %j', date(2021, 1, 3)).
test(bad_directive, error(existence_error(format, '%q'))) :- format_time(atom(_), '%q', 0).
test(parse, all(F-S == [iso_8601-1165591784.0, iso_8601-1165536000.0, rfc_1123-1165591784.0])) :-
    member(Text, ['2006-12-08T17:29:44+02:00', '2006-W49-5', '2006-13-45', 'Fri, 08 Dec 2006 15:29:44 GMT']),
    parse_time(Text, F, S).

:- end_tests(date).
