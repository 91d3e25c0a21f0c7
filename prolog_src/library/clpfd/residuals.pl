% The constraints that are still open, as goals for the toplevel and copy_term/3.
%
% Of the variables that a propagator watches, only the oldest shows it.
:- module(clpfd_residuals, [residual_goals/3]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).

% residual_goals(+Var, -Goals, ?Rest)
residual_goals(X, Goals, Rest) :-
    live_constraints(X, Constraints),
    convlist(shown, Constraints, Shown),
    convlist(shown_by(X), Shown, Repeated),
    list_to_set(Repeated, Own),
    domain(X, Domain),
    (   all_integers(Domain), Shown \== []
    ->  All = Own
    ;   domain_intervals(Domain, Intervals),
        intervals_range(Intervals, Range),
        All = [X in Range|Own]
    ),
    foldl(qualified, All, Goals, Rest).

qualified(Goal, [clpfd:Goal|Goals], Goals).

shown_by(X, Watched-Goal, Goal) :- term_variables(Watched, Vars), sort(Vars, [Oldest|_]), Oldest == X.

shown(custom(Goal, Watched), Watched-Goal) :- !.
shown(lex([X|Xs], [Y|Ys]), [X, Y]-lex_chain([[X|Xs], [Y|Ys]])) :- !.
shown(order(Order, X, Y), [X, Y]-zcompare(Order, X, Y)) :- !, var(Order).
shown(timetable(Tasks, Limit), Watched-cumulative(Tasks, [limit(Limit)])) :- !, maplist(task_variables, Tasks, Watched).
shown(Constraint, Plain-Goal) :-
    (   global(Constraint, Plain)
    ->  Goal = Plain
    ;   once(arithmetic(Constraint, Plain)),
        ( current_prolog_flag(clpfd_monotonic, true) -> wrapped(Plain, Goal) ; Goal = Plain )
    ).

task_variables(task(Start, _, End, Use, _), [Start, End, Use]).

wrapped(Term, Wrapped) :-
    (   var(Term) -> Wrapped = #(Term)
    ;   Term = (_ in _) -> Wrapped = Term
    ;   mapargs(wrapped, Term, Wrapped) -> true
    ).

% A propagator that is in neither table only strengthens another.
global(exclusion(_, _, _, Goal), Goal).
global(occurrences(Vars, Pairs), global_cardinality(Vars, Pairs)).
global(element(Index, Table, Value), element(Index, Vars, Value)) :- Table =.. [_|Vars].
global(tuple(Tuple, rows(Rows)), tuples_in([Tuple], Rows)).
global(one_first(X, A, Y, B), serialized([X, Y], [A, B])).

arithmetic(plus(X, Y, Z), X + Y #= Z).
arithmetic(at_most(X, Y, C), Goal) :- ( C =:= 0 -> Goal = (Y #>= X) ; Goal = (X #=< Y + C) ).
arithmetic(unequal(X, Y, C), Goal) :-
    var(X),
    var(Y),
    ( C =:= 0 -> Goal = (X #\= Y) ; C > 0 -> Goal = (X #\= Y + C) ; Gap is -C, Goal = (Y #\= X + Gap) ).
arithmetic(not_apart_by(X, Y, C), abs(X - Y) #\= C) :- var(X), var(Y).
arithmetic(apart_by(X, Y, C), abs(X - Y) #>= C).
arithmetic(sum_equal(Terms, C), Left #= Right) :- sides(Terms, C, Left, Right).
arithmetic(sum_at_most(Terms, C), Left #=< Right) :- sides(Terms, C, Left, Right).
arithmetic(sum_unequal(Terms, C), Left #\= Right) :- sides(Terms, C, Left, Right).
arithmetic(times(X, Y, Z), X * Y #= Z).
arithmetic(quotient(Rounding, X, Y, Z), Quotient #= Z) :- Quotient =.. [Rounding, X, Y].
arithmetic(exact_quotient(X, Y, Z), X rdiv Y #= Z).
arithmetic(modulo(X, Y, Z), X mod Y #= Z).
arithmetic(remainder(X, Y, Z), X rem Y #= Z).
arithmetic(power(X, Y, Z), X ^ Y #= Z).
arithmetic(absolute(X, Z), Z #= abs(X)).
arithmetic(minimum(X, Y, Z), Z #= min(X, Y)).
arithmetic(maximum(X, Y, Z), Z #= max(X, Y)).
arithmetic(bitwise(Call, Z), Z #= Call).
arithmetic(if_defined(Defined, Primitive), Defined #==> Goal) :- arithmetic(Primitive, Goal).
arithmetic(equal_truth(X, Y, 1, B, _), X #= Y #<==> B).
arithmetic(equal_truth(X, Y, 0, B, _), X #\= Y #<==> B).
arithmetic(at_most_truth(X, Y, C, B, _), Goal #<==> B) :-
    (   integer(X) -> Least is X - C, Goal = (Y #>= Least)
    ;   integer(Y) -> Most is Y + C, Goal = (Most #>= X)
    ;   C =:= 0 -> Goal = (Y #>= X)
    ;   Gap is -C, Goal = (Y #>= X + Gap)
    ).
arithmetic(member_truth(X, Intervals, B), X in Range #<==> B) :- intervals_range(Intervals, Range).
arithmetic(connective(Name, X, Y, B, _, _), Goal) :-
    (   Name == (#\), Y == 1 -> Goal = (#\ X #<==> B)
    ;   Name == (#==>), B == 1 -> Goal = (X #==> Y)
    ;   Formula =.. [Name, X, Y], Goal = (Formula #<==> B)
    ).

% Each term, and the constant, goes on the side where it is positive.
sides(Terms, C0, Left, Right) :-
    split_terms(Terms, C0, C, Positive, Negative),
    Opposite is -C,
    side(Positive, Opposite, Left),
    side(Negative, C, Right).

split_terms([], C, C, [], []).
split_terms([X-A|Terms], C0, C, Positive, Negative) :-
    (   integer(X)
    ->  C1 is C0 - A * X, split_terms(Terms, C1, C, Positive, Negative)
    ;   Size is abs(A),
        ( Size =:= 1 -> Term = X ; Term = Size * X ),
        (   A > 0
        ->  Positive = [Term|Rest], split_terms(Terms, C0, C, Rest, Negative)
        ;   Negative = [Term|Rest], split_terms(Terms, C0, C, Positive, Rest)
        )
    ).

side(Terms, C, Sum) :-
    ( C > 0 -> append(Terms, [C], Parts) ; Parts = Terms ),
    ( Parts = [First|Others] -> foldl(add, Others, First, Sum) ; Sum = 0 ).

add(Term, Sum, Sum + Term).
