% Term and goal expansion. The loader comes here only for a term that a hook may change.

:- module(system, ['$expand'/3, expand_goal/2, expand_term/2]).

% expand_term(+Term, -Expanded): what loading Term would add; a list unless that is one term.
expand_term(Term, Expanded) :-
    '$expand'(_, Term, Terms),
    ( Terms = [Single] -> Expanded = Single ; Expanded = Terms ).

% expand_goal(+Goal, -Expanded)
expand_goal(Goal, Expanded) :-
    '$expansion_modules'(Module, goal_expansion, Hooks),
    '$expand_goal'(Goal, Module, Hooks, [], Result),
    Expanded = Result.

% '$expand'(?Module, +Term, -Terms): the term_expansion/2 of the module, of user and of system,
% each on the results of the one before; then grammar rules; then goals.
'$expand'(Module, Term, Terms) :-
    '$expansion_modules'(Module, term_expansion, TermHooks),
    '$apply_term_hooks'(TermHooks, [Term], Rewritten),
    '$expansion_modules'(Module, goal_expansion, GoalHooks),
    '$expand_clauses'(Rewritten, Module, GoalHooks, Terms).

'$apply_term_hooks'([], Terms, Terms).
'$apply_term_hooks'([Hook|Hooks], Terms0, Terms) :-
    '$apply_term_hook'(Terms0, Hook, Terms1),
    '$apply_term_hooks'(Hooks, Terms1, Terms).

'$apply_term_hook'([], _, []).
'$apply_term_hook'([Term|Terms], Hook, Results) :-
    (   nonvar(Term),
        '$term_hook'(Hook, Term, Result)
    ->  ( is_list(Result) -> '$prepend'(Result, More, Results) ; Results = [Result|More] )
    ;   Results = [Term|More]
    ),
    '$apply_term_hook'(Terms, Hook, More).

% The reader keeps no layout, so the hooks of four arguments get an unbound one.
'$term_hook'(Module/2, Term, Result) :- !, Module:term_expansion(Term, Result).
'$term_hook'(Module/4, Term, Result) :- Module:term_expansion(Term, _, Result, _).

'$goal_hook'(Module/2, Goal, Result) :- !, Module:goal_expansion(Goal, Result).
'$goal_hook'(Module/4, Goal, Result) :- Module:goal_expansion(Goal, _, Result, _).

'$prepend'([], Tail, Tail).
'$prepend'([Item|Items], Tail, [Item|Rest]) :- '$prepend'(Items, Tail, Rest).

'$expand_clauses'([], _, _, []).
'$expand_clauses'([Term|Terms], Module, Hooks, [Clause|Clauses]) :-
    '$expand_clause'(Term, Module, Hooks, Clause),
    '$expand_clauses'(Terms, Module, Hooks, Clauses).

'$expand_clause'(Term, _, _, Term) :- var(Term), !.
'$expand_clause'(Module:Term, _, Hooks, Module:Clause) :- atom(Module), !,
    '$expand_clause'(Term, Module, Hooks, Clause).
'$expand_clause'((Left --> Right), Module, Hooks, Clause) :- !,
    dcg_translate_rule((Left --> Right), Translated),
    '$expand_clause'(Translated, Module, Hooks, Clause).
'$expand_clause'((Head :- Body0), Module, Hooks, (Head :- Body)) :- !,
    '$expand_goal'(Body0, Module, Hooks, [], Body).
'$expand_clause'(=>(Left0, Body0), Module, Hooks, =>(Left, Body)) :-
    current_prolog_flag(dialect, swi),
    !,
    (   nonvar(Left0), Left0 = (Head, Guard0)
    ->  '$expand_goal'(Guard0, Module, Hooks, [], Guard),
        Left = (Head, Guard)
    ;   Left = Left0
    ),
    '$expand_goal'(Body0, Module, Hooks, [], Body).
'$expand_clause'((:- Goal0), Module, Hooks, (:- Goal)) :- !,
    '$expand_goal'(Goal0, Module, Hooks, [], Goal).
'$expand_clause'((?- Goal0), Module, Hooks, (?- Goal)) :- !,
    '$expand_goal'(Goal0, Module, Hooks, [], Goal).
'$expand_clause'(Fact, _, _, Fact).

% '$expand_goal'(+Goal, +Module, +Hooks, +Ancestors, -Expanded): rewrites until no hook applies.
% A goal is left alone inside its own expansion, so a hook may wrap it.
'$expand_goal'(Goal, _, Hooks, _, Goal) :- ( Hooks == [] ; \+ callable(Goal) ), !.
'$expand_goal'(Goal, Module, Hooks, Ancestors, Expanded) :-
    \+ ( '$expansion_member'(Ancestors, Ancestor), Ancestor =@= Goal ),
    '$expansion_member'(Hooks, Hook),
    '$goal_hook'(Hook, Goal, Result),
    !,
    '$expand_goal'(Result, Module, Hooks, [Goal|Ancestors], Expanded).
'$expand_goal'(Module:Goal, _, _, Ancestors, Module:Expanded) :- !,
    (   atom(Module)
    ->  '$expansion_modules'(Module, goal_expansion, Hooks),
        '$expand_goal'(Goal, Module, Hooks, Ancestors, Expanded)
    ;   Expanded = Goal
    ).
'$expand_goal'((Left0 ; Right0), Module, Hooks, Ancestors, (Left ; Right)) :- !,
    '$expand_goal'(Left0, Module, Hooks, Ancestors, Expanded),
    % An if-then that a hook brings in must not take the other branch for its else.
    (   '$may_be_if_then'(Expanded), \+ '$may_be_if_then'(Left0)
    ->  Left = (Expanded, true)
    ;   Left = Expanded
    ),
    '$expand_goal'(Right0, Module, Hooks, Ancestors, Right).
