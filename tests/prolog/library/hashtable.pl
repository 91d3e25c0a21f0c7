:- begin_tests(hashtable).

test(grows, Pairs-V == Given-k(7)) :-
    findall(N-k(N), between(1, 20, N), Given), ht_pairs(Table, Given),
    ht_pairs(Table, Pairs), ht_get(Table, 7, V).
test(change, Pairs-Size == [a-3]-1) :-
    ht_new(T), ht_put(T, a, 1), ht_put(T, a, 2), ht_put_new(T, b, 1), \+ ht_put_new(T, b, 2),
    ht_update(T, a, 2, 3), ht_del(T, b, 1), ht_pairs(T, Pairs), ht_size(T, Size).
test(accumulate, V == [2, 1]) :-
    ht_new(T), ht_put(T, a, [1|A], [], A), ht_put(T, a, [2|B], [], B), ht_get(T, a, V).
test(undone, Keys == []) :- ht_new(T), \+ \+ ht_put(T, a, 1), ht_keys(T, Keys).
test(keys_are_identical, fail) :- ht_new(T), ht_put(T, f(_), 1), ht_get(T, f(_), _).
test(unbound_key, error(instantiation_error)) :- ht_new(T), ht_put(T, _, 1).

:- end_tests(hashtable).
