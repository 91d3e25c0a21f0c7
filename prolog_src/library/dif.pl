% Sound disequality.
%
% A constraint is a list of equations that must not all come true. One open equation is
% enough to keep it alive, so only the first is watched, and only that one is looked at again
% when it wakes. The attribute is a list of watch(Spent, Equations); Spent is bound on waking,
% because an equation between two variables is watched from both.
:- module(dif, [dif/2]).

% dif(?A, ?B): A and B never become identical.
dif(A, B) :- keep_apart([A=B]).

keep_apart([A=B|Later]) :-
    (   needed(A, B, Needed)
    ->  (   Needed = [Var=Value|_]
        ->  prepend(Needed, Later, Equations),
            Watch = watch(_, Equations),
            add_watch(Var, Watch),
            ( var(Value) -> add_watch(Value, Watch) ; true )
        ;   keep_apart(Later)
        )
    ;   true
    ).

% Two variables keep their sides, so that the residual goal reads as it was written.
needed(A, B, Needed) :- ( var(A), var(B), A \== B -> Needed = [A=B] ; unifiable(A, B, Needed) ).

prepend([], Later, Later).
prepend([Equation|Needed], Later, [Equation|All]) :- prepend(Needed, Later, All).

add_watch(Var, Watch) :-
    ( get_attr(Var, dif, Watches) -> true ; Watches = [] ),
    put_attr(Var, dif, [Watch|Watches]).

attr_unify_hook(Watches, _) :- wake(Watches).

wake([]).
wake([watch(Spent, Equations)|Watches]) :-
    ( var(Spent) -> Spent = true, keep_apart(Equations) ; true ),
    wake(Watches).

attribute_goals(Var, Goals, End) :-
    get_attr(Var, dif, Watches),
    foldl(residual(Var), Watches, End, Goals).

% Only the left variable of the watched equation reports a constraint.
residual(Var, watch(Spent, Equations), Later, Goals) :-
    (   var(Spent),
        Equations = [Owner=_|_],
        Owner == Var,
        maplist(sides, Equations, Lefts, Rights),
        unifiable(Lefts, Rights, Open)
    ->  maplist(older_first, Open, Oriented),
        msort(Oriented, Sorted),
        as_goal(Sorted, Goal),
        Goals = [Goal|Later]
    ;   Goals = Later
    ).

sides(Left=Right, Left, Right).

older_first(A=B, Equation) :- ( var(B), B @< A -> Equation = (B=A) ; Equation = (A=B) ).

as_goal([A=B], dif(A, B)) :- !.
as_goal(Equations, dif(Left, Right)) :-
    maplist(sides, Equations, Lefts, Rights),
    Left =.. [f|Lefts],
    Right =.. [f|Rights].
