% ISO 13211-1 with its corrigenda: atomic term processing (8.16).

:- begin_tests(iso_atoms).

test(answers, [forall(answers(Goal, Template, Expected)), true(Answers == Expected)]) :-
    findall(Template, Goal, Answers).

test(success, forall(succeeds(Goal))) :- call(Goal).

test(failure, [forall(fails(Goal)), fail]) :- call(Goal).

test(error, [forall(raises(Goal, Expected)), true(subsumes_term(Expected, Error))]) :-
    catch(Goal, error(Error, _), true).

answers(atom_length('enchanted evening', N), N, [17]).
answers(atom_length('', N), N, [0]).
answers(atom_length([], N), N, [2]).
answers(atom_length('Bartók Béla', N), N, [11]).
answers(atom_concat(hello, ' world', A), A, ['hello world']).
answers(atom_concat(A, ' world', 'small world'), A, [small]).
answers(atom_concat('Bartók ', A, 'Bartók Béla'), A, ['Béla']).
answers(atom_concat(A, B, 'éb'), A+B, [''+'éb', 'é'+b, 'éb'+'']).
answers(atom_concat(A, A, abab), A, [ab]).
answers(atom_concat('[', ']', A), A, [[]]).
answers(sub_atom(abracadabra, 0, 5, _, S), S, [abrac]).
answers(sub_atom(abracadabra, _, 5, 0, S), S, [dabra]).
answers(sub_atom(abracadabra, 3, L, 3, S), L-S, [5-acada]).
answers(sub_atom(abracadabra, B, 2, A, ab), B-A, [0-9, 7-2]).
answers(sub_atom('Banana', 3, 2, _, S), S, [an]).
answers(sub_atom(charity, _, 3, _, S), S, [cha, har, ari, rit, ity]).
answers(sub_atom(ab, B, L, _, S), B-L-S, [0-0-'', 0-1-a, 0-2-ab, 1-0-'', 1-1-b, 2-0-'']).
answers(sub_atom(abc, 1, _, _, S), S, ['', b, bc]).
answers(sub_atom(abc, _, _, 1, S), S, [ab, b, '']).
answers(sub_atom(aaaa, B, _, _, aa), B, [0, 1, 2]).
answers(sub_atom(ab, B, _, _, ''), B, [0, 1, 2]).
answers(sub_atom(abc, N, N, N, S), S, [b]).
answers(sub_atom('Bartók Béla', 4, 2, A, S), A-S, [5-'ók']).
answers(sub_atom('Pécs Pécs', B, L, A, 'éc'), B-L-A, [1-2-6, 6-2-1]).
answers(sub_atom('Pécs', _, 2, _, S), S, ['Pé', 'éc', cs]).
answers(atom_chars('', L), L, [[]]).
answers(atom_chars([], L), L, [['[', ']']]).
answers(atom_chars('''', L), L, [['''']]).
answers(atom_chars(A, [s, o, p]), A, [sop]).
answers(atom_chars(A, []), A, ['']).
answers(atom_chars(A, ['1']), A, ['1']).
answers(atom_chars('North', ['N'|L]), L, [[o, r, t, h]]).
answers(atom_codes([], L), L, [[91, 93]]).
answers(atom_codes('Pé', L), L, [[80, 233]]).
answers(atom_codes(A, [0's, 0'o, 0'p]), A, [sop]).
answers(atom_codes(ab, [C, 0'b]), C, [97]).
answers(char_code(a, C), C, [97]).
answers(char_code(C, 0'c), C, [c]).
answers(char_code(C, 163), C, ['£']).
answers(number_chars(33, L), L, [['3', '3']]).
answers(number_chars(33.0, L), L, [['3', '3', '.', '0']]).
answers(number_chars(10, [C, '0']), C, ['1']).
answers(number_codes(-33, L), L, ["-33"]).
answers(Goal, N, [Expected]) :-
    spells(Atom, Expected),
    reading(Atom, N, Goal).

spells('3.3E+0', 3.3).
spells('-25', -25).
spells('\n 3', 3).
spells('/* one */1', 1).
spells('0xf', 15).
spells('0o17', 15).
spells('0b11', 3).
spells('0''a', 97).
spells('42.0e-1', 4.2).
spells('007', 7).

reading(Atom, N, number_chars(N, Chars)) :- atom_chars(Atom, Chars).
reading(Atom, N, number_codes(N, Codes)) :- atom_codes(Atom, Codes).

succeeds(atom_length(scarlet, 7)).
succeeds(atom_concat(a, b, ab)).
succeeds(sub_atom('Banana', 2, 3, 1, nan)).
succeeds(char_code(b, 98)).
succeeds(number_chars(3.3, ['3', '.', '3', 'E', +, '0'])).
succeeds(number_codes(1, "01")).

fails(atom_length(scarlet, 5)).
fails(atom_length(a, 100000000000000000000)).
fails(atom_concat(hello, ' world', 'small world')).
fails(atom_concat(abc, _, ab)).
fails(sub_atom('Banana', 2, 3, 1, ana)).
fails(sub_atom('Banana', 2, 3, 2, _)).
fails(sub_atom('Banana', 0, 7, 0, _)).
fails(sub_atom('Banana', 7, _, _, _)).
fails(sub_atom('Banana', _, _, 7, _)).
fails(sub_atom('Banana', _, 2, _, nan)).
fails(sub_atom('Banana', 100000000000000000000, _, _, _)).
fails(atom_chars(soap, [s, o, p])).
fails(atom_codes(soap, "sop")).
fails(char_code(b, 84)).
fails(number_chars(1, [a|_])).

raises(atom_length(_, 4), instantiation_error).
raises(atom_length(1.23, _), type_error(atom, 1.23)).
raises(atom_length([a], _), type_error(atom, [a])).
raises(atom_length(atom, '4'), type_error(integer, '4')).
raises(atom_length(atom, -4), domain_error(not_less_than_zero, -4)).
raises(atom_concat(small, _, _), instantiation_error).
raises(atom_concat(_, iso, _), instantiation_error).
raises(atom_concat(f(a), iso, _), type_error(atom, f(a))).
raises(atom_concat(iso, 1, _), type_error(atom, 1)).
raises(atom_concat(_, _, f(a)), type_error(atom, f(a))).
raises(sub_atom(_, 3, 2, _, _), instantiation_error).
raises(sub_atom(f(a), 2, 2, _, _), type_error(atom, f(a))).
raises(sub_atom('Banana', _, _, _, 2), type_error(atom, 2)).
raises(sub_atom('Banana', a, 2, _, _), type_error(integer, a)).
raises(sub_atom('Banana', 2, n, _, _), type_error(integer, n)).
raises(sub_atom('Banana', 2, _, m, _), type_error(integer, m)).
raises(sub_atom('Banana', -2, 3, 4, _), domain_error(not_less_than_zero, -2)).
raises(sub_atom('Banana', 2, -3, 4, _), domain_error(not_less_than_zero, -3)).
raises(sub_atom('Banana', 2, 3, -4, _), domain_error(not_less_than_zero, -4)).
raises(atom_chars(_, _), instantiation_error).
raises(atom_chars(_, [a, _, c]), instantiation_error).
raises(atom_chars(_, [a, b|_]), instantiation_error).
raises(atom_chars(f(a), _), type_error(atom, f(a))).
raises(atom_chars(1, _), type_error(atom, 1)).
raises(atom_chars(_, iso), type_error(list, iso)).
raises(atom_chars(a, iso), type_error(list, iso)).
raises(atom_chars(_, [a|b]), type_error(list, [a|b])).
raises(atom_chars(_, [a, f(b)]), type_error(character, f(b))).
raises(atom_chars(_, [97]), type_error(character, 97)).
raises(atom_chars(a, [ab]), type_error(character, ab)).
raises(atom_codes(_, _), instantiation_error).
raises(atom_codes(f(a), _), type_error(atom, f(a))).
raises(atom_codes(_, 0'x), type_error(list, 0'x)).
raises(atom_codes(_, [a]), type_error(integer, a)).
raises(atom_codes(_, [0'i, -1]), representation_error(character_code)).
raises(char_code(ab, _), type_error(character, ab)).
raises(char_code(_, _), instantiation_error).
raises(char_code(a, x), type_error(integer, x)).
raises(char_code(_, -2), representation_error(character_code)).
raises(char_code(a, -2), representation_error(character_code)).
raises(number_chars(_, _), instantiation_error).
raises(number_chars(_, ['1'|_]), instantiation_error).
raises(number_chars(_, ['1', _]), instantiation_error).
raises(number_chars(a, _), type_error(number, a)).
raises(number_chars(_, 4), type_error(list, 4)).
raises(number_chars(_, ['4', 2]), type_error(character, 2)).
raises(number_chars(1, [_, f(a)]), type_error(character, f(a))).
raises(number_codes(_, _), instantiation_error).
raises(number_codes(a, _), type_error(number, a)).
raises(number_codes(_, 4), type_error(list, 4)).
raises(number_codes(_, [0'4, -1]), representation_error(character_code)).
raises(Goal, syntax_error(_)) :-
    member(Atom, ['', a, '3 ', '1a', '1.', '0x', '0o8', '--1']),
    reading(Atom, _, Goal).

:- end_tests(iso_atoms).
