% Calling a goal on the items of lists. Each helper takes the lists before the goal,
% so that indexing on the first list leaves no choice point.
:- module(apply,
          [ convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7, include/3, maplist/2,
            maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, partition/4, partition/5,
            partition/6, scanl/4, scanl/5, scanl/6, scanl/7
          ]).

:- meta_predicate
    convlist(2, +, -), exclude(1, +, -), include(1, +, -),
    partition(1, +, -, -), partition(2, +, -, -, -), partition(3, +, ?, -, -, -),
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, ?, ?, ?), foldl(4, ?, ?, ?, ?), foldl(5, ?, ?, ?, ?, ?), foldl(6, ?, ?, ?, ?, ?, ?),
    scanl(3, ?, ?, ?), scanl(4, ?, ?, ?, ?), scanl(5, ?, ?, ?, ?, ?), scanl(6, ?, ?, ?, ?, ?, ?).

% maplist(:Goal, ?List, ...): Goal holds for the items at each place of one to six lists.
maplist(Goal, As) :- each(As, Goal).
maplist(Goal, As, Bs) :- each(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- each(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- each(As, Bs, Cs, Ds, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es) :- each(As, Bs, Cs, Ds, Es, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- each(As, Bs, Cs, Ds, Es, Fs, Goal).

each([], _).
each([A|As], Goal) :-
    call(Goal, A),
    each(As, Goal).

each([], [], _).
each([A|As], [B|Bs], Goal) :-
    call(Goal, A, B),
    each(As, Bs, Goal).

each([], [], [], _).
each([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    each(As, Bs, Cs, Goal).

each([], [], [], [], _).
each([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    each(As, Bs, Cs, Ds, Goal).

each([], [], [], [], [], _).
each([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    each(As, Bs, Cs, Ds, Es, Goal).

each([], [], [], [], [], [], _).
each([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    each(As, Bs, Cs, Ds, Es, Fs, Goal).

% foldl(:Step, ?List, ..., ?Start, ?End): threads a state through one to four lists,
% from the left, by call(Step, Item, ..., Before, After).
foldl(Step, As, Start, End) :- fold(As, Step, Start, End).
foldl(Step, As, Bs, Start, End) :- fold(As, Bs, Step, Start, End).
foldl(Step, As, Bs, Cs, Start, End) :- fold(As, Bs, Cs, Step, Start, End).
foldl(Step, As, Bs, Cs, Ds, Start, End) :- fold(As, Bs, Cs, Ds, Step, Start, End).

fold([], _, End, End).
fold([A|As], Step, Before, End) :-
    call(Step, A, Before, After),
    fold(As, Step, After, End).

fold([], [], _, End, End).
fold([A|As], [B|Bs], Step, Before, End) :-
    call(Step, A, B, Before, After),
    fold(As, Bs, Step, After, End).

fold([], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], Step, Before, End) :-
    call(Step, A, B, C, Before, After),
    fold(As, Bs, Cs, Step, After, End).

fold([], [], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], Step, Before, End) :-
    call(Step, A, B, C, D, Before, After),
    fold(As, Bs, Cs, Ds, Step, After, End).

% scanl(:Step, ?List, ..., ?Start, ?States): as foldl, listing every state from Start on.
scanl(Step, As, Start, [Start|States]) :- scan(As, Step, Start, States).
scanl(Step, As, Bs, Start, [Start|States]) :- scan(As, Bs, Step, Start, States).
scanl(Step, As, Bs, Cs, Start, [Start|States]) :- scan(As, Bs, Cs, Step, Start, States).
scanl(Step, As, Bs, Cs, Ds, Start, [Start|States]) :- scan(As, Bs, Cs, Ds, Step, Start, States).

scan([], _, _, []).
scan([A|As], Step, Before, [After|States]) :-
    call(Step, A, Before, After),
    scan(As, Step, After, States).

scan([], [], _, _, []).
scan([A|As], [B|Bs], Step, Before, [After|States]) :-
    call(Step, A, B, Before, After),
    scan(As, Bs, Step, After, States).

scan([], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], Step, Before, [After|States]) :-
    call(Step, A, B, C, Before, After),
    scan(As, Bs, Cs, Step, After, States).

scan([], [], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], [D|Ds], Step, Before, [After|States]) :-
    call(Step, A, B, C, D, Before, After),
    scan(As, Bs, Cs, Ds, Step, After, States).

% include(:Test, +List, -Passed): the items that pass Test.
include(Test, List, Passed) :- passing(List, Test, Passed).

passing([], _, []).
passing([Item|Items], Test, Passed) :-
    ( call(Test, Item) -> Passed = [Item|More] ; Passed = More ),
    passing(Items, Test, More).

% exclude(:Test, +List, -Failed): the items that fail Test.
exclude(Test, List, Failed) :- failing(List, Test, Failed).

failing([], _, []).
failing([Item|Items], Test, Failed) :-
    ( call(Test, Item) -> Failed = More ; Failed = [Item|More] ),
    failing(Items, Test, More).

% convlist(:Map, +List, -Results): as maplist/3, leaving out the items on which Map fails.
convlist(Map, List, Results) :- converted(List, Map, Results).

converted([], _, []).
converted([Item|Items], Map, Results) :-
    ( call(Map, Item, Result) -> Results = [Result|More] ; Results = More ),
    converted(Items, Map, More).

% partition(:Test, +List, -Passed, -Failed): include/3 and exclude/3 in one pass.
partition(Test, List, Passed, Failed) :- two_ways(List, Test, Passed, Failed).

two_ways([], _, [], []).
two_ways([Item|Items], Test, Passed, Failed) :-
    (   call(Test, Item)
    ->  Passed = [Item|More],
        two_ways(Items, Test, More, Failed)
    ;   Failed = [Item|More],
        two_ways(Items, Test, Passed, More)
    ).

% partition(:Rank, +List, -Less, -Equal, -Greater): call(Rank, Item, Order) gives <, = or >.
partition(Rank, List, Less, Equal, Greater) :- three_ways(List, Rank, Less, Equal, Greater).

% partition(:Compare, +List, ?Pivot, -Less, -Equal, -Greater): ranks each item by
% call(Compare, Item, Pivot, Order).
partition(Compare, List, Pivot, Less, Equal, Greater) :-
    three_ways(List, against(Compare, Pivot), Less, Equal, Greater).

against(Compare, Pivot, Item, Order) :- call(Compare, Item, Pivot, Order).

three_ways([], _, [], [], []).
three_ways([Item|Items], Rank, Less, Equal, Greater) :-
    call(Rank, Item, Order),
    (   Order == (<) -> Less = [Item|More], three_ways(Items, Rank, More, Equal, Greater)
    ;   Order == (=) -> Equal = [Item|More], three_ways(Items, Rank, Less, More, Greater)
    ;   Order == (>) -> Greater = [Item|More], three_ways(Items, Rank, Less, Equal, More)
    ;   must_be(oneof([<, =, >]), Order)
    ).
