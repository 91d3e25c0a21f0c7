% Maps as AVL trees, keyed by the standard order of terms.
% A tree is `t` or t(Key, Value, Balance, Left, Right). Balance is `<` if Left is
% one level taller than Right, `>` if Right is, and `-` if they are level.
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

find(t(K, V, _, L, R), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> find(L, Key, Value)
    ;   Order == (>) -> find(R, Key, Value)
    ;   Value = V
    ).

% get_assoc(+Key, +Assoc, ?Old, -Updated, ?New): replaces the value of a key that is there.
get_assoc(Key, Assoc, Old, Updated, New) :-
    get_assoc(Key, Assoc, Old),
    put_assoc(Key, Assoc, New, Updated).

% put_assoc(+Key, +Assoc, ?Value, -Updated): Updated is Assoc with Key mapped to Value.
put_assoc(Key, Assoc, Value, Updated) :-
    need_tree(Assoc),
    store(Assoc, Key, Value, Tree, _),
    Updated = Tree.

% The last argument tells how the height changed: `same`, `taller` or `shorter`.
store(t, Key, Value, t(Key, Value, -, t, t), taller).
store(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  store(L, Key, Value, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ;   Order == (>)
    ->  store(R, Key, Value, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ;   Tree = t(K, Value, B, L, R),
        Change = same
    ).

% Rebuild a node of old balance B after the height of one child has changed.
left_changed(same, B, K, V, L, R, t(K, V, B, L, R), same).
left_changed(taller, B, K, V, L, R, Tree, Change) :-
    tip_left(B, K, V, L, R, Tree),
    after_growth(B, Change).
left_changed(shorter, B, K, V, L, R, Tree, Change) :-
    tip_right(B, K, V, L, R, Tree),
    after_loss(Tree, Change).

right_changed(same, B, K, V, L, R, t(K, V, B, L, R), same).
right_changed(taller, B, K, V, L, R, Tree, Change) :-
    tip_right(B, K, V, L, R, Tree),
    after_growth(B, Change).
right_changed(shorter, B, K, V, L, R, Tree, Change) :-
    tip_left(B, K, V, L, R, Tree),
    after_loss(Tree, Change).

% Growth passes upwards through a node that was level, a loss through one that ends level.
after_growth(OldBalance, Change) :- ( OldBalance == (-) -> Change = taller ; Change = same ).

after_loss(t(_, _, B, _, _), Change) :- ( B == (-) -> Change = shorter ; Change = same ).

% Shift a node's balance one step, rotating if it already leans that way.
tip_left(>, K, V, L, R, t(K, V, -, L, R)).
tip_left(-, K, V, L, R, t(K, V, <, L, R)).
tip_left(<, K, V, t(LK, LV, LB, LL, LR), R, Tree) :- lift_left(LB, LK, LV, LL, LR, K, V, R, Tree).

tip_right(<, K, V, L, R, t(K, V, -, L, R)).
tip_right(-, K, V, L, R, t(K, V, >, L, R)).
tip_right(>, K, V, L, t(RK, RV, RB, RL, RR), Tree) :- lift_right(RB, RK, RV, RL, RR, K, V, L, Tree).

lift_left(<, LK, LV, LL, LR, K, V, R, t(LK, LV, -, LL, t(K, V, -, LR, R))).
lift_left(-, LK, LV, LL, LR, K, V, R, t(LK, LV, >, LL, t(K, V, <, LR, R))).
lift_left(>, LK, LV, LL, t(MK, MV, MB, ML, MR), K, V, R,
          t(MK, MV, -, t(LK, LV, BL, LL, ML), t(K, V, BR, MR, R))) :-
    inner_balances(MB, BL, BR).

lift_right(>, RK, RV, RL, RR, K, V, L, t(RK, RV, -, t(K, V, -, L, RL), RR)).
lift_right(-, RK, RV, RL, RR, K, V, L, t(RK, RV, <, t(K, V, >, L, RL), RR)).
lift_right(<, RK, RV, t(MK, MV, MB, ML, MR), RR, K, V, L,
           t(MK, MV, -, t(K, V, BL, L, ML), t(RK, RV, BR, MR, RR))) :-
    inner_balances(MB, BL, BR).

% The balances of the two children after a grandchild has become the root.
inner_balances(<, -, >).
inner_balances(-, -, -).
inner_balances(>, <, -).

% del_assoc(+Key, +Assoc, ?Value, -Rest): Rest is Assoc less the entry Key-Value.
del_assoc(Key, Assoc, Value, Rest) :-
    need_tree(Assoc),
    remove(Assoc, Key, Value, Tree, _),
    Rest = Tree.

remove(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L, Key, Value, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ;   Order == (>)
    ->  remove(R, Key, Value, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ;   Value = V,
        join(B, L, R, Tree, Change)
    ).

% A removed root is replaced from its taller side, or else from the left.
join(B, L, R, Tree, Change) :-
    (   L == t
    ->  Tree = R,
        Change = shorter
    ;   B == (>)
    ->  remove_least(R, K, V, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ;   remove_greatest(L, K, V, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ).

% del_min_assoc(+Assoc, ?Key, ?Value, -Rest): removes the entry with the least key.
del_min_assoc(Assoc, Key, Value, Rest) :-
    need_tree(Assoc),
    remove_least(Assoc, Key, Value, Rest, _).

remove_least(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    (   L == t
    ->  Key = K, Value = V, Tree = R, Change = shorter
    ;   remove_least(L, Key, Value, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ).

% del_max_assoc(+Assoc, ?Key, ?Value, -Rest): removes the entry with the greatest key.
del_max_assoc(Assoc, Key, Value, Rest) :-
    need_tree(Assoc),
    remove_greatest(Assoc, Key, Value, Rest, _).

remove_greatest(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    (   R == t
    ->  Key = K, Value = V, Tree = L, Change = shorter
    ;   remove_greatest(R, Key, Value, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ).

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

pairs_onto(t, End, End).
pairs_onto(t(K, V, _, L, R), Pairs, End) :-
    pairs_onto(L, Pairs, [K-V|Later]),
    pairs_onto(R, Later, End).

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

% Makes a tree of the first Count pairs. The left half takes the odd one.
build(Count, Pairs, Rest, Tree, Height) :-
    (   Count =:= 0
    ->  Rest = Pairs, Tree = t, Height = 0
    ;   LeftCount is Count >> 1,
        RightCount is Count - LeftCount - 1,
        Tree = t(K, V, B, L, R),
        build(LeftCount, Pairs, [K-V|Later], L, LeftHeight),
        build(RightCount, Later, Rest, R, RightHeight),
        ( LeftHeight =:= RightHeight -> B = (-) ; B = (<) ),
        Height is LeftHeight + 1
    ).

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

map_values(t, _, t).
map_values(t(K, V, B, L, R), Map, t(K, NewV, B, NewL, NewR)) :-
    map_values(L, Map, NewL),
    call(Map, V, NewV),
    map_values(R, Map, NewR).
