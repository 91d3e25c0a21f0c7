:- use_module(library(oset)).

:- begin_tests(oset).

test(pairs, [U, I, D] == [[a, b, c], [b], [a]]) :-
    oset_union([a, b], [b, c], U), oset_int([a, b], [b, c], I), oset_diff([a, b], [b, c], D).
test(lists, U-I == [a, b]-[b]) :- oset_dunion([[a, b], [b]], U), oset_dint([[a, b], [b]], I).
test(items, S == [b]) :- oset_addel([a], b, Both), oset_is(Both), oset_delel(Both, a, S).
test(power, P == [[], [a], [a, b], [b]]) :- oset_power([a, b], P).

:- end_tests(oset).
