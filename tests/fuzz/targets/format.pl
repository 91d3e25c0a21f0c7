check(Template, Picks) :-
    arguments(Picks, Arguments),
    current_output(Before),
    catch(ignore(format(Template, Arguments)), error(_, _), true),
    current_output(After),
    After == Before,
    format(atom(Next), '~n~a~t~4|~d', [ok, 1]),
    Next == '\nok  1'.

arguments([], []).
arguments([Pick|Picks], [Argument|Arguments]) :-
    Index is Pick mod 48,
    argument(Index, Argument),
    arguments(Picks, Arguments).

argument(0, 0).
argument(1, 1).
argument(2, 2).
argument(3, 7).
argument(4, 36).
argument(5, 97).
argument(6, -1).
argument(7, -1234567).
argument(8, 0xD800).
argument(9, 0x10FFFF).
argument(10, 9223372036854775807).
argument(11, -9223372036854775808).
argument(12, 18446744073709551616).
argument(13, -123456789012345678901234567890123456789012345678901234567890).
argument(14, 0.0).
argument(15, -0.0).
argument(16, 0.5).
argument(17, -999.9996).
argument(18, 1.7976931348623157e308).
argument(19, 5.0e-324).
argument(20, Infinity) :- catch(Infinity is inf, _, true).
argument(21, NaN) :- catch(NaN is nan, _, true).
argument(22, 1/3).
argument(23, 1/0).
argument(24, '').
argument(25, 'An atom').
argument(26, 'é→\n\t\b\r𝄞').
argument(27, String) :- atom_string('a ~w string', String).
argument(28, []).
argument(29, [104, 105]).
argument(30, [h, i]).
argument(31, [104, i, -1]).
argument(32, [a|_]).
argument(33, _).
argument(34, f(X, '$VAR'(27), - (1), {X})).
argument(35, Cycle) :- Cycle = f(Cycle).
argument(36, Cycle) :- Cycle = [97|Cycle].
argument(37, Cycle) :- Cycle = 1 + Cycle.
argument(38, [quoted(true), max_depth(2), portray(true)]).
argument(39, [cycles(true), ignore_ops(true), priority(0)]).
argument(40, module:term).
argument(41, fail).
argument(42, throw(error(thrown, _))).
argument(43, format('~w~t~6|~n~w', [nested, call])).
argument(44, garbage_collect).
argument(45, (repeat, fail)).
argument(46, set_output(user_error)).
argument(47, (current_output(Stream), close(Stream))).
