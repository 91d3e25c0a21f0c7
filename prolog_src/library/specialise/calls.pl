% One step of the program: what the first frame does, as far as that can be told now.
%
% The step describes any residual code that it needs, and fails if it is sure to fail. It leads to:
%
%   go(Frames)
%   choice(Alternatives, Frames)   as in source.pl; Frames follow each alternative
%   single(Alternatives, Goal, Frames)   a choice if that can be decided, or else Goal stays
%   cuts(Name, Without, With, Frames)
%   scope(Goal, Parts, Frames)     as in builtins.pl
:- module(specialise_calls, [advance//3, match//1]).

:- use_module(library(specialise/builtins)).
:- use_module(library(specialise/division)).
:- use_module(library(specialise/leftovers)).
:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/returns)).
:- use_module(library(specialise/shortcuts)).
:- use_module(library(specialise/source)).
:- use_module(library(specialise/values)).

% advance(+Instruction, +Frames, -Next)//
advance(unify(A, B, Mode), Frames, go(Frames)) -->
    ( { var(A), atomic(B) } -> { A = B } ; match([same(A, B)]-Mode) ).
advance(return(Point, Wrapped, Output, Tuple), Frames, go(Frames)) -->
    { ignore(Wrapped = version(Version)), returned(Point-Version, Tuple, Packed) },
    unify(Output, Packed, plain).
advance(cuts(Name, Without, With), Frames, cuts(Name, Without, With, Frames)) --> [].
advance(choice(Alternatives), Frames, choice(Alternatives, Frames)) --> [].
advance(goal(Goal, Qualifier, Mode), Frames, Next) -->
    (   { atom(Qualifier), shortcut(Goal, Qualifier, Frames, Entered) }
    ->  { Next = go(Entered) }
    ;   { view(Qualifier, Module), atom(Module) }
    ->  { meaning(Goal, Module, Meaning) },
        call_as(Meaning, Goal, in(Module, Mode), Frames, Next)
    ;   leave(call(Qualifier:Goal), user, unknown_goal),
        { Next = go(Frames) }
    ).

call_as(built_in(Home), Goal0, Context, Frames, Next) -->
    (   { Home == system }
    ->  ( built_in(Goal0, Context, Known) -> { Outcome = Known } ; { Outcome = call } )
    ;   { Context = in(Module, _),
          ( predicate_property(Home:Goal0, meta_predicate(Meta)) -> true ; Meta = none ),
          qualified(Meta, Home, Goal0, Module, Goal)
        },
        library_call(Home, Goal, Known)
    ->  { Outcome = Known }
    ;   { Outcome = call }
    ),
    outcome(Outcome, Goal0, Context, Frames, Next).
call_as(opaque(Why), Goal, Context, Frames, Next) -->
    (   { Context = in(specialise_models, _) },
        library_call(specialise_models, Goal, Outcome)
    ->  outcome(Outcome, Goal, Context, Frames, Next)
    ;   outcome(call(Why), Goal, Context, Frames, Next)
    ).
call_as(table(Home), Goal, Context, Frames, Next) -->
    { Context = in(Module, _), add_shortcut(table(Home), Goal, Module) },
    (   { rows(Goal, Home, Rows) }
    ->  outcome(rows(Goal, Rows), Goal, Context, Frames, Next)
    ;   outcome(call(unknown_key), Goal, Context, Frames, Next)
    ).
call_as(rules(Home, Predicate), Goal0, Context, Frames, Next) -->
    { Predicate = pred(Id, Index, Role, Meta), Context = in(Module, _) },
    (   library_call(Home, Goal0, Outcome)
    ->  outcome(Outcome, Goal0, Context, Frames, Next)
    ;   { add_shortcut(rules(Home, Predicate), Goal0, Module), key(Index, Role, Goal0, Key) },
        (   { gains_nothing(Role, Home, Module, Goal0, Index, Why) }
        ->  outcome(call(Why), Goal0, Context, Frames, Next)
        ;   { qualified(Meta, Home, Goal0, Module, Goal) }
        ->  { candidates(Id, Key, Rules) },
            enter(Rules, Goal, Module:Goal0, Frames, Next)
        ;   outcome(call(unknown_goal), Goal0, Context, Frames, Next)
        )
    ).

