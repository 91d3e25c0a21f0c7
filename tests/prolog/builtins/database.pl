% Changing clauses, beyond ISO: references, modules and static code.

:- dynamic item/1.

fixed(X) :- item(X).

fill(Items) :- retractall(item(_)), forall(member(Item, Items), assertz(item(Item))).

:- begin_tests(database).

test(assert, all(X == [1, 2])) :- fill([1]), assert(user:item(2)), item(X).
test(any_constant, [forall(member(X, ["s", 1.5, 123456789012345678901234567890, [a|b]])), Y == X]) :-
    fill([X]), item(X), item(Y).
test(clause_of_static, Body == item(1)) :- clause(fixed(1), Body).
test(clause_of_built_in, error(permission_error(access, private_procedure, _))) :- clause(atom(_), _).
test(modify_static, error(permission_error(modify, static_procedure, _))) :- assertz(user:fixed(1)).

test(erase, all(X == [1])) :- fill([1]), assertz(user:item(2), Ref), erase(Ref), item(X).
test(reference_from_clause, all(X == [2])) :- fill([1, 2]), clause(item(1), true, Ref), erase(Ref), item(X).
test(clause_from_reference, X == 2) :- fill([1]), asserta(user:item(2), Ref), clause(user:item(X), true, Ref).
test(reference_is_an_output, error(uninstantiation_error(a))) :- assertz(user:item(1), a).

test(retract_sees_removed, all(X == [1, 2])) :- fill([1, 2]), retract(user:item(X)), retractall(user:item(_)).
test(update_view, all(X == [1, 2])) :- fill([1, 2]), item(X), assertz(user:item(3)).
test(rule_erases_itself, X == done) :-
    assertz(user:(item(Y) :- retractall(item(_)), garbage_collect, Y = done)), item(X), X == done, !.

test(new_module, X == 1) :- assertz(fresh_module:fact(1)), fresh_module:fact(X).
test(retractall_declares, fail) :- retractall(another_module:fact(_)), another_module:fact(_).
test(body_runs_where_it_was_asserted, X == 7) :-
    assertz(from:source(7)), assertz(from:(to:copy(Y) :- source(Y))), to:copy(X).
test(overrides_library, X == mine) :- assertz(own_module:last(_, mine)), own_module:last([a], X).

test(reference_gives_the_module, Heads == [depot:part(1), depot:part(1), part(1), part(1)]) :-
    assertz(depot:part(1), Ref),
    clause(A, true, Ref), clause(M:B, true, Ref), clause(depot:C, true, Ref), depot:clause(D, true, Ref),
    Heads = [A, M:B, C, D].
test(reference_of_another_module, fail) :- assertz(depot:part(2), Ref), clause(elsewhere:part(_), true, Ref).
test(instance_of_a_clause, Term == (part(3) :- true)) :- assertz(depot:part(3), Ref), instance(Ref, Term).
test(erase_twice, fail) :- assertz(depot:part(4), Ref), ( erase(Ref) -> erase(Ref) ; true ).
test(erase_a_record_twice, fail) :- recordz(key, value, Ref), ( erase(Ref) -> erase(Ref) ; true ).
test(clause_loads_no_seldom_used_library, fail) :- clause(edges(_, _), _).
test(queue_behind_a_lasting_clause, Jobs == [first, 199, 200]) :-
    forall(member(Job, [first, -1, 0]), assertz(queued(Job))),
    forall(between(1, 200, N), ( assertz(queued(N)), Old is N - 2, retract(queued(Old)) )),
    findall(Job, retract(queued(Job)), Jobs).
test(row_wakes_and_shares, Rows == [2]) :-
    forall(member(A-B, [1-1, 1-2, 2-2]), assertz(pair_row(A, B))),
    dif(X, 1),
    findall(X, retract(pair_row(X, X)), Rows),
    retractall(pair_row(_, _)).
test(row_has_no_other_body, fail) :- assertz(lone_row(1)), clause(lone_row(1), (_, _)).

:- end_tests(database).
