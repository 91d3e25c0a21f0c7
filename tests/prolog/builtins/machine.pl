% Corners where compiled code, the trail and the collector meet.

:- encoding(utf8).
:- dynamic tests_in_a_chain/1.

assign(0, _) :- !.
assign(N, Term) :- setarg(1, Term, N), b_setval(assigned, N), M is N - 1, assign(M, Term).

% An if-then-else of N conditions, each of which builds a wide term and fails.
chain(0, _, true) :- !.
chain(N, X, (Wide == X -> fail ; Rest)) :-
    length(Args, 200), maplist(=(X), Args), Wide =.. [f|Args],
    M is N - 1, chain(M, X, Rest).

call_chain(0) :- !.
call_chain(N) :- tests_in_a_chain(a), M is N - 1, call_chain(M).

arg_then_bind(Term, Arg) :- arg(1, Term, Arg), Term = f(a).

% Opens and closes a resource for ever. Ending says how each use of it ends.
use_resource(Ending) :-
    \+ \+ ignore(setup_call_cleanup(flag(open, N, N + 1), Ending, flag(open, M, M - 1))),
    use_resource(Ending).

:- begin_tests(machine).

test(assignments_do_not_pile_up_on_the_trail, true(After - Before < 1500000)) :-
    Term = f(0), garbage_collect,
    statistics(trailused, Before), assign(100000, Term), statistics(trailused, After).
test(tidied_assignments_are_undone, Term == f(0)) :-
    duplicate_term(f(0), Term), ( assign(20000, Term), fail ; true ).
test(failed_tests_stay_within_the_heap) :-
    chain(40, X, Body), assertz(user:(tests_in_a_chain(X) :- Body)), call_chain(300).
test(arg_raises_before_a_later_binding, error(instantiation_error)) :- arg_then_bind(_, _).
test(arg_raises_before_a_later_failure, error(type_error(compound, a))) :- arg_then_bind(a, _).
test(nb_setval_outlasts_b_setval, Value == 3) :-
    nb_setval(mixed, 1), ( b_setval(mixed, 2), nb_setval(mixed, 3), fail ; nb_getval(mixed, Value) ).
test(duplicate_keeps_sharing, Second == f(2)) :-
    Shared = f(1), duplicate_term(g(Shared, Shared), g(First, Second)), setarg(1, First, 2).
test(ball_passes_other_catchers, X == 1.5) :-
    catch(catch(catch(throw(f(1.5)), g(_), fail), f(2.5), fail), f(X), true).
test(indexes_in_every_kind_of_text, all(Length-Code == [3-0'c, 3-0'c, 3-0'c, 3-0'c, 3-0'c, 3-0'5])) :-
    member(Text, ["abc", "aéc", abc, 'aéc', `aéc`, 1.5]),
    string_length(Text, Length), string_code(3, Text, Code).
test(ascii_part_equals_ascii_string, Part == "c") :- sub_string("aéc", 2, 1, _, Part).
test(time_limit_leaks_no_resource, [forall(member(Ending, [true, fail, repeat])), Open == 0]) :-
    forall(between(1, 10, _),
           catch(call_with_time_limit(0.002, use_resource(Ending)), time_limit_exceeded, true)),
    flag(open, Open, 0).
test(time_limit_inside_setup_rings, throws(time_limit_exceeded)) :-
    setup_call_cleanup(call_with_time_limit(0.002, (repeat, fail)), true, true).
test(time_limit_rings_after_a_handler_threw, throws(time_limit_exceeded)) :-
    call_with_time_limit(0.01, (catch(call_cleanup(true, throw(first)), first, true), repeat, fail)).
test(cut_runs_the_handlers_below_one_that_throws, Runs == 1) :-
    catch(( call_cleanup(repeat, flag(runs, N, N + 1)), call_cleanup(repeat, throw(inner)), ! ), inner, true),
    flag(runs, Runs, 0).

test(var_at_a_first_occurrence, all(Y == [2, other, unbound])) :-
    (   member(X, [1, a]), ( integer(X), var(Y) -> Y is X + 1 ; Y = other )
    ;   ( var(Z) -> Y = unbound ; Y = Z )
    ).

% The emulator does these itself while the result is small; at run time, is/2 leaves them to the evaluator.
test(compiled_word_functions, forall(( member(X, [0, 5, -5, 1152921504606846975, -1152921504606846976]),
                                       member(Y, [0, 1, -1, 57, 62, 63, 64]) ))) :-
    A is X /\ Y, B is X \/ Y, C is X xor Y, D is X << Y, E is X >> Y, F is min(X, Y), G is max(X, Y),
    H is -X, I is abs(X), J is \X, K is msb(abs(X) + 1), L is lsb(abs(X) + 1), M is popcount(abs(X)),
    maplist(is, Expected, [ X /\ Y, X \/ Y, X xor Y, X << Y, X >> Y, min(X, Y), max(X, Y),
                            -X, abs(X), \X, msb(abs(X) + 1), lsb(abs(X) + 1), popcount(abs(X)) ]),
    [A, B, C, D, E, F, G, H, I, J, K, L, M] == Expected.

:- end_tests(machine).
