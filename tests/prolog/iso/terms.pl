% ISO 13211-1, 8.5: making and taking apart terms.

beyond_max_arity(Arity) :- current_prolog_flag(max_arity, Max), Arity is Max + 1.

:- begin_tests(iso_terms).

test(functor_reads,
     [ forall(member(T-Expected, [foo(a, b, c)-foo/3, 1-1/0, 1.1-1.1/0, []-[]/0, [_|_]-'.'/2])),
       Name/Arity == Expected
     ]) :-
    functor(T, Name, Arity).
test(functor_makes, true((T = foo(A, B, C), A \== B, B \== C))) :- functor(T, foo, 3).
test(functor_makes_atomic, [forall(member(Name, [foo, 1, 1.1, []])), T == Name]) :- functor(T, Name, 0).
test(functor_makes_list, true(subsumes_term([_|_], T))) :- functor(T, '.', 2).
test(functor_mismatch, [forall(member(N/A, [foo/2, fo/1, foo/a])), fail]) :- functor(foo(a), N, A).
test(functor_unbound, [forall(member(N/A, [_/3, foo/_, _/_])), error(instantiation_error)]) :-
    functor(_, N, A).
test(functor_arity, error(type_error(integer, a))) :- functor(_, foo, a).
test(functor_number_name, error(type_error(atom, 1.5))) :- functor(_, 1.5, 1).
test(functor_compound_name, [forall(member(A, [0, 1])), error(type_error(atomic, foo(a)))]) :-
    functor(_, foo(a), A).
test(functor_negative, error(domain_error(not_less_than_zero, -1))) :- functor(_, foo, -1).
test(functor_too_wide, error(representation_error(max_arity))) :-
    beyond_max_arity(Arity), functor(_, foo, Arity).

test(arg, X == a) :- arg(1, foo(a, b), X).
test(arg_binds, X == a) :- arg(1, foo(X, b), a).
test(arg_of_list, X == [b]) :- arg(2, [a, b], X).
test(arg_mismatch, fail) :- arg(1, foo(a, b), b).
test(arg_out_of_range, [forall(member(N, [0, 3])), fail]) :- arg(N, foo(a, b), _).
test(arg_unbound, [forall(member(N-T, [_-foo(a), 1-_])), error(instantiation_error)]) :- arg(N, T, _).
test(arg_not_compound, [forall(member(T, [atom, 3])), error(type_error(compound, T))]) :- arg(0, T, _).
test(arg_not_integer, [forall(member(N, [a, 1.0])), error(type_error(integer, N))]) :- arg(N, foo(a), _).
test(arg_negative, error(domain_error(not_less_than_zero, -3))) :- arg(-3, foo(a, b), _).

test(univ_reads, [forall(member(T-E, [foo(a, b)-[foo, a, b], 1-[1], [a]-['.', a, []]])), L == E]) :-
    T =.. L.
test(univ_makes, [forall(member(E-L, [foo(a, b)-[foo, a, b], 1-[1], [a]-['.', a, []]])), T == E]) :-
    T =.. L.
test(univ_unifies, X-Y == a-b) :- foo(X, b) =.. [foo, a, Y].
test(univ_mismatch, fail) :- foo(a, b) =.. [foo, b, a].
test(univ_unbound, [forall(member(L, [_, [foo, a|_], [_, bar], [_]])), error(instantiation_error)]) :-
    _ =.. L.
test(univ_not_list, [forall(member(L, [[foo|bar], 4])), error(type_error(list, L))]) :- _ =.. L.
test(univ_into_no_list, error(type_error(list, [f|a]))) :- f(a) =.. [f|a].
test(univ_name, [forall(member(N, [3, 1.1, a(b)])), error(type_error(atom, N))]) :- _ =.. [N, 1].
test(univ_lone_compound, error(type_error(atomic, f(a)))) :- _ =.. [f(a)].
test(univ_empty, error(domain_error(non_empty_list, []))) :- _ =.. [].
test(univ_too_wide, error(representation_error(max_arity))) :-
    beyond_max_arity(Arity), length(Arguments, Arity), _ =.. [f|Arguments].

test(copy_is_fresh, true(X \== Y)) :- copy_term(X, Y).
test(copy_binds_nothing, true(var(X))) :- copy_term(X, 3).
test(copy_unifies, X == a) :- copy_term(a + X, X + b).
test(copy_keeps_sharing, true((A == B, A \== X))) :- copy_term(X + X + _, A + B + B).
test(copy_mismatch, fail) :- copy_term(a, b).
test(copy_twice, fail) :- copy_term(a + X, X + b), copy_term(a + X, X + b).

test(variables_of_ground, Vs == []) :- term_variables(t, Vs).
test(variables_in_order, Vs == [A, B, C]) :- term_variables(A + B / C * B - A, Vs).
test(variables_unify, A == B) :- term_variables(A + B + B, [B|_]).
test(variables_into_no_list, error(type_error(list, [a|b]))) :- term_variables(t, [a|b]).

:- end_tests(iso_terms).
