:- begin_tests(strings).

test(lines, Lines == ["a", "", "b"]) :- string_lines("a\n\nb\n", Lines).
test(unlines, S == "a\nb\n") :- string_lines(S, ["a", b]).
test(dedent, S == "a\n  b\n\nc\n") :- dedent_lines("  a\n    b\n\n  c\n", S, []).
test(tabs, S == "    a\nc") :- dedent_lines("\ta\n    c", S, [tab(8)]).
test(indent, S == "> a\n \n> b\n") :- indent_lines("> ", "a\n \nb\n", S).
test(interpolate, S == "1 two {x} hi") :-
    once(interpolate_string("{A} {B,two} {x} {@write(hi)}", S, ['A'=1], [goals(true)])).
test(missing, error(existence_error(template_var, 'X'))) :- interpolate_string("{X}", _, [], []).

:- end_tests(strings).
