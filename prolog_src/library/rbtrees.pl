% Red-black trees, keyed by the standard order of terms.
%
% A tree is t(Nil, Root). A node is red(Left, Key, Value, Right) or black(Left, Key, Value, Right),
% and every leaf is Nil, a black node whose children are ''. The root is black, no red node has a
% red child, and all paths from a node to its leaves pass the same number of black nodes.
:- module(rbtrees,
          [ is_rbtree/1, list_to_rbtree/2, ord_list_to_rbtree/2, rb_apply/4, rb_clone/3,
            rb_del_max/4, rb_del_min/4, rb_delete/3, rb_delete/4, rb_empty/1, rb_fold/4, rb_in/3,
            rb_insert/4, rb_insert_new/4, rb_keys/2, rb_lookup/3, rb_map/2, rb_map/3, rb_max/3,
            rb_min/3, rb_new/1, rb_next/4, rb_partial_map/4, rb_previous/4, rb_size/2, rb_update/4,
            rb_update/5, rb_visit/2
          ]).

:- meta_predicate
    rb_apply(+, +, 2, -), rb_fold(3, +, +, -), rb_map(+, 1), rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -).

% rb_new(-Tree), rb_empty(?Tree): Tree has no keys.
rb_new(Tree) :- rb_empty(Tree).

rb_empty(t(Nil, Nil)) :- Nil = black('', _, _, '').

root(Tree, Nil, Root) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree = t(Nil, Root) -> true
    ;   type_error(rbtree, Tree)
    ).

% Fails on a leaf.
parts(red(Left, Key, Value, Right), Left, Key, Value, Right).
parts(black(Left, Key, Value, Right), Left, Key, Value, Right) :- Left \== ''.

is_leaf(black(Left, _, _, _)) :- Left == ''.

% like(+Node, +Left, +Key, +Value, +Right, -New): New has the colour of Node.
like(red(_, _, _, _), Left, Key, Value, Right, red(Left, Key, Value, Right)).
like(black(_, _, _, _), Left, Key, Value, Right, black(Left, Key, Value, Right)).

blacken(red(Left, Key, Value, Right), black(Left, Key, Value, Right)).
blacken(black(Left, Key, Value, Right), black(Left, Key, Value, Right)).

% rb_lookup(+Key, -Value, +Tree)
rb_lookup(Key, Value, Tree) :-
    root(Tree, _, Root),
    lookup(Root, Key, Value).

lookup(Node, Key, Value) :-
    parts(Node, Left, Here, Found, Right),
    compare(Order, Key, Here),
    (   Order == (<) -> lookup(Left, Key, Value)
    ;   Order == (>) -> lookup(Right, Key, Value)
    ;   Value = Found
    ).

% rb_min(+Tree, -Key, -Value), rb_max(+Tree, -Key, -Value): fail on an empty tree.
rb_min(Tree, Key, Value) :- root(Tree, _, Root), least(Root, Key, Value).
rb_max(Tree, Key, Value) :- root(Tree, _, Root), greatest(Root, Key, Value).

least(Node, Key, Value) :-
    parts(Node, Left, Here, Found, _),
    ( is_leaf(Left) -> Key-Value = Here-Found ; least(Left, Key, Value) ).

greatest(Node, Key, Value) :-
    parts(Node, _, Here, Found, Right),
    ( is_leaf(Right) -> Key-Value = Here-Found ; greatest(Right, Key, Value) ).

% rb_next(+Tree, +Key, -Next, -Value), rb_previous(+Tree, +Key, -Previous, -Value): the
% neighbours of a key that is in Tree.
rb_next(Tree, Key, Next, Value) :-
    root(Tree, _, Root),
    around(Root, Key, none, none, Node, _, Above),
    arg(4, Node, Right),
    ( is_leaf(Right) -> Above = Next-Value ; least(Right, Next, Value) ).

rb_previous(Tree, Key, Previous, Value) :-
    root(Tree, _, Root),
    around(Root, Key, none, none, Node, Below, _),
    arg(1, Node, Left),
    ( is_leaf(Left) -> Below = Previous-Value ; greatest(Left, Previous, Value) ).

