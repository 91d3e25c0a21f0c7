% The program being specialised, translated to steps as the driver meets it.
%
% Each point in a clause body is a frame: a term whose name stands for the point, and whose
% arguments are the variables of the goals from there on. What remains to be done is a list of
% frames, and step(Frame, Frames0, Instruction, Frames) says what the first of them does:
%
%   unify(A, B, Mode)
%   goal(Goal, Module, Mode)
%   choice(Alternatives)        each is alt(Matches, Commit, Guard, Body), with frames for code
%   cuts(Name, Without, With)   code with cuts in its branches, in two forms (cuts.pl)
%   return(...)                 as returns.pl says
%
% An alternative unifies its Matches, runs its Guard, and then commits as Commit says: `hard` for
% a cut or ->, `soft` for *->, and `none` if there is no guard. So a clause with a cut and an
% if-then-else are one case. A clause whose first cut is inside a branch has `deep`.
% Mode is explained at unify//3.
:- module(specialise_source,
          [ body_frame/3, candidates/3, constant/2, forget_source/0, is_control/1, keys/2,
            meaning/3, most_general/2, push/3, rule/3, source_size/1, step/4
          ]).

:- use_module(library(specialise/nodes)).

:- dynamic constant/2.                          % constant(Head, Module): dynamic, but trusted
:- dynamic known_meaning/3, known_candidates/3, known_body/4.
:- dynamic step/4.
:- dynamic rule/3.                              % rule(Id, Goal, Alternative)
:- dynamic rule_key/3.                          % rule_key(Predicate, Key, Id), in order

forget_source :-
    forall(member(Fact, [ constant(_, _), known_meaning(_, _, _), known_candidates(_, _, _),
                          known_body(_, _, _, _), step(_, _, _, _), rule(_, _, _),
                          rule_key(_, _, _)
                        ]),
           retractall(Fact)),
    flag('$specialise clauses', _, 0),
    flag('$specialise names', _, 0),
    assertz(step(done, Frames, unify([], [], plain), Frames)),
    assertz(step(bet(_), Frames, unify([], [], plain), Frames)),
    assertz(step(return(Point, Version, Output, Tuple), Frames,
                 return(Point, Version, Output, Tuple), Frames)).

% source_size(-Size): the number of nodes and clauses met so far.
source_size(Size) :-
    node_count(Nodes),
    flag('$specialise clauses', Clauses, Clauses),
    Size is Nodes + Clauses.

new_name(Name) :-
    flag('$specialise names', Serial, Serial + 1),
    atomic_list_concat([f, Serial], Name).

%   Predicates

% meaning(+Goal, +Module, -Meaning): how to treat a call. Home is the module that defines it.
%
%   built_in(Home)            builtins.pl may know what it does
%   table(Home)               facts, read through the engine's indexes
%   rules(Home, Predicate)    unfolded; Predicate is described at translate_predicate/3
%   opaque(Why)               always left as a call
meaning(Goal, Module, Meaning) :-
    (   known_meaning(Goal, Module, Known)
    ->  Meaning = Known
    ;   most_general(Goal, Head),
        classify(Head, Module, Meaning),
        assertz(known_meaning(Head, Module, Meaning))
    ).

most_general(Term, General) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        compound_name_arity(General, Name, Arity)
    ;   General = Term
    ).

classify(Head, Module, Meaning) :-
    (   predicate_property(Module:Head, defined),
        predicate_property(Module:Head, implementation_module(Home))
    ->  (   is_sealed(Home)
        ->  Meaning = built_in(Home)
        ;   member(Why, [dynamic, tabled, ssu, foreign, transparent]),
            predicate_property(Home:Head, Why),
            \+ ( Why == (dynamic), constant(Head, Home) )
        ->  Meaning = opaque(Why)
        ;   predicate_property(Home:Head, number_of_clauses(Count)),
            flag('$specialise clauses', Clauses, Clauses + Count),
            (   ( Count > 16 ; constant(Head, Home) ),
                predicate_property(Home:Head, number_of_rules(0)),
                \+ predicate_property(Home:Head, meta_predicate(_))
            ->  Meaning = table(Home)
            ;   translate_predicate(Head, Home, Predicate),
                Meaning = rules(Home, Predicate)
            )
        )
    ;   Meaning = opaque(undefined)
    ).

