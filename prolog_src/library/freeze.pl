% Goals that wait for a variable to be bound.
% The attribute is a qualified goal, or both(Earlier, Later) of two such attributes.
:- module(freeze, [freeze/2]).

:- meta_predicate freeze(?, 0).

% freeze(?Var, :Goal): calls Goal as soon as Var is bound.
freeze(Var, Goal) :- ( var(Var) -> suspend(Var, Goal) ; call(Goal) ).

suspend(Var, Goals) :-
    (   get_attr(Var, freeze, Earlier)
    ->  put_attr(Var, freeze, both(Earlier, Goals))
    ;   put_attr(Var, freeze, Goals)
    ).

attr_unify_hook(Goals, Value) :- ( var(Value) -> suspend(Value, Goals) ; thaw(Goals) ).

thaw(both(Earlier, Later)) :- thaw(Earlier), thaw(Later).
thaw(Module:Goal) :- call(Module:Goal).

attribute_goals(Var) -->
    { get_attr(Var, freeze, Goals) },
    residual(Goals, Var).

residual(both(Earlier, Later), Var) --> residual(Earlier, Var), residual(Later, Var).
residual(Module:Goal, Var) --> [freeze(Var, Module:Goal)].
