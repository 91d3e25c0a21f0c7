:- begin_tests(swi_program).

:- dynamic colour/1, copied/1.

colour(red).
colour(green) :- atom(a).

test(nth_clause, all(N-H == [1-colour(red), 2-colour(green)])) :- nth_clause(colour(_), N, Ref), clause(H, _, Ref).
test(position, N-Any =@= 2-_) :- clause(colour(green), _, Ref), nth_clause(colour(Any), N, Ref).
test(properties, PI == colour/1) :-
    nth_clause(colour(_), 1, Ref), clause_property(Ref, fact), clause_property(Ref, line_count(5)),
    \+ clause_property(Ref, erased), clause_property(Ref, predicate(_:PI)).
test(erased) :- assertz(colour(blue), Ref), erase(Ref), clause_property(Ref, erased).
test(not_a_reference, error(type_error(db_reference, foo))) :- clause_property(foo, _).
test(copy, all(X == [red, green])) :- retractall(copied(_)), copy_predicate_clauses(colour/1, copied/1), copied(X).
test(made_static, error(permission_error(_, _, _))) :-
    assertz(settled(1)), compile_predicates([settled/1]), assertz(settled(2)).
test(modules, all(M == [lists, system])) :- append([], [], _), default_module(lists, M).
test(auxiliary_clauses, all(X == [7, 7])) :-
    open_string("goal_expansion(seven(X), '__seven'(X)) :- compile_aux_clauses(['__seven'(7)]).
                 p(X) :- seven(X).
                 p(X) :- seven(X).", In),
    load_files(auxiliary:auxiliary, [stream(In)]),
    close(In),
    auxiliary:p(X).
test(read_clause, Term-Names =@= f(X)-['X' = X]) :-
    open_string("f(X).", In), read_clause(In, Term, [variable_names(Names)]), close(In).
test(idle_declarations) :-
    expects_dialect(swi), license(mit), non_terminal(p//0), noprofile(p/2),
    predicate_options(p/2, 2, []), redefine_system_predicate(tab(_)).

:- end_tests(swi_program).
