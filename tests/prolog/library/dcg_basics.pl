:- use_module(library(dcg/basics)).

:- begin_tests(dcg_basics).

parse(Rule, Text, Rest) :- atom_codes(Text, Codes), phrase(Rule, Codes, Left), atom_codes(Rest, Left).

test(integer, X-R == -12-a) :- parse(integer(X), '-12a', R).
test(numbers, all(X == [1, 1, -1500.0, 1000.0, 0.25])) :-
    member(T, ['+1', '1.x', '-1.5e3', '1e3', '0.25']),
    parse(number(X), T, _).
test(float_needs_a_fraction, fail) :- parse(float(_), '1', _).
test(hexadecimal, X == 250) :- parse(xinteger(X), fA, '').
test(generates, A == '12ffa') :- phrase((integer(12), xinteger(255), atom(a)), C), atom_codes(A, C).
test(spaces, R == '\na') :-
    parse(whites, ' \t\na', R),
    parse(blanks, R, a),
    parse(blanks_to_nl, ' \n ', ' ').
test(nonblanks, C == [0'a, 0'b]) :- parse(nonblanks(C), 'ab c', ' c').
test(string_is_lazy, all(R == [ab, b, ''])) :- parse(string(_), ab, R).
test(string_without, C-R == [0'a]-',b') :- parse(string_without(",", C), 'a,b', R).
test(line_ends) :- parse(eol, '\r\n', ''), parse(eol, '', ''), parse(remainder([0'a]), a, '').
test(lower, C == 0'a) :- parse(alpha_to_lower(C), 'A', '').
test(variable, N == '_a1') :- parse(prolog_var_name(N), '_a1 ', ' ').
test(characters, N-Ds-L-V == 19-['4', '2']-0'a-'_b') :-
    atom_chars('19 42A_b', Chars),
    phrase((integer(N), blank, digits(Ds), alpha_to_lower(L), prolog_var_name(V)), Chars).
test(other_characters) :- \+ phrase(digit(_), [a]), \+ phrase(alpha_to_lower(_), ['_']).

:- end_tests(dcg_basics).
