% A sequent-calculus prover for propositional logic, on chains of equivalences and pigeonholes.

main :- run(18, 10).
check :- run(1, 3).

run(Times, Length) :-
    forall(between(2, Times, _), verdicts(Length, _)),
    verdicts(Length, Verdicts),
    write(Verdicts), nl.

verdicts(Length, Verdicts) :-
    findall(Name-Verdict,
            ( problem(Name, Length, Formula),
              ( prove([], [Formula], [], []) -> Verdict = valid ; Verdict = invalid )
            ),
            Verdicts).

problem(peirce, _, imp(imp(imp(v(p), v(q)), v(p)), v(p))).
problem(converse, _, imp(imp(v(p), v(q)), imp(v(q), v(p)))).
problem(de_morgan, _, iff(not(and(v(p), v(q))), or(not(v(p)), not(v(q))))).
problem(pigeonhole, _, imp(and(or(v(a1), v(a2)), and(or(v(b1), v(b2)), or(v(c1), v(c2)))),
                           or(Hole1, Hole2))) :-
    two_of(v(a1), v(b1), v(c1), Hole1),
    two_of(v(a2), v(b2), v(c2), Hole2).
problem(chain, Length, iff(Left, Right)) :-
    left_chain(Length, Left),
    right_chain(1, Length, Right).

two_of(A, B, C, or(and(A, B), or(and(A, C), and(B, C)))).

left_chain(1, v(1)) :- !.
left_chain(N, iff(Chain, v(N))) :- M is N - 1, left_chain(M, Chain).

right_chain(N, N, v(N)) :- !.
right_chain(I, N, iff(v(I), Chain)) :- J is I + 1, right_chain(J, N, Chain).

% prove(+Assumptions, +Conclusions, +TrueAtoms, +FalseAtoms)
prove([Formula|Left], Right, True, False) :-
    assume(Formula, Left, Right, True, False).
prove([], [Formula|Right], True, False) :-
    conclude(Formula, Right, True, False).

assume(v(P), _, _, _, False) :- memberchk(P, False), !.
assume(v(P), L, R, True, False) :- prove(L, R, [P|True], False).
assume(not(A), L, R, T, F) :- prove(L, [A|R], T, F).
assume(and(A, B), L, R, T, F) :- prove([A, B|L], R, T, F).
assume(or(A, B), L, R, T, F) :- prove([A|L], R, T, F), prove([B|L], R, T, F).
assume(imp(A, B), L, R, T, F) :- prove(L, [A|R], T, F), prove([B|L], R, T, F).
assume(iff(A, B), L, R, T, F) :- prove([A, B|L], R, T, F), prove(L, [A, B|R], T, F).

conclude(v(P), _, True, _) :- memberchk(P, True), !.
conclude(v(P), R, True, False) :- prove([], R, True, [P|False]).
conclude(not(A), R, T, F) :- prove([A], R, T, F).
conclude(and(A, B), R, T, F) :- prove([], [A|R], T, F), prove([], [B|R], T, F).
conclude(or(A, B), R, T, F) :- prove([], [A, B|R], T, F).
conclude(imp(A, B), R, T, F) :- prove([A], [B|R], T, F).
conclude(iff(A, B), R, T, F) :- prove([A], [B|R], T, F), prove([B], [A|R], T, F).