outcome(true, _, _, Frames, go(Frames)) --> [].
outcome(stop, _, _, _, go([])) --> [].
outcome(A = B, _, in(_, Mode), Frames, go(Frames)) --> match([same(A, B)]-Mode).
outcome(as(Goal, Module), _, in(_, Mode), Frames, Next) -->
    advance(goal(Goal, Module, Mode), Frames, Next).
outcome(frame(Frame), _, _, Frames0, go(Frames)) --> { push(Frame, Frames0, Frames) }.
outcome(scope(Goal, Parts), _, _, Frames, scope(Goal, Parts, Frames)) --> [].
outcome(rows(Value, Rows), _, _, Frames, Next) -->
    (   { Rows = [Row] }
    ->  match([same(Value, Row)]-plain),
        { Next = go(Frames) }
    ;   { maplist(row_alternative(Value), Rows, Alternatives), Next = choice(Alternatives, Frames) }
    ).
outcome(call, Goal, Context, Frames, Next) --> outcome(call(built_in), Goal, Context, Frames, Next).
outcome(call(Why), Goal, in(Module, _), Frames, go(Frames)) --> leave(Goal, Module, Why).

row_alternative(Value, Row, alt([same(Value, Row)]-plain, none, done, done)).

%   Tables

% rows(+Goal, +Home, -Rows) is semidet: the facts that may match, unless they are too many.
rows(Goal, Home, Rows) :-
    Goal =.. [Name|Values],
    probes(Values, Probes),
    (   Probes = [First|_],
        var(First)
    ->  Values = [Key|_],
        demand(Key)
    ;   true
    ),
    Probe =.. [Name|Probes],
    findall(Probe, Home:Probe, Facts),
    length(Facts, Count),
    Count =< 500,
    maplist(row, Facts, Rows).

probes([], []).
probes([Value|Values], [Probe|Probes]) :-
    ( ground_term(Value, Term) -> Probe = Term ; true ),
    probes(Values, Probes).

row(Fact, Row) :-
    Fact =.. [Name|Terms],
    cells(Terms, Values),
    Row =.. [Name|Values].

cells([], []).
cells([Term|Terms], [Value|Values]) :-
    (   \+ compound(Term) -> Value = Term
    ;   ground(Term) -> stored_value(Term, Value)
    ;   literal_value(Term, Value)
    ),
    cells(Terms, Values).

%   Rules

% The key of the indexed argument, or a variable. A number that picks a clause is worth knowing.
key(0, _, _, _) :- !.
key(Index, Role, Goal, Key) :-
    arg(Index, Goal, Value),
    view(Value, View),
    (   var(View)
    ->  true
    ;   atomic(View)
    ->  Key = View
    ;   View = '$runtime'(_, _, Slots, _)
    ->  ( ( Role == numbered ; Role == dispatcher ) -> need(value, Slots) ; true )
    ;   compound_name_arity(View, Name, Arity),
        Key = Name/Arity
    ).

% Unfolding would only copy the predicate. A library's private helper is copied even so, since
% the residual program should not depend on it. A walker that is given a part of the program may
% well be the interpreter, as an automaton's is.
gains_nothing(dispatcher, _, _, Goal, Index, unknown_argument(Index)) :-
    arg(Index, Goal, Value),
    is_unknown_value(Value).
gains_nothing(walker(Positions), Home, Module, Goal, _, unknown_structure) :-
    member(Position, Positions),
    arg(Position, Goal, Value),
    is_unknown_value(Value),
    \+ ( member(Other, Positions), arg(Other, Goal, Value1), known(Value1, _) ),
    (   is_library(Home)
    ->  ( Module == Home -> predicate_property(Home:Goal, exported) ; true )
    ;   \+ ( genarg(_, Goal, Program), nonvar(Program), Program = '$node'(_, _) )
    ).