% Of the libraries, only those on plain data structures are unfolded.
is_sealed(system) :- !.
is_sealed(Module) :-
    module_property(Module, class(library)),
    \+ memberchk(Module, [apply, assoc, avl, lists, ordsets, pairs, specialise_models]).

% translate_predicate(+Head, +Home, -Predicate): Predicate is pred(Id, Index, Role, Meta).
%
% Index is the argument that best tells the clauses apart, or 0. Meta is the meta_predicate
% declaration, or `none`. Role is one of:
%
%   walker(Arguments)   recurses down those arguments and calls little else, as append/3 does
%   dispatcher          has many cases, which call on other predicates
%   numbered            has clauses for different numbers
%   plain
translate_predicate(Head, Home, pred(Id, Index, Role, Meta)) :-
    new_name(Id),
    findall(Head-Body, '$any_clause'(Home:Head, Body), Clauses),
    pairs_keys(Clauses, Heads),
    best_index(Heads, Index, Keys),
    role(Clauses, Home, Keys, Role),
    ( predicate_property(Home:Head, meta_predicate(Declared)) -> Meta = Declared ; Meta = none ),
    (   ( Role = walker(_) ; Home == specialise_models ; module_property(Home, class(library)) )
    ->  Mode = search
    ;   Mode = plain
    ),
    forall(member(Clause, Clauses), translate_clause(Clause, in(Home, Mode), Id, Index)).

best_index(Heads, Index, Keys) :-
    findall(Count-(Position-Distinct),
            ( Heads = [First|_],
              compound(First),
              genarg(Position, First, _),
              findall(Key, ( member(Head, Heads), key_at(Position, Head, Key), nonvar(Key) ), All),
              sort(All, Distinct),
              length(Distinct, Count),
              Count > 0
            ),
            Choices),
    ( sort(1, @>=, Choices, [_-(Index-Keys)|_]) -> true ; Index = 0, Keys = [] ).

key_at(0, _, _) :- !.
key_at(Position, Head, Key) :-
    arg(Position, Head, Argument),
    (   compound(Argument)
    ->  compound_name_arity(Argument, Name, Arity),
        Key = Name/Arity
    ;   Key = Argument
    ).

role(Clauses, Home, Keys, Role) :-
    findall(Goal, ( member(_-Body, Clauses), subgoal(Body, Goal), \+ is_simple(Goal, Home) ), Calls),
    length(Clauses, Count),
    length(Keys, Cases),
    (   Count =< 3,
        Clauses = [Head-_|_],
        most_general(Head, General),
        forall(member(Call, Calls), subsumes_term(General, Call)),
        setof(Position, descends(Clauses, General, Position), Positions)
    ->  Role = walker(Positions)
    ;   Cases >= 4,
        Calls \== []
    ->  Role = dispatcher
    ;   include(number, Keys, [_, _|_])
    ->  Role = numbered
    ;   Role = plain
    ).

is_simple(Goal, Home) :-
    callable(Goal),
    Goal \= _:_,
    predicate_property(Home:Goal, built_in),
    \+ functor(Goal, call, _).

% A recursive call gets a part of the head's argument at this position.
descends(Clauses, General, Position) :-
    member(Head-Body, Clauses),
    subgoal(Body, Call),
    subsumes_term(General, Call),
    compound(Call),
    genarg(Position, Call, Part),
    var(Part),
    arg(Position, Head, Whole),
    compound(Whole),
    contains_var(Part, Whole).

subgoal(Body, Goal) :-
    (   is_control(Body),
        compound(Body)
    ->  genarg(_, Body, Part),
        subgoal(Part, Goal)
    ;   Goal = Body
    ).

is_control(Goal) :- nonvar(Goal), control(Goal).

control(!).
control((_, _)).
control((_ ; _)).
control((_ -> _)).
control((_ *-> _)).
control(\+ _).

keys(Predicate, Keys) :-
    findall(Key, ( rule_key(Predicate, Key, _), nonvar(Key) ), All),
    sort(All, Keys).

