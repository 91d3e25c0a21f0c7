% The commonest step, compiled: a call that one clause or one row fits, with no residual code.
%
% For each predicate that it meets, the specialiser writes itself a clause of shortcut/4 that
% does just this case. A shortcut fails if anything is unusual, and calls.pl then does the step
% in general. So this file changes the time taken, by about half, and never the result.
:- module(specialise_shortcuts, [add_shortcut/3, forget_shortcuts/0, shortcut/4]).

:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/source)).
:- use_module(library(specialise/values)).

:- dynamic shortcut/4.                          % shortcut(Goal, Module, Frames0, Frames)
:- dynamic case/5.                              % case(Predicate, View, Goal, Frames0, Frames)
:- dynamic considered/2.

forget_shortcuts :-
    retractall(shortcut(_, _, _, _)),
    retractall(case(_, _, _, _, _)),
    retractall(considered(_, _)).

% add_shortcut(+Meaning, +Goal, +Module): does nothing the second time.
add_shortcut(Meaning, Goal, Module) :-
    (   considered(Goal, Module)
    ->  true
    ;   most_general(Goal, Head),
        assertz(considered(Head, Module)),
        forall(shortcut_clause(Meaning, Head, Module, Clause), assertz(Clause))
    ).

shortcut_clause(rules(Home, pred(Id, Index, _, none)), Head, Module, Clause) :-
    module_property(Home, class(user)),
    (   Index =:= 0
    ->  sure_rule(Id, _, Head, Frames0, Frames, Body),
        Clause = (shortcut(Head, Module, Frames0, Frames) :- Body)
    ;   arg(Index, Head, Indexed),
        Clause = (shortcut(Head, Module, Frames0, Frames) :-
                      view(Indexed, View), nonvar(View), case(Id, View, Head, Frames0, Frames))
    ;   keys(Id, Keys),
        member(Key, Keys),
        ( Key = Name/Arity -> compound_name_arity(View, Name, Arity) ; View = Key ),
        sure_rule(Id, Key, Head, Frames0, Frames, Body),
        Clause = (case(Id, View, Head, Frames0, Frames) :- Body)
    ).
shortcut_clause(table(Home), Head, Module, (shortcut(Head, Module, Frames, Frames) :- Body)) :-
    Head =.. [Name, Value|Values],
    same_length(Values, Terms),
    Row =.. [Name, Key|Terms],
    Body = ( settled(Value, Key), atomic(Key), only_row(Home:Row), cells(Terms, Values) ).

% The first rule for a key is the one, if it is alone or begins with a cut.
sure_rule(Predicate, Key, Head, Frames0, Frames, Body) :-
    candidates(Predicate, Key, [Rule|Others]),
    rule(Rule, Head, alt(Matches-_, Commit, done, Frame)),
    ( Commit == hard -> true ; Others == [] ),
    push(Frame, Frames0, Frames),
    foldl(match_goal, Matches, true, Body).

% Where a run-time value would need an equation, these goals fail.
match_goal(same(Value, Pattern), Before, (Before, Goal)) :-
    ( atomic(Pattern) -> Goal = (Value = Pattern) ; Goal = unify(Value, Pattern, plain, [], []) ).
match_goal(open(Value, Skeleton, Matches), Before, Goal) :-
    Open = (   nonvar(Value), Value = '$node'(Chunk, Number)
           ->  open_node(Chunk, Number, Skeleton)
           ;   Value = Skeleton
           ),
    foldl(match_goal, Matches, (Before, Open), Goal).

only_row(Fact) :-
    '$choice'(Before),
    call(Fact),
    '$choice'(After),
    !,
    Before == After.

cells([], []).
cells([Term|Terms], [Value|Values]) :-
    (   atomic(Term)
    ->  Value = Term
    ;   var(Value),
        ground(Term),
        stored_value(Term, Value)
    ),
    cells(Terms, Values).
