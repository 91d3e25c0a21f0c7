% Search to a bounded depth. The machine does not count depth, so the goal is interpreted.
%
% The shared term bound(Limit, Deepest) holds the deepest level reached, across backtracking.
:- module(depth_limit, [call_with_depth_limit/3]).

:- meta_predicate call_with_depth_limit(0, +, -).

% known(Head, Module, Way): the result of way/3 for a predicate, which is slow to find at each call.
:- dynamic known/3.

% call_with_depth_limit(:Goal, +Limit, -Result): calls deeper than Limit fail. Result is the
% deepest level reached for an answer, or depth_limit_exceeded if Goal fails after such a call.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    retractall(known(_, _, _)),
    duplicate_term(bound(Limit, 0), Bound),
    strip_module(Goal, _, Plain),
    ( is_control_goal(Plain) -> Depth = 2 ; Depth = 1 ),
    (   '$choice'(Before),
        opaque(Goal, user, Depth, Bound),
        '$choice'(After),
        arg(2, Bound, Deepest),
        ( After == Before -> ! ; nb_setarg(2, Bound, 0) ),
        Result is max(1, Deepest)
    ;   arg(2, Bound, Deepest),
        Deepest > Limit,
        Result = depth_limit_exceeded
    ).

% As call/1: a cut in Goal is local to it.
opaque(Goal, Module, Depth, Bound) :-
    '$choice'(Height),
    solve(Goal, Module, Depth, Bound, Height).

% solve(+Body, +Module, +Depth, +Bound, +Height): a cut in Body cuts to Height.
solve(Goal, _, _, _, _) :- \+ callable(Goal), !, must_be(callable, Goal).
solve(true, _, _, _, _) :- !.
solve(!, _, _, _, Height) :- !, '$cut'(Height).
solve(Module:Goal, _, Depth, Bound, Height) :- !,
    must_be(atom, Module),
    solve(Goal, Module, Depth, Bound, Height).
solve((First, Second), Module, Depth, Bound, Height) :- !,
    solve(First, Module, Depth, Bound, Height),
    solve(Second, Module, Depth, Bound, Height).
solve((Left ; Right), Module, Depth, Bound, Height) :- !,
    (   nonvar(Left), Left = (If -> Then)
    ->  ( opaque(If, Module, Depth, Bound) -> Next = Then ; Next = Right )
    ;   nonvar(Left), Left = (If *-> Then)
    ->  ( opaque(If, Module, Depth, Bound) *-> Next = Then ; Next = Right )
    ;   ( Next = Left ; Next = Right )
    ),
    solve(Next, Module, Depth, Bound, Height).
solve((If -> Then), Module, Depth, Bound, Height) :- !,
    ( opaque(If, Module, Depth, Bound) -> solve(Then, Module, Depth, Bound, Height) ).
solve((If *-> Then), Module, Depth, Bound, Height) :- !,
    opaque(If, Module, Depth, Bound),
    solve(Then, Module, Depth, Bound, Height).
solve(\+ Goal, Module, Depth, Bound, _) :- !,
    \+ opaque(Goal, Module, Depth, Bound).
solve(Left = Right, _, _, _, _) :- !,
    Left = Right.
solve(Goal, Module, Depth, Bound, _) :-
    compound(Goal),
    compound_name_arguments(Goal, call, [Closure|Extra]),
    !,
    must_be(callable, Closure),
    extend_goal(Closure, Extra, Called),
    opaque(Called, Module, Depth, Bound).
solve(Goal, Module, Depth, Bound, _) :-
    Bound = bound(Limit, Deepest),
    ( Depth > Deepest -> nb_setarg(2, Bound, Depth) ; true ),
    Depth =< Limit,
    Deeper is Depth + 1,
    way(Goal, Module, way(Home, Modes)),
    (   Home \== []
    ->  map_meta_arguments(Modes, qualified(Module), Goal, Head),
        '$choice'(Height),
        '$any_clause'(Home:Head, Body),
        solve(Body, Home, Deeper, Bound, Height)
    ;   Goal = call_with_depth_limit(_, _, _)   % Its own limit replaces this one.
    ->  call(Module:Goal)
    ;   map_meta_arguments(Modes, bounded(Module, Deeper, Bound), Goal, Called),
        call(Module:Called)
    ).

% way(+Goal, +Module, -Way): Way is way(Home, Modes). Home is the module whose clauses to interpret,
% and Modes are those of a meta-predicate. Either may be [].
way(Goal, Module, Way) :-
    (   known(Goal, Module, Known)
    ->  Way = Known
    ;   most_general_goal(Goal, Head),
        ( interpreted_in(Module:Head, Home) -> true ; Home = [] ),
        ( predicate_property(Module:Head, meta_predicate(Spec)) -> Spec =.. [_|Modes] ; Modes = [] ),
        Way = way(Home, Modes),
        ( predicate_property(Module:Head, defined) -> assertz(known(Head, Module, Way)) ; true )
    ).

interpreted_in(Goal, Home) :-
    predicate_property(Goal, interpreted),
    % These are more than their clauses, so each call of one counts as a single level.
    \+ predicate_property(Goal, tabled),
    \+ predicate_property(Goal, ssu),
    predicate_property(Goal, implementation_module(Home)),
    \+ memberchk(Home, [system, depth_limit]).

map_meta_arguments(Modes, Map, Goal, Mapped) :-
    (   Modes \== []
    ->  Goal =.. [Name|Arguments],
        maplist(Map, Modes, Arguments, Results),
        Mapped =.. [Name|Results]
    ;   Mapped = Goal
    ).

qualified(Module, Mode, Argument, Result) :-
    (   ( integer(Mode) ; memberchk(Mode, [:, ^, //]) ), \+ subsumes_term(_:_, Argument)
    ->  Result = Module:Argument
    ;   Result = Argument
    ).

% The goals that a built-in calls stay under the limit.
bounded(Module, Depth, Bound, Mode, Argument, Result) :-
    (   Mode == (^), nonvar(Argument), Argument = Variables^Goal
    ->  Result = Variables^Inner,
        bounded(Module, Depth, Bound, Mode, Goal, Inner)
    ;   ( Mode == 0 ; Mode == (^) )
    ->  Result = depth_limit:opaque(Argument, Module, Depth, Bound)
    ;   Mode == (//), callable(Argument)
    ->  Result = depth_limit:parse(Argument, Module, Depth, Bound)
    ;   Result = Argument
    ).

parse(Grammar, Module, Depth, Bound, Input, Rest) :-
    dcg_translate_rule((parsed --> Grammar), (parsed(Start, End) :- Body)),
    Start-End = Input-Rest,
    opaque(Body, Module, Depth, Bound).
