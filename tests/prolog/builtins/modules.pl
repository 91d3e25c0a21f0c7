:- module(module_tests, []).

:- use_module(support/scratch).
:- use_module('../library/support/capture').

private_to_this_module(yes).

:- begin_tests(modules).

% Saves Name-Lines pairs as files, and runs Goal beside them.
with_files(Files, Goal) :-
    in_scratch(( forall(member(Name-Lines, Files),
                        ( atom_concat(Name, '.pl', File), save(File, Lines) )),
                 Goal )).

says(Goal, Words) :- errors_of(Goal, Message), once(sub_string(Message, _, _, _, Words)).

test(a_unit_sees_private_predicates, X == yes) :- private_to_this_module(X).
test(only_exports_are_imported) :-
    with_files([shop-[':- module(shop, [open/0]).', 'open.', 'safe.']], use_module(buyer:shop)),
    buyer:open,
    shop:safe,
    unknown(buyer:safe).
test(import_lists) :-
    with_files([abc-[':- module(abc, [a/0, b/0, c//0]).', 'a.', 'b.', 'c --> [].']],
               ( use_module(picky:abc, [a/0 as first, c//0]),
                 use_module(broad:abc, except([a/0, b/0 as second])) )),
    picky:(first, c([], [])),
    broad:(second, c([], [])),
    maplist(unknown, [picky:a, picky:b, broad:a, broad:b]).
test(an_unexported_predicate_is_imported_with_a_warning) :-
    with_files([shy-[':- module(shy, []).', 'hidden.']],
               says(use_module(nosy:shy, [hidden/0]), "not exported")),
    nosy:hidden.
test(two_modules_define_what_a_third_exports, Answers == [left, right, third]) :-
    with_files([ third-[':- module(third, [eval/4]).', 'eval(_, _, _, third).'],
                 left-[':- module(left, []).', 'eval(_, _, _, left).'],
                 right-[':- module(right, []).', ':- use_module(third).', 'eval(_, _, _, right).']
               ],
               says(use_module(judge:[third, left, right]), "overrides the import")),
    findall(A, ( member(M, [left, right, judge]), M:eval(_, _, _, A) ), Answers).
test(own_definitions_of_familiar_names, Answers == [mod, not, append, writeln]) :-
    load_text(familiar, [ ':- use_module(library(lists)).', 'mod(_, _, mod).', 'not(_, not).',
                          'append(_, _, append).', 'writeln(writeln).' ]),
    Answers = [A, B, C, D],
    familiar:(mod(_, _, A), not(_, B), append(_, _, C), writeln(D)),
    append([1], [2], [1, 2]).
test(a_library_is_reached_past_a_definition_in_user, Sorted == [1, 2]) :-
    setup_call_cleanup(assertz(user:samkeysort(_, wrong)),
                       samsort:samkeysort([2-b, 1-a], Pairs),
                       abolish(user:samkeysort/2)),
    pairs_keys(Pairs, Sorted).
test(exporting_what_is_only_imported, Last == b) :-
    with_files([ base-[':- module(base, [b/0]).', 'b.'],
                 relay-[':- module(relay, [b/0, last/2]).', ':- use_module(base).']
               ],
               use_module(end_user:relay)),
    end_user:(b, last([a, b], Last)).
test(reexport) :-
    with_files([ core-[':- module(core, [x/0, y/0, op(200, xfx, ~>)]).', 'x.', 'y.'],
                 facade-[':- module(facade, []).', ':- reexport(core, except([y/0])).']
               ],
               use_module(visitor:facade)),
    visitor:(x, current_op(200, xfx, ~>)),
    unknown(visitor:y).
test(circular_imports) :-
    with_files([ even-[':- module(even, [even/1]).', ':- use_module(odd).', 'even(0).',
                       'even(s(N)) :- odd(N).'],
                 odd-[':- module(odd, [odd/1]).', ':- use_module(even).', 'odd(s(N)) :- even(N).']
               ],
               use_module(parity:even)),
    parity:even(s(s(0))).
test(operators_go_only_where_they_are_imported, Term == ===>(a, b)) :-
    with_files([arrows-[':- module(arrows, [op(700, xfx, ===>), op(700, xfx, <===)]).',
                        ':- op(700, xfx, own).']],
               ( load_text(archer, [':- use_module(arrows).', 'shot(a ===> b).']),
                 use_module(one_way:arrows, [op(_, _, <===)]) )),
    archer:shot(Term),
    one_way:current_op(700, xfx, <===),
    \+ one_way:current_op(_, _, ===>),
    \+ archer:current_op(_, _, own),
    \+ current_op(_, _, ===>).
test(meta_arguments_carry_their_module, Seen == [caller:a, b, other:c]) :-
    with_files([meta-[':- module(meta, [see/4]).', ':- meta_predicate see(0, +, :, -).',
                      'see(A, B, C, [A, B, C]).']],
               use_module(caller:meta)),
    caller:see(a, b, other:c, Seen).
test(export_and_import_as_goals) :-
    load_text(giver, ['gift.', ':- export(gift/0).']),
    taker:import(giver:gift/0),
    taker:gift.
test(asserting_through_an_import, Items == [1]) :-
    with_files([store-[':- module(store, [item/1]).', ':- dynamic item/1.']],
               use_module(keeper:store)),
    assertz(keeper:item(1)),
    solutions(store:item, Items).
test(inheritance) :-
    assertz(ancestor:trait),
    set_module(heir:base(ancestor)),
    heir:trait.
test(no_circular_inheritance, error(permission_error(_, module, _))) :-
    set_module(ring_a:base(ring_b)),
    set_module(ring_b:base(ring_a)).
test(a_module_named_as_a_loaded_library, Answers == [mine, [a], [a]]) :-
    pairs_keys([a-1], Before),
    with_files([pairs-[':- module(pairs, []).', 'pairs_keys(_, mine).', 'pairs_keys_values(_, _, _).']],
               use_module(pairs)),
    Module = pairs,
    Module:pairs_keys([a-1], Own),
    pairs_keys([a-1], After),
    Answers = [Own, Before, After].
test(a_module_named_as_a_library_not_yet_loaded, Answers == [mine, [1, 2]]) :-
    with_files([between-[':- module(between, []).', 'numlist(_, mine).']], use_module(between)),
    use_module(counter:library(between)),
    between:numlist(2, Own),
    counter:numlist(2, Library),
    Answers = [Own, Library].
test(a_module_named_as_an_attribute, Woken == yes) :-
    when(nonvar(X), Woken = yes),
    with_files([when-[':- module(when, []).']], consult([when, when])),
    X = 1.
test(a_library_predicate_cannot_be_changed_in_place, error(permission_error(modify, _, _))) :-
    use_module(library(lists), []),
    dynamic(lists:append/3).
test(import_only_libraries) :-
    unknown(plain:sequence(_, _, _, _)),
    use_module(importer:library(dcg/high_order)),
    once(importer:phrase(sequence(digit, Digits), `12`)),
    Digits == `12`.

test(import_takes_several, Xs == [1, 2, 3, 4]) :-
    forall(nth1(N, [a, b, c, d], Name), ( Fact =.. [Name, N], assertz(shed:Fact) )),
    export((shed:a/1, shed:(b/1, c/1, d/1))),
    bench:import((shed:a/1, shed:b/1)),
    bench:import(shed:[c/1, d/1]),
    findall(X, ( member(Name, [a, b, c, d]), call(bench:Name, X) ), Xs).
test(export_heeds_each_module, Exports == [[a/1], [b/1]]) :-
    export((left_side:a/1, right_side:(b/1))),
    findall(List, ( member(M, [left_side, right_side]), module_property(M, exports(List)) ), Exports).
test(operators_come_from_the_base_module, Found == [near-200, far-700]) :-
    op(700, xfx, grandparent:[near, far, hidden]),
    op(200, xfx, parent:near),
    op(0, xfx, parent:hidden),
    set_module(parent:base(grandparent)),
    set_module(child:base(parent)),
    findall(Name-Priority, ( member(Name, [near, far, hidden]), current_op(Priority, _, child:Name) ), Found).

:- end_tests(modules).
