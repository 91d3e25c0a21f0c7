:- begin_tests(swi_tries).

test(variants_are_one_key, N == 2) :-
    trie_new(T), trie_insert(T, f(_, _)), \+ trie_insert(T, f(_, _)), trie_insert(T, f(X, X)),
    aggregate_all(count, trie_gen(T, _), N).
test(lookup_is_not_unification, V == 1) :-
    trie_new(T), trie_insert(T, f(_), 1), \+ trie_lookup(T, f(a), _), trie_gen(T, f(a), V).
test(other_value, error(permission_error(modify, trie_key, a))) :-
    trie_new(T), trie_insert(T, a, 1), trie_insert(T, a, 2).
test(update_survives_backtracking, V == f(2)) :-
    trie_new(T), forall(member(X, [1, f(2)]), trie_update(T, a, X)), trie_delete(T, a, V), \+ trie_gen(T, _).
test(tries_are_apart, fail) :- trie_new(T), trie_new(U), trie_insert(T, a), trie_gen(U, _).
test(destroyed, error(existence_error(trie, _))) :-
    trie_new(T), is_trie(T), trie_destroy(T), \+ is_trie(T), trie_insert(T, a).
test(no_trie, error(type_error(trie, foo))) :- trie_insert(foo, a).

:- end_tests(swi_tries).
