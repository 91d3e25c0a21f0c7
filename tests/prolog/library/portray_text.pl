:- use_module(library(portray_text)).
:- portray_text(false).

:- begin_tests(portray_text).

printed(Term, Text) :-
    setup_call_cleanup(portray_text(true), format(atom(Text), '~p', [Term]), portray_text(false)).

test(text, Text == 'f(`a\\nb`,[104,105],[1,2,3])') :- printed(f(`a\nb`, `hi`, [1, 2, 3]), Text).
test(long, Text == '`abcdefghijklmnopqrstuvwxy...12345`') :- printed(`abcdefghijklmnopqrstuvwxyz12345`, Text).
test(off, Text == '[97,98,99]') :- format(atom(Text), '~p', [`abc`]).
test(bad_key, error(domain_error(portray_text_option, foo))) :- set_portray_text(foo, 1).

:- end_tests(portray_text).
