% ISO 8.14: term input and output, operators and character conversion.

:- begin_tests(iso_term_io).

% Runs Goal with Text as the current input; Rest is what it leaves unread.
given(Text, Goal, Rest) :-
    current_input(Old),
    setup_call_cleanup(( open_string(Text, In), set_input(In) ),
                       ( once(Goal), remainder(Chars) ),
                       ( set_input(Old), close(In) )),
    atom_chars(Rest, Chars).

remainder(Chars) :-
    (   at_end_of_stream
    ->  Chars = []
    ;   get_char(Char),
        Chars = [Char|More],
        remainder(More)
    ).

with_file(Mode, Options, Stream, Goal) :-
    tmp_file(term_io, File),
    open(File, write, Out),
    close(Out),
    setup_call_cleanup(open(File, Mode, Stream, Options), Goal,
                       ( close(Stream), delete_file(File) )).

converting(From, To, Goal) :-
    current_prolog_flag(char_conversion, Old),
    setup_call_cleanup(( char_conversion(From, To), set_prolog_flag(char_conversion, on) ),
                       once(Goal),
                       ( char_conversion(From, From), set_prolog_flag(char_conversion, Old) )).

writes(write_term([1, 2, 3], []), '[1,2,3]').
writes(write_canonical([1, 2]), '''.''(1,''.''(2,[]))').
writes(write_canonical({1} + '$VAR'(1)), '+({}(1),''$VAR''(1))').
writes(write_term('1<2', []), '1<2').
writes(writeq('1<2'), '''1<2''').
writes(writeq('$VAR'(0)), 'A').
writes(write_term('$VAR'(1), [numbervars(false)]), '$VAR(1)').
writes(write_term('$VAR'(51), [numbervars(true)]), 'Z1').
writes(write_term(1 + 2, [ignore_ops(true)]), '+(1,2)').
writes(write_term('A', [quoted(true), quoted(false)]), 'A').
writes(write_term(f(X, Y), [variable_names(['X' = X, 'Z' = X, 'One' = 1, y = Y])]), 'f(X,y)').

raises(read(_, _), instantiation_error).
raises(read_term(_, _), instantiation_error).
raises(read_term(_, [variables(_)|_]), instantiation_error).
raises(read_term(_, [_]), instantiation_error).
raises(read_term(_, bar), type_error(list, bar)).
raises(read_term(_, [bar]), domain_error(read_option, bar)).
raises(read_term(_, [bar(1)]), domain_error(read_option, bar(1))).
raises(read(1, _), domain_error(stream_or_alias, 1)).
raises(read(user_output, _), permission_error(input, stream, user_output)).
raises(write(_, a), instantiation_error).
raises(write_term(a, [quoted(true)|_]), instantiation_error).
raises(write_term(a, [foo, _]), instantiation_error).
raises(write_term(a, [quoted(_)]), instantiation_error).
raises(write_term(a, 2), type_error(list, 2)).
raises(write_term(a, [quoted(true), foo]), domain_error(write_option, foo)).
raises(write_term(a, [quoted(1)]), domain_error(write_option, quoted(1))).
raises(write_term(a, [variable_names([_ = _])]), instantiation_error).
raises(write_term(a, [variable_names([a = b|_])]), instantiation_error).
raises(write_term(a, [variable_names([1 = b])]), domain_error(write_option, variable_names([1 = b]))).
raises(write_term(a, [variable_names(b)]), domain_error(write_option, variable_names(b))).
raises(write(1, a), domain_error(stream_or_alias, 1)).
raises(writeq(user_input, a), permission_error(output, stream, user_input)).
raises(op(_, xfy, ++), instantiation_error).
raises(op(30, _, ++), instantiation_error).
raises(op(30, xfy, [a|_]), instantiation_error).
raises(op(30, xfy, [a, _]), instantiation_error).
raises(op(max, xfy, ++), type_error(integer, max)).
raises(op(30, 1, ++), type_error(atom, 1)).
raises(op(30, xfy, 0), type_error(list, 0)).
raises(op(30, xfy, [a, f(1)]), type_error(atom, f(1))).
raises(op(-30, xfy, ++), domain_error(operator_priority, -30)).
raises(op(1201, xfy, ++), domain_error(operator_priority, 1201)).
raises(op(30, yfy, ++), domain_error(operator_specifier, yfy)).
raises(op(1000, xfy, ','), permission_error(modify, operator, ',')).
raises(op(1000, xfy, '|'), permission_error(create, operator, '|')).
raises(op(1100, fy, '|'), permission_error(create, operator, '|')).
raises(op(30, xfy, [[]]), permission_error(create, operator, [])).
raises(op(30, xfy, {}), permission_error(create, operator, {})).
raises(op(30, xf, +), permission_error(create, operator, +)).
raises(current_op(1201, _, _), domain_error(operator_priority, 1201)).
raises(current_op(a, _, _), domain_error(operator_priority, a)).
raises(current_op(_, yfy, _), domain_error(operator_specifier, yfy)).
raises(current_op(_, _, 5), type_error(atom, 5)).
raises(char_conversion(_, a), instantiation_error).
raises(char_conversion(ab, a), representation_error(character)).
raises(current_char_conversion(_, 1), type_error(character, 1)).

test(writes, [forall(writes(Goal, Expected)), Text == Expected]) :-
    with_output_to(atom(Text), Goal).
test(raises, [forall(raises(Goal, Expected)), Error == Expected]) :-
    catch(Goal, error(Error, _), true).

test(read_stops_at_the_full_stop, Term-Rest == term1-' term2.') :-
    given('term1. term2.', read(Term), Rest).
test(mismatch_consumes_the_term, Rest == ' term2.') :- given('3.1. term2.', \+ read(4.1), Rest).
test(error_consumes_the_term, Rest == ' term2.') :-
    given('foo 123. term2.', catch(( read(_), fail ), error(syntax_error(_), _), true), Rest).
test(missing_full_stop, error(syntax_error(_))) :- given('3.1', read(_), _).
test(only_layout, Term == end_of_file) :- given(' % nothing\n', read(Term), _).
test(read_options) :-
    given('foo(A+Roger, A+_).',
          read_term(Term, [variables(All), variable_names(Named), singletons(Single)]), _),
    Term = foo(X + Y, Again + Z),
    [Again, All, Named, Single] == [X, [X, Y, Z], ['A' = X, 'Roger' = Y], ['Roger' = Y]].
test(read_past_end, error(permission_error(input, past_end_of_stream, _))) :-
    with_file(read, [eof_action(error)], In, ( read(In, end_of_file), read(In, _) )).
test(read_binary, error(permission_error(input, binary_stream, _))) :-
    with_file(read, [type(binary)], In, read(In, _)).
test(write_binary, error(permission_error(output, binary_stream, _))) :-
    with_file(write, [type(binary)], Out, write(Out, a)).

test(op_replaces, [cleanup(op(0, xfx, ++)), Found == [40-xfx]]) :-
    op(30, xfy, ++),
    op(40, xfx, [++]),
    findall(Priority-Type, current_op(Priority, Type, ++), Found).
test(op_removes, fail) :-
    op(30, xfy, ++),
    op(0, yfx, ++),
    current_op(_, _, ++).
test(op_is_all_or_nothing, fail) :-
    catch(op(30, xfy, [++, ',']), error(permission_error(_, _, _), _), true),
    current_op(_, _, ++).
test(bar_as_operator, [cleanup(op(0, xfy, '|')), Term == '|'(a, b)]) :-
    op(1105, xfy, '|'),
    given('(a|b).', read(Term), _).
test(current_op, set(Priority-Type == [200-fy, 500-yfx])) :- current_op(Priority, Type, -).
test(current_op_by_priority, set(Name == [+, -, /\, \/])) :- current_op(500, yfx, Name).

test(conversion, Term == (a, '&')) :- converting(&, ',', given('a&''&''.', read(Term), _)).
test(current_conversion, Sources-Target == [a, b]-a) :-
    converting(b, a, ( findall(Source, current_char_conversion(Source, a), Sources),
                       current_char_conversion(b, Target) )).
test(no_conversion, Target == b) :- current_char_conversion(b, Target).

:- end_tests(iso_term_io).