% candidates(+Predicate, ?Key, -Rules): those that fit a key: unbound, atomic or Name/Arity.
candidates(Predicate, Key, Rules) :-
    ( var(Key) -> Entry = any(Predicate) ; Entry = Key ),
    (   known_candidates(Entry, Predicate, Known)
    ->  true
    ;   findall(Rule, rule_key(Predicate, Key, Rule), Known),
        assertz(known_candidates(Entry, Predicate, Known))
    ),
    Rules = Known.

%   Clauses

translate_clause(Head-Body, Context, Predicate, Index) :-
    new_name(Rule),
    key_at(Index, Head, Key),
    assertz(rule_key(Predicate, Key, Rule)),
    Head =.. [Name|Patterns],
    phrase(parameters(Patterns, Parameters, [], _), Matches),
    Goal =.. [Name|Parameters],
    conjuncts(Body, Goals),
    (   before_cut(Goals, Before, After)
    ->  frame(Before, Context, Guard),
        local_cuts(After, Rest),
        Commit = hard
    ;   ( has_cut(Body) -> Commit = deep ; Commit = none ),
        local_cuts(Goals, Rest),
        Guard = done
    ),
    frame(Rest, Context, Frame),
    Context = in(_, Mode),
    assertz(rule(Rule, Goal, alt(Matches-Mode, Commit, Guard, Frame))).

% parameters(+Patterns, -Parameters, +Seen0, -Seen)//: Parameters are distinct variables, so the
% engine's own unification can bind them to values. The matches say what else a head asks for.
parameters([], [], Seen, Seen) --> [].
parameters([Pattern|Patterns], [Parameter|Parameters], Seen0, Seen) -->
    (   { var(Pattern), free_of_var(Pattern, Seen0) }
    ->  { Parameter = Pattern, Seen1 = [Pattern|Seen0] }
    ;   { literal_value(Pattern, Value) },
        (   { compound(Pattern), \+ ground(Pattern) }
        ->  { compound_name_arguments(Pattern, Name, Inner),
              phrase(parameters(Inner, Variables, Seen0, Seen1), Matches),
              compound_name_arguments(Skeleton, Name, Variables)
            },
            [open(Parameter, Skeleton, Matches)]
        ;   { Seen1 = Seen0 },
            [same(Parameter, Value)]
        )
    ),
    parameters(Patterns, Parameters, Seen1, Seen).

conjuncts(Body, Goals) :- phrase(conjuncts(Body), Goals).

conjuncts(Goal) -->
    (   { var(Goal) }
    ->  [call(Goal)]
    ;   { Goal = (First, Second) }
    ->  conjuncts(First),
        conjuncts(Second)
    ;   { Goal == true }
    ->  []
    ;   { Goal = Module:Inner, is_control(Inner) }
    ->  { mapargs(qualify(Module), Inner, Distributed) },
        conjuncts(Distributed)
    ;   { Goal = Module:Inner, atom(Module), nonvar(Inner), Inner = _:_ }
    ->  conjuncts(Inner)
    ;   [Goal]
    ).

% The engine takes (If -> Then) on the left of a semicolon as part of it, so that must stay visible.
qualify(Module, Goal, Qualified) :-
    (   is_control(Goal)
    ->  mapargs(qualify(Module), Goal, Qualified)
    ;   Qualified = Module:Goal
    ).

% The first cut is one of the goals themselves.
before_cut([Goal|Goals], Before, After) :-
    (   Goal == !
    ->  Before = [],
        After = Goals
    ;   \+ has_cut(Goal),
        Before = [Goal|More],
        before_cut(Goals, More, After)
    ).

has_cut(Goal) :-
    replace_cuts(Goal, fail, Replaced),
    Replaced \== Goal.

% local_cuts(+Goals, -CutFree): the cuts in Goals reach no further back than their start.
local_cuts(Goals, CutFree) :-
    (   before_cut(Goals, Before, After)
    ->  foldl(conjoin, Before, true, Condition),
        local_cuts(After, Rest),
        CutFree = [(Condition -> true)|Rest]
    ;   member(Goal, Goals),
        has_cut(Goal)
    ->  maplist(cuts_to(true), Goals, Without),
        maplist(cuts_to(swi_control:prolog_cut_to(Choice)), Goals, With),
        CutFree = ['$cuts'(Without, [swi_control:prolog_current_choice(Choice)|With])]
    ;   CutFree = Goals
    ).

conjoin(Goal, Earlier, (Earlier, Goal)).

