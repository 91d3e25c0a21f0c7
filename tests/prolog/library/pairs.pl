:- use_module(library(pairs)).

:- begin_tests(pairs).

test(unzip, K-V == [a, b]-[1, 2]) :- pairs_keys_values([a-1, b-2], K, V).
test(zip, P == [a-1]) :- pairs_keys_values(P, [a], [1]).
test(values_only, P =@= [_-1]) :- pairs_keys_values(P, _, [1]).
test(project, K-V == [a]-[1]) :- pairs_keys([a-1], K), pairs_values([a-1], V).
test(group, G == [a-[1, 2], b-[3], a-[4]]) :- group_pairs_by_key([a-1, a-2, b-3, a-4], G).
test(transpose, T == [1-b, 2-a]) :- transpose_pairs([a-2, b-1], T).
test(map_list, P == [2-ab, 1-c]) :- map_list_to_pairs(atom_length, [ab, c], P).

:- end_tests(pairs).
