% ISO 13211-1, 7.11 and 8.17: flags.

:- dynamic(saved/2).

save(Flag) :- current_prolog_flag(Flag, Value), asserta(saved(Flag, Value)).
restore(Flag) :- once(retract(saved(Flag, Value))), set_prolog_flag(Flag, Value).

calls_undefined :- undefined_procedure.

:- begin_tests(iso_flags).

test(defaults,
     [ forall(member(Flag-Expected,
                     [ bounded-false, integer_rounding_function-toward_zero, debug-off,
                       char_conversion-off, unknown-error, double_quotes-codes
                     ])),
       Value == Expected
     ]) :-
    current_prolog_flag(Flag, Value).
test(integers, forall(member(Flag, [max_integer, min_integer, max_arity]))) :-
    current_prolog_flag(Flag, Value), integer(Value).
test(enumerates, all(Value == [error])) :- current_prolog_flag(Flag, Value), Flag == unknown.
test(other_value, fail) :- current_prolog_flag(debug, on).
test(current_not_atom, [forall(member(F, [5, 1 + 2])), error(type_error(atom, F))]) :-
    current_prolog_flag(F, _).
test(current_unknown, error(domain_error(prolog_flag, warning))) :- current_prolog_flag(warning, _).

test(set,
     [ forall(member(Flag-Value,
                     [ unknown-fail, unknown-warning, debug-on, char_conversion-on,
                       double_quotes-atom, double_quotes-chars
                     ])),
       setup(save(Flag)), cleanup(restore(Flag)), Now == Value
     ]) :-
    set_prolog_flag(Flag, Value),
    current_prolog_flag(Flag, Now).
test(unknown_fail, [setup(save(unknown)), cleanup(restore(unknown)), fail]) :-
    set_prolog_flag(unknown, fail), calls_undefined.
test(set_unbound, [forall(member(F-V, [_-off, debug-_])), error(instantiation_error)]) :-
    set_prolog_flag(F, V).
test(set_not_atom, error(type_error(atom, 5))) :- set_prolog_flag(5, decimals).
test(set_unknown, error(domain_error(prolog_flag, date))) :- set_prolog_flag(date, 'July 1988').
test(set_bad_value,
     [ forall(member(F-V, [debug-trace, unknown-1, double_quotes-text, char_conversion-f(x)])),
       error(domain_error(flag_value, F + V))
     ]) :-
    set_prolog_flag(F, V).
test(set_read_only,
     [ forall(member(F-V, [ max_arity-40, bounded-true, max_integer-1, min_integer-1,
                            integer_rounding_function-down
                          ])),
       error(permission_error(modify, flag, F))
     ]) :-
    set_prolog_flag(F, V).

:- end_tests(iso_flags).
