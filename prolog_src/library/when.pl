% Goals that wait for a condition.
% The attribute is a list of waiting(Spent, Owner, Condition, Goal), newest first. Spent is
% bound on waking, as several variables may hold the entry; Owner is the one that reports it.
:- module(when, [when/2]).

:- meta_predicate when(+, 0).

% when(+Condition, :Goal): calls Goal as soon as Condition holds. A condition is nonvar(X),
% ground(X), ?=(X, Y), or a conjunction or disjunction of conditions.
when(Condition, Goal) :-
    parse(Condition, _, 1, Parsed),
    await(Parsed, Goal).

% ground/2 carries the parts not yet known to be ground, so that no part is searched twice.
parse(Condition, _, _, _) :- var(Condition), !, instantiation_error(Condition).
parse(nonvar(X), _, _, nonvar(X)) :- !.
parse(ground(X), _, _, ground(X, [X])) :- !.
parse(?=(X, Y), _, _, ?=(X, Y)) :- !.
parse(Condition, Above, Depth, Parsed) :-
    (   connective(Condition, A, B, Parsed, ParsedA, ParsedB)
    ->  % A cyclic condition comes back to the one at the last power of two (Brent's test).
        ( same_term(Condition, Above) -> type_error(acyclic_term, Condition) ; true ),
        ( Depth /\ (Depth - 1) =:= 0 -> Milestone = Condition ; Milestone = Above ),
        Deeper is Depth + 1,
        parse(A, Milestone, Deeper, ParsedA),
        parse(B, Milestone, Deeper, ParsedB)
    ;   domain_error(when_condition, Condition)
    ).

connective((A, B), A, B, (ParsedA, ParsedB), ParsedA, ParsedB).
connective((A ; B), A, B, (ParsedA ; ParsedB), ParsedA, ParsedB).

await(Condition, Goal) :-
    (   unmet(Condition, Rest, Triggers, [])
    ->  Triggers = [Owner|_],
        term_variables(Triggers, Distinct),
        add_entry(Distinct, waiting(_, Owner, Rest, Goal))
    ;   call(Goal)
    ).

% Fails if the condition holds. Otherwise Rest is what is left of it, and it cannot come to
% hold until one of the listed variables is bound.
unmet(nonvar(X), nonvar(X), [X|End], End) :- var(X).
unmet(ground(X, Parts), ground(X, [Var|Later]), [Var|End], End) :- first_unbound(Parts, Var, Later).
unmet(?=(X, Y), ?=(X, Y), Triggers, End) :-
    unifiable(X, Y, [Equation|Equations]),
    foldl(variable_sides, [Equation|Equations], Triggers, End).
unmet((A, B), Rest, Triggers, End) :-
    (   unmet(A, RestA, Triggers, End)
    ->  Rest = (RestA, B)
    ;   unmet(B, Rest, Triggers, End)
    ).
unmet((A ; B), (RestA ; RestB), Triggers, End) :-
    unmet(A, RestA, Triggers, Middle),
    unmet(B, RestB, Middle, End).

% A variable inside Value decides nothing while Var is unbound.
variable_sides(Var = Value, [Var|Others], End) :-
    ( var(Value) -> Others = [Value|End] ; Others = End ).

first_unbound([Part|Parts], Var, Later) :-
    (   var(Part)
    ->  Var = Part,
        Later = Parts
    ;   term_variables(Part, Inner),
        append(Inner, Parts, All),
        first_unbound(All, Var, Later)
    ).

add_entry([], _).
add_entry([Var|Vars], Entry) :-
    ( get_attr(Var, when, Entries) -> true ; Entries = [] ),
    put_attr(Var, when, [Entry|Entries]),
    add_entry(Vars, Entry).

attr_unify_hook(Entries, _) :- wake(Entries).

wake([]).
wake([waiting(Spent, _, Condition, Goal)|Older]) :-
    wake(Older),
    ( var(Spent) -> Spent = true, await(Condition, Goal) ; true ).

attribute_goals(Var, Goals, End) :-
    get_attr(Var, when, Entries),
    foldl(residual(Var), Entries, End, Goals).

residual(Var, waiting(Spent, Owner, Parsed, Goal), Later, Goals) :-
    (   var(Spent),
        Owner == Var
    ->  unparse(Parsed, Condition),
        Goals = [when(Condition, Goal)|Later]
    ;   Goals = Later
    ).

unparse(nonvar(X), nonvar(X)).
unparse(ground(X, _), ground(X)).
unparse(?=(X, Y), ?=(X, Y)).
unparse((ParsedA, ParsedB), (A, B)) :- unparse(ParsedA, A), unparse(ParsedB, B).
unparse((ParsedA ; ParsedB), (A ; B)) :- unparse(ParsedA, A), unparse(ParsedB, B).
