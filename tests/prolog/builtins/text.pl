% Atoms, strings and characters in the swi dialect.

:- encoding(utf8).
:- begin_tests(text).

test(answers, [forall(answers(Goal, Template, Expected)), true(Answers == Expected)]) :-
    findall(Template, Goal, Answers).

test(success, forall(succeeds(Goal))) :- call(Goal).

test(failure, [forall(fails(Goal)), fail]) :- call(Goal).

test(error, [forall(raises(Goal, Expected)), true(Error == Expected)]) :-
    catch(Goal, error(Error, _), true).

test(classes, [forall(classes(Character, Expected)), true(Classes == Expected)]) :-
    findall(Class,
            (   member(Class, [alnum, alpha, csym, csymf, ascii, white, cntrl, digit, space, lower,
                               upper, punct, graph, print, end_of_line, newline, period, quote]),
                char_type(Character, Class)
            ),
            Classes).

test(every_character_of_a_long_text, true(Count == 30000)) :-
    findall(0'é, between(1, 30000, _), Codes),
    atom_codes(Atom, Codes),
    aggregate_all(count, sub_atom(Atom, _, 1, _, é), Count).

test(indexing_forward_and_back, true(Found == [ñ, ú, d, n, a, ñ, ú])) :-
    findall(C, (member(At, [0, 4, 3, 2, 1, 0, 4]), sub_atom(ñandú, At, 1, _, C)), Found).

test(last_answer_leaves_no_choice, [forall(last_answer(Goal, Last)), true(Done == yes)]) :-
    call_cleanup(Goal, Done = yes),
    Last,
    nonvar(Done),
    !.

last_answer(sub_atom(abcab, B, _, _, ca), B == 2).
last_answer(sub_atom(abc, B, 2, _, _), B == 1).
last_answer(atom_concat(A, _, ab), A == ab).

answers(atom_length(123, N), N, [3]).
answers(atom_length("añb", N), N, [3]).
answers(atom_codes("ab", L), L, [[97, 98]]).
answers(atom_codes(A, "ab"), A, [ab]).
answers(atom_codes(A, [a, b]), A, [ab]).
answers(atom_chars(1.5, L), L, [['1', '.', '5']]).
answers(atom_concat(1, "a", A), A, ['1a']).
answers(atom_concat(A, 2, 12), A, ['1']).
answers(sub_atom(123, 1, 1, _, S), S, ['2']).
answers(sub_atom(abc, B, _, _, "b"), B, [1]).
answers(sub_atom_icasechk(aBc, B, bc), B, [1]).
answers(number_codes(N, " 12"), N, [12]).
answers(atom_number('0x1A', N), N, [26]).
answers(atom_number('+1', N), N, [1]).
answers(atom_number("-1.5", N), N, [-1.5]).
answers(atom_number(A, 1), A, ['1']).
answers(number_string(N, "42"), N, [42]).
answers(number_string(1.0, S), S, ["1.0"]).
answers(atom_string(42, S), S, ["42"]).
answers(atom_string(A, "42"), A, ['42']).
answers(string_to_atom([a], A), A, [a]).
answers(string_to_atom(S, 1), S, ["1"]).
answers(name(X, `12`), X, [12]).
answers(name(X, `1a`), X, ['1a']).
answers(name(X, ` 1`), X, [' 1']).
answers(name(1.5, L), L, [`1.5`]).
answers(text_to_string([], S), S, [""]).
answers(text_to_string(`ab`, S), S, ["ab"]).
answers(string_concat(a, 1, S), S, ["a1"]).
answers(string_concat(S, b, ab), S, ["a"]).
answers(string_concat(A, B, "ab"), A+B, [""+"ab", "a"+"b", "ab"+""]).
answers(string_length("añb", N), N, [3]).
answers(string_chars(S, [a, b]), S, ["ab"]).
answers(string_codes(12, L), L, [`12`]).
answers(string_code(2, "ñandú", C), C, [0'a]).
answers(string_code(5, ñandú, C), C, [0'ú]).
answers(sub_string("hello world", 6, 5, _, S), S, ["world"]).
answers(sub_string("año", _, 2, _, S), S, ["añ", "ño"]).
answers(sub_string("abab", B, _, _, ab), B, [0, 2]).
answers(upcase_atom('straße é', A), A, ['STRAßE É']).
answers(downcase_atom("Él 1", A), A, ['él 1']).
answers(string_upper(abc, S), S, ["ABC"]).
answers(string_lower("ΑΣ", S), S, ["ασ"]).
answers(atomic_list_concat([a, "b", 1, 2.5], A), A, ['ab12.5']).
answers(atomic_list_concat([], A), A, ['']).
answers(atomic_list_concat([a, b, c], ', ', A), A, ['a, b, c']).
answers(atomic_list_concat(L, ',', '1,b,'), L, [['1', b, '']]).
answers(atomic_list_concat(L, ',', ''), L, [['']]).
answers(atomic_list_concat([a, X], '--', 'a--b'), X, [b]).
answers(split_string("/a//b/", "/", "", L), L, [["", "a", "", "b", ""]]).
answers(split_string("//a//b//", "/", "/", L), L, [["a", "b"]]).
answers(split_string(" a , , b ", ",", " ", L), L, [["a", "", "b"]]).
answers(split_string("a, ,b", ", ", " ", L), L, [["a", "", "", "b"]]).
answers(split_string("  a b\n", "", " \n", L), L, [["a b"]]).
answers(split_string("", ",", "", L), L, [[""]]).
answers(split_string("a→b", "→", "", L), L, [["a", "b"]]).
answers(normalize_space(atom(A), ' a \n b '), A, ['a b']).
answers(normalize_space(string(S), "a  b"), S, ["a b"]).
answers(normalize_space(codes(L), ' a'), L, [`a`]).
answers(with_output_to(string(S), (current_output(Out), normalize_space(Out, ' a  b'))), S, ["a b"]).
answers(char_type('7', digit(W)), W, [7]).
answers(char_type(C, digit(3)), C, ['3']).
answers(char_type(f, xdigit(W)), W, [15]).
answers(char_type('A', upper(L)), L, [a]).
answers(char_type(U, upper(a)), U, ['A']).
answers(char_type(é, lower(U)), U, ['É']).
answers(char_type(U, to_upper(a)), U, ['A']).
answers(char_type(L, to_lower('A')), L, [a]).
answers(char_type('A', to_upper(L)), L, [a]).
answers(char_type(a, to_lower(U)), U, ['A']).
answers(code_type(0'A, upper(L)), L, [0'a]).
answers(code_type(C, white), C, [9, 32]).
answers(code_type(-1, T), T, [end_of_file]).

succeeds(atom_chars(12, ['1', '2'])).
succeeds(atom_chars(ab, "ab")).
succeeds(atom_concat(1, 2, 12)).
succeeds(string_concat(a, b, ab)).
succeeds(atom_string(a, a)).
succeeds(number_string(1, "01")).
succeeds(upcase_atom(a, "A")).
succeeds(char_type('A', to_upper('A'))).
succeeds(char_type(97, alpha)).
succeeds(code_type(a, lower('A'))).

fails(atom_length(a, -1)).
fails(atom_number(a, _)).
fails(atom_number(' 1', _)).
fails(atom_number('', _)).
fails(number_string(_, "1 a")).
fails(string_code(0, "a", _)).
fails(string_code(2, "a", _)).
fails(char_type(a, upper(_))).
fails(char_type(a, digit(_))).

raises(atom_length(f(x), _), type_error(text, f(x))).
raises(atom_length(a, a), type_error(integer, a)).
raises(atom_chars(_, [a|_]), instantiation_error).
raises(atom_chars(_, [a, 1]), type_error(character, 1)).
raises(atom_codes(_, [-1]), type_error(character_code, -1)).
raises(atom_codes(_, ab), type_error(list, ab)).
raises(atom_concat(f(x), b, _), type_error(atomic, f(x))).
raises(number_codes(_, "12 "), syntax_error(illegal_number)).
raises(atom_number(_, _), instantiation_error).
raises(atom_number(_, a), type_error(number, a)).
raises(atom_number(1, _), type_error(atom, 1)).
raises(atom_string(_, _), instantiation_error).
raises(string_concat(_, a, _), instantiation_error).
raises(text_to_string(1, _), type_error(text, 1)).
raises(atomic_list_concat([a, _], _), instantiation_error).
raises(atomic_list_concat([f(x)], _), type_error(text, f(x))).
raises(atomic_list_concat(_, '', a), domain_error(non_empty_atom, '')).
raises(atomic_list_concat(_, ',', _), instantiation_error).
raises(char_type(ab, alpha), type_error(character, ab)).
raises(char_type(a, foo), type_error(char_type, foo)).

classes(a, [alnum, alpha, csym, csymf, ascii, lower, graph, print]).
classes('_', [csym, csymf, ascii, punct, graph, print]).
classes('1', [alnum, csym, ascii, digit, graph, print]).
classes(' ', [ascii, white, space, print]).
classes('\n', [ascii, cntrl, space, end_of_line, newline]).
classes(?, [ascii, punct, graph, print, period]).
classes('É', [alnum, alpha, csym, csymf, upper, graph, print]).
classes('€', [punct, graph, print]).

:- end_tests(text).

% SWI-Prolog 9.0 lacks text_concat/3.
:- begin_tests(text_concat).

test(atoms, true(Text == a1)) :- text_concat(a, 1, Text).
test(a_string_wins, true(Text == "ab")) :- text_concat([a], "b", Text).
test(a_list_keeps_its_kind, true(Text == [a, b])) :- text_concat([a], b, Text).
test(splitting, all(Front == [[], `a`])) :- text_concat(Front, _, `a`).

test(positions_in_a_long_text, forall(member(Make, [atom_codes, string_codes]))) :-
    findall(Code, ( between(1, 40, _), member(Code, [0'a, 0xE9, 0x20AC, 0x1F600]) ), Codes),
    call(Make, Text, Codes),
    garbage_collect,
    string_length(Text, 160), atom_length(Text, 160), \+ string_code(161, Text, _), \+ string_code(0, Text, _),
    forall(nth1(Place, Codes, Code),
           ( string_code(Place, Text, Code),
             After is 160 - Place,
             sub_atom(Text, Before, 1, After, Char), char_code(Char, Code), Before =:= Place - 1 )),
    sub_string(Text, 0, _, 0, Whole), string_codes(Whole, Codes), atom_string(Text, Whole).
test(brackets, Close-Open == (']')-'{') :- char_type('[', paren(Close)), char_type(Open, paren('}')).

:- end_tests(text_concat).
