% Unit tests. Between begin_tests(Unit) and end_tests(Unit), clauses go to a module of their
% own that inherits from the enclosing one, and each test/1,2 clause becomes a test.
%
% Tests are clauses of the file that holds them, so loading it again replaces them.
:- module(plunit,
          [ begin_tests/1, begin_tests/2, end_tests/1, load_test_files/1, run_tests/0, run_tests/1,
            set_test_options/1
          ]).

% open_unit(Unit, Module, Parent): the units being loaded, innermost first.
:- dynamic open_unit/3.
% outer_flag(Unit, Flag, Value): what to restore when the unit closes.
:- dynamic outer_flag/3.
% known_unit(Unit, File, Module, Options): in the order of loading.
:- dynamic known_unit/4.
% failures(Mode): what to do about a body that fails, which is explain or offer.
:- dynamic failures/1.
% remark(Text): lines for the report of the running test.
:- dynamic remark/1.

% begin_tests(+Unit), begin_tests(+Unit, +Options): opens a unit.
% Options are blocked(Reason), condition(Goal), setup(Goal) and cleanup(Goal).
begin_tests(Unit) :- begin_tests(Unit, []).

begin_tests(Unit, Options) :-
    must_be(atom, Unit),
    must_be(list, Options),
    maplist(check_unit_option, Options),
    source_place(File:_),
    unit_module(Unit, File, Module),
    '$set_source_module'(Parent, Module),
    set_module(Module:base(Parent)),
    discontiguous(Module:'unit test'/4),
    multifile(Module:'unit test'/4),
    discontiguous(Module:'unit body'/2),
    multifile(Module:'unit body'/2),
    retractall(known_unit(Unit, File, _, _)),
    assertz(known_unit(Unit, File, Module, Options)),
    retractall(open_unit(Unit, _, _)),
    asserta(open_unit(Unit, Module, Parent)),
    retractall(outer_flag(Unit, _, _)),
    forall(quote_flag(Flag, Default), reset_flag(Unit, Flag, Default)).

% In SWI-Prolog these flags belong to a module, so a unit neither inherits them nor passes them on.
quote_flag(double_quotes, string) :- current_prolog_flag(dialect, swi).
quote_flag(back_quotes, codes) :- current_prolog_flag(dialect, swi).

reset_flag(Unit, Flag, Default) :-
    current_prolog_flag(Flag, Outer),
    assertz(outer_flag(Unit, Flag, Outer)),
    set_prolog_flag(Flag, Default).

source_place(Place) :- ( source_location(File, Line) -> Place = File:Line ; Place = user:0 ).

% Two files may each have a unit of the same name.
unit_module(Unit, File, Module) :-
    (   known_unit(Unit, File, Known, _)
    ->  Module = Known
    ;   atom_concat(plunit_, Unit, Plain),
        (   known_unit(_, _, Plain, _)
        ->  atomic_list_concat([Plain, File], ' ', Module)
        ;   Module = Plain
        )
    ).

check_unit_option(Option) :-
    must_be(nonvar, Option),
    ( shared_option(Option) -> true ; domain_error(unit_option, Option) ).

shared_option(blocked(_)).
shared_option(cleanup(_)).
shared_option(condition(_)).
shared_option(setup(_)).
shared_option(sto(_)).
shared_option(timeout(_)).

% end_tests(+Unit): closes the innermost unit, which must be Unit.
end_tests(Unit) :-
    must_be(atom, Unit),
    (   once(open_unit(Innermost, Module, Parent)),
        Innermost == Unit
    ->  retractall(open_unit(Unit, Module, Parent)),
        forall(retract(outer_flag(Unit, Flag, Value)), set_prolog_flag(Flag, Value)),
        '$set_source_module'(_, Parent)
    ;   existence_error(open_test_unit, Unit)
    ).

% A test becomes a description and a clause for its body. They share the variables of the
% options, by way of a term that holds those variables.
test_clauses(Head, Body, [Description, ('unit body'(Id, Shared) :- Body)]) :-
    nonvar(Head),
    test_head(Head, Name, Given),
    prolog_load_context(module, Module),
    open_unit(_, Module, _),
    !,
    must_be(nonvar, Name),
    ( is_list(Given) -> Listed = Given ; Listed = [Given] ),
    maplist(test_option, Listed, Options),
    term_variables(Options, Shared),
    flag('$plunit_test', Id, Id + 1),
    source_place(Place),
    Description = 'unit test'(Name, Place, Options, 'unit body'(Id, Shared)).

test_head(test(Name), Name, []).
test_head(test(Name, Options), Name, Options).

