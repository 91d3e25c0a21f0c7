% Sound disequality.
%
% A constraint is a set of equations Var = Value that must not all come true. Each is a term
% equation(Spent, Var, Value), which is watched from Var, and from Value if that is a variable.
% Waking binds Spent, and looks at that equation alone.
%
% A variable's attribute is a list of Equation-Set, newest first. Set is `alone` for the only
% equation of its constraint. Otherwise it is a variable whose attribute is set(Open, Equations),
% where Open counts the equations that are not spent.
:- module(dif, [dif/2]).

% dif(?A, ?B): A and B never become identical.
dif(A, B) :- ( unifiable(A, B, Needed) -> constrain(Needed) ; true ).

constrain([Var=Value|Others]) :-
    (   Others == []
    ->  watch(equation(_, Var, Value), alone)
    ;   extend([Var=Value|Others], _, 0, [])
    ).

% Adds equations to a set, and fails if that leaves none open.
extend(Needed, Set, Before, Older) :-
    watch_all(Needed, Set, Before, Open, Equations, Older),
    Open > 0,
    put_attr(Set, dif, set(Open, Equations)).

% unifiable/3 lists the leftmost variable last. Watching it first makes it the oldest, so that the
% residual goal reads from the left.
watch_all([], _, Open, Open, Older, Older).
watch_all([Var=Value|Needed], Set, Before, Open, [Equation|Equations], Older) :-
    watch_all(Needed, Set, Before, Others, Equations, Older),
    Open is Others + 1,
    Equation = equation(_, Var, Value),
    watch(Equation, Set).

watch(Equation, Set) :-
    Equation = equation(_, Var, Value),
    add_watch(Var, Equation-Set),
    ( var(Value) -> add_watch(Value, Equation-Set) ; true ).

add_watch(Var, Watch) :-
    ( get_attr(Var, dif, Watches) -> true ; Watches = [] ),
    put_attr(Var, dif, [Watch|Watches]).

attr_unify_hook(Watches, _) :- wake(Watches).

wake([]).
wake([Equation-Set|Watches]) :-
    Equation = equation(Spent, A, B),
    (   nonvar(Spent)
    ->  true
    ;   Spent = true,
        ( unifiable(A, B, Needed) -> replace(Set, Needed) ; discharge(Set) ),
        release(A),
        release(B)
    ),
    wake(Watches).

% An equation has been spent, and the Needed ones take its place.
replace(Set, Needed) :-
    (   get_attr(Set, dif, set(Before, Equations))
    ->  Open is Before - 1,
        from_first_open(Equations, Kept),
        extend(Needed, Set, Open, Kept)
    ;   constrain(Needed)
    ).

% An equation can no longer come true, so the others need no watching.
discharge(Set) :- ( get_attr(Set, dif, set(_, Equations)) -> spend(Equations) ; true ).

spend([]).
spend([equation(Spent, A, B)|Equations]) :-
    ( var(Spent) -> Spent = true, release(A), release(B) ; true ),
    spend(Equations).

% Takes the attribute off a variable whose equations are all spent.
release(Term) :-
    (   get_attr(Term, dif, [equation(Spent, _, _)-_|Older]),
        nonvar(Spent)
    ->  ( Older == [] -> del_attr(Term, dif) ; put_attr(Term, dif, Older), release(Term) )
    ;   true
    ).

from_first_open([], []).
from_first_open([Equation|Equations], Kept) :-
    ( is_open(Equation) -> Kept = [Equation|Equations] ; from_first_open(Equations, Kept) ).

is_open(equation(Spent, _, _)) :- var(Spent).

attribute_goals(Var, Goals, End) :-
    get_attr(Var, dif, Watches),
    ( Watches = set(_, _) -> Goals = End ; foldl(residual(Var), Watches, End, Goals) ).

% Only the left variable of its first open equation reports a constraint.
residual(Var, Equation-Set, Later, Goals) :-
    (   Equation = equation(Spent, Owner, _),
        var(Spent),
        Owner == Var,
        ( get_attr(Set, dif, set(_, All)) -> true ; All = [Equation] ),
        from_first_open(All, [equation(First, _, _)|_]),
        First == Spent,
        include(is_open, All, Equations),
        maplist(arg(2), Equations, Lefts),
        maplist(arg(3), Equations, Rights),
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
