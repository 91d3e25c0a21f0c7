% Compound terms with no arguments, and the expansion hooks with four.

:- module(empty_compound_tests, []).

term_expansion(twice(Fact), _, [Fact, Fact], _).
goal_expansion(old(X), _, X = new, _).

twice(doubled(a)).
expanded(X) :- old(X).

kind(f(), compound).
kind(f, atom).
kind(g(f(), X), inside(X)).

defined() :- true.

nothing() --> [].

arity(Term, Arity) :- functor(Term, _, Arity).

:- begin_tests(empty_compounds).

test(types) :- compound(f()), callable(f()), \+ atomic(f()), f() \= f, f() == f(), f @< f(), f() @< f(a).
test(written_and_read, Text-Copy == '[f(),-(),g(h())]'-Term) :-
    Term = [f(), -(), g(h())], term_to_atom(Term, Text), term_to_atom(Copy, Text).
test(heads, all(Kind == [compound, atom, inside(1)])) :- member(Term, [f(), f, g(f(), 1)]), kind(Term, Kind).
test(goals) :- defined(), defined, call(defined()), clause(defined, true).
test(made, Terms == [f(), f()]) :- compound_name_arity(A, f, 0), compound_name_arguments(B, f, []), Terms = [A, B].
test(taken_apart, Parts == [f, 0, f, []]) :-
    compound_name_arity(f(), A, N), compound_name_arguments(f(), B, Args), Parts = [A, N, B, Args].
test(no_argument, fail) :- arg(_, f(), _).
test(functor, error(domain_error(compound_non_zero_arity, f()))) :- arity(f(), _).
test(univ, error(domain_error(compound_non_zero_arity, f()))) :- f() =.. _.
test(copied, Copies =@= [g(f(), _), g(f(), _)]) :-
    copy_term(g(f(), _), A), findall(g(f(), _), true, [B]), garbage_collect, Copies = [A, B].
test(evaluated, X =:= pi) :- Constant = pi(), X is Constant.
test(non_terminal) :- phrase(nothing, []), phrase(nothing(), []).
test(closure, X == 1) :- maplist(=(), [1], [X]).
test(subterms, all(Part == [g(f()), f()])) :- sub_term(Part, g(f())).
test(mapped, Term == g(f(), 2)) :- mapsubterms([1, 2]>>true, g(f(), 1), Term).
test(same_functor, Term == f()) :- same_functor(f(), Term), \+ same_functor(f(), f).
test(portrayed, Text == "g(f()) :-\n    h().\n") :- with_output_to(string(Text), portray_clause((g(f()) :- h()))).

test(term_expansion_with_layout, all(X == [a, a])) :- doubled(X).
test(goal_expansion_with_layout, X == new) :- expanded(X).

:- end_tests(empty_compounds).
