:- begin_tests(swi_text).

test(join, S-T == "ab1"-"a, 2.5") :- atomics_to_string([a, "b", 1], S), atomics_to_string([a, 2.5], ', ', T).
test(join_unbound, error(instantiation_error)) :- atomics_to_string([a, _], _).
test(utf8, Bytes-S == [195, 169, 226, 130, 172]-"\xe9\\x20ac\") :-
    string_bytes("\xe9\\x20ac\", Bytes, utf8), string_bytes(S, Bytes, utf8).
test(too_wide, error(representation_error(encoding))) :- string_bytes("\x20ac\", _, iso_latin_1).
test(base64, Encoded-Plain == 'YWI/Pg=='-'ab?>') :- base64('ab?>', Encoded), base64(Plain, Encoded).
test(wildcards, all(P == ['a*c', '[a-c]?c', '{x,ab}*'])) :-
    member(P, ['a*c', 'a?', '[a-c]?c', '{x,ab}*', '*b']), wildcard_match(P, abc).
test(write_length, N == 8) :- write_length(f('A b'), N, [quoted(true)]), \+ write_length(abc, _, [max_length(2)]).
test(format_predicate, S == "a<default:1>  <3:2>") :-
    format_predicate(0'X, angled(_, _)), format(string(S), "a~X~t~3X~19|", [1, 2]).
test(format_predicate_needs_an_argument, error(domain_error(format_predicate, _))) :- format_predicate(y, nl).
test(captures_nothing_more, S == "a") :- with_output_to(string(S), write(a), []).
test(captures, S == "abc") :-
    with_output_to(string(S), ( write(a), write(user_error, b), write(user_output, c) ),
                   [capture([user_output, user_error])]).
test(capture_ends, After == Before) :-
    stream_property(Before, alias(user_error)),
    catch(with_output_to(string(_), throw(ball), [capture([user_error])]), ball, true),
    stream_property(After, alias(user_error)).
test(captures_only_output, error(_)) :- with_output_to(string(_), true, [capture([user_input])]).

angled(Number, Term) :- format("<~w:~w>", [Number, Term]).

:- end_tests(swi_text).