test_option(Given, Option) :-
    must_be(nonvar, Given),
    (   synonym(Given, Meaning) -> Option = Meaning
    ;   ( shared_option(Given) ; own_option(Given) ) -> Option = Given
    ;   comparison(Given) -> Option = true(Given)
    ;   domain_error(test_option, Given)
    ).

synonym(true, true(true)).
synonym(false, fail).
synonym(error(Formal), throws(error(Formal, _))).
synonym(error(Formal, Context), throws(error(Formal, Context))).
synonym(exception(Ball), throws(Ball)).

own_option(all(_)).
own_option(fail).
own_option(fixme(_)).
own_option(forall(_)).
own_option(nondet).
own_option(set(_)).
own_option(throws(_)).
own_option(true(_)).

comparison(Goal) :-
    compound(Goal),
    functor(Goal, Name, 2),
    memberchk(Name, [=, ==, =:=, =@=, \=, \==, =\=, \=@=, <, =<, >, >=]).

% load_test_files(+Options): loads the .plt file beside each source file that has one.
load_test_files(_) :-
    forall(( source_file(Source),
             file_name_extension(Base, _, Source),
             file_name_extension(Base, plt, Tests),
             Tests \== Source,
             exists_file(Tests)
           ),
           (   module_property(Module, file(Source))
           ->  ensure_loaded(Module:Tests)
           ;   ensure_loaded(user:Tests)
           )).

% set_test_options(+Options): they choose when SWI-Prolog loads and runs tests, and how much it
% prints. None has an effect here.
set_test_options(Options) :- must_be(list(compound), Options).

% run_tests: runs every unit and prints a summary. Fails if a test fails.
run_tests :-
    unit_names(Units),
    run_tests(Units).

% run_tests(+Spec): as run_tests/0, for Unit, Unit:Test, Unit:Tests or a list of these.
run_tests(Spec) :-
    run_spec(Spec, Passed, Failed),
    format(user_error, '% ~d passed, ~d failed~n', [Passed, Failed]),
    Failed =:= 0.

% run_all(-Passed, -Failed): runs every unit, and leaves the summary to the caller.
run_all(Passed, Failed) :-
    unit_names(Units),
    run_spec(Units, Passed, Failed).

% run_all(+Explain, -Passed, -Failed): the same for `minilog test`. If Explain is true, the report
% of a body that fails has the deepest goal that failed; if false, the first one offers that.
run_all(Explain, Passed, Failed) :-
    ( Explain == true -> Mode = explain ; Mode = offer ),
    setup_call_cleanup(assertz(failures(Mode)), run_all(Passed, Failed), retractall(failures(_))).

unit_names(Units) :-
    findall(Unit, known_unit(Unit, _, _, _), Repeated),
    list_to_set(Repeated, Units).

run_spec(Spec, Passed, Failed) :-
    ( is_list(Spec) -> Parts = Spec ; Parts = [Spec] ),
    maplist(select_units, Parts, Nested),
    append(Nested, Selections),
    findall(Verdict, ( member(Selection, Selections), unit_verdict(Selection, Verdict) ), Verdicts),
    count_of(passed, Verdicts, Passed),
    count_of(failed, Verdicts, Failed).

count_of(Verdict, Verdicts, Count) :-
    include(==(Verdict), Verdicts, Matching),
    length(Matching, Count).

select_units(Part, Selections) :-
    must_be(nonvar, Part),
    ( Part = Unit:Wanted -> true ; Unit = Part ),
    must_be(atom, Unit),
    ( is_list(Wanted) -> Names = Wanted ; Names = [Wanted] ),
    findall(Selection, selection(Unit, Names, Selection), Selections),
    (   Selections \== [],
        ( var(Wanted) ; Names == [] ; memberchk(unit(_, _, _, [_|_]), Selections) )
    ->  true
    ;   existence_error(unit_test, Part)
    ).

selection(Unit, Names, unit(Unit, Module, UnitOptions, Tests)) :-
    known_unit(Unit, _, Module, UnitOptions),
    findall(test(label(Place, Unit:Name), Options, Body),
            ( Module:'unit test'(Name, Place, Options, Body),
              \+ \+ memberchk(Name, Names)
            ),
            Tests).

% Enumerates `passed` or `failed` for each test that counts. What keeps a unit from
% running is reported at its first test and counts as one failure.
unit_verdict(unit(Unit, Module, Options, Tests), Verdict) :-
    retractall(remark(_)),
    Tests = [test(label(Place, _), _, _)|_],
    Run = findall(Each, ( member(Test, Tests), test_verdict(Test, Module, Each) ), Verdicts),
    guarded(Options, Module, Run, Problem),
    (   Problem == none
    ->  member(Verdict, Verdicts)
    ;   verdict(Problem, Options, label(Place, Unit), Verdict)
    ).

