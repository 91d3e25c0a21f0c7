% Lists of Key-Value pairs.
:- module(pairs,
          [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3,
            pairs_values/2, transpose_pairs/2
          ]).

:- meta_predicate map_list_to_pairs(2, +, -).

% pairs_keys_values(?Pairs, ?Keys, ?Values): deterministic if any of the lists is proper.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> unzip(Pairs, Keys, Values)
    ;   nonvar(Keys) -> zip(Keys, Values, Pairs)
    ;   pairs_values_from(Values, Pairs),
        pairs_keys(Pairs, Keys)
    ).

unzip([], [], []).
unzip([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- unzip(Pairs, Keys, Values).

zip([], [], []).
zip([Key|Keys], [Value|Values], [Key-Value|Pairs]) :- zip(Keys, Values, Pairs).

pairs_values_from([], []).
pairs_values_from([Value|Values], [_-Value|Pairs]) :- pairs_values_from(Values, Pairs).

% pairs_keys(?Pairs, ?Keys): the keys, in order.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

% pairs_values(?Pairs, ?Values): the values, in order.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

% group_pairs_by_key(+Pairs, -Groups): each run of pairs with one key becomes Key-Values.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    extend_group(Pairs, Key, Values, Groups).

extend_group([], _, [], []).
extend_group([Next-Value|Pairs], Key, Values, Groups) :-
    (   Next == Key
    ->  Values = [Value|More],
        extend_group(Pairs, Key, More, Groups)
    ;   Values = [],
        Groups = [Next-[Value|More]|Later],
        extend_group(Pairs, Next, More, Later)
    ).

% transpose_pairs(+Pairs, -Swapped): swaps keys with values, and sorts on the new keys.
transpose_pairs(Pairs, Swapped) :-
    unzip(Pairs, Keys, Values),
    zip(Values, Keys, Unsorted),
    keysort(Unsorted, Swapped).

% map_list_to_pairs(:KeyOf, +Items, -Pairs): keys each item by call(KeyOf, Item, Key).
map_list_to_pairs(KeyOf, Items, Pairs) :-
    maplist(KeyOf, Items, Keys),
    zip(Keys, Items, Pairs).
