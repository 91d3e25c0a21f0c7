% Built-ins that take goals or walk lists, restated in Prolog so that they can be unfolded.
% builtins.pl says when each applies. They are read as data, and never run.
:- module(specialise_models, []).

memberchk_cell(Item, First, Rest) :- ( Item = First -> true ; memberchk(Item, Rest) ).

not_unifiable(A, B) :- \+ A = B.

once_goal(Goal) :- ( call(Goal) -> true ).

ignore_goal(Goal) :- ( call(Goal) -> true ; true ).

not_goal(Goal) :- \+ call(Goal).

for_all(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

soft_if(If, Then, Else) :- ( call(If) *-> call(Then) ; call(Else) ).

% Table is a list of Key-Value, which '$lookup' tries in turn. Kind is `arg` or `nth`, whose
% errors differ.
indexed(Kind, Index, Table, Item) :-
    '$check_index'(Kind, Index),
    '$lookup'(Index, Table, Item).