test_verdict(test(Label, Options, Body), Module, Verdict) :-
    (   memberchk(forall(Generator), Options),
        \+ memberchk(blocked(_), Options)
    ->  term_variables(Generator, Values),
        catch(Module:Generator, Ball, true),
        Label = label(Place, Name),
        (   var(Ball)
        ->  copy_term_nat(Values, Shown),
            case_verdict(label(Place, Name-Shown), Options, Module, Body, Verdict)
        ;   verdict(step(forall, raised(Ball)), Options, Label, Verdict)
        )
    ;   case_verdict(Label, Options, Module, Body, Verdict)
    ).

case_verdict(Label, Options, Module, Body, Verdict) :-
    retractall(remark(_)),
    guarded(Options, Module, judge(Options, Module, Body, Judged), Problem),
    notrace,                    % A trace/0 in one test must not trace all the rest.
    ( Problem == none -> Result = Judged ; Result = Problem ),
    verdict(Result, Options, Label, Verdict).

% Runs Goal under the blocked, condition, setup and cleanup options.
guarded(Options, Module, Goal, Problem) :-
    (   memberchk(blocked(Reason), Options)
    ->  Problem = blocked(Reason)
    ;   run_step(condition, Options, Module, Outcome),
        (   Outcome == true -> set_up_and_run(Options, Module, Goal, Problem)
        ;   Outcome == false -> Problem = skipped
        ;   Problem = step(condition, Outcome)
        )
    ).

set_up_and_run(Options, Module, Goal, Problem) :-
    run_step(setup, Options, Module, Ready),
    (   Ready == true
    ->  call(Goal),
        run_step(cleanup, Options, Module, Tidy),
        ( Tidy = raised(_) -> Problem = step(cleanup, Tidy) ; Problem = none )
    ;   Problem = step(setup, Ready)
    ).

run_step(Step, Options, Module, Outcome) :-
    Option =.. [Step, Goal],
    ( memberchk(Option, Options) -> attempt(Module:Goal, Outcome) ; Outcome = true ).

% Outcome is true, false or raised(Ball). A request to halt or abort is not caught.
attempt(Goal, Outcome) :-
    (   catch_with_backtrace(Goal, Ball, true)
    ->  (   var(Ball) -> Outcome = true
        ;   ( Ball = unwind(_) ; Ball == '$aborted' ) -> throw(Ball)
        ;   '$frames_text'(Ball, Frames),
            add_remark(Frames),
            Outcome = raised(Ball)
        )
    ;   Outcome = false
    ).

% Result is ok, choice_point, or wrong(Expected, Got).
judge(Options, Module, Body, Result) :-
    (   member(Option, Options),
        collector(Option, Check, Arrange)
    ->  judge_answers(Check, Arrange, Module, Body, Result)
    ;   attempt(first_answer(Module:Body, Exit), Outcome),
        judge_outcome(Outcome, Exit, Options, Module, Result)
    ).

collector(all(Check), Check, =).
collector(set(Check), Check, sort).

first_answer(Goal, Exit) :-
    (   failures(explain)
    ->  '$explaining'(plunit:first_exit(Goal, Exit), Outcome),
        (   Outcome = failed(Text)
        ->  string_concat("\n  ", Text, Lines),
            add_remark(Lines),
            fail
        ;   Outcome == true
        )
    ;   first_exit(Goal, Exit)
    ).

first_exit(Goal, Exit) :-
    call_cleanup(Goal, Finished = true),
    ( Finished == true -> Exit = ok ; Exit = choice_point ).

% Indents the lines, each of which starts with a newline.
add_remark(Lines) :-
    split_string(Lines, "\n", "", Parts),
    atomic_list_concat(Parts, '\n  ', Indented),
    assertz(remark(Indented)).

judge_outcome(Outcome, Exit, Options, Module, Result) :-
    (   memberchk(throws(Wanted), Options)
    ->  (   Outcome = raised(Ball), subsumes_term(Wanted, Ball)
        ->  Wanted = Ball,
            judge_checks(Options, Module, ok, Result)
        ;   Result = wrong(raised(Wanted), Outcome)
        )
    ;   memberchk(fail, Options)
    ->  ( Outcome == false -> Result = ok ; Result = wrong(false, Outcome) )
    ;   Outcome \== true
    ->  Result = wrong(true, Outcome)
    ;   memberchk(nondet, Options)
    ->  judge_checks(Options, Module, ok, Result)
    ;   judge_checks(Options, Module, Exit, Result)
    ).

