% Residual code as Prolog clauses.
:- module(specialise_clauses, [program_clauses/4]).

:- use_module(library(specialise/exclusion)).
:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/tidy)).

% program_clauses(+Predicates, +Name, -Entry, -Clauses): Entry calls the first predicate, which
% is called Name. Its arguments are that predicate's parameters, and then any constants.
program_clauses(Predicates0, Name, Entry, Clauses) :-
    pass_constants(Predicates0, Predicates, Extra),
    Predicates0 = [pred(_, Parameters, _)|_],
    same_length(Parameters, Variables),
    append(Variables, Extra, Arguments),
    Entry =.. [Name|Arguments],
    name_predicates(Predicates, Name, Names),
    foldl(predicate_clauses(Names), Predicates, Clauses, []).

%   Constants

% A large known term is not built by the residual code, nor can a clause hold a cyclic one or a
% variable of the goal. If any is needed, every predicate gets an array of them as a last argument.
pass_constants(Predicates0, Predicates, Extra) :-
    (   has_constant(Predicates0)
    ->  foldl(with_constants, Predicates0, Predicates, Uses, []),
        keysort(Uses, Sorted),
        group_pairs_by_key(Sorted, Groups),
        foldl(constant, Groups, Terms, 1, _),
        Array =.. [constants|Terms],
        Extra = [Array]
    ;   Predicates = Predicates0,
        Extra = []
    ).

has_constant(Term) :-
    compound(Term),
    (   Term = '$constant'(_, _)
    ->  true
    ;   Term = [Head|Tail]
    ->  ( has_constant(Head) -> true ; has_constant(Tail) )
    ;   compound_name_arguments(Term, _, Arguments),
        has_constant(Arguments)
    ).

constant('$constant'(Chunk, Number)-Positions, Term, Position, Next) :-
    original(Chunk, Number, Term),
    maplist(=(Position), Positions),
    Next is Position + 1.

with_constants(pred(Number, Parameters0, Code0), pred(Number, Parameters, Code), Uses0, Uses) :-
    append(Parameters0, [Array], Parameters),
    Found = found(Uses),
    map_code(fetch_constants(Array, Found), Code0, Code),
    Found = found(Uses0).

fetch_constants(Array, Found, Item0) -->
    (   { Item0 = choice(_) }
    ->  [Item0]
    ;   { Item0 = scope(Goal0, Parts) }
    ->  fetched(Array, Found, Goal0, Goal),
        [scope(Goal, Parts)]
    ;   { Item0 = state(Number, Arguments0) }
    ->  fetched(Array, Found, Arguments0, Arguments1),
        { append(Arguments1, [Array], Arguments) },
        [state(Number, Arguments)]
    ;   fetched(Array, Found, Item0, Item),
        [Item]
    ).

fetched(Array, Found, Term0, Term) -->
    (   { \+ compound(Term0) }
    ->  { Term = Term0 }
    ;   { Term0 = '$constant'(_, _) }
    ->  { arg(1, Found, Uses), setarg(1, Found, [Term0-Position|Uses]) },
        [goal(arg(Position, Array, Term))]
    ;   { compound_name_arguments(Term0, Name, Arguments0) },
        foldl(fetched(Array, Found), Arguments0, Arguments),
        { compound_name_arguments(Term, Name, Arguments) }
    ).

%   Names

% Names is an array from a state's number to its predicate's name.
name_predicates([pred(1, _, _)|Predicates], Name, Names) :-
    foldl(highest, Predicates, 1, Size),
    functor(Names, names, Size),
    arg(1, Names, Name),
    foldl(name_predicate(Names), Predicates, 1, _).

highest(pred(Number, _, _), Before, Highest) :- Highest is max(Before, Number).

name_predicate(Names, pred(Number, _, Code), Serial, Next) :-
    ( calls_last(Code, Number) -> Stem = loop_ ; Stem = step_ ),
    atomic_list_concat([Stem, Serial], Name),
    arg(Number, Names, Name),
    Next is Serial + 1.

calls_last(Alternatives, Number) :-
    member(alt(_, _, Body), Alternatives),
    last(Body, Item),
    ( Item = choice(Inner) -> calls_last(Inner, Number) ; Item = state(Number, _) ).

%   Clauses

predicate_clauses(Names, pred(Number, Parameters, Code0)) -->
    { arg(Number, Names, Name),
      Head =.. [Name|Parameters],
      map_code(simplify, Code0, Code1),
      prune(Code1, Code2),
      commit_exclusive(Code2, Parameters, Code)
    },
    (   { is_one_clause(Code) }
    ->  { phrase(simplify(choice(Code)), Items), body(Items, Names, Head, Body) },
        [(Head :- Body)]
    ;   foldl(alternative_clause(Names, Head), Code)
    ).

is_one_clause(Alternatives) :-
    \+ append(_, [alt(_, none, _), _|_], Alternatives),
    ( Alternatives = [_, _, _, _, _|_] -> memberchk(alt(_, soft, _), Alternatives) ; true ).

