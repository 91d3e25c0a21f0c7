% List operations: those of SWI-Prolog, then those that SICStus Prolog adds.
% Helpers take the list they walk first, so that indexing leaves no choice point.
:- module(lists,
          [ append/2, append/3, clumped/2, delete/3, flatten/2, intersection/3, is_set/1, last/2,
            list_to_set/2, max_list/2, max_member/2, max_member/3, member/2, min_list/2,
            min_member/2, min_member/3, nextto/3, nth0/3, nth0/4, nth1/3, nth1/4, numlist/3,
            permutation/2, prefix/2, proper_length/2, reverse/2, same_length/2, select/3,
            select/4, selectchk/3, selectchk/4, subseq/3, subset/2, subtract/3, sum_list/2,
            sumlist/2, union/3,
            clumps/2, cumlist/4, keyclumped/2, keys_and_values/3, last/3, nonmember/2,
            prefix_length/3,
            proper_prefix/2, proper_suffix/2, remove_dups/2, rev/2, same_length/3, scanlist/4,
            segment/2, some/2, somechk/2, sublist/5, subseq0/2, suffix/2, suffix_length/3,
            transpose/2
          ]).

:- meta_predicate max_member(2, -, +), min_member(2, -, +), scanlist(3, +, ?, ?),
                  cumlist(3, +, ?, ?), some(1, +), somechk(1, +).

% member(?Item, ?List): Item is in List. The last item leaves no choice point.
member(Item, [First|Rest]) :- member_from(Rest, Item, First).

member_from(_, Item, Item).
member_from([Next|Rest], Item, _) :- member_from(Rest, Item, Next).

% append(?Front, ?Back, ?Whole): Whole is Front followed by Back.
append([], Back, Back).
append([Item|Front], Back, [Item|Whole]) :- append(Front, Back, Whole).

% append(+Lists, ?Whole): Whole is all of Lists, end to end.
append(Lists, Whole) :-
    need_list(Lists),
    join_all(Lists, Whole).

join_all([], []).
join_all([List|Lists], Whole) :-
    append(List, Rest, Whole),
    join_all(Lists, Rest).

% Spares loading library(error) when all is well.
need_list(List) :- ( is_list(List) -> true ; must_be(list, List) ).

% prefix(?Part, ?Whole): Whole starts with Part.
prefix(Part, Whole) :- append(Part, _, Whole).

% select(?Item, ?List, ?Rest): Rest is List less one occurrence of Item.
select(Item, [First|Tail], Rest) :- select_from(Tail, First, Item, Rest).

select_from(Tail, Item, Item, Tail).
select_from([Next|Tail], Passed, Item, [Passed|Rest]) :- select_from(Tail, Next, Item, Rest).

% selectchk(?Item, ?List, ?Rest): as select/3, for the first item that unifies.
selectchk(Item, [First|Tail], Rest) :-
    (   Item = First
    ->  Rest = Tail
    ;   Rest = [First|More],
        selectchk(Item, Tail, More)
    ).

% select(?Old, ?Olds, ?New, ?News): the lists differ at one place, which holds Old and New.
select(Old, Olds, New, News) :- replace_one(Olds, News, Old, New).

replace_one([Old|Tail], [New|Tail], Old, New).
replace_one([Same|Olds], [Same|News], Old, New) :- replace_one(Olds, News, Old, New).

% selectchk(?Old, ?Olds, ?New, ?News): the first answer of select/4.
selectchk(Old, Olds, New, News) :- replace_one(Olds, News, Old, New), !.

% nextto(?Left, ?Right, ?List): Right directly follows Left in List.
nextto(Left, Right, List) :- append(_, [Left, Right|_], List).

% delete(+List, @Pattern, -Rest): Rest holds the items that do not unify with Pattern.
delete([], _, []).
delete([Item|Items], Pattern, Rest) :-
    ( Item \= Pattern -> Rest = [Item|More] ; Rest = More ),
    delete(Items, Pattern, More).

% nth0(?Index, ?List, ?Item): Item is at Index, counting from 0.
nth0(Index, List, Item) :-
    (   integer(Index)
    ->  Index >= 0,
        item_after(Index, List, Item)
    ;   search_index(Index, 0, List, Item)
    ).

% nth1(?Index, ?List, ?Item): Item is at Index, counting from 1.
nth1(Index, List, Item) :-
    (   integer(Index)
    ->  Index >= 1,
        Skip is Index - 1,
        item_after(Skip, List, Item)
    ;   search_index(Index, 1, List, Item)
    ).

