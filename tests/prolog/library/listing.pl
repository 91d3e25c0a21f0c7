:- use_module(library(listing)).

:- begin_tests(listing).

:- dynamic stored/1.
stored(1).
stored('A b').
shown(Clause, Text) :- with_output_to(atom(Text), portray_clause(Clause)).

test(fact, T == 'f(A, _, A, "s", [1, 2]).\n') :- shown(f(X, _, X, "s", [1, 2]), T).
test(rule, T == 'a(A) :-\n    b(A),\n    A=1+2.\n') :- shown((a(X) :- b(X), X = 1 + 2), T).
test(choice, T == 'a :-\n    (   b\n    ->  c\n    ;   d\n    ).\n') :-
    shown((a :- ( b -> c ; d )), T).
test(negation, T == 'a :-\n    \\+ ( b,\n         c\n       ).\n') :- shown((a :- \+ ( b, c )), T).
test(meta_call, T == 'a :-\n    forall(b,\n           ( c,\n             d\n           )).\n') :-
    shown((a :- forall(b, ( c, d ))), T).
test(grammar, T == 'a -->\n    [b],\n    { c\n    }.\n') :- shown((a --> [b], {c}), T).
test(wide_list) :-
    numlist(1, 30, Items),
    shown((a :- b(c, Items)), T),
    atom_concat('a :-\n    b(c,\n      [ 1,\n        2,\n', _, T),
    atom_concat(_, '        30\n      ]).\n', T).
test(symbol_before_stop, T == '- .\n') :- shown(-, T).
test(reads_back, Back =@= Clause) :-
    Clause = (p(X, Y) :- ( ( a ; b ) -> \+ X ; c *-> Y = (d :- e) ; ( f ; g ), h )),
    shown(Clause, T),
    term_to_atom(Back, T).
test(predicate, T == ':- dynamic stored/1.\n\nstored(1).\nstored(\'A b\').\n\n') :-
    with_output_to(atom(T), listing(stored/1)).
test(unknown, error(existence_error(procedure, _))) :- listing(no_such_predicate).
test(options, With == Without) :-
    assertz(listed_twice(1)),
    with_output_to(string(With), listing(listed_twice/1, [variable_names(generated)])),
    with_output_to(string(Without), listing(listed_twice/1)).

:- end_tests(listing).