% Leading unifications go into the head, where the engine's indexes see them.
alternative_clause(Names, Head0, Alternative) -->
    { copy_term(Head0-Alternative, Head-alt(Guard, Commit, Rest)),
      ( Commit == hard -> append(Guard, [goal(!)|Rest], Items0) ; Items0 = Rest ),
      into_head(Items0, Items),
      body(Items, Names, Head, Body)
    },
    [(Head :- Body)].

into_head(Items0, Items) :-
    (   Items0 = [equal(A, B)|Rest],
        unify_with_occurs_check(A, B)
    ->  into_head(Rest, Items)
    ;   Items = Items0
    ).

% Inlining puts constants into tests, and conditionals into conditions.
simplify(test(Test)) -->
    { Test =.. [_, A, B], number(A), number(B) },
    !,
    ( { Test } -> [] ; [fail] ).
simplify(equal(A, B)) --> { A == B }, !.
simplify(choice(Alternatives0)) --> !,
    { prune(Alternatives0, Alternatives) },
    (   { Alternatives == [] }
    ->  [fail]
    ;   { Alternatives = [alt(Guard, Commit, Body)],
          ( Commit == hard -> maplist(is_semidet, Guard) ; true )
        }
    ->  items(Guard),
        items(Body)
    ;   [choice(Alternatives)]
    ).
simplify(Item) --> [Item].

items([]) --> [].
items([Item|Items]) --> [Item], items(Items).

prune([], []).
prune([alt(Guard, Commit, Body)|Alternatives0], Alternatives) :-
    (   ( Guard = [fail|_] ; Commit == none, Body = [fail|_] )
    ->  prune(Alternatives0, Alternatives)
    ;   Guard == [],
        Commit \== none
    ->  Alternatives = [alt([], none, Body)]
    ;   Alternatives = [alt(Guard, Commit, Body)|Rest],
        prune(Alternatives0, Rest)
    ).

% A unification that may wake goals is always followed by a call, which is not semidet.
is_semidet(equal(_, _)).
is_semidet(test(_)).
is_semidet(_ is _).

% body(+Items, +Names, +Around, -Body): Around holds the variables that occur outside Items.
body([], _, _, true).
body([Item|Items], Names, Around, Body) :-
    (   Item = (Temporary is Expression),
        var(Temporary),
        Items = [Next0|Later],
        absorb(Next0, Temporary, Expression, Next),
        term_variables(Next-Later-Around, Others),
        \+ ( member(Other, Others), Other == Temporary )
    ->  body([Next|Later], Names, Around, Body)
    ;   Items == []
    ->  goal(Item, Names, Around, Body)
    ;   Body = (Goal, Rest),
        goal(Item, Names, Items-Around, Goal),
        body(Items, Names, Item-Around, Rest)
    ).

% A result that only the next operation uses goes straight into it. Any other operand is a
% number, so errors come in the same order.
absorb(Result is Use0, Temporary, Expression, Result is Use) :-
    absorb_operand(Use0, Temporary, Expression, Use).
absorb(equal(Result, Same), Temporary, Expression, Result is Expression) :-
    Same == Temporary.
absorb(test(Use0), Temporary, Expression, test(Use)) :-
    functor(Use0, Name, 2),
    memberchk(Name, [<, >, =<, >=, =:=, =\=]),
    absorb_operand(Use0, Temporary, Expression, Use).
absorb(choice([alt([First0|Guard], hard, Body)|Others]), Temporary, Expression,
       choice([alt([First|Guard], hard, Body)|Others])) :-
    absorb(First0, Temporary, Expression, First).

absorb_operand(Use0, Temporary, Expression, Use) :-
    compound(Use0),
    Use0 =.. [Name, Left, Right],
    Left == Temporary,
    number(Right),
    Use =.. [Name, Expression, Right].

goal(fail, _, _, fail).
goal(equal(A, B), _, _, A = B).
goal(Result is Expression, _, _, Result is Expression).
goal(test(Goal), _, _, Goal).
goal(goal(Goal), _, _, Goal).
goal(left(Goal, _), _, _, Goal).
goal(state(Number, Arguments), Names, _, Goal) :-
    arg(Number, Names, Name),
    Goal =.. [Name|Arguments].
goal(scope(Goal0, Parts), Names, Around, Goal) :-
    Goal0 =.. [Name|Arguments0],
    maplist(filled(Parts, Names, Goal0-Parts-Around), Arguments0, Arguments),
    Goal =.. [Name|Arguments].
goal(choice([alt(Guard, Commit, Then)|Others]), Names, Around, Goal) :-
    body(Guard, Names, Then-Around, If),
    body(Then, Names, Guard-Around, Body),
    (   Commit == hard -> Branch = (If -> Body)
    ;   Commit == soft -> Branch = (If *-> Body)
    ;   Branch = Body
    ),
    (   Others \== []
    ->  Goal = (Branch ; Else),
        goal(choice(Others), Names, Around, Else)
    ;   Commit == none
    ->  Goal = Branch
    ;   Goal = (Branch ; fail)
    ).

filled(Parts, Names, Around, Argument, Filled) :-
    (   member(Hole-Code, Parts),
        Hole == Argument
    ->  body(Code, Names, Around, Filled)
    ;   Filled = Argument
    ).
