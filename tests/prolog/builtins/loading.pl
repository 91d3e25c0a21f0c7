:- use_module(support/scratch).
:- use_module('../library/support/capture').

:- begin_tests(loading).

write_table(Value) :-
    open('rows.pl', write, Out),
    tell(Out),
    write_term(':- module(rows, [row/2]).', []), nl,
    write_term(row(0, Value), []), write_term('.', []), nl,
    told.

fetch(Module, Value) :- Module:row(0, Value).

reload(use_module, File) :- unload_file(File), use_module(rows_client:File, [row/2]).
reload(compile, File) :- compile(rows_client:File).
reload(reconsult, File) :- reconsult(rows_client:File).

test(a_written_module_answers_with_its_new_clauses, Seen == [1, 2, 3, 4, 5, 6]) :-
    Rounds = [ 1-use_module-rows, 2-use_module-'rows.pl', 3-compile-rows, 4-reconsult-'rows.pl',
               5-use_module-rows, 6-compile-'rows.pl' ],
    in_scratch(findall(Value,
                       ( member(Round-How-File, Rounds),
                         write_table(Round),
                         reload(How, File),
                         fetch(rows, Value),
                         fetch(rows_client, Value)
                       ),
                       Seen)).
test(unloading_what_is_not_loaded_succeeds) :-
    in_scratch(( unload_file(nowhere), save('idle.pl', [idle]), unload_file(idle) )).
test(unloading_works_after_the_file_is_deleted) :-
    in_scratch(( save('brief.pl', ['p.']), consult(brief:brief), brief:p,
                 delete_file('brief.pl'), unload_file(brief), unknown(brief:p) )).
test(a_large_file, Count-Last == 20000-op(20000)) :-
    in_scratch(( open('large.pl', write, Out),
                 forall(between(1, 20000, N), format(Out, 'f(~d, op(~d)).~n', [N, N])),
                 close(Out),
                 consult(large:large), consult(large:large),
                 aggregate_all(count, large:f(_, _), Count),
                 large:f(20000, Last),
                 unload_file(large) )).
test(retractall_makes_dynamic_and_a_file_keeps_it_so, Rows == [[], [1, 2], [1]]) :-
    in_scratch(( retractall(not_yet:row(_)),
                 solutions(not_yet:row, Before),
                 save('not_yet.pl', [':- module(not_yet, []).', 'row(1).']),
                 use_module(not_yet),
                 assertz(not_yet:row(2)),
                 solutions(not_yet:row, Loaded),
                 retractall(not_yet:row(_)),
                 unload_file(not_yet),
                 use_module(not_yet),
                 solutions(not_yet:row, Again),
                 retract(not_yet:row(1)) )),
    Rows = [Before, Loaded, Again].
test(computed_and_relative_names, Answer == 42) :-
    in_scratch(( make_directory(benchmarks),
                 save('parser.pl', [':- module(scratch_parser, [parse/1]).', 'parse(42).']),
                 save('benchmarks/fib.pl', [ ':- module(\'benchmarks/fib\', []).',
                                             ':- use_module(\'../parser\').',
                                             'private(X) :- parse(X).' ]),
                 atom_concat('benchmarks/', fib, Name),
                 use_module(Name),
                 Name:private(Answer) )).
test(ensure_loaded_reads_once_for_each_module, Output == "read read ") :-
    in_scratch(( save('once.pl', [':- write(\'read \').', 'p.']),
                 with_output_to(string(Output),
                                ( ensure_loaded(once_a:once), ensure_loaded(once_a:'once.pl'),
                                  ensure_loaded(once_b:once) )),
                 once_a:p, once_b:p )).
test(reloading_replaces_and_drops, Colours == [blue]) :-
    load_text(paint, ['colour(red).', 'legacy.', ':- dynamic cache/1.']),
    load_text(paint, ['colour(blue).']),
    solutions(paint:colour, Colours),
    unknown(paint:legacy),
    unknown(paint:cache(_)).
test(reloading_keeps_asserted_clauses, Sorted == [asserted, loaded]) :-
    Text = [':- dynamic note/1.', 'note(loaded).'],
    load_text(notes, Text),
    assertz(notes:note(asserted)),
    load_text(notes, Text),
    solutions(notes:note, Notes),
    msort(Notes, Sorted).
test(reloading_replaces_only_its_own_multifile_clauses, Parts == [b, c]) :-
    load_text(part_a, [':- multifile shared:part/1.', 'shared:part(a).']),
    load_text(part_b, [':- multifile shared:part/1.', 'shared:part(b).']),
    load_text(part_a, [':- multifile shared:part/1.', 'shared:part(c).']),
    solutions(shared:part, Parts).
test(a_running_predicate_survives_its_reload, Seen-After == [1, 2]-[3]) :-
    load_text(live, ['n(1).', 'n(2).']),
    findall(N, ( live:n(N), load_text(live, ['n(3).']) ), Seen),
    solutions(live:n, After).
test(a_file_may_load_itself, Ps == [1]) :-
    in_scratch(( save('self.pl', [':- [self].', 'p(1).']), consult(self:self) )),
    solutions(self:p, Ps).
test(a_list_is_a_goal) :-
    in_scratch(( save('a.pl', ['a.']), save('b.pl', ['b.']), listed:[a, "b"] )),
    listed:(a, b).
test(include, Ps-Place == [1, 2, 3]-('inner.pl'-'outer.pl'-2)) :-
    in_scratch(( make_directory(sub),
                 save('outer.pl', ['p(1).', ':- include(sub/inner).', 'p(3).']),
                 save('sub/inner.pl',
                      [ 'p(2).',
                        ':- source_location(F, L), prolog_load_context(source, S), assertz(at(F, S, L)).'
                      ]),
                 consult(including:outer),
                 consult(including:outer) )),
    solutions(including:p, Ps),
    once(including:at(File, Source, Line)),
    maplist(file_base_name, [File, Source], [FileName, SourceName]),
    Place = FileName-SourceName-Line.
