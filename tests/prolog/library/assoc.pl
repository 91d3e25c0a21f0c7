:- use_module(library(assoc)).

:- begin_tests(assoc).

put_key(Key, Before, After) :- put_assoc(Key, Before, v, After).
keys_assoc(Keys, Assoc) :- empty_assoc(Empty), foldl(put_key, Keys, Empty, Assoc).
delete_checked(Key, Before, After) :-
    del_assoc(Key, Before, v, After),
    is_assoc(After),
    \+ get_assoc(Key, After, _).
scrambled(Step, Keys) :- findall(K, ( between(1, 100, I), K is I * Step mod 101 ), Keys).

test(leans, A == t(1, v, >, t, t(2, v, -, t, t))) :- keys_assoc([1, 2], A).
test(rotates, [forall(permutation([1, 2, 3], Keys)), true(A == Want)]) :-
    Want = t(2, v, -, t(1, v, -, t, t), t(3, v, -, t, t)),
    keys_assoc(Keys, A).
test(from_list, A == t(2, b, <, t(1, a, -, t, t), t)) :- list_to_assoc([2-b, 1-a], A).
test(duplicate_keys, error(domain_error(unique_key_pairs, _))) :- list_to_assoc([a-1, a-2], _).
test(unordered, error(domain_error(key_ordered_pairs, _))) :- ord_list_to_assoc([b-1, a-2], _).
test(replaces, L == [a-2]) :- list_to_assoc([a-1], A), put_assoc(a, A, 2, B), assoc_to_list(B, L).
test(get_and_replace, X-L == 1-[2]) :-
    list_to_assoc([a-1], A),
    get_assoc(a, A, X, B, 2),
    assoc_to_values(B, L).
test(get_unbound, error(instantiation_error)) :- get_assoc(a, _, _).
test(get_not_a_tree, error(type_error(btree, foo))) :- get_assoc(a, foo, _).
test(stays_balanced, [forall(member(Step, [1, 7, 38, 100])), true(Left == t)]) :-
    scrambled(Step, In),
    keys_assoc(In, A),
    assoc_to_keys(A, Keys),
    numlist(1, 100, Keys),
    scrambled(29, Out),
    foldl(delete_checked, Out, A, Left).
test(delete_root, B == t(1, v, >, t, t(3, v, -, t, t))) :-
    keys_assoc([1, 2, 3], A),
    del_assoc(2, A, v, B).
test(ends, Min-Max == 1-3) :- keys_assoc([2, 3, 1], A), min_assoc(A, Min, _), max_assoc(A, Max, _).
test(delete_ends, K == [2]) :-
    keys_assoc([2, 3, 1], A),
    del_min_assoc(A, 1, _, B),
    del_max_assoc(B, 3, _, C),
    assoc_to_keys(C, K).
test(enumerates, all(K == [1, 2, 3])) :- keys_assoc([2, 3, 1], A), gen_assoc(K, A, _).
test(maps, L == [2, 3]) :-
    list_to_assoc([a-1, b-2], A),
    map_assoc(integer, A),
    map_assoc(succ, A, B),
    assoc_to_values(B, L).
test(wrong_balance, fail) :- is_assoc(t(1, v, <, t, t)).

:- end_tests(assoc).
