% format/1,2,3.

:- begin_tests(format).

test(text, [forall(gives(Template, Arguments, Expected)), true(Text == Expected)]) :-
    format(string(Text), Template, Arguments).

test(mistake, [forall(mistake(Template, Arguments)), error(format(_))]) :-
    format(string(_), Template, Arguments).

test(error, [forall(raises(Template, Arguments, Expected)), true(Error == Expected)]) :-
    catch(format(string(_), Template, Arguments), error(Error, _), true).

test(huge_count, [ forall((huge(Letter, Arguments), member(Count, [99999999999999, 99999999999999999999999]))),
                   error(resource_error(_))
                 ]) :-
    atomic_list_concat([~, Count, Letter], Template),
    format(string(_), Template, Arguments).

test(many_decimals, true(Length == 70002)) :-
    format(string(Text), "~70000f", [0.5]),
    string_length(Text, Length).

test(sinks, true(Results == [a, "a", [97], [a], [97|T], [a|U]])) :-
    Results = [Atom, String, Codes, Chars, OpenCodes, OpenChars],
    maplist(write_a, [ atom(Atom), string(String), codes(Codes), chars(Chars),
                       codes(OpenCodes, T), chars(OpenChars, U)
                     ]).

test(unknown_sink, error(type_error(output, foo(_)))) :- format(foo(_), "a", []).

test(columns_count_what_the_line_holds, true(Text == "abc    z")) :-
    with_output_to(string(Text), (write(abc), format("~t~w~8|", [z]))).

test(text_before_an_error_is_written, true(Text == "abc")) :-
    with_output_to(string(Text), catch(format("abc~w"), error(format(_), _), true)).

test(failing_goal_fails, fail) :- format(string(_), "~@", [fail]).
test(goal_may_throw, throws(ball)) :- format(string(_), "~t~@~9|", [throw(ball)]).
test(goal_binds_nothing, true(var(X))) :- format(string(_), "~@", [X = 1]).

test(arguments_survive_a_collection, true(Text == "f(1.5)g([x])")) :-
    X is 3 / 2.0,
    format(string(Text), "~w~@~w", [f(X), garbage_collect, g([x])]).

write_a(Sink) :- format(Sink, "~w", [a]).

private_goal :- write(here).

gives("~a~a~a", [a, "s", 1.5], "as1.5").
gives("~w", foo, "foo").
gives("~w", m:t, "m:t").
gives("~s", "ab", "ab").
gives([126, 119], [a], "a").
gives([~, w], [a], "a").
gives([], [], "").
gives("~w ~q ~p", ['A b', 'A b', 'A b'], "A b 'A b' 'A b'").
gives("~w ~q ~k", ['$VAR'(1), '$VAR'(1), ['A', 1+2]], "B B ['A',+(1,2)]").
gives("~W", ['A'+'B', [quoted(true)]], "'A'+'B'").
gives("~i~w~~", [a, b], "b~").
gives("~c~3c~0c~*c", [104, 97, 98, 2, 955], "haaa\x3bb\\x3bb\").
gives("~s~s~s~s~1s", [[104], [i], "j", [], "kl"], "hijk").
gives("~Na~N~Nb~2n~0n", [], "a\nb\n\n").
gives("a~@b", [private_goal], "ahereb").
gives("~d ~d", [-12, 1+2], "-12 3").
gives("~2d ~2d ~2d ~0d", [123456, -5, 0, 12], "1234.56 -0.05 0.00 12").
gives("~D ~D ~2D ~5D", [1234567, -123, -1234567, 1234], "1,234,567 -123 -12,345.67 0.01234").
gives("~D", [123456789012345678901234567890], "123,456,789,012,345,678,901,234,567,890").
gives("~I ~2I ~0I", [1234567, 1234567, 1234], "1_234_567 1_23_45_67 1234").
gives("~8r ~36R ~2r", [-10, 35, 0], "-12 Z 0").
gives("~16r", [123456789012345678901234567890], "18ee90ff6c373e0ee4e3f0ad2").
gives("~f ~0f ~2f", [1, 3, 3.14159], "1.000000 3 3.14").
gives("~0f ~0f ~1f ~2f ~2f", [1.5, 2.5, 0.35, 1.005, -0.001], "2 2 0.3 1.00 -0.00").
gives("~20f", [0.1], "0.10000000000000000555").
gives("~2f", [1.0e22], "10000000000000000000000.00").
gives("~2f", [123456789012345678901234567890], "123456789012345678901234567890.00").
gives("~f ~e ~g", [inf, -inf, nan], "inf -inf nan").
gives("~e ~3e ~0e ~1e", [1.0, 100, 25, -0.00123], "1.000000e+00 1.000e+02 2e+01 -1.2e-03").
gives("~e ~1e", [0, 999], "0.000000e+00 1.0e+03").
gives("~25e", [12345678901234567890123456789], "1.2345678901234567890123457e+28").
gives("~g ~g ~g ~g", [1.0, 0.0, 100000, 0.0001], "1 0 100000 0.0001").
gives("~g ~g ~3g ~g", [999999.5, 0.00001234, 1234.5, -12.5], "1e+06 1.234e-05 1.23e+03 -12.5").
gives("a~5|b", [], "a    b").
gives("a~t~|b~3+c", [], "ab  c").
gives("~ta~tb~t~10|c", [], "  a   b   c").
gives("abcdef~3|x~4+y", [], "abcdefx   y").
gives("ab~ncd~t~5|x", [], "ab\ncd   x").
gives("~+a~+b", [], "        a       b").
gives("a\tb~12|c", [], "a\tb   c").
gives("~`*t~2|~45t~4|~*t~*|", [0'=, 6], "**--==").
gives("~`0t~16r~6|", [255], "0000ff").
gives("~t~a~3|", ['\xe9\'], "  \xe9\").
gives("~t~@~6|x", [write(a)], "     ax").
gives("~p~t~4|x", [a], "a   x").
gives("a~tb", [], "ab").

mistake("~w", []).
mistake("x", [a]).
mistake("~W", [a]).
mistake("~z", [a]).
mistake("~", []).
mistake("~3", []).
mistake("~`", []).
mistake("~*c", [-1, 97]).
mistake("~a", [f(x)]).
mistake("~c", [a]).
mistake("~c", [0x110000]).
mistake("~d", [1.0]).
mistake("~s", [12]).
mistake("~55296t~9|", []).

raises(_, [], instantiation_error).
raises(f(x), [], type_error(text, f(x))).
raises("~d", [_], instantiation_error).
raises("~f", [foo], type_error(evaluable, foo/0)).
raises("~37r", [1], domain_error(radix, 37)).

huge(Letter, []) :- member(Letter, [n, '|', +]).
huge(Letter, [97]) :- member(Letter, [c, d, 'D', e, f, g]).

:- end_tests(format).
