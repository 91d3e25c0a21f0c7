% Prints what each goal does with the predicates of interface.c. SWI-Prolog prints the same: interface.out.

:- module(interface, [main/0]).

:- use_foreign_library(interface).

main :-
    forall(case(Goal), show(Goal)).

show(Goal) :-
    catch(( Goal -> Outcome = true ; Outcome = false ), Ball, Outcome = threw(Ball)),
    copy_term(Goal-Outcome, Shown-Told, _),
    numbervars(Shown-Told, 0, _),
    (   Told = threw(error(Formal, _))
    ->  format("~q: error ~q~n", [Shown, Formal])
    ;   format("~q: ~q~n", [Shown, Told])
    ).

sample(Term) :-
    member(Term, [_, a, [], 7, 100000000000000000000, 1.5, "s", f(_), [a]]).

number_sample(Term) :-
    member(Term, [-7, 2147483648, 9223372036854775807, 9223372036854775808, 2.0, 2.5, a, _]).

case(nothing).
case(Goal) :- member(Name, [types, term_type]), sample(Term), Goal =.. [Name, Term, _].
case(Goal) :-
    member(Name, [as_int, as_int_ex, as_long, as_int64_ex, as_size_ex, as_float, as_float_ex]),
    number_sample(Term),
    Goal =.. [Name, Term, _].
case(as_bool_ex(Term, _)) :- member(Term, [true, off, maybe, _]).
case(as_bool_ex(true, Term)) :- member(Term, [on, false]).
case(as_atom_ex(Term, _)) :- member(Term, [a, [], "s", _]).
case(as_atom_chars(Term, _)) :- member(Term, ['a b', '', [], "s", 1]).
case(bytes([Flag], Term, _)) :-
    member(Flag, [atom, string, list, integer, all]),
    member(Term, [ab, "ab", [0, 255, 0], [a, b], [], 12, 1.5, f(x)]).
case(bytes([list], Term, _)) :- member(Term, [[256], [-1], [97|_], [_], [ab]]).
case(bytes([list, utf8], [233, 955], _)).
case(bytes([Flag], f('A b', "s", 1+2), _)) :- member(Flag, [write, writeq]).
case(bytes([Flag, exception], Term, _)) :- member(Flag, [atom, list, all]), member(Term, [f(x), _]).
case(bytes([list, exception], [955], _)).
case(texts(_)).
case(univ(Term, _)) :- member(Term, [a, f(_, b), 1]).
case(univ(f(X, X), [f, 1, Y])) :- member(Y, [_, 2]).
case(make_point(1, 2, Point)) :- member(Point, [_, point(_, 2), point(_, 3), other]).
case(after_collecting(described(g(_), _))).
case(list_shape(List, _)) :- member(List, [[], [a, b], [a|_], [a|b]]).
case(cyclic_shape(_)).
case(order(Left, b, _)) :- member(Left, [a, b, f(a)]).
case(first_match([f(a, 1), f(b, 2)], f(_, N))) :- member(N, [2, 3]).
case(would_hold(Goal)) :- member(Goal, [private(_), fail, (private(X), X > 1)]).
case(sum_of(between(1, 100, N), N, Most, _)) :- member(Most, [0, 3, 1000]).
case(sum_of((private(N), ( N > 1 -> throw(late) ; true )), N, 5, _)).
case(sum_of(setup_call_cleanup(true, private(N), writeln(cleaned)), N, 1, _)).
case(sum_of(sum_of(below(4, M), M, 9, N), N, 9, _)).
case(statuses(Goal, _)) :- member(Goal, [private(_), fail, (true ; throw(late))]).
case(call_with(Mode, Goal, _)) :- member(Mode, [pass, catch, normal]), member(Goal, [private(_), fail, throw(up)]).
case(call_normally(throw(up))).
case(would_hold(throw(up))).
case(raise_ball(ball(_, [1]))).
case(raise_error(Kind, f(x))) :-
    member(Kind, [_, type, domain, existence, permission, uninstantiation, representation]).
case(context_of(as_int_ex(a, _), _)).
case(findall(N, below(End, N), _)) :- member(End, [0, 1, 3, a]).
case(below(5, 3)).
case(prunings(Goal, _)) :-
    member(Goal, [once(below(3, _)), once(below(1, _)), catch((below(3, _), throw(up)), up, true)]).
case((freeze(X, X > 1), findall(X, below(4, X), _))).
case((freeze(X, fail), as_int(1, X))).
case(last_of(_, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)).
case(module_here(_)).
case(caller(_)).
case(other:placed(_)).
case(current_predicate(user:nothing/0)).
case(predicate_property(nothing, foreign)).
case(garbage(300, _)).
case(text_across(steady, after_collecting(true), _)).

private(1).
private(2).

after_collecting(Goal) :-
    forall(between(1, 50, N), atom_concat(junk, N, _)),
    garbage_collect,
    garbage_collect_atoms,
    call(Goal).

cyclic_shape(Shape) :-
    List = [a|List],
    list_shape(List, Shape).

context_of(Goal, Culprit) :-
    catch(Goal, error(_, context(Culprit, _)), true).

prunings(Goal, Count) :-
    count_prunings(Before),
    call(Goal),
    count_prunings(After),
    Count is After - Before.