% Finds the node of Key, and the pairs of its nearest smaller and larger ancestors.
around(Node, Key, Below0, Above0, Found, Below, Above) :-
    parts(Node, Left, Here, Value, Right),
    compare(Order, Key, Here),
    (   Order == (<) -> around(Left, Key, Below0, Here-Value, Found, Below, Above)
    ;   Order == (>) -> around(Right, Key, Here-Value, Above0, Found, Below, Above)
    ;   Found = Node, Below = Below0, Above = Above0
    ).

% rb_update(+Tree, +Key, ?New, -Updated), rb_update(+Tree, +Key, -Old, ?New, -Updated): fail
% unless Key is in Tree.
rb_update(Tree, Key, New, Updated) :- rb_update(Tree, Key, _, New, Updated).

rb_update(Tree, Key, Old, New, t(Nil, Updated)) :-
    root(Tree, Nil, Root),
    update(Root, Key, Old, New, Updated).

update(Node, Key, Old, New, Updated) :-
    parts(Node, Left, Here, Value, Right),
    compare(Order, Key, Here),
    (   Order == (<)
    ->  like(Node, Child, Here, Value, Right, Updated),
        update(Left, Key, Old, New, Child)
    ;   Order == (>)
    ->  like(Node, Left, Here, Value, Child, Updated),
        update(Right, Key, Old, New, Child)
    ;   Old = Value,
        like(Node, Left, Here, New, Right, Updated)
    ).

% rb_apply(+Tree, +Key, :Map, -Updated): replaces the value of Key by call(Map, Old, New).
rb_apply(Tree, Key, Map, Updated) :-
    rb_update(Tree, Key, Old, New, Updated),
    call(Map, Old, New).

% rb_partial_map(+Tree, +Keys, :Map, -Updated): as rb_apply/4, for each key of an ordered set.
rb_partial_map(Tree, Keys, Map, Updated) :-
    is_ordset(Keys),
    foldl(apply_at(Map), Keys, Tree, Updated).

apply_at(Map, Key, Tree, Updated) :- rb_apply(Tree, Key, Map, Updated).

% rb_insert(+Tree, +Key, ?Value, -Bigger): replaces the value if Key is there already.
rb_insert(Tree, Key, Value, Bigger) :- insert_root(Tree, Key, Value, replace, Bigger).

% rb_insert_new(+Tree, +Key, ?Value, -Bigger): fails if Key is there already.
rb_insert_new(Tree, Key, Value, Bigger) :- insert_root(Tree, Key, Value, fail, Bigger).

insert_root(Tree, Key, Value, IfPresent, t(Nil, Black)) :-
    root(Tree, Nil, Root),
    insert(Root, Key, Value, IfPresent, Top),
    blacken(Top, Black).

% The result may be a red node with a red child, which its black parent repairs.
insert(red(Left, Here, Old, Right), Key, Value, IfPresent, Node) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  Node = red(Child, Here, Old, Right),
        insert(Left, Key, Value, IfPresent, Child)
    ;   Order == (>)
    ->  Node = red(Left, Here, Old, Child),
        insert(Right, Key, Value, IfPresent, Child)
    ;   IfPresent == replace,
        Node = red(Left, Here, Value, Right)
    ).
insert(black(Left, Here, Old, Right), Key, Value, IfPresent, Node) :-
    (   Left == ''
    ->  Nil = black(Left, Here, Old, Right),
        Node = red(Nil, Key, Value, Nil)
    ;   Key @< Here
    ->  insert(Left, Key, Value, IfPresent, Child),
        repair_left(Child, Here, Old, Right, Node)
    ;   Key @> Here
    ->  insert(Right, Key, Value, IfPresent, Child),
        repair_right(Child, Here, Old, Left, Node)
    ;   IfPresent == replace,
        Node = black(Left, Here, Value, Right)
    ).

repair_left(Left, Key, Value, Right, Node) :-
    (   Left = red(A, K1, V1, B), ( A = red(_, _, _, _) ; B = red(_, _, _, _) )
    ->  (   Right = red(C, K2, V2, D)
        ->  Node = red(black(A, K1, V1, B), Key, Value, black(C, K2, V2, D))
        ;   B = red(C, K2, V2, D)
        ->  Node = black(red(A, K1, V1, C), K2, V2, red(D, Key, Value, Right))
        ;   Node = black(A, K1, V1, red(B, Key, Value, Right))
        )
    ;   Node = black(Left, Key, Value, Right)
    ).

