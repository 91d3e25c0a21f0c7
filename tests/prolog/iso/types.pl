% ISO 13211-1, 8.3: type testing, both called and compiled in line.

% sample(Term, Tests): exactly these tests hold of Term.
sample(_, [var, acyclic_term]).
sample(Atom, [nonvar, atom, atomic, callable, ground, acyclic_term]) :-
    member(Atom, [atom, 'Quoted', '', [], {}, !, (-)]).
sample(Integer, [nonvar, number, integer, atomic, ground, acyclic_term]) :-
    member(Integer, [0, 3, -3, 0'a, 123456789012345678901234567890]).
sample(Float, [nonvar, number, float, atomic, ground, acyclic_term]) :-
    member(Float, [3.3, -3.3, 0.0, 1.0e10]).
sample(Compound, [nonvar, compound, callable, ground, acyclic_term]) :-
    member(Compound, [a(b), -a, -(1), - (1), [a], "text", {a}, (1, 2)]).
sample(Open, [nonvar, compound, callable, acyclic_term]) :-
    member(Open, [f(_), [a|_], f(X, X)]),
    var(X).

called(Term, Test) :-
    member(Test, [var, nonvar, atom, number, integer, float, atomic, compound, callable, ground,
                  acyclic_term]),
    call(Test, Term).

compiled(X, var) :- var(X).
compiled(X, nonvar) :- nonvar(X).
compiled(X, atom) :- atom(X).
compiled(X, number) :- number(X).
compiled(X, integer) :- integer(X).
compiled(X, float) :- float(X).
compiled(X, atomic) :- atomic(X).
compiled(X, compound) :- compound(X).
compiled(X, callable) :- callable(X).
compiled(X, ground) :- ground(X).
compiled(X, acyclic_term) :- acyclic_term(X).

:- begin_tests(iso_types).

test(called, [forall(sample(Term, Tests)), Holding == Tests]) :-
    findall(Test, called(Term, Test), Holding).
test(compiled, [forall(sample(Term, Tests)), Holding == Tests]) :-
    findall(Test, compiled(Term, Test), Holding).
test(bound_variable, fail) :- foo = X, var(X).
test(aliased_variable) :- X = Y, var(X), var(Y).
test(cyclic, fail) :- X = f(X), acyclic_term(X).

:- end_tests(iso_types).
