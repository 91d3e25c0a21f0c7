% print_message/2, its hooks, and the sentences for exceptions.

:- use_module('../library/support/capture').

:- multifile prolog:message//1, prolog:error_message//1, user:message_hook/3.
:- dynamic user:message_hook/3, hooked/2.

prolog:message(greeting(Name)) --> ['Hello ~w'-[Name], nl, 'Goodbye'].
prolog:error_message(out_of(Thing)) --> ['no ~w left'-[Thing]].

user:message_hook(greeting(hook), Kind, Lines) :- assertz(hooked(Kind, Lines)).
user:message_hook(greeting(echo), Kind, _) :- print_message(Kind, greeting(echo)).

colour_of(sky, blue).
elsewhere:only_there(1).

sentence_of(Goal, Text) :-
    catch(Goal, Ball, true),
    message_to_string(Ball, Text).

sentence(atom_length(_, _),
         "atom_length/2: instantiation error: an argument is not sufficiently instantiated").
sentence(functor(_, f, a), "functor/3: type error: expected an integer, found a (an atom)").
sentence(msort([_|b], _),
         "msort/2: type error: expected a list, found [_|b] (a list that does not end in [])").
sentence(length(_, -1), "length/2: domain error: expected a non-negative integer, found -1").
sentence(assertz(a, b), "assertz/2: uninstantiation error: expected an unbound variable, found b").
sentence(assertz(atom(_)), "assertz/1: permission error: cannot modify atom/1, which is built in").
sentence(assertz(colour_of(a, b)),
         "assertz/1: permission error: cannot modify the static procedure colour_of/2; declare it dynamic").
sentence(nb_getval(absent, _), "nb_getval/2: global variable absent does not exist").
sentence(throw(error(type_error(evaluable, foo/0), _)), "type error: foo/0 is not an arithmetic function").
sentence(_ is 1 / 0, "(/)/2: evaluation error: division by zero").
sentence(throw(error(existence_error(source_sink, 'a b'), context(open/4, 'Gone'))),
         "open/4: file 'a b' does not exist (Gone)").
sentence(throw(error(permission_error(create, operator, '|'), _)),
         "permission error: cannot create operator '|'").
sentence(throw(error(syntax_error(illegal_number), _)), "syntax error: illegal number").
sentence(throw(error(odd, place)), "unhandled exception: error(odd,place)").
sentence(throw(error(out_of(tea), _)), "no tea left").
sentence(colour_of(_), "unknown procedure colour_of/1; did you mean colour_of/2?").
sentence(color_of(_, _), "unknown procedure color_of/2; did you mean colour_of/2?").
sentence(lenght(_, _), "unknown procedure lenght/2; did you mean length/2?").
sentence(max_membr(_, _), "unknown procedure max_membr/2; did you mean max_member/2?").
sentence(only_there(_), "unknown procedure only_there/1; did you mean elsewhere:only_there/1?").
sentence(quite_unlike_any, "unknown procedure quite_unlike_any/0").

awkward(Term) :- Term = f(Term, Term, Term, Term, Term).
awkward(Term) :- Term = [a|Term].
awkward(Term) :- numlist(1, 20000, Term).
awkward(Term) :- functor(Term, wide, 100000).
awkward(Term) :- format(atom(Term), '~*c', [100000, 0'a]).

:- begin_tests(messages).

test(sentence, [forall(sentence(Goal, Expected)), Text == Expected]) :- sentence_of(user:Goal, Text).
test(short, [forall(awkward(Term)), true(Length < 400)]) :-
    message_to_string(error(type_error(integer, Term), _), Text),
    string_length(Text, Length).
test(any_ball, Text == "unhandled exception: ball('A')") :- '$message_text'(ball('A'), Text).

test(kinds,
     [ forall(member(Kind-Expected, [warning-"warning: 1 a\n", informational-"note: 1 a\n", silent-""])),
       Text == Expected
     ]) :-
    errors_of(print_message(Kind, format("~w ~w", [1, a])), Text).
test(quiet, [ setup(current_prolog_flag(verbose, Old)), cleanup(set_prolog_flag(verbose, Old)), Text == "" ]) :-
    set_prolog_flag(verbose, silent),
    errors_of(print_message(informational, format("a", [])), Text).
test(own_wording, Text == "Hello you\nGoodbye") :- message_to_string(greeting(you), Text).
test(unknown_message, Text == "unknown message: what('X')") :- message_to_string(what('X'), Text).
test(bad_format, true(sub_string(Text, 0, _, _, "cannot format"))) :-
    message_to_string(format("~w ~w", [1]), Text).
test(hook, Text-Kind-Lines == ""-error-['Hello ~w'-[hook], nl, 'Goodbye']) :-
    errors_of(print_message(error, greeting(hook)), Text),
    retract(hooked(Kind, Lines)).
test(hook_that_prints, Text == "note: Hello echo\nGoodbye\n") :-
    errors_of(print_message(help, greeting(echo)), Text).
test(unbound, error(instantiation_error)) :- print_message(error, _).

test(lines, Text == "> a 1\n> b\n") :-
    with_output_to(string(Text),
                   ( current_output(Out), print_message_lines(Out, '> ', ['a ~w'-[1], nl, b]) )).
test(lines_left_open, Text == "a") :-
    with_output_to(string(Text),
                   ( current_output(Out), print_message_lines(Out, '> ', [at_same_line, a, flush]) )).

test(unknown_warns, [ cleanup(set_prolog_flag(unknown, error)),
                      Text == "warning: unknown procedure quite_unlike_any/0\n"
                    ]) :-
    set_prolog_flag(unknown, warning),
    errors_of(\+ user:quite_unlike_any, Text).

:- end_tests(messages).