'$expand_goal'(Goal, Module, Hooks, Ancestors, Expanded) :-
    compound(Goal),
    '$meta_head'(Module, Goal, Head),
    !,
    Goal =.. [Name|Arguments],
    Head =.. [_|Declared],
    ( Name == (>>), '$lambda_modes'(Arguments, Declared, Modes) -> true ; Modes = Declared ),
    '$expand_arguments'(Arguments, Modes, Module, Hooks, Ancestors, Results),
    Expanded =.. [Name|Results].
'$expand_goal'(Goal, _, _, _, Goal).

'$expansion_member'([Head|Tail], Item) :- ( Item = Head ; '$expansion_member'(Tail, Item) ).

'$may_be_if_then'(Goal) :- var(Goal), !.
'$may_be_if_then'((_ -> _)).
'$may_be_if_then'((_ *-> _)).
'$may_be_if_then'(_:Goal) :- '$may_be_if_then'(Goal).

% The body of a lambda is a closure over the arguments that its parameters leave.
'$lambda_modes'([Head, _|Arguments], [?, :|Modes], [?, Left|Modes]) :-
    nonvar(Head),
    ( Head = _/Parameters -> true ; Parameters = Head ),
    is_list(Parameters),
    length(Parameters, Taken),
    length(Arguments, Given),
    Left is Given - Taken.

'$expand_arguments'([], [], _, _, _, []).
'$expand_arguments'([Argument|Arguments], [Mode|Modes], Module, Hooks, Ancestors, [Result|Results]) :-
    '$expand_argument'(Mode, Argument, Module, Hooks, Ancestors, Result),
    '$expand_arguments'(Arguments, Modes, Module, Hooks, Ancestors, Results).

'$expand_argument'(Mode, Argument, Module, Hooks, Ancestors, Result) :-
    (   Mode == (^), nonvar(Argument), Argument = Variables^Goal
    ->  Result = Variables^Expanded,
        '$expand_argument'(Mode, Goal, Module, Hooks, Ancestors, Expanded)
    ;   Mode == (^)
    ->  '$expand_goal'(Argument, Module, Hooks, Ancestors, Expanded),
        '$bind_new_variables'(Argument, Expanded, Result)
    ;   Mode == 0
    ->  '$expand_goal'(Argument, Module, Hooks, Ancestors, Result)
    ;   integer(Mode),
        Mode > 0,
        '$expand_closure'(Argument, Mode, Module, Hooks, Ancestors, Expanded)
    ->  Result = Expanded
    ;   Result = Argument
    ).

% Expands the goal that a closure makes with Count more arguments. Fails if that changes nothing,
% or if it holds only for some values of those arguments.
'$expand_closure'(Closure, Count, Module, Hooks, Ancestors, Result) :-
    length(Extra, Count),
    '$closure_goal'(Closure, Extra, Goal),
    '$expand_goal'(Goal, Module, Hooks, Ancestors, Expanded),
    Expanded \== Goal,
    term_variables(Closure, Shared),
    '$prepend'(Shared, Extra, Variables),
    term_variables(Variables, Distinct),
    Distinct == Variables,
    (   '$goal_closure'(Expanded, Extra, Shorter),
        term_variables(Shared-Shorter, Used),
        Used == Shared
    ->  Result = Shorter
    ;   '$wrap_closure'(Shared, Extra, Module:Expanded, Result)
    ).

'$closure_goal'(Closure, Extra, Goal) :-
    callable(Closure),
    (   Closure = Module:Inner
    ->  Goal = Module:InnerGoal,
        '$closure_goal'(Inner, Extra, InnerGoal)
    ;   compound(Closure)
    ->  compound_name_arguments(Closure, Name, Arguments),
        '$prepend'(Arguments, Extra, Extended),
        Goal =.. [Name|Extended]
    ;   Goal =.. [Closure|Extra]
    ).

% The reverse: Goal without its last arguments, which must be Extra.
'$goal_closure'(Goal, Extra, Closure) :-
    compound(Goal),
    (   Goal = Module:Inner
    ->  Closure = Module:InnerClosure,
        '$goal_closure'(Inner, Extra, InnerClosure)
    ;   compound_name_arguments(Goal, Name, Arguments),
        '$prepend'(Kept, Last, Arguments),
        Last == Extra
    ->  Closure =.. [Name|Kept]
    ).

% '$wrapped'(Hash, Variant, Id): equal expansions share a clause, so reloading a file adds none.
:- dynamic '$wrapped'/3.

% A goal that is no closure with Extra added becomes a clause of '$closure'/N, whose arguments
% are a number, the variables shared with the caller, and Extra.
'$wrap_closure'(Shared, Extra, Goal, system:'$closure'(Id, Captured)) :-
    Captured =.. [v|Shared],
    copy_term_nat(Captured-Extra-Goal, Variant),
    copy_term(Variant, Numbered),
    numbervars(Numbered, 0, _),
    term_hash(Numbered, Hash),
    (   '$wrapped'(Hash, Known, Id),
        Known =@= Variant
    ->  true
    ;   flag('$closure', Id, Id + 1),
        Head =.. ['$closure', Id, Captured|Extra],
        assertz((Head :- Goal)),
        assertz('$wrapped'(Hash, Variant, Id))
    ).

% A variable that expansion brings in must not become a free variable of bagof/3.
'$bind_new_variables'(Goal, Expanded, Result) :-
    term_variables(Goal, Old),
    term_variables(Old-Expanded, All),
    '$prepend'(Old, New, All),
    ( New == [] -> Result = Expanded ; Result = New^Expanded ).
