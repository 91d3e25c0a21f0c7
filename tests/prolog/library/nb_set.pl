:- begin_tests(nb_set).

test(grows, Keys-Size == Expected-50) :-
    empty_nb_set(Set),
    forall(between(1, 70, N), ( Key is N mod 50, add_nb_set(Key, Set) )),
    numlist(0, 49, Expected), nb_set_to_list(Set, Keys), size_nb_set(Set, Size).
test(filter, all(X == [b, a])) :- empty_nb_set(Set), member(X, [b, a, b]), add_nb_set(X, Set, true).
test(variants, New == false) :- empty_nb_set(Set), add_nb_set(f(_), Set), add_nb_set(f(_), Set, New).
test(membership, fail) :- empty_nb_set(Set), ( add_nb_set(a, Set, false) ; gen_nb_set(Set, _) ).

:- end_tests(nb_set).