item_after(Skip, [First|Tail], Item) :-
    (   Skip =:= 0
    ->  Item = First
    ;   Skip >= 4
    ->  Tail = [_, _, _|Later],
        Left is Skip - 4,
        item_after(Left, Later, Item)
    ;   Left is Skip - 1,
        item_after(Left, Tail, Item)
    ).

search_index(Index, Base, List, Item) :-
    (   var(Index)
    ->  List = [First|Tail],
        index_from(Tail, First, Base, Index, Item)
    ;   must_be(integer, Index)
    ).

index_from(_, Item, Index, Index, Item).
index_from([Next|Tail], _, Here, Index, Item) :-
    There is Here + 1,
    index_from(Tail, Next, There, Index, Item).

% nth0(?Index, ?List, ?Item, ?Rest): as nth0/3; Rest is List less that item.
nth0(Index, List, Item, Rest) :- take_nth(Index, 0, nonneg, List, Item, Rest).

% nth1(?Index, ?List, ?Item, ?Rest): as nth1/3; Rest is List less that item.
nth1(Index, List, Item, Rest) :- take_nth(Index, 1, positive_integer, List, Item, Rest).

take_nth(Index, Base, Type, List, Item, Rest) :-
    (   var(Index)
    ->  take_any(List, Base, Index, Item, Rest)
    ;   integer(Index),
        Index >= Base
    ->  Skip is Index - Base,
        split_at(Skip, List, Rest, Tail, [Item|Tail])
    ;   must_be(Type, Index)
    ).

take_any([Item|Rest], Index, Index, Item, Rest).
take_any([Passed|Tail], Here, Index, Item, [Passed|Rest]) :-
    There is Here + 1,
    take_any(Tail, There, Index, Item, Rest).

% Front-End is a difference list of the first Count items of List; Back is the remainder.
split_at(Count, List, Front, End, Back) :-
    (   Count =:= 0
    ->  Front = End,
        Back = List
    ;   List = [Item|Tail],
        Front = [Item|More],
        Left is Count - 1,
        split_at(Left, Tail, More, End, Back)
    ).

% last(?List, ?Last): Last ends List.
last([First|Rest], Last) :- last_from(Rest, First, Last).

last_from([], Last, Last).
last_from([Next|Rest], _, Last) :- last_from(Rest, Next, Last).

% proper_length(@List, ?Length): List is a proper list of Length items.
proper_length(List, Length) :-
    '$skip_list'(Count, List, Tail),
    Tail == [],
    Length = Count.

% same_length(?As, ?Bs): the lists are equally long.
same_length([], []).
same_length([_|As], [_|Bs]) :- same_length(As, Bs).

% reverse(?List, ?Reversed): terminates if either list is proper.
reverse(List, Reversed) :-
    ( nonvar(Reversed), is_list(Reversed) -> same_length(Reversed, List) ; true ),
    reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Item|Items], Seen, Reversed) :- reverse_onto(Items, [Item|Seen], Reversed).

% permutation(?List, ?Arranged): the lists hold the same items in any order.
permutation(List, Arranged) :-
    need_open_list(List),
    need_open_list(Arranged),
    same_length_once(List, Arranged),
    arrange(List, Arranged).

need_open_list(List) :- ( is_list(List) -> true ; must_be(list_or_partial_list, List) ).

same_length_once(As, Bs) :- ( is_list(Bs) -> same_length(Bs, As) ; same_length(As, Bs) ).

arrange([], []).
arrange([First|Tail], [Chosen|Arranged]) :-
    select_from(Tail, First, Chosen, Others),
    arrange(Others, Arranged).

% flatten(+Nested, -Flat): Flat holds the leaves of Nested; a variable is a leaf.
flatten(Nested, Flat) :-
    leaves(Nested, Leaves, []),
    Flat = Leaves.

leaves(Tree, Leaves, End) :-
    (   Tree == []
    ->  Leaves = End
    ;   nonvar(Tree),
        Tree = [Left|Right]
    ->  leaves(Left, Leaves, Middle),
        leaves(Right, Middle, End)
    ;   Leaves = [Tree|End]
    ).

% clumped(+Items, -Counts): each run of identical items becomes Item-Length.
clumped([], []).
clumped([Item|Items], [Item-Length|Counts]) :-
    run_length(Items, Item, 1, Length, Rest),
    clumped(Rest, Counts).

run_length(Items, Item, Seen, Length, Rest) :-
    (   Items = [Next|Tail],
        Next == Item
    ->  More is Seen + 1,
        run_length(Tail, Item, More, Length, Rest)
    ;   Length = Seen,
        Rest = Items
    ).

% subseq(?List, ?Chosen, ?Others): List is an interleaving of Chosen and Others.
subseq([], [], []).
subseq([Item|Items], Chosen, [Item|Others]) :- subseq(Items, Chosen, Others).
subseq([Item|Items], [Item|Chosen], Others) :- subseq(Items, Chosen, Others).

