:- use_module(library(avl)).

:- begin_tests(avl).

store_key(Key, Before, After) :- avl_store(Key, Before, v, After).
keys_avl(Keys, Tree) :- empty_avl(Empty), foldl(store_key, Keys, Empty, Tree).
delete_checked(Key, Before, After) :-
    avl_delete(Key, Before, v, After),
    is_avl(After),
    \+ avl_fetch(Key, After).
scrambled(Step, Keys) :- findall(K, ( between(1, 100, I), K is I * Step mod 101 ), Keys).
sample(Tree) :- list_to_avl([c-1, a-2, e-1], Tree).

test(leans, T == node(1, v, 1, empty, node(2, v, 0, empty, empty))) :- keys_avl([1, 2], T).
test(stays_balanced, [forall(member(Step, [1, 7, 38, 100])), true(Left == empty)]) :-
    scrambled(Step, In),
    keys_avl(In, T),
    avl_domain(T, Keys),
    numlist(1, 100, Keys),
    scrambled(29, Out),
    foldl(delete_checked, Out, T, Left).
test(fetch, V == 2) :- sample(T), avl_fetch(a, T, V), \+ avl_fetch(b, T).
test(fetch_unbound, error(instantiation_error)) :- avl_fetch(a, _, _).
test(measures, [S, H, R] == [3, 2, [1, 2]]) :-
    sample(T),
    avl_size(T, S),
    avl_height(T, H),
    avl_range(T, R).
test(neighbours, [N, P] == [e, a]) :-
    sample(T),
    avl_next(c, T, N),
    avl_prev(b, T, P),
    \+ avl_next(e, T, _).
test(ends, Min-Max == a-e) :- sample(T), avl_min(T, Min), avl_max(T, Max).
test(delete_ends, L == [c-1]) :-
    sample(T),
    avl_del_min(T, a, 2, U),
    avl_del_max(U, e, 1, V),
    avl_to_list(V, L).
test(member, all(K == [c, e])) :- sample(T), avl_member(K, T, 1).
test(increments, L == [a-7, b-1]) :-
    list_to_avl([a-2], T),
    avl_incr(a, T, 5, U),
    avl_incr(b, U, 1, V),
    avl_to_list(V, L).
test(change, Old-New == 2-x) :- sample(T), avl_change(a, T, Old, U, x), avl_fetch(a, U, New).
test(maps, R == [2, 3]) :- sample(T), avl_map(integer, T), avl_map(succ, T, U), avl_range(U, R).
test(from_ordered, T == node(b, 2, -1, node(a, 1, 0, empty, empty), empty)) :-
    ord_list_to_avl([a-1, b-2], T).
test(portray, Text == 'avl{a->2,c->1,e->1}') :-
    sample(T),
    with_output_to(atom(Text), portray_avl(T)).

:- end_tests(avl).
