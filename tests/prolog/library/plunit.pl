% Units that are meant to fail are written to a file, loaded, run and unloaded by each test.
:- use_module(support/capture).

:- dynamic event/1.

% Loads a unit `sample` twice, which must not double its tests, and runs Spec.
run_sample(UnitOptions, Clauses, Spec, Passed-Failed, Text) :-
    tmp_file(sample, Base),
    atom_concat(Base, '.pl', File),
    append([(:- begin_tests(sample, UnitOptions))|Clauses], [(:- end_tests(sample))], Source),
    setup_call_cleanup(open(File, write, Out), once(maplist(portray_clause(Out), Source)), close(Out)),
    retractall(event(_)),
    call_cleanup(( consult(user:File),
                   consult(user:File),
                   errors_of(plunit:run_spec(Spec, Passed, Failed), Text)
                 ),
                 ( unload_file(File), delete_file(File) )).

counts(Clauses, Counts) :- run_sample([], Clauses, sample, Counts, _).

note(Event) :- assertz(event(Event)).

mentions(Text, Part) :- sub_string(Text, _, _, _, Part), !.

passing(true, true).
passing(X == 1, X = 1).
passing([true(X > 0), true(X < 2)], X = 1).
passing(all(X == [b, a]), member(X, [b, a])).
passing(set(X == [b, a]), member(X, [a, b, a])).
passing(all(X =:= [1, 2]), member(X, [1.0, 2])).
passing(throws(ball(_)), throw(ball(1))).
passing(error(type_error(_, _)), atom_length(f(x), _)).
passing(false, fail).
passing(nondet, member(_, [a, b])).

failing([], fail).
failing([], throw(ball)).
failing(X == 1, X = 2).
failing([true(X > 0), true(X < 2)], X = 2).
failing(true(X > 0), X = a).
failing(all(X == [a, b]), member(X, [b, a])).
failing(all(X =:= [1]), member(X, [1, 2])).
failing(set(X == [a]), member(X, [a, b])).
failing(throws(ball), true).
failing(throws(ball(1)), throw(ball(_))).
failing(fail, true).
failing(fail, throw(ball)).
failing(setup(fail), true).
failing(cleanup(throw(ball)), true).
failing(forall(throw(ball)), true).

:- begin_tests(plunit).

test(passes, [forall(passing(Options, Body)), true(Counts-Text == 1-0-"")]) :-
    run_sample([], [(test(t, Options) :- Body)], sample, Counts, Text).
test(fails, [forall(failing(Options, Body)), true(Counts == 0-1)]) :-
    counts([(test(t, Options) :- Body)], Counts).
test(does_not_count,
     [forall(member(Option, [blocked(why), fixme(why), condition(fail)])), true(Counts == 0-0)]) :-
    counts([(test(t, Option) :- fail)], Counts).
test(same_name_twice, Counts == 1-1) :- counts([test(t), (test(t) :- fail)], Counts).
test(counts_each_case, Counts == 2-1) :-
    counts([(test(t, forall(member(X, [1, 2, 3]))) :- X < 3)], Counts).
test(selects, Counts == 1-0) :- run_sample([], [test(a), (test(b) :- fail)], sample:a, Counts, _).
test(unknown_unit, error(existence_error(unit_test, nowhere))) :- run_tests(nowhere).
test(blocked_unit, Counts == 0-0) :- run_sample([blocked(why)], [test(t)], sample, Counts, _).
test(order_of_steps, Events == [open, before, body, after, close]) :-
    Test = (test(t, [setup(note(before)), cleanup(note(after))]) :- note(body), fail),
    run_sample([setup(note(open)), cleanup(note(close))], [Test], sample, _, _),
    findall(Event, event(Event), Events).
test(failure_report) :-
    run_sample([], [(test(t, X == 1) :- X = 2)], sample, _, Text),
    maplist(mentions(Text), [".pl:2: test sample:t", "expected: 1", "got:      2"]).
test(choice_point, Counts == 1-0) :-
    run_sample([], [(test(t) :- member(_, [a, b]))], sample, Counts, Text),
    mentions(Text, "choice point").

:- end_tests(plunit).

:- set_prolog_flag(double_quotes, chars).

:- begin_tests(plunit_quotes).

test(not_inherited) :- string("a").
:- set_prolog_flag(double_quotes, codes).
test(not_passed_on, Text == [a]) :- after_the_unit(Text).

:- end_tests(plunit_quotes).

after_the_unit("a").
