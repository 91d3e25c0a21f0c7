% Variations on the programs of tests/cases: the same hazards, reached by other routes.
:- use_module(support/scratch).

:- dynamic keyed/2, event/1.

note(Event) :- assertz(event(Event)).
events(Events) :- findall(Event, retract(event(Event)), Events).

rotate(0, A, B, C, [A, B, C]) :- !.
rotate(N, A, B, C, Result) :-
    M is N - 1,
    ( M mod 2 =:= 0 -> rotate(M, B, C, A, Result) ; rotate(M, C, B, A, Result) ).

sign_of(X, positive) :- X = 1, !.
sign_of(_, other).

cut_in_negation(X) :- member(X, [1, 2]), \+ ( !, fail ).
cut_in_soft_condition(X-Y) :- member(X, [1, 2]), ( member(Y, [a, b]), ! *-> true ; Y = none ).

not_a --> \+ "a", [_].

:- begin_tests(neighbours).

test(division_at_the_word_boundary,
     forall(( member(Bits, [59, 60, 61, 63, 64]), member(S, [1, -1]), member(D, [-1, 7, -7]) ))) :-
    N is S * 2 ** Bits,
    N =:= (N // D) * D + N rem D,
    N =:= (N div D) * D + N mod D,
    N rem D * N >= 0,
    N mod D * D >= 0.
test(rounding_at_the_word_boundary, forall(member(Bits, [59, 60, 61, 63, 64]))) :-
    Exact is -(2 ** Bits), Float is float(Exact),
    forall(member(F, [truncate, floor, ceiling, round]), ( E =.. [F, Float], N is E, N == Exact )).
test(extreme_floats_read_back, [forall(member(X, [5.0e-324, 1.7976931348623157e308, -0.0, 1.0e23])), Y == X]) :-
    number_codes(X, Codes), number_codes(Y, Codes).

test(setof_groups_by_two_witnesses, all(G == [a-1-[x, z], b-1-[y]])) :-
    G = K-N-Set, setof(V, member(K-N-V, [a-1-z, b-1-y, a-1-x]), Set).
test(a_bad_branch_stops_the_whole_body, Events == []) :-
    Body = ( note(ran) ; 1 ),
    catch(findall(x, Body, _), error(type_error(callable, _), _), true),
    events(Events).
test(a_cut_runs_cleanups_innermost_first, Events == [inner, outer]) :-
    once(call_cleanup(call_cleanup(member(_, [a, b]), note(inner)), note(outer))),
    events(Events).
test(cut_in_negation, all(X == [1, 2])) :- cut_in_negation(X).
test(cut_in_soft_condition, all(X == [1-a, 2-a])) :- cut_in_soft_condition(X).
test(last_calls_in_branches_permute, Result == [a, Open, b]) :- rotate(2, Open, a, b, Result).
test(negation_in_a_rule_is_steadfast, fail) :- phrase(not_a, `ab`, `b`).

test(a_woken_goal_fails_before_the_neck_cut, Sign == other) :- freeze(X, fail), sign_of(X, Sign).
test(built_ins_wake_goals,
     forall(member(X-Goal, [X-succ(X, 3), X-atom_length(ab, X), X-arg(1, f(2), X), X-between(2, 2, X)]))) :-
    freeze(X, Seen = X), Goal, Seen == 2.
test(dif_through_two_aliases, fail) :- dif(f(A, B), f(C, D)), A = B, C = D, B = D.

test(findall_keeps_a_cycle, Copy == Term) :- Term = [a, b|Term], findall(Term, true, [Copy]).
test(variables_of_a_cycle, Variables == [X]) :- Term = f(Term, X, Term), term_variables(Term, Variables).
test(a_thrown_cycle, Ball == Term) :- Term = f(Term), catch(throw(Term), Ball, true).

test(boxed_keys_in_the_second_argument, [cleanup(retractall(user:keyed(_, _))), Found == [1, 2, 3, 4]]) :-
    Big is 2 ** 70, Float is float(Big), number_string(Big, String),
    forall(nth1(N, [Big, Float, String, 1], Key), assertz(user:keyed(N, Key))),
    findall(N, ( member(Key, [1180591620717411303424, 1180591620717411303424.0, "1180591620717411303424", 1]),
                 keyed(N, Key) ), Found).
test(clause_keeps_its_view, [cleanup(retractall(user:keyed(_, _))), all(N == [1, 2])]) :-
    assertz(user:keyed(k, 1)), assertz(user:keyed(k, 2)),
    clause(user:keyed(k, N), true),
    retractall(user:keyed(_, _)), assertz(user:keyed(k, 3)).

test(columns_count_characters, Text == "é😀..|") :- format(string(Text), "~w~`.t~4||", ['é😀']).
test(current_output_names_a_stream, Text == "a b1x") :-
    with_output_to(string(Text), ( normalize_space(current_output, " a  b "),
                                   format(current_output, "~d", [1]),
                                   write(current_output, x) )).
test(format_and_write_use_the_same_operators, Text == "a likes b,a likes b,a likes b") :-
    with_output_to(string(Text),
                   load_text(liking, [ ':- op(700, xfx, liking:likes).',
                                       ':- T = likes(a, b), write(T), format(",~w,~q", [T, T]).' ])).
test(a_qualifier_reaches_into_negation_and_findall, Found == [1]) :-
    assertz(elsewhere:only_here(1)),
    elsewhere:( \+ only_here(2), findall(X, only_here(X), Found) ).

:- end_tests(neighbours).
