:- begin_tests(swi_control).

:- dynamic ended/1.

ending(Goal, After, How) :-
    ignore(catch(( setup_call_catcher_cleanup(true, Goal, Catcher, assertz(ended(Catcher))), After ), _, true)),
    retract(ended(How)).

test(catcher, all(How == [exit, fail, fail, !, exception(a), exception(a), external_exception(b)])) :-
    member(Goal-After,
           [ true-true, fail-true, (true ; fail)-fail, (true ; true)-true, throw(a)-true,
             (true ; throw(a))-fail, (true ; true)-throw(b)
           ]),
    ending(Goal, After, How).
test(catcher_inside_a_handler, How == exit) :-
    catch(call_cleanup(throw(a), call_cleanup(true, Catcher, assertz(ended(Catcher)))), a, true),
    retract(ended(How)).
test(chunks, all(L == [[a, b], [c]])) :- findnsols(2, X, member(X, [a, b, c]), L).
test(last_chunk_is_full, L == [1, 2]) :- findnsols(2, X, between(1, 2, X), L).
test(no_answers, L == t) :- findnsols(2, _, fail, L, t).
test(chunk_size_changes, all(L == [[1], [2, 3, 4], [5]])) :-
    duplicate_term(count(1), Count), findnsols(Count, X, between(1, 5, X), L), nb_setarg(1, Count, 3).
test(negative_chunk, error(domain_error(not_less_than_zero, -1))) :- findnsols(-1, _, true, _).
test(context, M == elsewhere) :- @(context_module(M), elsewhere).
test(cut_to, all(X == [1])) :- prolog_current_choice(Choice), member(X, [1, 2]), call(prolog_cut_to(Choice)).
test(link, X == f(1)) :- \+ \+ ( duplicate_term(f(1), T), nb_linkval(linked, T) ), nb_getval(linked, X).
test(link_shares) :- duplicate_term(f(0)-g(1), Holder-T), nb_linkarg(1, Holder, T), arg(1, Holder, U), same_term(T, U).
test(deterministic_goal, X == 1) :- $(X = 1).
test(deterministic_goal_fails, error(determinism_error(fail, det, fail, goal))) :- $(fail).
test(deterministic_goal_has_more, error(determinism_error(member(1, [1, 2]), det, nondet, goal))) :-
    $(member(_, [1, 2])).

:- end_tests(swi_control).
