:- begin_tests(heaps).

test(order_of_ties, Pairs == [1-d, 1-b, 2-a, 2-e, 3-c]) :-
    list_to_heap([2-a, 1-b, 3-c, 1-d, 2-e], Heap),
    is_heap(Heap),
    heap_to_list(Heap, Pairs).
test(get, P-K-Size == 1-b-1) :-
    singleton_heap(H0, 2, a), add_to_heap(H0, 1, b, H1), get_from_heap(H1, P, K, H), heap_size(H, Size).
test(empty, fail) :- empty_heap(Heap), ( get_from_heap(Heap, _, _, _) ; min_of_heap(Heap, _, _) ).
test(merge, Least == [1-b, 2-a]) :-
    list_to_heap([2-a, 5-c], A), list_to_heap([1-b], B), merge_heaps(A, B, Heap),
    min_of_heap(Heap, P1, K1, P2, K2), Least = [P1-K1, P2-K2].
test(delete, P-Pairs == 2-[1-b, 4-a]) :-
    list_to_heap([2-a, 1-b, 4-a], H0), delete_from_heap(H0, P, a, H), heap_to_list(H, Pairs).
test(not_a_heap, fail) :- member(X, [_, heap(t(a, 2, [t(b, 1, [])]), 2)]), is_heap(X).

:- end_tests(heaps).