gains_nothing(plain, Home, Module, Goal, _, built_in) :-
    Module \== Home,
    is_library(Home),
    \+ ( genarg(_, Goal, Value), is_structure(Value) ).

is_library(apply).
is_library(assoc).
is_library(avl).
is_library(lists).
is_library(ordsets).
is_library(pairs).

is_unknown_value(Value) :-
    settled(Value, Settled),
    is_unknown(Settled).

is_structure(Value) :-
    view(Value, View),
    nonvar(View),
    memberchk(View, [[], [_|_], t, t(_, _, _, _, _), empty, node(_, _, _, _, _)]).

% qualified(+Meta, +Home, +Goal0, +Module, -Goal) is semidet: adds the caller's module to the
% arguments of a meta-predicate, as the engine would. It fails if one of them is unknown.
qualified(none, _, Goal, _, Goal) :- !.
qualified(Meta, _, Goal0, Module, Goal) :-
    Meta =.. [_|Specifiers],
    Goal0 =.. [Name|Values0],
    maplist(qualified_argument(Module), Specifiers, Values0, Values),
    Goal =.. [Name|Values].

qualified_argument(Module, Specifier, Value0, Value) :-
    (   ( integer(Specifier) ; memberchk(Specifier, [:, ^, //]) )
    ->  view(Value0, View),
        \+ is_unknown(View),
        (   nonvar(View),
            View = Qualifier:Inner
        ->  view(Qualifier, Own),
            atom(Own),
            qualified_argument(Own, Specifier, Inner, Value)
        ;   Value = Module:Value0
        )
    ;   Value = Value0
    ).

% A cut inside a branch may have to discard later clauses. Unless the driver can rule those out,
% the call has to stay.
enter(Rules, Goal, Original, Frames0, Next) -->
    { instances(Rules, Goal, Alternatives) },
    (   { Alternatives = [alt(Matches, Commit, _, Body)], Commit \== hard }
    ->  match(Matches),
        { push(Body, Frames0, Frames), Next = go(Frames) }
    ;   { memberchk(alt(_, deep, _, _), Alternatives) }
    ->  { maplist(shallow, Alternatives, Shallow),
          (   append(_, [alt(_, deep, _, _), _|_], Alternatives)
          ->  Next = single(Shallow, Original, Frames0)
          ;   Next = choice(Shallow, Frames0)
          )
        }
    ;   { Next = choice(Alternatives, Frames0) }
    ).

shallow(alt(Matches, Commit0, Guard, Body), alt(Matches, Commit, Guard, Body)) :-
    ( Commit0 == deep -> Commit = none ; Commit = Commit0 ).

instances([], _, []).
instances([Rule|Rules], Goal, [Alternative|Alternatives]) :-
    rule(Rule, Goal, Alternative),
    instances(Rules, Goal, Alternatives).

% match(+Matches-Mode)//: one unification. If that may wake goals, they must run after all of it
% and before anything else.
match(Matches-Mode, Code0, Code) :-
    matches(Matches, Mode, Equations, Tail),
    (   Equations \== Tail,
        is_careful
    ->  Tail = [],
        maplist(sides, Equations, Lefts, Rights),
        ( Equations = [Joint] -> true ; Joint = equal(Lefts, Rights) ),
        Code0 = [Joint, goal(call(true))|Code]
    ;   Code0 = Equations,
        Code = Tail
    ).

sides(equal(Left, Right), Left, Right).

matches([], _) --> [].
matches([Match|Matches], Mode) -->
    one_match(Match, Mode),
    matches(Matches, Mode).

one_match(same(A, B), Mode) --> unify(A, B, Mode).
one_match(open(Value, Skeleton, Matches), Mode) -->
    { view(Value, View) },
    (   { nonvar(View), View = '$runtime'(_, _, _, _) }
    ->  matches(Matches, Mode),
        unify(Value, Skeleton, Mode)
    ;   { View = Skeleton },
        matches(Matches, Mode)
    ).