repair_right(Right, Key, Value, Left, Node) :-
    (   Right = red(A, K1, V1, B), ( A = red(_, _, _, _) ; B = red(_, _, _, _) )
    ->  (   Left = red(C, K2, V2, D)
        ->  Node = red(black(C, K2, V2, D), Key, Value, black(A, K1, V1, B))
        ;   A = red(C, K2, V2, D)
        ->  Node = black(red(Left, Key, Value, C), K2, V2, red(D, K1, V1, B))
        ;   Node = black(red(Left, Key, Value, A), K1, V1, B)
        )
    ;   Node = black(Left, Key, Value, Right)
    ).

% rb_delete(+Tree, +Key, -Smaller), rb_delete(+Tree, +Key, -Value, -Smaller): fail unless Key
% is in Tree.
rb_delete(Tree, Key, Smaller) :- rb_delete(Tree, Key, _, Smaller).

rb_delete(Tree, Key, Value, t(Nil, Black)) :-
    root(Tree, Nil, Root),
    remove(Root, Key, Value, Top, _),
    blacken(Top, Black).

% rb_del_min(+Tree, -Key, -Value, -Smaller), rb_del_max(+Tree, -Key, -Value, -Smaller)
rb_del_min(Tree, Key, Value, Smaller) :- rb_min(Tree, Key, Value), rb_delete(Tree, Key, Smaller).
rb_del_max(Tree, Key, Value, Smaller) :- rb_max(Tree, Key, Value), rb_delete(Tree, Key, Smaller).

% Height is `short` if the paths through New have lost a black node, and otherwise `same`.
remove(Node, Key, Value, New, Height) :-
    parts(Node, Left, Here, Found, Right),
    compare(Order, Key, Here),
    (   Order == (<)
    ->  remove(Left, Key, Value, Child, Below),
        join_left(Below, Node, Child, Here, Found, Right, New, Height)
    ;   Order == (>)
    ->  remove(Right, Key, Value, Child, Below),
        join_right(Below, Node, Left, Here, Found, Child, New, Height)
    ;   Value = Found,
        (   is_leaf(Left) -> replace_by_child(Node, Right, New, Height)
        ;   is_leaf(Right) -> replace_by_child(Node, Left, New, Height)
        ;   least(Right, Next, NextValue),
            remove(Right, Next, _, Child, Below),
            join_right(Below, Node, Left, Next, NextValue, Child, New, Height)
        )
    ).

replace_by_child(red(_, _, _, _), Child, Child, same).
replace_by_child(black(_, _, _, _), Child, New, Height) :-
    blacken(Child, New),
    height_if_blackened(Child, Height).

% A red node that turns black makes up for the lost one.
height_if_blackened(red(_, _, _, _), same).
height_if_blackened(black(_, _, _, _), short).

% Rebuilds Node around a left child that may be short.
join_left(same, Node, Left, Key, Value, Right, New, same) :-
    like(Node, Left, Key, Value, Right, New).
join_left(short, Node, Left, Key, Value, Right, New, Height) :-
    parts(Right, A, K1, V1, B),
    (   Right = red(_, _, _, _)
    ->  join_left(short, Right, Left, Key, Value, A, Lower, _),
        New = black(Lower, K1, V1, B), Height = same
    ;   B = red(C, K2, V2, D)
    ->  like(Node, black(Left, Key, Value, A), K1, V1, black(C, K2, V2, D), New), Height = same
    ;   A = red(C, K2, V2, D)
    ->  like(Node, black(Left, Key, Value, C), K2, V2, black(D, K1, V1, B), New), Height = same
    ;   New = black(Left, Key, Value, red(A, K1, V1, B)),
        height_if_blackened(Node, Height)
    ).

join_right(same, Node, Left, Key, Value, Right, New, same) :-
    like(Node, Left, Key, Value, Right, New).
join_right(short, Node, Left, Key, Value, Right, New, Height) :-
    parts(Left, A, K1, V1, B),
    (   Left = red(_, _, _, _)
    ->  join_right(short, Left, B, Key, Value, Right, Lower, _),
        New = black(A, K1, V1, Lower), Height = same
    ;   A = red(C, K2, V2, D)
    ->  like(Node, black(C, K2, V2, D), K1, V1, black(B, Key, Value, Right), New), Height = same
    ;   B = red(C, K2, V2, D)
    ->  like(Node, black(A, K1, V1, C), K2, V2, black(D, Key, Value, Right), New), Height = same
    ;   New = black(red(A, K1, V1, B), Key, Value, Right),
        height_if_blackened(Node, Height)
    ).

