% The constraints on attributed variables, as goals. A module describes its attribute by
% defining attribute_goals//1; any other attribute is shown as a call of put_attr/3.
:- module(residuals, [call_residue_vars/2, copy_term/3, frozen/2]).

:- meta_predicate call_residue_vars(0, -).

% copy_term(+Term, -Copy, -Goals): Copy has no attributes; calling Goals puts them back.
copy_term(Term, Copy, Goals) :-
    findall(Plain, ( goals_of(Term, Found), copy_term_nat(Term-Found, Plain) ), [Copy-Goals]).

% frozen(@Term, -Goal): the conjunction of the goals that wait on Term, or `true`.
frozen(Term, Goal) :-
    goals_of(Term, Goals),
    ( Goals = [First|Rest] -> conjoin(Rest, First, Goal) ; Goal = true ).

conjoin([], Last, Last).
conjoin([Next|Rest], First, (First, Others)) :- conjoin(Rest, Next, Others).

% The variable that was constrained first is described first.
goals_of(Term, Goals) :-
    term_attvars(Term, Found),
    sort(Found, Vars),
    variable_goals(Vars, Goals, []).

% Describing one variable may remove the attributes of the next.
variable_goals([]) --> [].
variable_goals([Var|Vars]) -->
    ( { get_attrs(Var, Attributes) } -> module_goals(Attributes, Var) ; [] ),
    variable_goals(Vars).

module_goals([], _) --> [].
module_goals(att(Module, Value, Others), Var) -->
    (   { current_predicate(Module:attribute_goals/3) },
        call(Module:attribute_goals(Var))
    ->  []
    ;   [put_attr(Var, Module, Value)]
    ),
    module_goals(Others, Var).

% call_residue_vars(:Goal, -Vars): the variables that Goal has constrained and left so, even
% those that nothing else refers to. put_attr/3 lists them while the list is not [].
call_residue_vars(Goal, Vars) :-
    term_attvars(Goal, Before),
    '$swap_residues'(Outer, [start]),
    call(Goal),
    '$swap_residues'(Noted, []),
    ( Outer == [] -> true ; append(Noted, Outer, All), '$swap_residues'(_, All) ),
    % A copy of an attributed variable is made without put_attr/3.
    term_attvars(Goal, After),
    maplist(sort, [Before, After], [Old, Reachable]),
    ord_subtract(Reachable, Old, New),
    include(attvar, Noted, Changed),
    append(Changed, New, Found),
    sort(Found, Vars).
