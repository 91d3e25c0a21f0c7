% From expanded states to a program that a person might have written.
%
% A state with one caller is put in its place, as choice(Alternatives). The rest become predicates,
% less the parameters that are constant, duplicated or unused.
:- module(specialise_tidy, [map_code/3, tidy/2]).

% Deeper choices are predicates of their own, which keeps clauses short enough to read and compile.
max_depth(8).

% tidy(+States, -Predicates): States lists Number-state(Parameters, Alternatives) from 1 up, and
% Predicates lists pred(Number, Parameters, Alternatives). State 1 keeps its parameters.
tidy(States, Predicates) :-
    maplist(entry, States, Entries),
    Table =.. [states|Entries],
    count_callers(Table, state(1, [])),
    phrase(keep([1], Table), Kept),
    maplist(merge_parameters(Table), Kept),
    maplist(watch_parameters(Table), Kept),
    maplist(use_parameters(Table), Kept),
    maplist(predicate(Table), Kept, Predicates).

% entry(Parameters, Alternatives, Callers, Code, Calls, Used). Code is the alternatives after
% inlining, Calls has Caller-Arguments for each call that remains, and Used has a flag per parameter.
entry(_-state(Parameters, Alternatives), entry(Parameters, Alternatives, 0, _, [], _)).

% each_item(:Action, +Alternatives): calls Action on each item of code that has no code inside it.
each_item(_, []) :- !.
each_item(Action, [alt(Guard, _, Body)|Alternatives]) :-
    each_in(Guard, Action),
    each_in(Body, Action),
    each_item(Action, Alternatives).

each_in([], _).
each_in([Item|Items], Action) :-
    (   Item = choice(Alternatives)
    ->  each_item(Action, Alternatives)
    ;   Item = scope(Goal, Parts)
    ->  call(Action, goal(Goal)),
        pairs_values(Parts, Codes),
        append(Codes, Code),
        each_in(Code, Action)
    ;   call(Action, Item)
    ),
    each_in(Items, Action).

% map_code(:Rewrite, +Alternatives0, -Alternatives): the grammar rule Rewrite replaces each item.
:- meta_predicate map_code(3, +, -).
map_code(Rewrite, Alternatives0, Alternatives) :-
    map_alternatives(Alternatives0, Rewrite, Alternatives).

map_alternatives([], _, []).
map_alternatives([alt(Guard0, Commit, Body0)|Rest0], Rewrite, [alt(Guard, Commit, Body)|Rest]) :-
    map_items(Guard0, Rewrite, Guard, []),
    map_items(Body0, Rewrite, Body, []),
    map_alternatives(Rest0, Rewrite, Rest).

map_items([], _) --> [].
map_items([Item0|Items], Rewrite) -->
    {   Item0 = choice(Alternatives0)
    ->  map_alternatives(Alternatives0, Rewrite, Alternatives),
        Item = choice(Alternatives)
    ;   Item0 = scope(Goal, Parts0)
    ->  maplist(map_part(Rewrite), Parts0, Parts),
        Item = scope(Goal, Parts)
    ;   Item = Item0
    },
    call(Rewrite, Item),
    map_items(Items, Rewrite).

map_part(Rewrite, Hole-Code0, Hole-Code) :- map_items(Code0, Rewrite, Code, []).

%   Inlining

count_callers(Table, Item) :-
    (   Item = state(Number, _)
    ->  arg(Number, Table, Entry),
        Entry = entry(_, Alternatives, Before, _, _, _),
        Callers is Before + 1,
        setarg(3, Entry, Callers),
        ( Before =:= 0 -> each_item(count_callers(Table), Alternatives) ; true )
    ;   true
    ).

% keep(+Agenda, +Table)//: lists the states that stay, each after some caller of it.
keep([], _) --> [].
keep([Number|Numbers], Table) -->
    { arg(Number, Table, entry(_, Alternatives, _, Code, _, _)) },
    (   { nonvar(Code) }
    ->  keep(Numbers, Table)
    ;   [Number],
        { Called = called(Numbers),
          map_code(inline(Table, 0), Alternatives, Code),
          each_item(note_call(Table, Number, Called), Code),
          Called = called(Agenda)
        },
        keep(Agenda, Table)
    ).

inline(Table, Depth, Item) -->
    (   { Item = state(Number, Arguments),
          arg(Number, Table, entry(Parameters, Own, Callers, _, _, _)),
          is_conditional(Own),
          (   Callers =:= 1
          ->  max_depth(Max),
              Depth < Max,
              Parameters = Arguments,
              Alternatives0 = Own
          ;   is_tiny(Own),
              copy_term(Parameters-Own, Arguments-Alternatives0)
          )
        }
    ->  { Deeper is Depth + 1, map_code(inline(Table, Deeper), Alternatives0, Alternatives) },
        [choice(Alternatives)]
    ;   [Item]
    ).

% One if-then-else can say it. Many cases are better as clauses, which the engine indexes.
is_conditional(Alternatives) :-
    length(Alternatives, Count),
    Count =< 4,
    \+ append(_, [alt(_, none, _), _|_], Alternatives).