% rb_in(?Key, ?Value, +Tree): enumerates the pairs in the order of their keys.
rb_in(Key, Value, Tree) :-
    root(Tree, _, Root),
    pair_in(Root, Key, Value).

pair_in(Node, Key, Value) :-
    parts(Node, Left, Here, Found, Right),
    ( pair_in(Left, Key, Value) ; Key-Value = Here-Found ; pair_in(Right, Key, Value) ).

% rb_visit(+Tree, -Pairs), rb_keys(+Tree, -Keys), rb_size(+Tree, -Size)
rb_visit(Tree, Pairs) :-
    root(Tree, _, Root),
    pairs(Root, Pairs, []).

pairs(Node, Pairs, Tail) :-
    (   parts(Node, Left, Key, Value, Right)
    ->  pairs(Left, Pairs, [Key-Value|Middle]),
        pairs(Right, Middle, Tail)
    ;   Pairs = Tail
    ).

rb_keys(Tree, Keys) :- rb_visit(Tree, Pairs), pairs_keys(Pairs, Keys).

rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Size).

% rb_fold(:Step, +Tree, +Start, -End): as foldl/4, over the Key-Value pairs in order.
rb_fold(Step, Tree, Start, End) :-
    rb_visit(Tree, Pairs),
    foldl(Step, Pairs, Start, End).

% rb_map(+Tree, :Test), rb_map(+Tree, :Map, -Mapped): as maplist/2,3 over the values, each node
% before its children.
rb_map(Tree, Test) :- rb_map(Tree, test_value(Test), _).

test_value(Test, Value, _) :- call(Test, Value).

rb_map(Tree, Map, t(Nil, Mapped)) :-
    root(Tree, Nil, Root),
    map(Root, Map, Mapped).

map(Node, Map, Mapped) :-
    (   parts(Node, Left, Key, Value, Right)
    ->  like(Node, NewLeft, Key, New, NewRight, Mapped),
        call(Map, Value, New),
        map(Left, Map, NewLeft),
        map(Right, Map, NewRight)
    ;   Mapped = Node
    ).

% rb_clone(+Tree, -Clone, -Pairs): Clone has the same keys and fresh values, which Pairs lists.
rb_clone(Tree, Clone, Pairs) :-
    rb_map(Tree, unrelated, Clone),
    rb_visit(Clone, Pairs).

unrelated(_, _).

% list_to_rbtree(+Pairs, -Tree), ord_list_to_rbtree(+Pairs, -Tree): the keys must differ.
list_to_rbtree(Pairs, Tree) :-
    sort(Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, t(Nil, Root)) :-
    must_be(list(pair), Pairs),
    rb_empty(t(Nil, _)),
    length(Pairs, Size),
    Levels is msb(max(Size, 2)),
    build(Size, Levels, Nil, Root, Pairs, []).

% Only the lowest level can have gaps, so that level is red and the Levels above it are black.
build(Size, Levels, Nil, Node, Pairs, Rest) :-
    (   Size =:= 0
    ->  Node = Nil, Rest = Pairs
    ;   ( Levels =:= 0 -> Node = red(Left, Key, Value, Right) ; Node = black(Left, Key, Value, Right) ),
        Before is (Size - 1) // 2,
        After is Size - 1 - Before,
        Lower is Levels - 1,
        build(Before, Lower, Nil, Left, Pairs, [Key-Value|Middle]),
        build(After, Lower, Nil, Right, Middle, Rest)
    ).

% is_rbtree(@Term): checks the colours, the balance and the order of the keys.
is_rbtree(Term) :-
    subsumes_term(t(_, _), Term),
    arg(2, Term, Root),
    black_height(Root, _),
    rb_keys(Term, Keys),
    is_ordset(Keys).

black_height(Node, Height) :-
    nonvar(Node),
    (   is_leaf(Node)
    ->  Height = 0
    ;   parts(Node, Left, _, _, Right),
        black_height(Left, Below),
        black_height(Right, Below),
        (   Node = red(_, _, _, _)
        ->  Left-Right = black(_, _, _, _)-black(_, _, _, _),
            Height = Below
        ;   Height is Below + 1
        )
    ).
