% The AVL tree code of library(assoc) and library(avl), written once.
%
% Programs see the trees, so each library must keep its own term shape. When one of them
% is loaded, src/library/templates.rs appends this text to it, with five names replaced:
%
%   here          assoc   avl
%   node          t       node    a node(Key, Value, Balance, Left, Right)
%   empty         t       empty   the tree with no keys
%   leans_left    <       -1      Left is one level taller than Right
%   balanced      -       0       they have the same height
%   leans_right   >       1       Right is one level taller than Left
%
% The replacement is textual, so no other name here may contain one of these.

find(node(K, V, _, L, R), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> find(L, Key, Value)
    ;   Order == (>) -> find(R, Key, Value)
    ;   Value = V
    ).

% The last argument tells how the height changed: `same`, `taller` or `shorter`.
store(empty, Key, Value, node(Key, Value, balanced, empty, empty), taller).
store(node(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  store(L, Key, Value, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ;   Order == (>)
    ->  store(R, Key, Value, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ;   Tree = node(K, Value, B, L, R),
        Change = same
    ).

% Rebuild a node of old balance B after the height of one child has changed.
left_changed(same, B, K, V, L, R, node(K, V, B, L, R), same).
left_changed(taller, B, K, V, L, R, Tree, Change) :-
    tip_left(B, K, V, L, R, Tree),
    after_growth(B, Change).
left_changed(shorter, B, K, V, L, R, Tree, Change) :-
    tip_right(B, K, V, L, R, Tree),
    after_loss(Tree, Change).

right_changed(same, B, K, V, L, R, node(K, V, B, L, R), same).
right_changed(taller, B, K, V, L, R, Tree, Change) :-
    tip_right(B, K, V, L, R, Tree),
    after_growth(B, Change).
right_changed(shorter, B, K, V, L, R, Tree, Change) :-
    tip_left(B, K, V, L, R, Tree),
    after_loss(Tree, Change).

% Growth passes upwards through a node that was level, a loss through one that ends level.
after_growth(OldBalance, Change) :- ( OldBalance == balanced -> Change = taller ; Change = same ).

after_loss(node(_, _, B, _, _), Change) :- ( B == balanced -> Change = shorter ; Change = same ).

% Shift a node's balance one step, rotating if it already leans that way.
tip_left(leans_right, K, V, L, R, node(K, V, balanced, L, R)).
tip_left(balanced, K, V, L, R, node(K, V, leans_left, L, R)).
tip_left(leans_left, K, V, node(LK, LV, LB, LL, LR), R, Tree) :-
    lift_left(LB, LK, LV, LL, LR, K, V, R, Tree).

tip_right(leans_left, K, V, L, R, node(K, V, balanced, L, R)).
tip_right(balanced, K, V, L, R, node(K, V, leans_right, L, R)).
tip_right(leans_right, K, V, L, node(RK, RV, RB, RL, RR), Tree) :-
    lift_right(RB, RK, RV, RL, RR, K, V, L, Tree).

% The rotations, by the balance of the taller child. It takes two if that child leans inwards.
lift_left(leans_left, LK, LV, LL, LR, K, V, R,
          node(LK, LV, balanced, LL, node(K, V, balanced, LR, R))).
lift_left(balanced, LK, LV, LL, LR, K, V, R,
          node(LK, LV, leans_right, LL, node(K, V, leans_left, LR, R))).
lift_left(leans_right, LK, LV, LL, node(MK, MV, MB, ML, MR), K, V, R,
          node(MK, MV, balanced, node(LK, LV, BL, LL, ML), node(K, V, BR, MR, R))) :-
    inner_balances(MB, BL, BR).

lift_right(leans_right, RK, RV, RL, RR, K, V, L,
           node(RK, RV, balanced, node(K, V, balanced, L, RL), RR)).
lift_right(balanced, RK, RV, RL, RR, K, V, L,
           node(RK, RV, leans_left, node(K, V, leans_right, L, RL), RR)).
lift_right(leans_left, RK, RV, node(MK, MV, MB, ML, MR), RR, K, V, L,
           node(MK, MV, balanced, node(K, V, BL, L, ML), node(RK, RV, BR, MR, RR))) :-
    inner_balances(MB, BL, BR).

% The balances of the two children after a grandchild has become the root.
inner_balances(leans_left, balanced, leans_right).
inner_balances(balanced, balanced, balanced).
inner_balances(leans_right, leans_left, balanced).

remove(node(K, V, B, L, R), Key, Value, Tree, Change) :-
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
    (   L == empty
    ->  Tree = R,
        Change = shorter
    ;   B == leans_right
    ->  remove_least(R, K, V, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ;   remove_greatest(L, K, V, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ).

remove_least(node(K, V, B, L, R), Key, Value, Tree, Change) :-
    (   L == empty
    ->  Key = K, Value = V, Tree = R, Change = shorter
    ;   remove_least(L, Key, Value, NewL, Below),
        left_changed(Below, B, K, V, NewL, R, Tree, Change)
    ).

remove_greatest(node(K, V, B, L, R), Key, Value, Tree, Change) :-
    (   R == empty
    ->  Key = K, Value = V, Tree = L, Change = shorter
    ;   remove_greatest(R, Key, Value, NewR, Below),
        right_changed(Below, B, K, V, L, NewR, Tree, Change)
    ).

% Makes a tree of the first Count pairs. The left half takes the odd one.
build(Count, Pairs, Rest, Tree, Height) :-
    (   Count =:= 0
    ->  Rest = Pairs, Tree = empty, Height = 0
    ;   LeftCount is Count >> 1,
        RightCount is Count - LeftCount - 1,
        Tree = node(K, V, B, L, R),
        build(LeftCount, Pairs, [K-V|Later], L, LeftHeight),
        build(RightCount, Later, Rest, R, RightHeight),
        ( LeftHeight =:= RightHeight -> B = balanced ; B = leans_left ),
        Height is LeftHeight + 1
    ).

pairs_onto(empty, End, End).
pairs_onto(node(K, V, _, L, R), Pairs, End) :-
    pairs_onto(L, Pairs, [K-V|Later]),
    pairs_onto(R, Later, End).

map_values(empty, _, empty).
map_values(node(K, V, B, L, R), Map, node(K, NewV, B, NewL, NewR)) :-
    map_values(L, Map, NewL),
    call(Map, V, NewV),
    map_values(R, Map, NewR).
