% Reading and writing terms, beyond ISO.

:- multifile user:portray/1.
user:portray(term_io_secret(_)) :- garbage_collect, write('<hidden>').
user:portray(term_io_faulty) :- throw(from_portray).

:- begin_tests(term_io).

read_from(Text, Term, Options) :-
    setup_call_cleanup(open_string(Text, In), read_term(In, Term, Options), close(In)).

write_clause(Term) :- format("~q. ", [Term]).

doubled(0, leaf) :- !.
doubled(Depth, f(Half, Half)) :-
    Less is Depth - 1,
    doubled(Less, Half).

writes(writeln('a b' - "c"), "a b-c\n").
writes(writeq(['A', "s", - 1, 1 - -1, 'it''s']), "['A',\"s\",- 1,1- -1,'it\\'s']").
writes(print('A' + '$VAR'(1)), "'A'+B").
writes(print([term_io_secret(1), f(term_io_secret(2))]), "[<hidden>,f(<hidden>)]").
writes(write_term(f(term_io_secret(X), X), [portray(true), variable_names(['X' = X])]), "f(<hidden>,X)").
writes(write(term_io_secret(1)), "term_io_secret(1)").
writes(write_canonical([X, _, X, 1 + 2]), "[A,_,A,+(1,2)]").
writes(( Shared = g(_), write_canonical(f(Shared, Shared)) ), "f(g(A),g(A))").
writes(write_term([1, 2, 3, 4], [max_depth(3)]), "[1,2|...]").
writes(write_term(f(a, b), [spacing(next_argument)]), "f(a, b)").
writes(write_term((a, b), [priority(999)]), "(a,b)").
writes(write_term(a, [fullstop(true), nl(true)]), "a.\n").
writes(write_term({a + b}, [ignore_ops(true)]), "{+(a,b)}").
writes(write_term('A', [quoted = true, unheard_of(1)]), "'A'").

test(writes, [forall(writes(Goal, Expected)), Text == Expected]) :-
    with_output_to(string(Text), Goal).
test(portray_throws, throws(from_portray)) :- with_output_to(string(_), print(f(term_io_faulty))).
test(bad_option_value, error(type_error(bool, a))) :- write_term(a, [quoted(a)]).

test(cycle_reads_back, [forall(member(Options, [[], [cycles(true)]])), Back == Term]) :-
    Term = f(Term, Inner),
    Inner = [a|Inner],
    with_output_to(string(Text), write_term(Term, [fullstop(true)|Options])),
    read_from(Text, Back, [cycles(true)]).
test(sharing_reads_back, Back == Term) :-
    doubled(200, Term),
    term_string(Term, Text, [shared(true)]),
    term_string(Back, Text, [cycles(true)]).
test(cycles_leaves_sharing_alone, [forall(member(Depth, [2, 10])), Text == Plain]) :-
    doubled(Depth, Term),
    format(string(Plain), "~w", [Term]),
    format(string(Text), "~W", [Term, [cycles(true)]]).
test(only_the_cycle_is_factored, Text == "@(_S1,[_S1=f(_S1,g(x),g(x))])") :-
    Part = g(x),
    Term = f(Term, Part, Part),
    format(string(Text), "~W", [Term, [cycles(true)]]).
test(shared_factors_a_small_term, Text == "@(f(_S1,_S1),[_S1=f(leaf,leaf)])") :-
    doubled(2, Term),
    format(string(Text), "~W", [Term, [shared(true)]]).
test(cycles_are_opt_in) :- read_from("@(X, [X = f(X)]).", @(_, _), []).
test(an_exponential_text_is_factored, Back == Term) :-
    length(Levels, 60), foldl([_, Inner, f(Inner, Inner)]>>true, Levels, a, Term),
    format(string(Text), "~W", [Term, [cycles(true)]]), term_string(Back, Text, [cycles(true)]).
test(not_a_substitution, Term == @(a, [b = c])) :- read_from("@(a, [b = c]).", Term, [cycles(true)]).

test(terms_across_buffers, Read == Written) :-
    findall(N-'a. b'-Float, ( between(1, 20000, N), Float is N + 0.5 ), Written),
    with_output_to(string(Text), maplist(write_clause, Written)),
    setup_call_cleanup(open_string(Text, In),
                       findall(Term, ( between(1, 20000, _), read(In, Term) ), Read),
                       close(In)).
test(double_quotes, Term == [a, b]) :- read_from("\"ab\".", Term, [double_quotes(chars)]).
test(term_position, Line == 3) :-
    read_from("% one\n\n  f(\nx).", _, [term_position(Position)]),
    stream_position_data(line_count, Position, Line).
test(quiet_errors, fail) :- read_from("a b.", _, [syntax_errors(quiet)]).
test(error_place, Line:Column == 2:3) :-
    catch(read_from("\na b.", _, []), error(syntax_error(_), position(Line, Column, _, _)), true).
test(module_operators, Term-Text == likes(a, b)-"a likes b") :-
    op(700, xfx, term_io_syntax:likes),
    \+ current_op(_, _, likes),
    read_from("a likes b.", Term, [module(term_io_syntax)]),
    term_string(Term, Text, [module(term_io_syntax)]).

test(term_to_atom, Atom == '\'A\'+[1]') :- term_to_atom('A' + [1], Atom).
test(term_from_atom, Term =@= f(X, _, X)) :- term_to_atom(Term, 'f(A, B, A)').
test(term_from_empty_list, Term == []) :- term_to_atom(Term, '[]').
test(term_from_nothing, Term == end_of_file) :- term_string(Term, "").
test(term_from_faulty_text, error(syntax_error(_))) :- term_string(_, "f(").
test(atom_to_term, Bindings == ['X' = A, 'Y' = B]) :- atom_to_term('p(X, Y, X)', p(A, B, _), Bindings).
test(atom_to_term_unbound, error(instantiation_error)) :- atom_to_term(_, _, _).
test(read_term_from_atom, Term == f(x)) :- read_term_from_atom('f(x)', Term, []).
test(integers_around_a_word, Read == Computed) :-
    term_to_atom(Read, '[99999999999999999,999999999999999999,9999999999999999999]'),
    findall(N, ( between(17, 19, Digits), N is 10^Digits - 1 ), Computed).
test(nan_has_no_sign, Signed == Plain) :- term_to_atom(Signed, '-1.5NaN'), term_to_atom(Plain, '1.5NaN').

:- end_tests(term_io).
