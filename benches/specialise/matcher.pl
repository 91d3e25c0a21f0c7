% A backtracking matcher for regular expressions, in grammar rules.

match(Pattern, Codes) :- phrase(pattern(Pattern), Codes).

pattern(char(Character)) --> { char_code(Character, Code) }, [Code].
pattern(range(Low, High)) -->
    { char_code(Low, From), char_code(High, To) },
    [Code],
    { Code >= From, Code =< To }.
pattern(any) --> [_].
pattern([]) --> [].
pattern([First|Rest]) --> pattern(First), pattern(Rest).
pattern(either(Left, Right)) --> ( pattern(Left) ; pattern(Right) ).
pattern(star(Pattern)) --> ( pattern(Pattern), pattern(star(Pattern)) ; [] ).
pattern(plus(Pattern)) --> pattern(Pattern), pattern(star(Pattern)).

% Some text, an address, and some more text.
address([ star(any),
          plus(either(range(a, z), range('0', '9'))), char(@), plus(range(a, z)), char('.'),
          either([char(o), char(r), char(g)], [char(n), char(e), char(t)]),
          star(any)
        ]).

text(Size, Codes) :-
    Count is 40 * Size,
    Line = `nothing here but some2words@example.com `,
    findall(Code, ( between(1, Count, _), member(Code, Line) ), Rest),
    append(`write to ada@example.org `, Rest, Codes).

workload(Size, match(Pattern, Codes), text(Size, Codes)) :- address(Pattern).
