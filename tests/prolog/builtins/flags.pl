% Prolog flags and statistics/2.

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

grow(List) :- grow([x|List]), true(List).
true(_).

:- begin_tests(flags).

test(defaults,
     [ forall(member(Flag-Expected,
                     [ bounded-false, dialect-swi, iso-false, double_quotes-string, back_quotes-codes,
                       max_arity-unbounded, occurs_check-false, gc-true, char_conversion-false
                     ])),
       Value == Expected
     ]) :-
    current_prolog_flag(Flag, Value).
test(unknown_flag, fail) :- current_prolog_flag(no_such_flag, _).
test(on_means_true, Value == true) :- with_flag(optimise, on, current_prolog_flag(optimise, Value)).
test(not_boolean, error(type_error(bool, x))) :- set_prolog_flag(gc, x).
test(read_only, error(permission_error(modify, flag, bounded))) :- set_prolog_flag(bounded, true).
test(double_quotes, Term == [a, b]) :- with_flag(double_quotes, chars, term_to_atom(Term, '"ab"')).
test(argv, Value == [a, '1']) :- with_flag(argv, [a, '1'], current_prolog_flag(argv, Value)).

test(set_creates, all(Value == [1])) :-
    set_prolog_flag(made_by_set, 1), current_prolog_flag(Flag, Value), Flag == made_by_set.
test(type_follows_value, error(type_error(integer, a))) :-
    create_prolog_flag(a_number, 1, []), set_prolog_flag(a_number, a).
test(any_term, Value == f("s")) :-
    create_prolog_flag(a_term, 1, [type(term)]),
    set_prolog_flag(a_term, f("s")),
    current_prolog_flag(a_term, Value).
test(keep, Value == true) :-
    create_prolog_flag(kept, true, []),
    create_prolog_flag(kept, false, [keep(true)]),
    current_prolog_flag(kept, Value).
test(created_read_only, error(permission_error(modify, flag, sealed))) :-
    create_prolog_flag(sealed, 1, [access(read_only)]), set_prolog_flag(sealed, 2).
test(not_ground, error(instantiation_error)) :- create_prolog_flag(open, f(_), []).

test(stack_limit, error(resource_error(_))) :- with_flag(stack_limit, 8000000, grow([])).
test(stack_limit_too_low, error(permission_error(limit, stacks, 1))) :- set_prolog_flag(stack_limit, 1).

test(clocks, forall(member(Key, [runtime, walltime, real_time]))) :-
    statistics(Key, [Before, _]), statistics(Key, [After, Lap]), Lap =:= After - Before, integer(Lap).
test(seconds, forall(member(Key, [cputime, process_cputime, thread_cputime]))) :- statistics(Key, Time), float(Time).
test(inferences, true(After - Before >= 100)) :-
    statistics(inferences, Before), forall(between(1, 100, X), true(X)), statistics(inferences, After).
test(collections, true(After > Before)) :-
    statistics(garbage_collection, [Before|_]), garbage_collect, statistics(garbage_collection, [After|_]).
test(memory, true(After - Before >= 80000)) :-
    garbage_collect,
    statistics(globalused, Before), functor(Term, f, 20000), statistics(globalused, After), true(Term).
test(area, forall(member(Key, [global, local, atom_space]))) :- statistics(Key, Bytes), integer(Bytes).
test(bad_key, error(domain_error(statistics_key, foo))) :- statistics(foo, _).

:- end_tests(flags).

:- begin_tests(own_flags).

test(a_bad_occurs_check, error(domain_error(flag_value, occurs_check+maybe))) :-
    set_prolog_flag(occurs_check, maybe).
test(stack_limit_stays_within_the_hosts, true(Limit < 1 << 62)) :-
    Huge is 1 << 62, with_flag(stack_limit, Huge, current_prolog_flag(stack_limit, Limit)).
test(exchange, Old-New == false-true) :-
    prolog_flag(optimise, Old, true), prolog_flag(optimise, New, Old).
test(exchange_only_reads, Value == false) :- prolog_flag(bounded, Value, Value).
test(switch_off, fail) :- with_flag(gc, off, prolog_flag(gc, on)).

:- end_tests(own_flags).
