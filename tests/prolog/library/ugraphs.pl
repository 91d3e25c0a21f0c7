:- begin_tests(ugraphs).

test(build, G == [1-[3, 5], 3-[], 5-[], 6-[]]) :- vertices_edges_to_ugraph([6], [1-5, 1-3, 1-5], G).
test(parts, Vs-Es-Ns == [1, 2]-[1-1, 1-2]-[]) :-
    G = [1-[1, 2], 2-[]], vertices(G, Vs), edges(G, Es), neighbours(2, G, Ns).
test(add, G == [0-[], 1-[], 2-[3], 3-[]]) :- add_edges([1-[]], [2-3], G0), add_vertices(G0, [0, 1], G).
test(delete, G == [1-[], 3-[1]]) :- del_vertices([1-[2, 3], 2-[], 3-[1]], [2], G0), del_edges(G0, [1-3], G).
test(transpose, G == [1-[], 2-[1]]) :- transpose_ugraph([1-[2], 2-[]], G).
test(complement, G == [1-[2], 2-[1, 3], 3-[1]]) :- complement([1-[1, 3], 2-[], 3-[2]], G).
test(compose, G == [1-[4], 2-[1, 2, 4], 3-[]]) :- compose([1-[2], 2-[3]], [2-[4], 3-[1, 2, 4]], G).
test(closure, G == [1-[1, 2, 3], 2-[1, 2, 3], 3-[]]) :- transitive_closure([1-[2], 2-[1, 3], 3-[]], G).
test(reachable, Vs == [2, 3]) :- reachable(2, [1-[2], 2-[3], 3-[]], Vs).
test(top_sort, Vs == [a, b, c, e, d, f]) :- top_sort([a-[c], b-[c], c-[d, e], d-[], e-[], f-[]], Vs).
test(cycle, fail) :- top_sort([a-[b], b-[a]], _).
test(connect, G == [0-[a], a-[]]) :- connect_ugraph([a-[]], _, G).

:- end_tests(ugraphs).