test(initialization_waits_for_the_end, Output == "now,directive,first,second") :-
    with_output_to(string(Output),
                   load_text(starting, [ ':- initialization(say(\'first,\')).',
                                         ':- initialization(write(\'now,\'), now).',
                                         ':- initialization(say(second), after_load).',
                                         ':- write(\'directive,\').',
                                         'say(X) :- write(X).' ])).
test(conditional_compilation, Ps == [elif, nested_else, last]) :-
    load_text(branches, [ ':- if(fail).', 'p(if).', ':- if(true).', 'p(no).', ':- else.', 'p(no).',
                          ':- endif.', ':- elif(true).', 'p(elif).', ':- if(fail).', 'p(no).',
                          ':- else.', 'p(nested_else).', ':- endif.', ':- elif(true).', 'p(no).',
                          ':- else.', 'p(no).', ':- endif.', 'p(last).' ]),
    solutions(branches:p, Ps).
test(end_of_file_ends_the_text) :-
    load_text(ending, ['a.', 'end_of_file.', 'b.']),
    ending:a,
    unknown(ending:b).
test(double_quotes_belongs_to_the_file, Texts-After == [[0'a], "a"]-Before) :-
    current_prolog_flag(double_quotes, Before),
    in_scratch(( save('strings.pl', [':- module(quoted_strings, []).', 'text("a").']),
                 save('codes.pl', [ ':- set_prolog_flag(double_quotes, codes).',
                                    ':- use_module(strings).', 'text("a").' ]),
                 consult(quoted_codes:codes) )),
    current_prolog_flag(double_quotes, After),
    quoted_codes:text(Codes),
    quoted_strings:text(String),
    Texts = [Codes, String].
test(load_files_if, Output == "ab") :-
    in_scratch(with_output_to(string(Output),
                              ( save('if.pl', [':- write(a).']),
                                load_files(if, [if(not_loaded), silent(true)]),
                                load_files(if, [if(changed)]),
                                save('if.pl', [':- write(b).']),
                                load_files(if, [if(not_loaded)]),
                                load_files(if, [if(true)]),
                                load_files(absent, [if(exists)]) ))).
test(source_file, Names == ['known.pl']) :-
    in_scratch(( save('known.pl', ['fact(1).']), consult(known:known) )),
    findall(Name,
            ( source_file(known:fact(_), File), source_file(File), file_base_name(File, Name) ),
            Names).
test(exists_source) :-
    exists_source(library(lists)),
    exists_source(library(dcg/basics)),
    \+ exists_source(library(no_such_library)),
    in_scratch(( make_directory(folder), save('here.pl', []),
                 exists_source(here), \+ exists_source(folder), \+ exists_source(there) )).
test(search_path, cleanup(retractall(user:file_search_path(_, _)))) :-
    assertz(user:file_search_path(outer, top)),
    assertz(user:file_search_path(inner, outer(below))),
    in_scratch(( make_directory_path('top/below'), save('top/below/deep.pl', ['deep.']),
                 consult(aliased:inner(deep)) )),
    aliased:deep.
test(a_missing_file, error(existence_error(source_sink, nowhere))) :- consult(nowhere).
test(a_missing_library, error(existence_error(source_sink, library(nowhere)))) :-
    use_module(library(nowhere)).
test(an_unbound_name, error(instantiation_error)) :- consult(_).
test(a_directory, error(permission_error(load, source_sink, _))) :-
    in_scratch(( make_directory(folder), consult(folder) )).
test(a_limit_around_a_load_is_not_swallowed, Result == inference_limit_exceeded) :-
    call_with_inference_limit(load_text(endless, [':- repeat, fail.', 'after.']), 5000, Result),
    unknown(endless:after).
test(redefining_warns, Ps == [2]) :-
    load_text(first_owner, ['contested:p(1).']),
    errors_of(load_text(second_owner, ['contested:p(2).']), Message),
    once(sub_string(Message, _, _, _, "redefining contested:p/1")),
    solutions(contested:p, Ps).

% Writes each character as one byte.
save_bytes(File, Text) :-
    setup_call_cleanup(open(File, write, Out, [encoding(octet)]), write(Out, Text), close(Out)).

test(an_encoding_holds_from_its_directive_to_the_next,
     Words == ['\xE9\', '\xC3\\xA9\\x80\', '\xC3\\xA9\', '\xE9\', '\xC3\\xA9\', '\xE9\']) :-
    in_scratch(( save_bytes('inner.pl', "w('\xC3\\xA9\'). :- encoding(utf8). w('\xC3\\xA9\')."),
                 save_bytes('outer.pl', "w('\xC3\\xA9\').\r\n:- encoding(iso_latin_1). w('\xC3\\xA9\\x80\').\n\c
                                         :- include(inner).\nw('\xC3\\xA9\').\n\c
                                         :- encoding(utf8).\n:- if(fail).\n:- encoding(octet).\n:- endif.\n\c
                                         w('\xC3\\xA9\')."),
                 consult(encoded:outer) )),
    solutions(encoded:w, Words).
test(the_encoding_option, Words == ['\xC3\\xA9\']) :-
    in_scratch(( save_bytes('plain.pl', "w('\xC3\\xA9\')."), load_files(opted:plain, [encoding(iso_latin_1)]) )),
    solutions(opted:w, Words).
test(characters_are_not_decoded_again, Words == ['\x3BB\']) :-
    load_text(decoded, [':- encoding(iso_latin_1).', 'w(\x3BB\).']),
    solutions(decoded:w, Words).

:- end_tests(loading).
