% Maps as AVL trees, keyed by the standard order of terms.
% A tree is `t` or t(Key, Value, Balance, Left, Right). Balance is `<` if Left is
% one level taller than Right, `>` if Right is, and `-` if they are level.
% The search, insertion, deletion and rebalancing are in ../templates/avl_tree.pl,
% which is appended to this file when it is loaded.
:- module(assoc,
          [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4, del_max_assoc/4,
            del_min_assoc/4, empty_assoc/1, gen_assoc/3, get_assoc/3, get_assoc/5, is_assoc/1,
            list_to_assoc/2, map_assoc/2, map_assoc/3, max_assoc/3, min_assoc/3,
            ord_list_to_assoc/2, put_assoc/4
          ]).

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

% empty_assoc(?Assoc): Assoc has no keys.
empty_assoc(t).

need_tree(Tree) :-
    (   var(Tree)
    ->  throw(error(instantiation_error, _))
    ;   Tree = t(_, _, _, _, _)
    ->  true
    ;   Tree == t
    ->  true
    ;   throw(error(type_error(btree, Tree), _))
    ).

% get_assoc(+Key, +Assoc, ?Value): Assoc maps Key to Value.
get_assoc(Key, Assoc, Value) :-
    need_tree(Assoc),
    find(Assoc, Key, Value).

% get_assoc(+Key, +Assoc, ?Old, -Updated, ?New): replaces the value of a key that is there.
get_assoc(Key, Assoc, Old, Updated, New) :-
    get_assoc(Key, Assoc, Old),
    put_assoc(Key, Assoc, New, Updated).

% put_assoc(+Key, +Assoc, ?Value, -Updated): Updated is Assoc with Key mapped to Value.
put_assoc(Key, Assoc, Value, Updated) :-
    need_tree(Assoc),
    store(Assoc, Key, Value, Tree, _),
    Updated = Tree.

% del_assoc(+Key, +Assoc, ?Value, -Rest): Rest is Assoc less the entry Key-Value.
del_assoc(Key, Assoc, Value, Rest) :-
    need_tree(Assoc),
    remove(Assoc, Key, Value, Tree, _),
    Rest = Tree.

% del_min_assoc(+Assoc, ?Key, ?Value, -Rest): removes the entry with the least key.
del_min_assoc(Assoc, Key, Value, Rest) :-
    need_tree(Assoc),
    remove_least(Assoc, Key, Value, Rest, _).

% del_max_assoc(+Assoc, ?Key, ?Value, -Rest): removes the entry with the greatest key.
del_max_assoc(Assoc, Key, Value, Rest) :-
    need_tree(Assoc),
    remove_greatest(Assoc, Key, Value, Rest, _).

% min_assoc(+Assoc, ?Key, ?Value): the entry with the least key.
min_assoc(Assoc, Key, Value) :-
    need_tree(Assoc),
    Assoc = t(K, V, _, L, _),
    ( L == t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).

% max_assoc(+Assoc, ?Key, ?Value): the entry with the greatest key.
max_assoc(Assoc, Key, Value) :-
    need_tree(Assoc),
    Assoc = t(K, V, _, _, R),
    ( R == t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

% gen_assoc(?Key, +Assoc, ?Value): enumerates the entries by ascending key.
gen_assoc(Key, Assoc, Value) :-
    need_tree(Assoc),
    ( ground(Key) -> find(Assoc, Key, Value) ; entry(Assoc, Key, Value) ).

entry(t(K, V, _, L, R), Key, Value) :-
    (   entry(L, Key, Value)
    ;   Key = K, Value = V
    ;   entry(R, Key, Value)
    ).

% assoc_to_list(+Assoc, -Pairs): the entries as Key-Value, by ascending key.
assoc_to_list(Assoc, Pairs) :-
    need_tree(Assoc),
    pairs_onto(Assoc, Pairs, []).

% assoc_to_keys(+Assoc, -Keys): the keys, ascending.
assoc_to_keys(Assoc, Keys) :-
    need_tree(Assoc),
    keys_onto(Assoc, Keys, []).

keys_onto(t, End, End).
keys_onto(t(K, _, _, L, R), Keys, End) :-
    keys_onto(L, Keys, [K|Later]),
    keys_onto(R, Later, End).

% assoc_to_values(+Assoc, -Values): the values, by ascending key.
assoc_to_values(Assoc, Values) :-
    need_tree(Assoc),
    values_onto(Assoc, Values, []).

values_onto(t, End, End).
values_onto(t(_, V, _, L, R), Values, End) :-
    values_onto(L, Values, [V|Later]),
    values_onto(R, Later, End).

% list_to_assoc(+Pairs, -Assoc): the keys of Pairs must all differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    from_sorted(Sorted, unique_key_pairs, Pairs, Assoc).

% ord_list_to_assoc(+Pairs, -Assoc): the keys of Pairs must be strictly ascending.
ord_list_to_assoc(Pairs, Assoc) :-
    ( is_list(Pairs) -> true ; must_be(list, Pairs) ),
    from_sorted(Pairs, key_ordered_pairs, Pairs, Assoc).

from_sorted(Sorted, Domain, Culprit, Assoc) :-
    ( ascending(Sorted) -> true ; throw(error(domain_error(Domain, Culprit), _)) ),
    length(Sorted, Count),
    build(Count, Sorted, [], Tree, _),
    Assoc = Tree.

ascending([]).
ascending([Key-_|Pairs]) :- ascending_from(Pairs, Key).

ascending_from([], _).
ascending_from([Key-_|Pairs], Previous) :-
    Previous @< Key,
    ascending_from(Pairs, Key).

% is_assoc(@Term): Term is a balanced tree with ascending keys.
is_assoc(Term) :-
    balanced_height(Term, _),
    pairs_onto(Term, Pairs, []),
    ascending(Pairs).

balanced_height(Tree, Height) :-
    (   Tree == t
    ->  Height = 0
    ;   nonvar(Tree),
        Tree = t(_, _, B, L, R),
        balanced_height(L, LeftHeight),
        balanced_height(R, RightHeight),
        Lean is RightHeight - LeftHeight,
        lean_balance(Lean, Expected),
        B == Expected,
        Height is max(LeftHeight, RightHeight) + 1
    ).

lean_balance(-1, <).
lean_balance(0, -).
lean_balance(1, >).

% map_assoc(:Test, +Assoc): every value passes Test.
map_assoc(Test, Assoc) :-
    assoc_to_values(Assoc, Values),
    maplist(Test, Values).

% map_assoc(:Map, +Assoc, ?Mapped): Mapped has the same keys, and call(Map, Old, New) holds.
map_assoc(Map, Assoc, Mapped) :-
    need_tree(Assoc),
    map_values(Assoc, Map, Mapped).