cuts_to(New, Goal, Replaced) :- replace_cuts(Goal, New, Replaced).

replace_cuts(Goal, _, Goal) :- var(Goal), !.
replace_cuts(!, New, New) :- !.
replace_cuts(Module:Goal0, New, Module:Goal) :- !,
    replace_cuts(Goal0, New, Goal).
replace_cuts(Goal0, New, Goal) :-
    (   ( Goal0 = (_, _) ; Goal0 = (_ ; _) )
    ->  Goal0 =.. [Name, Left0, Right0],
        replace_cuts(Left0, New, Left),
        replace_cuts(Right0, New, Right),
        Goal =.. [Name, Left, Right]
    ;   ( Goal0 = (_ -> _) ; Goal0 = (_ *-> _) )
    ->  Goal0 =.. [Name, If, Then0],
        replace_cuts(Then0, New, Then),
        Goal =.. [Name, If, Then]
    ;   Goal = Goal0
    ).

%   Bodies

% body_frame(+Body, +Module, -Frame): Body is run as by call/1. Its variables may stand for values.
body_frame(Body, Module, Frame) :-
    '$variant_hash'(Body, Hash),
    (   known_body(Hash, Known, Module, Found),
        Known =@= Body
    ->  Known = Body,
        Frame = Found
    ;   opaque_branch(Body, in(Module, plain), Frame),
        assertz(known_body(Hash, Body, Module, Frame))
    ).

frame([], _, done).
frame([Goal|Goals], Context, Frame) :-
    new_name(Name),
    term_variables([Goal|Goals], Variables),
    Frame =.. [Name|Variables],
    instruction(Goal, Context, Instruction),
    frame(Goals, Context, Next),
    push(Next, Frames0, Frames),
    assertz(step(Frame, Frames0, Instruction, Frames)).

push(Frame, Frames0, Frames) :- ( Frame == done -> Frames = Frames0 ; Frames = [Frame|Frames0] ).

branch(Body, Context, Frame) :-
    conjuncts(Body, Goals),
    frame(Goals, Context, Frame).

opaque_branch(Body, Context, Frame) :-
    conjuncts(Body, Goals),
    local_cuts(Goals, CutFree),
    frame(CutFree, Context, Frame).

instruction(Goal, Context, Instruction) :-
    Context = in(Module, Mode),
    (   is_control(Goal)
    ->  alternatives(Goal, Context, Alternatives),
        Instruction = choice(Alternatives)
    ;   Goal = '$cuts'(Without, With)
    ->  new_name(Name),
        frame(Without, Context, Straight),
        frame(With, Context, Cutting),
        Instruction = cuts(Name, Straight, Cutting)
    ;   Goal = (A = B)
    ->  literal_value(A, ValueA),
        literal_value(B, ValueB),
        Instruction = unify(ValueA, ValueB, Mode)
    ;   Goal = Qualifier:Inner,
        callable(Inner),
        Inner \= _:_
    ->  goal_value(Inner, Value),
        literal_value(Qualifier, QualifierValue),
        Instruction = goal(Value, QualifierValue, Mode)
    ;   Goal = _:_
    ->  goal_value(call(Goal), Value),
        Instruction = goal(Value, Module, Mode)
    ;   goal_value(Goal, Value),
        Instruction = goal(Value, Module, Mode)
    ).

goal_value(Goal, Value) :- ( compound(Goal) -> mapargs(literal_value, Goal, Value) ; Value = Goal ).

alternatives(\+ Goal, Context, Alternatives) :- !,
    alternatives((Goal -> fail ; true), Context, Alternatives).
alternatives((Left ; Right), Context, [First, alt([]-plain, none, done, Otherwise)]) :- !,
    alternative(Left, Context, First),
    branch(Right, Context, Otherwise).
alternatives(Conditional, Context, [Only]) :-
    alternative(Conditional, Context, Only).

alternative(Goal, Context, alt([]-plain, Commit, Guard, Body)) :-
    (   nonvar(Goal),
        ( Goal = (If -> Then), Commit = hard ; Goal = (If *-> Then), Commit = soft )
    ->  opaque_branch(If, Context, Guard),
        branch(Then, Context, Body)
    ;   Commit = none,
        Guard = done,
        branch(Goal, Context, Body)
    ).
