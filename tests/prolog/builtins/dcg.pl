:- begin_tests(dcg).

sign(minus) --> [-], !.
sign(none) --> [].
peek(T), [T] --> [T].
greeting --> "hi", ( " " | [] ), `!`.
choice(X) --> ( [a] -> { X = a } ; [b] *-> { X = b } ; { X = other } ).
not_a --> \+ [a].
twice(Body) --> Body, Body.
item(X, [X|Rest], Rest).
first_of(X) --> { member(X, [1, 2]), ! }.
first_of(3) --> [].
dcg_elsewhere:token(T) --> item(T).
qualified(T) --> dcg_elsewhere:(token(T), [end]).
run(Goal) --> { Goal }.
keyword(if) --> "if".
keyword(do) --> "do".

is_deterministic(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

test(a_cut_is_steadfast, fail) :- phrase(sign(_), [-, 1], [-, 1]).
test(pushback, T-Rest == k-[k, l]) :- phrase(peek(T), [k, l], Rest).
test(literals_are_codes, nondet) :- phrase(greeting, `hi !`), phrase(greeting, `hi!`).
test(conditions, all(X == [a, b, other])) :- member(L, [[a], [b], []]), phrase(choice(X), L).
test(negation_consumes_nothing, Rest == [b]) :- phrase(not_a, [b], Rest), \+ phrase(not_a, [a], _).
test(a_variable_body, L == [x, y, x, y]) :- phrase(twice(([x], [y])), L).
test(call, X-Y == 1-2) :- phrase((call(item, X), call(item(Y))), [1, 2]).
test(a_cut_in_braces_cuts_the_rule, all(X == [1])) :- phrase(first_of(X), []).
test(a_cut_in_phrase_is_local, all(X == [1, 2])) :- member(X, [1, 2]), phrase(!, []).
test(modules, T == t) :- phrase(qualified(T), [t, end]).
test(a_first_terminal_selects_the_rule, K == if) :- is_deterministic(phrase(keyword(K), `if`)).
test(a_goal_that_is_a_variable, X == 1) :- phrase(run(X = 1), []).
test(any_state, S == f(0)) :- call_dcg([S0, f(S0)]>>true, 0, S).
test(translation, Clause =@= (a(S0, S) :- b(S0, S1), S1 = [c|S])) :-
    dcg_translate_rule((a --> b, [c]), Clause).
test(unbound_body, error(instantiation_error)) :- phrase(_, []).
test(body_not_callable, error(type_error(callable, 1))) :- phrase(([], 1), []).
test(input_not_a_list, error(type_error(list, a))) :- phrase([], a).
test(rest_not_a_list, error(type_error(list, a))) :- phrase([], [], a).
test(bad_rules, [forall(bad_rule(Rule, Expected)), true(Formal =@= Expected)]) :-
    catch(dcg_translate_rule(Rule, _), error(Formal, _), true).

bad_rule((_ --> a), instantiation_error).
bad_rule((1 --> a), type_error(callable, 1)).
bad_rule(([a] --> b), permission_error(define, dcg_nonterminal, [a])).
bad_rule((a --> [b|_]), instantiation_error).
bad_rule((a --> [b|c]), type_error(list, [b|c])).
bad_rule((a, b --> c), type_error(list, b)).

:- end_tests(dcg).