% max_member(-Max, +List): the last item in the standard order. Fails on [].
max_member(Max, [First|Rest]) :- latest(Rest, First, Max).

latest([], Max, Max).
latest([Item|Items], Best, Max) :-
    ( Item @> Best -> latest(Items, Item, Max) ; latest(Items, Best, Max) ).

% min_member(-Min, +List): the first item in the standard order. Fails on [].
min_member(Min, [First|Rest]) :- earliest(Rest, First, Min).

earliest([], Min, Min).
earliest([Item|Items], Best, Min) :-
    ( Item @< Best -> earliest(Items, Item, Min) ; earliest(Items, Best, Min) ).

% max_member(:AtMost, -Max, +List): the greatest item, where AtMost acts like @=</2.
max_member(AtMost, Max, [First|Rest]) :- foldl(greater(AtMost), Rest, First, Max).

greater(AtMost, Item, Best, Next) :- ( call(AtMost, Item, Best) -> Next = Best ; Next = Item ).

% min_member(:AtMost, -Min, +List): the least item, where AtMost acts like @=</2.
min_member(AtMost, Min, [First|Rest]) :- foldl(lesser(AtMost), Rest, First, Min).

lesser(AtMost, Item, Best, Next) :- ( call(AtMost, Best, Item) -> Next = Best ; Next = Item ).

