% A meta-interpreter that counts the steps of a proof, and a program for it.

prove(true, Steps, Steps) :- !.
prove((First, Second), Steps0, Steps) :- !,
    prove(First, Steps0, Steps1),
    prove(Second, Steps1, Steps).
prove(Goal, Steps, Steps) :- predicate_property(Goal, built_in), !, call(Goal).
prove(Goal, Steps0, Steps) :-
    clause(Goal, Body),
    Steps1 is Steps0 + 1,
    prove(Body, Steps1, Steps).

reversed([], []).
reversed([First|Rest], Reversed) :- reversed(Rest, Front), joined(Front, [First], Reversed).

joined([], Back, Back).
joined([First|Front], Back, [First|Whole]) :- joined(Front, Back, Whole).

turned(0, List, List).
turned(Times, List0, List) :-
    Times > 0,
    reversed(List0, List1),
    Left is Times - 1,
    turned(Left, List1, List).

workload(Size, prove(turned(Times, List, _), 0, _), ( Times is 5 * Size, numlist(1, 30, List) )).
