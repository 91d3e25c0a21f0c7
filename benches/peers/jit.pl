% Programs that are awkward for a JIT.

:- dynamic weight/2, rule/3.

sum(0, Sum, Sum) :- !.
sum(N, Sum0, Sum) :- weight(N, W), Sum1 is Sum0 + W, M is N - 1, sum(M, Sum1, Sum).

redefine(K) :-
    retractall(weight(_, _)),
    assertz(( weight(N, W) :- W is N + K )).

% A hot predicate that changes all the time.
redefining(Times) :-
    forall(between(1, Times, K), ( redefine(K), sum(10, 0, _) )).

% One that changes whenever its machine code has begun to pay.
phases(Times) :-
    forall(between(1, Times, K), ( redefine(K), sum(20000, 0, _) )).

% Many clauses, each of which is only warm.
many_clauses(Count) :-
    forall(between(1, Count, K), assertz(( rule(K, X, f(Y, K)) :- Y is X * K, Y > 0 ))),
    forall(between(1, 100, X), forall(between(1, Count, K), rule(K, X, _))).

% Nearly all the work is in built-ins, each of which leaves machine code.
built_ins(Times) :-
    forall(between(1, Times, K),
           ( atom_length(abc, _), succ(K, _), length([a, b], _), char_code(a, _) )).