% sum_list(+Numbers, -Sum), sumlist(+Numbers, -Sum): Sum is the total of Numbers.
sum_list(Numbers, Sum) :- add_up(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- add_up(Numbers, 0, Sum).

add_up([], Sum, Sum).
add_up([Number|Numbers], SoFar, Sum) :-
    Next is SoFar + Number,
    add_up(Numbers, Next, Sum).

% max_list(+Numbers, -Max): the largest number. Fails on [].
max_list([First|Rest], Max) :- largest(Rest, First, Max).

largest([], Max, Max).
largest([Number|Numbers], SoFar, Max) :-
    Next is max(SoFar, Number),
    largest(Numbers, Next, Max).

% min_list(+Numbers, -Min): the smallest number. Fails on [].
min_list([First|Rest], Min) :- smallest(Rest, First, Min).

smallest([], Min, Min).
smallest([Number|Numbers], SoFar, Min) :-
    Next is min(SoFar, Number),
    smallest(Numbers, Next, Min).

% numlist(+Low, +High, -List): the integers from Low to High. Fails if High < Low.
numlist(Low, High, List) :-
    ( integer(Low), integer(High) -> true ; must_be(integer, Low), must_be(integer, High) ),
    Low =< High,
    count_up(Low, High, List).

count_up(Low, High, [Low|Rest]) :-
    (   Low =:= High
    ->  Rest = []
    ;   Next is Low + 1,
        count_up(Next, High, Rest)
    ).

% is_set(@List): List is proper and no two of its items are identical.
is_set(List) :-
    proper_length(List, Length),
    sort(List, Distinct),
    length(Distinct, Length).

% list_to_set(+List, -Set): keeps the first of identical items, in their order.
list_to_set(List, Set) :-
    need_list(List),
    with_places(List, 0, Placed),
    sort(1, @<, Placed, Firsts),
    sort(2, @<, Firsts, InOrder),
    keys_and_values(InOrder, Set, _).

with_places([], _, []).
with_places([Item|Items], Place, [Item-Place|Placed]) :-
    Next is Place + 1,
    with_places(Items, Next, Placed).

% intersection(+As, +Bs, -Both): the items of As that unify with one of Bs.
intersection([], _, []).
intersection([Item|As], Bs, Both) :-
    ( memberchk(Item, Bs) -> Both = [Item|More] ; Both = More ),
    intersection(As, Bs, More).

% union(+As, +Bs, -Either): the items of As that are not in Bs, then Bs.
union(As, Bs, Either) :- missing_from(As, Bs, Either, Bs).

% subtract(+As, +Bs, -Rest): the items of As that unify with none of Bs.
subtract(As, Bs, Rest) :- missing_from(As, Bs, Rest, []).

missing_from([], _, End, End).
missing_from([Item|As], Bs, Missing, End) :-
    ( memberchk(Item, Bs) -> Missing = More ; Missing = [Item|More] ),
    missing_from(As, Bs, More, End).

% subset(+Part, +Whole): each item of Part unifies with one of Whole.
subset([], _).
subset([Item|Part], Whole) :-
    memberchk(Item, Whole),
    subset(Part, Whole).

% The rest are SICStus Prolog's. Its names for parts of a list take the whole list first.

% clumps(+Items, -Runs): Runs are the longest runs of identical items.
clumps(Items, Runs) :-
    clumped(Items, Counts),
    maplist(run_of, Counts, Runs).

run_of(Item-Length, Run) :-
    length(Run, Length),
    maplist(=(Item), Run).

% keyclumped(+Pairs, -Groups): each run of pairs with one key becomes Key-Values.
keyclumped(Pairs, Groups) :- group_pairs_by_key(Pairs, Groups).

% keys_and_values(?Pairs, ?Keys, ?Values): Pairs holds each Key-Value.
keys_and_values([], [], []).
keys_and_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    keys_and_values(Pairs, Keys, Values).

% last(?Front, ?Last, ?List): List is Front followed by the item Last.
last(Front, Last, List) :-
    ( is_list(List) -> once(append(Front, [Last], List)) ; append(Front, [Last], List) ).

% nonmember(@Item, +List): Item unifies with nothing in List.
nonmember(Item, List) :- \+ memberchk(Item, List).

% prefix_length(?List, ?Prefix, ?Length): List starts with Prefix, of Length items.
prefix_length(List, Prefix, Length) :- front_part(List, Prefix, Length, _).

front_part(List, Front, Length, Back) :-
    (   var(Length)
    ->  append(Front, Back, List),
        length(Front, Length)
    ;   Length >= 0,
        split_at(Length, List, Front, [], Back)
    ).

% suffix_length(+List, ?Suffix, ?Length): List ends with Suffix, of Length items.
suffix_length(List, Suffix, Length) :- sublist(List, Suffix, _, Length, 0).

% suffix(?List, ?Suffix): List ends with Suffix.
suffix(List, Suffix) :- append(_, Suffix, List).

% proper_prefix(?List, ?Prefix): List starts with Prefix and is longer.
proper_prefix(List, Prefix) :- append(Prefix, [_|_], List).

% proper_suffix(?List, ?Suffix): List ends with Suffix and is longer.
proper_suffix([_|Tail], Suffix) :- suffix(Tail, Suffix).

% segment(+List, ?Part): Part is a stretch of neighbouring items of List.
segment(List, [Item|Part]) :-
    suffix(List, [Item|Tail]),
    prefix(Part, Tail).
segment(_, []).

% sublist(+List, ?Part, ?Before, ?Length, ?After): as sub_atom/5, for lists.
sublist(List, Part, Before, Length, After) :-
    length(List, Total),
    ( is_list(Part) -> length(Part, Length) ; true ),
    ( integer(Length), integer(After) -> Before is Total - Length - After ; true ),
    front_part(List, _, Before, Back),
    ( integer(After) -> Length is Total - Before - After ; true ),
    front_part(Back, Part, Length, _),
    After is Total - Before - Length.

% subseq0(+List, ?Chosen): Chosen is List less any of its items.
subseq0(List, Chosen) :- subseq(List, Chosen, _).

% remove_dups(+List, -Set): Set is List less its repeated items.
remove_dups(List, Set) :- list_to_set(List, Set).

% rev(+List, ?Reversed): reverse/2 for a proper List.
rev(List, Reversed) :- reverse_onto(List, [], Reversed).

% same_length(?As, ?Bs, ?Length): both lists have Length items.
same_length(As, Bs, Length) :-
    (   integer(Length)
    ->  length(As, Length),
        same_length(As, Bs)
    ;   same_length_once(As, Bs),
        length(As, Length)
    ).

% scanlist(:Step, +List, ?Start, ?End): another name for foldl/4.
scanlist(Step, List, Start, End) :- foldl(Step, List, Start, End).

% some(:Test, +List): succeeds for each item that passes Test.
some(Test, List) :-
    member(Item, List),
    call(Test, Item).

% somechk(:Test, +List): some item passes Test.
somechk(Test, List) :- some(Test, List), !.

% transpose(+Rows, -Columns): fails unless the rows are equally long.
transpose([], []).
transpose([Row|Rows], Columns) :-
    same_length(Row, Columns),
    fill_columns([Row|Rows], Columns).

fill_columns([], Ends) :- maplist(=([]), Ends).
fill_columns([Row|Rows], Columns) :-
    peel_row(Row, Columns, Tails),
    fill_columns(Rows, Tails).

peel_row([], [], []).
peel_row([Item|Row], [[Item|Tail]|Columns], [Tail|Tails]) :- peel_row(Row, Columns, Tails).

% cumlist(:Step, +Items, ?Start, ?Values): as scanlist/4, with the value after each item.
cumlist(Step, Items, Start, Values) :- scanl(Step, Items, Start, [_|Values]).
