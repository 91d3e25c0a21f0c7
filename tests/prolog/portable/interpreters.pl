% What interpreters written for both SWI-Prolog and SICStus rely on. Runs in both dialects.
:- use_module('../builtins/support/scratch').

:- dynamic noted/1.

keyword(while) --> "while".
keyword(if) --> "if", "".

spaces --> " ", !, spaces.
spaces --> [].

write_file(File, Term, Options) :-
    open(File, write, Out),
    tell(Out),
    write_term(Term, Options),
    write('.'),
    told.

text_of(Term, Options, Text) :- with_output_to(atom(Text), write_term(Term, Options)).

doubled(0, leaf) :- !.
doubled(Depth, node(Half, Half)) :- Less is Depth - 1, doubled(Less, Half).

% Writes and loads a module whose one fact holds Value.
regenerate(Load, Name, Value) :-
    open('generated.pl', write, Out),
    tell(Out),
    write_term((:- module(generated, [value/1])), [quoted(true)]), write('.\n'),
    write_term(value(Value), [quoted(true)]), write('.\n'),
    told,
    unload_file(Name),
    call(Load, Name).

import_nothing(Name) :- use_module(Name, []).

% Reads the only term of a file.
seen_term(Source, Term) :- see(Source), read(Term), read(End), seen, End == end_of_file.

:- begin_tests(interpreters).

test(a_written_module_is_reloaded,
     [ forall(( member(Load, [import_nothing, compile, reconsult]),
                member(Name, [generated, 'generated.pl']) )),
       Values == [1, 2, 3]
     ]) :-
    Turn = ( between(1, 3, N), regenerate(user:Load, Name, N), generated:value(Value) ),
    in_scratch(( findall(Value, Turn, Values), unload_file(Name) )).

test(backslash_newline_in_a_string, Atom == 'a := 1;b := 2;') :-
    atom_codes(Atom, "a := 1;\
b := 2;").
test(atom_codes_takes_a_string_literal, Atom-Codes == ab-[0'a, 0'b]) :-
    atom_codes(Atom, "ab"),
    atom_codes(Atom, Codes).
test(string_literals_in_grammar_rules, all(Words == [while-if])) :-
    atom_codes('while  if', Codes),
    Words = First-Second,
    phrase(( keyword(First), spaces, keyword(Second) ), Codes).
test(string_literals_generate_codes, Codes == [0'i, 0'f]) :- phrase(keyword(if), Codes).

test(a_power_of_two_bounds_the_integers) :-
    9223372036854775807 < 2**63,
    9223372036854775808 =:= 2**63,
    9223372036854775809 > 2**63,
    -9223372036854775808 >= -(2**63),
    -9223372036854775809 < -(2**63),
    1 < 2**63.

test(assert_adds_at_the_end, [cleanup(retractall(user:noted(_))), all(X == [1, 2])]) :-
    assert(user:noted(1)), assert(user:noted(2)), noted(X).
test(walltime_counts_from_the_last_call, Since =:= Later - Earlier) :-
    statistics(walltime, [Earlier, _]),
    statistics(walltime, [Later, Since]),
    integer(Since).
test(garbage_collect_keeps_what_is_live, Term == f([1, 2, 3], 2.5)) :-
    numlist(1, 3, List), Float is 5 / 2, Term = f(List, Float), garbage_collect.
test(trace_without_a_terminal, [cleanup(notrace), Length == 2]) :- trace, length([a, b], Length).

test(see_a_name_or_a_stream, [ByName, ByStream] == [f('A', [1]), f('A', [1])]) :-
    in_scratch(( write_file(data, f('A', [1]), [quoted(true)]),
                 seen_term(data, ByName),
                 open(data, read, In),
                 seen_term(In, ByStream) )).
test(a_term_of_megabytes_ends_at_the_last_byte, Size > 3000000) :-
    format(atom(Name), '~*c', [140, 0'a]),
    findall(assign(Name, N), between(1, 20000, N), Term),
    in_scratch(( write_file(data, Term, []), size_file(data, Size), seen_term(data, Back) )),
    Back == Term.

test(a_cycle_is_written_with_substitutions, forall(member(Options, [[], [cycles(true)]]))) :-
    Loop = while(test, [step, Loop]),
    text_of(Loop, Options, Text),
    term_to_atom(@(Template, [Variable = Value]), Text),
    Template-Value == Variable-while(test, [step, Variable]).
test(a_cycle_reads_back_from_a_file, [forall(member(Options, [[], [cycles(true)]])), Back == Outer]) :-
    Outer = while(a, Inner, done),
    Inner = while(b, Inner, Outer),
    in_scratch(( write_file(data, Outer, Options), see(data), read_term(Back, [cycles(true)]), seen )).
test(ground_and_identity_on_cycles) :-
    Once = f(Once), Twice = f(f(Twice)), Open = f(Open, _),
    ground(Once), \+ ground(Open), Once == Twice, Once \== Open.
test(shared_subterms_are_written_once, Length < 40 * 60) :-
    doubled(60, Tree),
    Graph = loop(Tree, Graph),
    text_of(Graph, [shared(true)], Text),
    atom_length(Text, Length).

:- end_tests(interpreters).
