:- use_module(library(ordsets)).

:- begin_tests(ordsets).

subset_of([], []).
subset_of([X|Xs], Set) :- subset_of(Xs, Rest), ( Set = Rest ; Set = [X|Rest] ).
two_sets(A, B) :- subset_of([1, 2, a, f(x)], A), subset_of([1, 2, a, f(x)], B).

test(union, [forall(two_sets(A, B)), true(U == Want)]) :-
    ord_union(A, B, U),
    append(A, B, All),
    sort(All, Want).
test(intersection, [forall(two_sets(A, B)), true(I == Want)]) :-
    ord_intersection(A, B, I),
    intersection(A, B, Want).
test(subtract, [forall(two_sets(A, B)), true(D == Want)]) :-
    ord_subtract(A, B, D),
    subtract(A, B, Want).
test(subset) :- ord_subset([a, c], [a, b, c]), \+ ord_subset([a, d], [a, b, c]).
test(disjoint) :- ord_disjoint([a, c], [b, d]), ord_intersect([a, c], [b, c]).
test(symdiff, D == [a, c]) :- ord_symdiff([a, b], [b, c], D).
test(union_4, U-N == [a, b, c]-[c]) :- ord_union([a, b], [b, c], U, N).
test(intersection_4, I-D == [b]-[c]) :- ord_intersection([a, b], [b, c], I, D).
test(many, U-I == [a, b, c]-[b]) :-
    ord_union([[b, c], [a, b]], U),
    ord_intersection([[b, c], [a, b]], I).
test(add, all(S == [[a, b, d], [b, d], [b, c, d], [b, d, e]])) :-
    member(X, [a, b, c, e]),
    ord_add_element([b, d], X, S).
test(delete, S == [a]) :- ord_del_element([a, b], b, S).
test(memberchk_compares) :- ord_memberchk(b, [a, b]), \+ ord_memberchk(_, [a]).
test(selectchk_inserts, S == [a, b, c]) :- ord_selectchk(b, S, [a, c]).
test(is_ordset) :- is_ordset([1, a]), \+ is_ordset([a, a]), \+ is_ordset(_).
test(member_wakes_the_tail, T == [b]) :- freeze(T, T = [b]), ord_memberchk(b, [a|T]).

:- end_tests(ordsets).