is_tiny(Alternatives) :-
    findall(Item,
            ( member(alt(Guard, _, Body), Alternatives),
              ( member(Item, Guard) ; member(Item, Body) )
            ),
            Items),
    length(Items, Count),
    Count =< 3,
    \+ memberchk(state(_, _), Items),
    \+ memberchk(scope(_, _), Items).

note_call(Table, Caller, Called, Item) :-
    (   Item = state(Number, Arguments)
    ->  arg(Number, Table, Entry),
        arg(5, Entry, Calls),
        setarg(5, Entry, [Caller-Arguments|Calls]),
        arg(1, Called, Agenda),
        setarg(1, Called, [Number|Agenda])
    ;   true
    ).

%   Parameters

% Parameters that are equal at every call are made one, and one that is always the same constant
% is replaced by it. The calls from elsewhere give a first guess at the classes of equal
% parameters. It is refined until the predicate's own calls bear it out.
merge_parameters(_, 1) :- !.
merge_parameters(Table, Number) :-
    arg(Number, Table, entry(Parameters, _, _, _, Calls, _)),
    partition(is_from(Number), Calls, Own, Others),
    pairs_values(Own, Recursive),
    pairs_values(Others, Entering),
    columns(Parameters, Entering, Columns),
    classes(Columns, Guess),
    refine(Parameters, Recursive, Guess, Classes),
    Parameters = Classes.

is_from(Number, Caller-_) :- Caller == Number.

% A parameter's column is what each call passes for it.
columns([], _, []).
columns([_|Parameters], Calls, [Column|Columns]) :-
    column(Calls, Column, Rests),
    columns(Parameters, Rests, Columns).

column([], [], []).
column([[Argument|Rest]|Calls], [Argument|Column], [Rest|Rests]) :- column(Calls, Column, Rests).

% A class is a constant, or else a variable that equal columns share.
classes(Columns, Classes) :-
    pairs_keys_values(Pairs, Columns, Classes),
    keysort(Pairs, Sorted),
    share_classes(Sorted).

share_classes([]).
share_classes([Column-Class|Pairs]) :-
    (   Pairs = [Next-Twin|_],
        Next == Column
    ->  Class = Twin
    ;   sort(Column, [Constant]),
        atomic(Constant)
    ->  Class = Constant
    ;   true
    ),
    share_classes(Pairs).

refine(_, [], Classes, Classes) :- !.
refine(Parameters, Recursive, Guess, Classes) :-
    copy_term(Parameters-Recursive, Guess-Assumed),
    columns(Parameters, [Guess|Assumed], Columns),
    classes(Columns, Finer),
    ( Finer =@= Guess -> Classes = Finer ; refine(Parameters, Recursive, Finer, Classes) ).

% A parameter is used if a goal mentions it, or if it is passed on for a parameter that is used.
% Each holds its flag as an attribute, and an argument waits on the flag of its parameter.
watch_parameters(Table, Number) :-
    arg(Number, Table, entry(Parameters, _, _, _, _, Used)),
    maplist(watch, Parameters, Used),
    ( Number =:= 1 -> maplist(=(true), Used) ; true ).

watch(Parameter, Flag) :-
    (   var(Parameter),
        \+ attvar(Parameter)
    ->  put_attr(Parameter, specialise_tidy, Flag)
    ;   true
    ).

use_parameters(Table, Number) :-
    arg(Number, Table, entry(_, _, _, Code, _, _)),
    each_item(use_item(Table), Code).

use_item(Table, Item) :-
    (   Item = state(Number, Arguments)
    ->  arg(Number, Table, entry(_, _, _, _, _, Used)),
        use_if(Used, Arguments)
    ;   use(Item)
    ).

use_if([], []).
use_if([Flag|Flags], [Argument|Arguments]) :-
    (   atomic(Argument) -> true
    ;   nonvar(Flag) -> use(Argument)
    ;   freeze(Flag, use(Argument))
    ),
    use_if(Flags, Arguments).

use(Term) :-
    (   var(Term)
    ->  ( get_attr(Term, specialise_tidy, Flag) -> Flag = true ; true )
    ;   term_variables(Term, Variables),
        maplist(use, Variables)
    ).

predicate(Table, Number, pred(Number, Parameters, Alternatives)) :-
    arg(Number, Table, entry(All, _, _, Code, _, Used)),
    maplist(unwatch, All),
    only_used(Used, All, Parameters),
    map_code(drop_arguments(Table), Code, Alternatives).

unwatch(Parameter) :- ( var(Parameter) -> del_attr(Parameter, specialise_tidy) ; true ).

drop_arguments(Table, Item) -->
    (   { Item = state(Number, All) }
    ->  { arg(Number, Table, entry(_, _, _, _, _, Used)), only_used(Used, All, Arguments) },
        [state(Number, Arguments)]
    ;   [Item]
    ).

only_used([], [], []).
only_used([Flag|Flags], [Term|Terms], Kept) :-
    ( Flag == true -> Kept = [Term|More] ; Kept = More ),
    only_used(Flags, Terms, More).
