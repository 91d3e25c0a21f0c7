:- begin_tests(rbtrees).

abc(Tree) :- list_to_rbtree([b-1, a-2, c-3], Tree).

% Adds the key if it is absent and otherwise removes it, in the tree and in an ordered set.
toggle(Step, Tree0-Keys0, Tree-Keys) :-
    Key is Step * Step mod 101 mod 41,
    (   rb_insert_new(Tree0, Key, Step, Tree)
    ->  ord_add_element(Keys0, Key, Keys)
    ;   rb_delete(Tree0, Key, Tree), ord_del_element(Keys0, Key, Keys)
    ),
    is_rbtree(Tree),
    rb_keys(Tree, Keys).

test(stays_balanced) :- numlist(1, 90, Steps), rb_new(Tree), foldl(toggle, Steps, Tree-[], _).
test(built_balanced, forall(between(0, 9, Size))) :-
    findall(Key-x, between(1, Size, Key), Pairs),
    ord_list_to_rbtree(Pairs, Tree),
    is_rbtree(Tree),
    rb_size(Tree, Size).
test(disordered, fail) :- ord_list_to_rbtree([b-1, a-2], Tree), is_rbtree(Tree).
test(replace, V == 9) :- abc(T0), rb_insert(T0, a, 9, T), rb_lookup(a, V, T).
test(absent, fail) :- abc(T), ( rb_lookup(z, _, T) ; rb_update(T, z, 1, _) ; rb_delete(T, z, _) ).
test(ends, Found == [a-2, c-3, [b-1]]) :-
    abc(T0), rb_del_min(T0, K1, V1, T1), rb_del_max(T1, K2, V2, T), rb_visit(T, Pairs),
    Found = [K1-V1, K2-V2, Pairs].
test(neighbours, Next-Previous == b-b) :- abc(T), rb_next(T, a, Next, _), rb_previous(T, c, Previous, _).
test(enumerate, all(K-V == [a-2, b-1, c-3])) :- abc(T), rb_in(K, V, T).
test(map, Pairs == [a-4, b-3, c-4]) :-
    abc(T0), rb_map(T0, succ, T1), rb_partial_map(T1, [a], succ, T2), rb_apply(T2, b, succ, T),
    rb_visit(T, Pairs).
test(fold, Sum == 6) :- abc(T), rb_fold([_-V, S0, S]>>(S is S0 + V), T, 0, Sum).
test(clone, V == x) :- abc(T), rb_clone(T, Clone, [a-x|_]), rb_lookup(a, V, Clone).
test(non_backtrackable, Pairs == [1-new, 2-v(4), 3-v(6), 4-v(1), 5-v(3), 6-v(5)]) :-
    rb_new(Tree),
    forall(between(1, 6, N), ( Key is 4 * N mod 7, nb_rb_insert(Tree, Key, v(N)) )),
    \+ \+ ( nb_rb_get_node(Tree, 1, Node), nb_rb_set_node_value(Node, new) ),
    is_rbtree(Tree),
    rb_visit(Tree, Pairs).

:- end_tests(rbtrees).
