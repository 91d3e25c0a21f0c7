% Clauses with more registers, variables or branches than one word of a map has bits for.

:- dynamic wide/2, classify/2.

% A clause that binds its first argument, which may wake a goal, with N registers live across that.
define_wide(N) :-
    length(Values, N), Term =.. [values|Values],
    foldl([Value, Sum0, Sum0 + Value]>>true, Values, 0, Expression),
    retractall(wide(_, _)),
    assertz((wide(Trigger-Term, Sum) :- Trigger = go, nonvar(Trigger), Sum is Expression)).

branches(N, N, _, Class, Class = none) :- !.
branches(I, N, X, Class, (X =:= I -> Class = is(I) ; Rest)) :- J is I + 1, branches(J, N, X, Class, Rest).

:- begin_tests(large_clauses).

test(registers_survive_a_woken_goal, [forall(member(N, [10, 62, 63, 64, 65, 130, 400])), Sum =:= N * (N + 1) / 2]) :-
    define_wide(N), numlist(1, N, Numbers), maplist([I, I + 0]>>true, Numbers, Values), Term =.. [values|Values],
    freeze(Trigger, garbage_collect), wide(Trigger-Term, Sum).
test(a_long_chain_of_conditions, Classes == [is(0), is(249), is(999), none]) :-
    branches(0, 1000, X, Class, Body), assertz((classify(X, Class) :- Body)),
    maplist(classify, [0, 249, 999, 1000], Classes).

:- end_tests(large_clauses).
