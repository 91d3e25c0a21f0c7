% Tables of facts with over 64 keys, whose keys share one array of chains.

:- begin_tests(large_tables).

:- dynamic arc/3.

fill :-
    retractall(arc(_, _, _)),
    forall(( between(1, 3, To), between(1, 100, From) ), assertz(arc(From, To, w(From)))),
    % After a change, calls use cursors until they have paid for a selection.
    forall(( between(1, 50, _), between(1, 100, From) ), forall(arc(From, _, _), true)).

solutions(Goal, Solutions) :-
    findall(Goal-Which, ( call_cleanup(Goal, IsLast = true), ( IsLast == true -> Which = last ; Which = more ) ), Solutions).

test(in_order, [setup(fill), Solutions == [arc(7, 1, w(7))-more, arc(7, 2, w(7))-more, arc(7, 3, w(7))-last]]) :-
    solutions(arc(7, _, _), Solutions).

test(a_second_argument_selects, [setup(fill), Solutions == [arc(7, 1, w(7))-last]]) :-
    solutions(arc(7, 1, _), Solutions).

test(the_key_is_whole_afterwards, [setup(fill), all(To == [1, 2, 3])]) :-
    arc(7, 2, _),
    arc(7, To, _).

test(a_switch_is_built_under_an_open_chain, [setup(fill), all(To == [1, 2, 3])]) :-
    arc(7, To, _),
    arc(7, To, _).

test(a_later_key, [setup(fill), all(From == [1, 2, 3])]) :-
    arc(From, 2, _),
    From < 4.

test(no_such_key, [setup(fill), fail]) :-
    arc(101, _, _).

test(logical_update_view, [setup(fill), all(To-Weight == [1-w(7), 2-w(7), 3-w(7)])]) :-
    arc(7, To, Weight),
    retractall(arc(_, _, _)),
    assertz(arc(7, 4, new)),
    garbage_collect.

:- end_tests(large_tables).
