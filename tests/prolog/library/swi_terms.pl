:- begin_tests(swi_terms).

test(singletons, T-End == f('$VAR'(0), '$VAR'('_'), '$VAR'(0))-1) :-
    T = f(X, _, X), numbervars(T, 0, End, [singletons(true)]).
test(functor_name, T == f(v(3), v(4))) :- T = f(_, _), numbervars(T, 3, _, [functor_name(v)]).
test(attributed, error(type_error(free_of_attvar, _))) :- freeze(X, true), numbervars(f(X), 0, _, []).
test(skipped, End == 1) :- freeze(X, true), numbervars(X-_, 0, End, [attvar(skip)]), var(X).
test(term_singletons, L == [Y, Z]) :- term_singletons(f(X, Y, g(X, Z)), L).
test(partial_copy, Copy == q(Fresh, Y)) :- copy_term([X], q(X, Y), [Fresh], Copy), Fresh \== X.
test(partial_copy_keeps_attributes, Out == w) :-
    freeze(Y, write(w)), copy_term([], q(Y), _, q(Same)), with_output_to(atom(Out), Same = 1).
test(functor, Types == [compound, atom, atomic]) :- maplist([T, Type]>>functor(T, _, _, Type), [f(x), a, 1], Types).
test(most_general, all(N == [1, 4])) :- nth1(N, [p(_), p(X, X), [_|_], [_, _]], T), is_most_general_term(T).
test(hash_to_depth, A == B) :- term_hash(f(_), 1, 100, A), term_hash(f(a), 1, 100, B).
test(variant_sha1) :- variant_sha1(f(X, Y, X), A), variant_sha1(f(Y, X, Y), A), \+ variant_sha1(f(X, X, Y), A).
test(size_counts_sharing, Sizes == [0, 7]) :- A = a(1, 2, 3), maplist(term_size, [a, a(A, A)], Sizes).
test(factorized, T-S =@= f(A, A, B)-[A = g(B), B = h(1)]) :- term_factorized(f(g(h(1)), g(h(1)), h(1)), T, S).
test(factorized_cycle, T-S =@= A-[A = f(A, a)]) :- X = f(X, a), term_factorized(X, T, S).
test(sha1_of_any_length, Hashes == ['c1c8bbdc22796e28c0e15163d20899b65621d65a', 'c2db330f6083854c99d4b5bfb6e8f29f201be699',
                                    'e1cd437ec3e8a60db34e1d150a4fc73882d83b41']) :-
    findall(Hash, ( member(N, [55, 56, 130]), format(atom(As), '~*c', [N, 0'a]), variant_sha1(As, Hash) ), Hashes).

:- end_tests(swi_terms).
