% Inspecting, comparing and sorting terms, beyond ISO.

:- begin_tests(terms).

test(arg_enumerates, all(N-X == [1-a, 2-b])) :- arg(N, f(a, b), X).
test(arg_negative, error(domain_error(not_less_than_zero, -1))) :- arg(-1, f(a), _).
test(name_and_arguments, T == f(a)) :- compound_name_arguments(T, f, [a]).
test(name_and_arity, N/A == f/2) :- compound_name_arity(f(a, b), N, A).
test(name_of_atom, error(type_error(compound, a))) :- compound_name_arity(a, _, _).
test(variables_with_tail, Vs == [X, Y|T]) :- term_variables(f(X, Y, X), Vs, T).

test(numbervars, T-End == f('$VAR'(3), '$VAR'(4), '$VAR'(3))-5) :- T = f(X, _, X), numbervars(T, 3, End).
test(numbervars_from_zero, T == f('$VAR'(0), '$VAR'(1))) :- T = f(_, _), numbervars(T).

test(variant, forall(member(A-B, [f(X, Y)-f(Y, X), X-Y, f(X, X)-f(Y, Y), "s"-"s"]))) :- A =@= B.
test(not_variant, forall(member(A-B, [f(X, _)-f(X, X), X-a, 1-1.0]))) :- A \=@= B.
test(decided) :- ?=(a, b), ?=(X, X), \+ ?=(X, a).
test(unifiable, Eqs == [Y = 2, X = 1]) :- unifiable(f(X, Y), f(1, 2), Eqs).
test(same_term) :- T = f(_), same_term(T, T), duplicate_term(T, U), \+ same_term(T, U).
test(hash_agrees, A == B) :- term_hash(f("s", 1.5, [a]), A), term_hash(f("s", 1.5, [a]), B), integer(A).
test(hash_of_open_term, true(var(H))) :- term_hash(f(_), H).

test(cyclic_unify) :- X = f(X), Y = f(f(Y)), X = Y, X == Y.
test(cyclic_copy) :- X = f(X, _), copy_term(X, Y), cyclic_term(Y), X =@= Y, X \== Y.
test(cyclic_ground) :- X = [a|X], ground(X), \+ is_list(X).
test(cyclic_length, error(type_error(list, _))) :- X = [a|X], length(X, _).

test(order, L == [0.5, 1.0, 1, 2, a, f(x)]) :- msort([f(x), 2, a, 1, 1.0, 0.5], L).
test(msort_keeps_equals, L == [a, a, b]) :- msort([b, a, a], L).
test(sort_on_key,
     [ forall(member(Order-Expected,
                     [ (@<)-[1-b, 2-a], (@=<)-[1-b, 2-a, 2-c], (@>)-[2-a, 1-b], (@>=)-[2-a, 2-c, 1-b] ])),
       L == Expected
     ]) :-
    sort(1, Order, [2-a, 1-b, 2-c], L).
test(sort_on_missing_key, error(existence_error(argument, 2, _))) :- sort(2, @<, [f(a), f(b)], _).

test(length_enumerates, L-N =@= [a, _, _]-3) :- L = [a|_], length(L, N), N > 2, !.
test(length_too_short, fail) :- length([a, b|_], 1).
test(length_negative, error(domain_error(not_less_than_zero, -1))) :- length(_, -1).
test(length_not_list, error(type_error(list, [a|b]))) :- length([a|b], _).
test(length_not_integer, error(type_error(integer, a))) :- length([], a).
test(memberchk_first, X == 1) :- memberchk(a-X, [b-0, a-1, a-2]).
test(memberchk_extends, L =@= [a, b|_]) :- L = [a|_], memberchk(b, L).
test(functor_makes_any_arity, Arities == [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) :-
    findall(N, ( between(0, 10, A), functor(T, f, A), term_variables(T, Vs), length(Vs, N) ), Arities).
test(functor_makes_a_list_cell, T =@= [_|_]) :- functor(T, '.', 2).
test(functor_with_one_variable_twice, fail) :- functor(f(a), X, X).
test(functor_wakes_goals, Seen == [f, 2, made]) :-
    freeze(N, A = N), freeze(K, B = K), freeze(T, C = made),
    functor(f(a, b), N, K), functor(T, g, 1),
    Seen = [A, B, C].
test(functor_wakes_the_arity_alone, N-Seen == f-2) :- freeze(K, Seen = K), functor(f(a, b), N, K).
test(compare_wakes_goals, Seen == (<)) :- freeze(Order, Seen = Order), compare(Order, -1, 2).

test(numbervars_options, T-End == f(v('_'), g(v(3)), g(v(3)))-4) :-
    G = g(_), T = f(_, G, G), numbervars(T, 3, End, [singletons(true), functor_name(v)]).
test(no_list_is_its_own_length) :- \+ length(L, L), \+ length([a|N], N).
test(occurs_check_among_old_cycles) :-
    C = f(C, Y),
    \+ unify_with_occurs_check(C-X, C-g(X)), \+ unify_with_occurs_check(Y, C), unify_with_occurs_check(X, C).
test(hash_sees_the_end_of_a_long_list) :-
    findall(x, between(1, 600, _), Xs), append(Xs, [a], As), append(Xs, [b], Bs),
    term_hash(As, A), term_hash(Bs, B), A \== B.
test(hash_sees_the_middle_of_a_long_integer) :-
    X is 1 << 200, Y is X + (1 << 100), term_hash(X, A), term_hash(Y, B), A \== B.
test(hash_ignores_sharing, A == B) :-
    findall(x, between(1, 600, _), Xs), duplicate_term(Xs, Ys), term_hash(Xs-Xs, A), term_hash(Xs-Ys, B).
test(hash_visits_a_shared_term_once) :-
    length(Levels, 80), foldl([_, T, T-T]>>true, Levels, a, Tree), term_hash(Tree, Hash), integer(Hash).
% Small terms have a test of their own, so each pair is also tried behind a long list.
test(variants_at_any_size, [ forall(( member(Size, [0, 100]), variant_case(A, B, Expected) )), Found == Expected ]) :-
    length(Left, Size), length(Right, Size),
    ( Left-A =@= Right-B -> Found = true ; Found = false ).

variant_case(f(X, Y), f(Y, X), true).
variant_case(f(X, Y, X), f(Y, X, X), false).
variant_case(f(X, X), f(_, _), false).
variant_case(f(_, _), f(X, X), false).
variant_case(g(T, X), g(T, _), false) :- T = f(X).
variant_case(f(1.5, "s", [_]), f(1.5, "s", [_]), true).
variant_case(f(1), f(1.0), false).
variant_case(f(_), f(a), false).
variant_case(f(a), g(a), false).
variant_case(X, _, false) :- put_attr(X, m, 1).

:- end_tests(terms).
