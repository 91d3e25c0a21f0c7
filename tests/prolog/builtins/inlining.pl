% Calls that the compiler inlines must behave as calls, whatever becomes of the callee.

:- use_module(library(assoc)).
:- dynamic price/2.

% A call site is only inlined once it is linked, which takes its first runs.
warm(Goal) :- forall(between(1, 4, _), \+ \+ ignore(catch(Goal, _, true))).

load_text(Text) :-
    setup_call_cleanup(open_string(Text, In), load_files(user:inlined_text, [stream(In)]), close(In)).

uses_step(X, Y) :- step(X, Z), Y = seen(Z).
around(Goal, A, B) :- step(1, A), Goal, step(1, B).
steps_once(Y) :- step(1, X), Y = X.

prices(Pairs) :- retractall(price(_, _)), forall(member(K-V, Pairs), assertz(price(K, V))).
priced(Key, Price) :- price(Key, Found), Price = Found.
price_or_none(Key, Price) :- ( price(Key, Price) -> true ; Price = none ).

one:measure(1).
measured(Module, Size) :- Module:measure(Found), Size = Found.

first_of(X, Y) :- X = Y, !.
cut_inside(X) :- member(X, [1, 2]), first_of(X, _).

is_on(on).
switch(State, Result) :- ( is_on(State) -> Result = yes ; Result = no ).

set(done).
set_then_bind(X, Y) :- set(X), Y = late.

wrap(X, box(X)).
wrap_itself(Result) :- wrap(X, X), Result = X.

found(Key, Tree, Value, Result) :- ( get_assoc(Key, Tree, Value) -> Result = yes ; Result = no ).
updated(Key, Tree0, Pairs) :- put_assoc(Key, Tree0, new, Tree), assoc_to_list(Tree, Pairs).

half(X, Y) :- ( X mod 2 =:= 0 -> Y is X // 2 ; throw(odd(X)) ).
quarter(X, Z) :- half(X, Y), half(Y, Z).

set_then_call(X, Module) :- set(X), Module:measure(_).

throws_in_a_condition(X, Y) :- ( X == 1 -> once(throw(up)) ; true ), Y = X.

nothing.
three_calls :- nothing, nothing, nothing.
least_limit(Goal, Limit) :-
    between(1, 20, Limit), call_with_inference_limit(Goal, Limit, !), !.

:- begin_tests(inlining).

test(a_reloaded_callee_answers, Ys == [seen(2), seen(10), seen(a), seen(b)]) :-
    findall(Y,
            ( member(Text, ["step(X, Y) :- Y is X + 1.", "step(X, Y) :- Y is X * 10.", "step(_, a). step(_, b)."]),
              load_text(Text), warm(uses_step(1, _)), uses_step(1, Y)
            ),
            Ys).
test(a_callee_reloaded_by_its_caller_answers, A-B == old-new) :-
    load_text("step(_, old)."), warm(around(true, _, _)),
    around(load_text("step(_, new)."), A, B).
test(an_abolished_callee_is_unknown, error(existence_error(procedure, _))) :-
    load_text("step(_, old)."), warm(steps_once(_)), abolish(user:step/2), steps_once(_).
test(a_table_may_change, Found == [[1], [3], [4, 5], [f(6)], []]) :-
    findall(Prices,
            ( member(Pairs, [[a-1, b-2], [b-2, a-3], [a-4, b-2, a-5], [a-f(6), b-2], [b-2, c-3]]),
              prices(Pairs), forall(between(1, 10, _), warm(priced(a, _))),
              findall(Price, priced(a, Price), Prices)
            ),
            Found).
test(a_table_enumerates_an_unbound_key, Keys == [a, b]) :-
    prices([a-1, b-2]), warm(priced(a, _)), findall(Key, priced(Key, _), Keys).
test(a_row_that_does_not_match_takes_the_other_branch) :-
    prices([a-1, b-2]), forall(between(1, 10, _), warm(price_or_none(a, _))),
    price_or_none(a, 1), price_or_none(a, none), price_or_none(c, none), \+ price_or_none(a, 2).
test(another_module_answers, Sizes == [1, 2]) :-
    warm(measured(one, _)), assertz(two:measure(2)),
    findall(Size, ( member(Module, [one, two]), measured(Module, Size) ), Sizes).
test(an_unbound_module_is_an_error, error(instantiation_error)) :-
    warm(measured(one, _)), measured(_, _).
test(a_cut_stays_in_the_callee, all(X == [1, 2])) :- warm(cut_inside(_)), cut_inside(X).
test(a_condition_may_bind, [State, Result, Other] == [on, yes, no]) :-
    warm(switch(on, _)), switch(State, Result), switch(off, Other).
test(woken_goals_run_at_the_return, Seen == unbound) :-
    warm(set_then_bind(_, _)),
    freeze(X, ( var(Y) -> Seen = unbound ; Seen = Y )), set_then_bind(X, Y).
test(a_woken_goal_may_name_the_module) :-
    forall(between(1, 6, _), ( freeze(X, Module = one), set_then_call(X, Module) )).
test(a_throw_that_is_not_reached_changes_nothing, all(Y == [2])) :- throws_in_a_condition(2, Y).
test(throw_cannot_be_imported, error(permission_error(modify, static_procedure, throw/1))) :-
    use_module(library(lists), [is_set/1 as throw]).
test(arguments_may_share, true(Result == box(Result))) :- warm(wrap_itself(_)), wrap_itself(Result).
test(a_search_respects_its_result, Results == [yes, no, no, no]) :-
    list_to_assoc([k-1], Tree), warm(found(k, Tree, _, _)), dif(Other, 1),
    findall(Result, ( member(Key-Value, [k-1, k-2, k-Other, j-_]), found(Key, Tree, Value, Result) ), Results).
test(a_new_key_is_inserted, Pairs == [j-new, k-1]) :-
    list_to_assoc([k-1], Tree), warm(updated(k, Tree, _)), updated(j, Tree, Pairs).
test(a_callee_may_throw, throws(odd(3))) :- warm(quarter(8, _)), quarter(8, 2), quarter(6, _).
test(inlined_calls_are_inferences, Limit =:= One + 3) :-
    warm(three_calls), least_limit(three_calls, Limit), least_limit(nothing, One).

:- end_tests(inlining).
