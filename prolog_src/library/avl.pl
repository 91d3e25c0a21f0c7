% SICStus Prolog's maps as AVL trees, keyed by the standard order of terms.
% A tree is `empty` or node(Key, Value, Balance, Left, Right), where Balance is the height
% of Right less that of Left. Programs see the shape, so library(assoc) cannot stand in.
% The search, insertion, deletion and rebalancing are in ../templates/avl_tree.pl,
% which is appended to this file when it is loaded.
:- module(avl,
          [ avl_change/5, avl_del_max/4, avl_del_min/4, avl_delete/4, avl_domain/2, avl_fetch/2,
            avl_fetch/3, avl_height/2, avl_incr/4, avl_map/2, avl_map/3, avl_max/2, avl_max/3,
            avl_member/2, avl_member/3, avl_min/2, avl_min/3, avl_next/3, avl_next/4, avl_prev/3,
            avl_prev/4, avl_range/2, avl_size/2, avl_store/4, avl_to_list/2, empty_avl/1,
            is_avl/1, list_to_avl/2, ord_list_to_avl/2, portray_avl/1
          ]).

:- meta_predicate avl_map(1, ?), avl_map(2, ?, ?).

% empty_avl(?Tree): Tree has no keys.
empty_avl(empty).

need_tree(Tree) :- ( var(Tree) -> throw(error(instantiation_error, _)) ; true ).

% avl_fetch(+Key, +Tree), avl_fetch(+Key, +Tree, ?Value): Tree maps Key to Value.
avl_fetch(Key, Tree) :- avl_fetch(Key, Tree, _).

avl_fetch(Key, Tree, Value) :-
    need_tree(Tree),
    find(Tree, Key, Value).

% avl_store(+Key, +Tree, ?Value, -Updated): Updated is Tree with Key mapped to Value.
avl_store(Key, Tree, Value, Updated) :-
    need_tree(Tree),
    store(Tree, Key, Value, New, _),
    Updated = New.

% avl_change(+Key, ?Tree1, ?Value1, ?Tree2, ?Value2): the trees differ only in Key's value.
avl_change(Key, Tree1, Value1, Tree2, Value2) :-
    (   nonvar(Tree1)
    ->  find(Tree1, Key, Value1),
        avl_store(Key, Tree1, Value2, Tree2)
    ;   avl_fetch(Key, Tree2, Value2),
        avl_store(Key, Tree2, Value1, Tree1)
    ).

% avl_incr(+Key, +Tree, +Amount, -Updated): adds Amount to Key's value, 0 if it has none.
avl_incr(Key, Tree, Amount, Updated) :-
    ( avl_fetch(Key, Tree, Old) -> New is Old + Amount ; New is Amount ),
    avl_store(Key, Tree, New, Updated).

% avl_delete(+Key, +Tree, ?Value, -Rest): Rest is Tree less the entry Key-Value.
avl_delete(Key, Tree, Value, Rest) :-
    need_tree(Tree),
    remove(Tree, Key, Value, Rest, _).

% avl_del_min(+Tree, ?Key, ?Value, -Rest): removes the entry with the least key.
avl_del_min(Tree, Key, Value, Rest) :-
    need_tree(Tree),
    remove_least(Tree, Key, Value, Rest, _).

% avl_del_max(+Tree, ?Key, ?Value, -Rest): removes the entry with the greatest key.
avl_del_max(Tree, Key, Value, Rest) :-
    need_tree(Tree),
    remove_greatest(Tree, Key, Value, Rest, _).

% avl_min(+Tree, ?Key), avl_min(+Tree, ?Key, ?Value): the entry with the least key.
avl_min(Tree, Key) :- avl_min(Tree, Key, _).

avl_min(Tree, Key, Value) :-
    need_tree(Tree),
    Tree = node(K, V, _, L, _),
    ( L == empty -> Key = K, Value = V ; avl_min(L, Key, Value) ).

% avl_max(+Tree, ?Key), avl_max(+Tree, ?Key, ?Value): the entry with the greatest key.
avl_max(Tree, Key) :- avl_max(Tree, Key, _).

avl_max(Tree, Key, Value) :-
    need_tree(Tree),
    Tree = node(K, V, _, _, R),
    ( R == empty -> Key = K, Value = V ; avl_max(R, Key, Value) ).

% avl_next(+Key, +Tree, ?Next), avl_next(+Key, +Tree, ?Next, ?Value): the first entry after Key.
avl_next(Key, Tree, Next) :- avl_next(Key, Tree, Next, _).

avl_next(Key, Tree, Next, Value) :-
    need_tree(Tree),
    first_after(Tree, Key, none, Next-Value).