judge_checks([], _, Result, Result).
judge_checks([Option|Options], Module, IfSound, Result) :-
    ( Option = true(Check) -> attempt(Module:Check, Outcome) ; Outcome = true ),
    (   Outcome == true
    ->  judge_checks(Options, Module, IfSound, Result)
    ;   failed_check(Check, Outcome, Result)
    ).

failed_check(Check, Outcome, Result) :-
    (   Outcome == false,
        Check =.. [Name, Got, Expected],
        memberchk(Name, [=, ==, =:=, =@=])
    ->  Result = wrong(value(Expected), value(Got))
    ;   Result = wrong(holds(Check), Outcome)
    ).

judge_answers(Check, Arrange, Module, Body, Result) :-
    attempt(answers_check(Check, Arrange, Module:Body, Filled), Outcome),
    (   Outcome == true
    ->  Filled =.. [Name, Got, Expected],
        (   attempt(maplist(Module:Name, Got, Expected), true)
        ->  Result = ok
        ;   failed_check(Filled, false, Result)
        )
    ;   Result = wrong(holds(Check), Outcome)
    ).

answers_check(Check, Arrange, Goal, Filled) :-
    Check =.. [Name, Template, Listed],
    findall(Template, Goal, Answers),
    call(Arrange, Answers, Got),
    call(Arrange, Listed, Expected),
    Filled =.. [Name, Got, Expected].

% Reports a result, and fails if it counts as neither passed nor failed.
verdict(skipped, _, _, _) :- !, fail.
verdict(blocked(Reason), _, Label, _) :- !,
    report('% ', Label, 'blocked: ~w', [Reason]),
    fail.
verdict(Result, Options, Label, _) :-
    memberchk(fixme(Reason), Options),
    !,
    ( memberchk(Result, [ok, choice_point]) -> State = passes ; State = fails ),
    report('% ', Label, '~w, marked fixme: ~w', [State, Reason]),
    fail.
verdict(ok, _, _, passed).
verdict(choice_point, _, Label, passed) :-
    report('Warning: ', Label, 'succeeded with a choice point', []).
verdict(step(Step, Outcome), _, Label, failed) :-
    describe(Outcome, Got),
    remarks(Remarks),
    report('ERROR: ', Label, 'its ~w goal ended in ~w~w', [Step, Got, Remarks]).
verdict(wrong(Wanted, Outcome), _, Label, failed) :-
    describe(Wanted, Expected),
    describe(Outcome, Got),
    (   Wanted-Outcome == true-false,
        retract(failures(offer))
    ->  add_remark("\n  --explain-failure shows the deepest goal that failed")
    ;   true
    ),
    remarks(Remarks),
    report('ERROR: ', Label, 'failed~n    expected: ~w~n    got:      ~w~w', [Expected, Got, Remarks]).

remarks(Text) :-
    findall(Remark, retract(remark(Remark)), Remarks),
    atomic_list_concat(Remarks, Text).

describe(true, success).
describe(false, failure).
describe(raised(Ball), Text) :- term_text('exception ', Ball, Text).
describe(value(Term), Text) :- term_text('', Term, Text).
describe(holds(Check), Text) :- term_text('success of ', Check, Text).

term_text(Prefix, Term, Text) :-
    copy_term_nat(Term, Copy),
    numbervars(Copy, 0, _),
    % Sharing can make a large term's text exponentially long. In a small one it only distracts.
    ( call_nth(sub_term(_, Copy), 201) -> Shared = true ; Shared = false ),
    Options = [quoted(true), numbervars(true), shared(Shared), cycles(true), max_depth(200)],
    format(atom(Text), '~w~W', [Prefix, Copy, Options]).

report(Prefix, label(File:Line, Name), Format, Args) :-
    flush_output(user_output),
    term_text('test ', Name, Test),
    format(user_error, '~w~w:~w: ~w: ', [Prefix, File, Line, Test]),
    format(user_error, Format, Args),
    nl(user_error).

% Last in the file, because the hook is live as soon as it is loaded.
:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(test(Name), Clauses) :-
    plunit:test_clauses(test(Name), true, Clauses).
system:term_expansion(test(Name, Options), Clauses) :-
    plunit:test_clauses(test(Name, Options), true, Clauses).
system:term_expansion((Head :- Body), Clauses) :-
    plunit:test_clauses(Head, Body, Clauses).