first_after(empty, _, Best, Best).
first_after(node(K, V, _, L, R), Key, Best, Entry) :-
    ( K @> Key -> first_after(L, Key, K-V, Entry) ; first_after(R, Key, Best, Entry) ).

% avl_prev(+Key, +Tree, ?Prev), avl_prev(+Key, +Tree, ?Prev, ?Value): the last entry before Key.
avl_prev(Key, Tree, Prev) :- avl_prev(Key, Tree, Prev, _).

avl_prev(Key, Tree, Prev, Value) :-
    need_tree(Tree),
    last_before(Tree, Key, none, Prev-Value).

last_before(empty, _, Best, Best).
last_before(node(K, V, _, L, R), Key, Best, Entry) :-
    ( K @< Key -> last_before(R, Key, K-V, Entry) ; last_before(L, Key, Best, Entry) ).

% avl_member(?Key, +Tree), avl_member(?Key, +Tree, ?Value): the entries, by ascending key.
avl_member(Key, Tree) :- avl_member(Key, Tree, _).

avl_member(Key, Tree, Value) :-
    need_tree(Tree),
    Tree = node(K, V, _, L, R),
    (   avl_member(Key, L, Value)
    ;   Key = K, Value = V
    ;   avl_member(Key, R, Value)
    ).

% avl_to_list(+Tree, -Pairs): the entries as Key-Value, by ascending key.
avl_to_list(Tree, Pairs) :-
    need_tree(Tree),
    pairs_onto(Tree, Pairs, []).

% avl_domain(+Tree, -Keys): the ordered set of keys.
avl_domain(Tree, Keys) :-
    avl_to_list(Tree, Pairs),
    pairs_keys(Pairs, Keys).

% avl_range(+Tree, -Values): the ordered set of values.
avl_range(Tree, Values) :-
    avl_to_list(Tree, Pairs),
    pairs_values(Pairs, Unsorted),
    sort(Unsorted, Values).

% avl_size(+Tree, -Size): the number of entries.
avl_size(Tree, Size) :-
    avl_to_list(Tree, Pairs),
    length(Pairs, Size).

% avl_height(+Tree, -Height): the number of nodes on the longest path from the root.
avl_height(Tree, Height) :-
    need_tree(Tree),
    descend(Tree, 0, Height).

descend(empty, Height, Height).
descend(node(_, _, B, L, R), Above, Height) :-
    Here is Above + 1,
    ( B > 0 -> descend(R, Here, Height) ; descend(L, Here, Height) ).

% list_to_avl(+Pairs, -Tree): Pairs come in any order; of equal keys the last one counts.
list_to_avl(Pairs, Tree) :-
    ( is_list(Pairs) -> true ; must_be(list, Pairs) ),
    store_all(Pairs, empty, Tree).

store_all([], Tree, Tree).
store_all([Key-Value|Pairs], Before, Tree) :-
    store(Before, Key, Value, After, _),
    store_all(Pairs, After, Tree).

% ord_list_to_avl(+Pairs, -Tree): the keys of Pairs must be strictly ascending.
ord_list_to_avl(Pairs, Tree) :-
    ( ascending(Pairs) -> true ; domain_error(key_ordered_pairs, Pairs) ),
    length(Pairs, Count),
    build(Count, Pairs, [], Tree, _).

ascending(Pairs) :-
    sort(1, @<, Pairs, Sorted),
    Sorted == Pairs.

% is_avl(@Term): Term is a balanced tree with ascending keys.
is_avl(Term) :-
    balanced_height(Term, _),
    pairs_onto(Term, Pairs, []),
    ascending(Pairs).

balanced_height(Tree, Height) :-
    (   Tree == empty
    ->  Height = 0
    ;   nonvar(Tree),
        Tree = node(_, _, B, L, R),
        balanced_height(L, LeftHeight),
        balanced_height(R, RightHeight),
        Lean is RightHeight - LeftHeight,
        abs(Lean) =< 1,
        B == Lean,
        Height is max(LeftHeight, RightHeight) + 1
    ).

% avl_map(:Test, +Tree): every value passes Test.
avl_map(Test, Tree) :-
    avl_to_list(Tree, Pairs),
    pairs_values(Pairs, Values),
    maplist(Test, Values).

% avl_map(:Map, +Tree, ?Mapped): Mapped has the same keys, and call(Map, Old, New) holds.
avl_map(Map, Tree, Mapped) :-
    need_tree(Tree),
    map_values(Tree, Map, Mapped).

% portray_avl(+Tree): prints Tree as avl{Key->Value,...}.
portray_avl(Tree) :-
    avl_to_list(Tree, Pairs),
    write('avl{'),
    foldl(print_entry, Pairs, '', _),
    write('}').

print_entry(Key-Value, Separator, ',') :- format('~w~p->~p', [Separator, Key, Value]).
