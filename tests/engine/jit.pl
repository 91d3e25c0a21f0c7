% Workloads for jit.rs. Each runs the same clauses on many kinds of term, so that machine code which was
% made for one kind meets the others. What matters is that every setting of jit gives the same report.

report(Workload, Text) :-
    findall(Results, ( between(1, 3, _), findall(Result, call(Workload, Result), Results) ), Rounds),
    copy_term(Rounds, Copy, Goals),
    numbervars(Copy-Goals, 0, _),
    format(string(Text), "~p", [Copy-Goals]).

outcome(Goal, Outcome) :-
    catch(( Goal -> Outcome = Goal ; Outcome = failed ), Ball, Outcome = Ball).

% Arithmetic

operand(X) :-
    member(X, [3, 0, 1, -1, -7, 62, 63, 4294967295, 4294967296, -4294967297, 1152921504606846975,
               -1152921504606846976, 1152921504606846976, 2.5, 0.0, -0.0, 1.0e308, 1+2, a, _]).
operand(X) :- member(Name, [inf, nan]), X is Name.
operand(X) :- freeze(X, true), X = 5.

term_expansion(operations(Expressions), Clauses) :-
    findall(( operation(N, X, Y, Z) :- Z is E ), nth1(N, Expressions, X^Y^E), Clauses).
term_expansion(relations(Tests), Clauses) :-
    findall(( relation(N, X, Y, Z) :- ( T -> Z = yes ; Z = no ) ), nth1(N, Tests, X^Y^T), Clauses).

operations([X^Y^(X+Y), X^Y^(X-Y), X^Y^(X*Y), X^Y^(X/Y), X^Y^(X//Y), X^Y^(X mod Y), X^Y^(X rem Y),
            X^Y^(X div Y), X^Y^min(X,Y), X^Y^max(X,Y), X^Y^(X/\Y), X^Y^(X\/Y), X^Y^(X xor Y),
            X^Y^(X<<(Y mod 70)), X^Y^(X>>(Y mod 70)), X^Y^(X*X+Y*3),
            X^_^(X+1), X^_^(X-1), X^_^(X+1000000000000), X^_^(X-268435456), X^_^(X*7), X^_^(X mod 5),
            X^_^(X//7), X^_^(X rem 8), X^_^(X div 1000003), X^_^(X mod 2), X^_^(X div 3), X^_^(X rem 3),
            X^_^(X//1152921504606846975), X^_^(X mod 576460752303423489), X^_^(X//1),
            X^_^(X// -2), X^_^(X//0), X^_^(-X), X^_^abs(X), X^_^(\X), X^_^msb(X), X^_^lsb(X),
            X^_^popcount(X), X^_^sqrt(X), X^_^float(X), X^_^X, X^_^(X*1.5)]).

relations([X^Y^(X<Y), X^Y^(X=<Y), X^Y^(X>Y), X^Y^(X>=Y), X^Y^(X=:=Y), X^Y^(X=\=Y), X^Y^(\+ X<Y),
           X^_^(X>0), X^_^(X=:=4294967296), X^Y^(X@<Y), X^Y^(X@>=Y), X^Y^(X==Y), X^Y^(X\==Y), X^_^(X==3),
           X^_^(X\==a), X^Y^compare(<,X,Y), X^Y^(compare(O,X,Y),O==(>)), X^_^var(X), X^_^nonvar(X),
           X^_^atom(X), X^_^integer(X), X^_^float(X), X^_^number(X), X^_^atomic(X), X^_^compound(X),
           X^_^callable(X), X^_^string(X), X^Y^(X=Y), X^Y^(X\=Y)]).

arithmetic(Outcome) :-
    clause(operation(N, _, _, _), _),
    operand(X),
    ( N =< 16 -> operand(Y) ; Y = 0 ),
    outcome(operation(N, X, Y, _), Outcome).

comparisons(Outcome) :-
    between(1, 9, N),
    operand(X),
    operand(Y),
    outcome(relation(N, X, Y, _), Outcome).

% Terms

term(X) :-
    member(X, [a, [], 3, 2.5, "text", 1180591620717411303424, f(a, b), f(_, b), f(V, V), f(g(_), [1]),
               f(g(1), [_|_]), g(), [a], [_|_], _]).
term(X) :- freeze(X, X \== a).
term(f(X, b)) :- dif(X, a).
term(X) :- length([X, Y], _), Y = X, Y = f(a, b).

tests_on_terms(Outcome) :-
    between(10, 29, N),
    term(X),
    term(Y),
    \+ ( var(X), var(Y), memberchk(N, [10, 11, 16, 17]) ),
    outcome(relation(N, X, Y, _), Outcome).

inspect(functor, T, N-A) :- functor(T, N, A).
inspect(named, T, A) :- functor(T, f, A).
inspect(make(A), N, T) :- functor(T, N, A).
inspect(arg(N), T, A) :- arg(N, T, A).
inspect(univ, T, L) :- T =.. L.

inspection(Outcome) :-
    member(How, [functor, named, make(2), make(0), make(9), make(-1), arg(1), arg(2), arg(0), arg(3),
                 arg(-1), arg(_), arg(a), univ]),
    ( term(T) ; T = '[|]' ; T = '.' ),
    outcome(inspect(How, T, _), Outcome).

% Clause selection, guards and stored facts

shape(a, atom).
shape([], nil).
shape(3, three).
shape(2.5, float).
shape(f(a, b), ground(f(a, b), "text", 2.5, [1, 2])).
shape(f(X, X), same).
shape(f(g(1), [2]), nested).
shape([_|_], list).
shape(X, other(X)).

guarded(f(X, Y), r(X, Y), first) :- X == a, !.
guarded(f(a, Y), r(Y, [Y]), second) :- !.
guarded(X, X, third) :- nonvar(X), !.
guarded(_, r(_, _), fourth) :- !.
guarded(_, _, last).

selection(Result) :-
    term(X),
    term(Y),
    (   shape(X, Kind), Result = X-Kind
    ;   shape(X, ground(Y, _, _, _)), Result = X-Y
    ;   guarded(X, Y, Which), Result = X-Y-Which
    ).

:- dynamic dense/2, sparse/3, stored/2, rule/2.
:- forall(( between(1, 200, N), N mod 7 =\= 0 ),
          ( atom_concat(k, N, Key),
            assertz(dense(N, Key)),
            assertz(sparse(Key, N, x)),
            assertz(stored(N, entry(Key, [N, 1.5]))),
            assertz(( rule(Key, M) :- M is N * N ))
          )).
:- assertz(dense(9, again)), assertz(( stored(12, rule) :- true, true )).

row(N, Key, M) :- dense(N, Key), sparse(Key, M, _).

tables(Result) :-
    ( between(-1, 202, N) ; term(N), nonvar(N) ),
    (   row(N, Key, M), Result = Key-M
    ;   call(dense, N, Key), call(sparse, Key, N, x), rule(Key, Result)
    ;   stored(N, entry(Result, [N|_]))
    ;   stored(N, Result)
    ).

scans(Result) :-
    member(Goal, [dense(_, _), sparse(_, _, x), sparse(_, X, X), sparse(_, _, y), sparse(_, _, f(_))]),
    ( true ; arg(2, Goal, Even), freeze(Even, ( atom(Even) -> true ; Even mod 2 =:= 0 )) ),
    Goal,
    Result = Goal.

% Keys have no fact, one or several. The calls with more bound come last, since they change the selection.
:- dynamic arc/3.
:- forall(( between(1, 120, N), Count is N mod 4, between(1, Count, M), ( K = N ; atom_concat(k, N, K) ) ),
          ( N mod 5 =:= 0 -> assertz(arc(K, f(M, V), V)) ; Last is M // 2, assertz(arc(K, M, Last)) )).

groups(Key-Goal-IsLast) :-
    member(Goal, [arc(Key, _, _), arc(Key, X, X), frozen(Key), arc(Key, 2, _), arc(Key, _, 1), arc(Key, _, _)]),
    ( between(0, 121, N), ( Key = N ; atom_concat(k, N, Key) ) ; member(Key, [1.5, f(1), "k1"]) ),
    call_cleanup(Goal, IsLast = true).

frozen(Key) :- freeze(M, M \== 2), arc(Key, M, _).

% Trees

store_all([], Tree, Tree).
store_all([Key|Keys], Tree0, Tree) :-
    ( get_assoc(Key, Tree0, Old) -> New = s(Old) ; true ),
    put_assoc(Key, Tree0, New, Tree1),
    store_all(Keys, Tree1, Tree).

fetch(Key, Tree, Value) :- get_assoc(Key, Tree, Value).

trees(Result) :-
    member(Keys, [[b, a, d, c, e], [3, -1, 4, 15, 9], [variable_one, variable_two, variable_six],
                  [a, 1, f(x), "s", 2.5, b, 2]]),
    append([Keys, Keys, Keys], Thrice),
    empty_assoc(Empty),
    store_all(Thrice, Empty, Tree),
    (   Result = Tree
    ;   member(Key, [z, 0|Keys]),
        member(Where, [Tree, no_tree, _]),
        outcome(fetch(Key, Where, _), Result)
    ).

% Control

one:side(1).
two:side(2).
two:side(3).

:- meta_predicate qualified(0, -).
qualified(Goal, Goal).

side(Module, X) :- Module:side(X).
first_side(Module, X) :- ( Module:side(X) -> true ; X = none ).
apply_to(Closure, X, Y) :- call(Closure, X, Y).
plus3(A, B, C, D) :- D is A + B + C.
cleaned(X, Log) :- setup_call_cleanup(true, member(X, [1, 2]), Log = done), !.
soft(X) :- ( member(X, [1, 2]) *-> true ; X = 0 ).
thrown(X, Y) :- catch(( member(Y, [1, 2]), Y >= X, ( Y = 2 -> throw(two) ; true ) ), two, Y = caught).
assigned(Y) :- T = c(0), ( setarg(1, T, 1), fail ; arg(1, T, Y) ).

control(Result) :-
    (   member(Goal, [true, user:true, one:two:true, _:true, f(_), 1, _]),
        qualified(Goal, Result)
    ;   member(Module, [one, two, one, one, 3]),
        ( catch(side(Module, Result), error(Result, _), true) ; outcome(first_side(Module, _), Result) )
    ;   member(Closure, [succ, plus(1), plus3(1, 2), user:succ, lists:nth1, [X, f(X)]>>true, =, 3, _]),
        outcome(apply_to(Closure, 1, _), Result)
    ;   member(Goal, [cleaned(_, _), soft(_), thrown(1, _), thrown(2, _), thrown(3, _), assigned(_)]),
        Goal,
        Result = Goal
    ).

% Changes under running code

:- dynamic step/2, seen/1.

run_steps(0, Sum, Sum) :- !.
run_steps(N, Sum0, Sum) :-
    step(Sum0, Sum1),
    (   N mod 3000 =:= 0
    ->  retractall(step(_, _)),
        assertz(( step(X, Y) :- Y is X + N ))
    ;   true
    ),
    M is N - 1,
    run_steps(M, Sum1, Sum).

changes(Sum) :-
    retractall(step(_, _)),
    assertz(step(X, X)),
    run_steps(30000, 0, Sum).
changes(Seen) :-
    retractall(seen(_)),
    forall(between(1, 40, N), assertz(seen(N))),
    forall(between(1, 300, _), forall(seen(_), true)),
    findall(N, ( seen(N), M is N + 1, ignore(retract(seen(M))), assertz(seen(0)) ), Seen).

% Many paths lead to an instruction that is left to the emulator, and so join just before it.
joined(Bits, Index, Result) :-
    ( Bits /\ 1 =:= 0 -> A = 0 ; A = 1 ),
    ( Bits /\ 2 =:= 0 -> B = 0 ; B = 1 ),
    ( Bits /\ 4 =:= 0 -> C = 0 ; C = 1 ),
    arg(Index, f(A, B, C), Result).

joins(Result) :-
    forall(( between(1, 3000, N), Bits is N // 400 ), joined(Bits, _, _)),
    between(0, 7, Bits),
    joined(Bits, _, Result).

% Limits

increment(X, Y) :- Y is X + 1.
colour(0, red).
colour(1, green).

% Has real calls, inlined ones, returns and backtracking, and notes how far it has got.
count_from(N) :-
    nb_setval(reached, N),
    increment(N, M),
    Parity is M mod 2,
    colour(Parity, Colour),
    \+ is_blue(Colour),
    depth(3),
    count_from(M).

is_blue(Colour) :- increment(0, _), Colour == blue.
is_blue(blue).

depth(0) :- !.
depth(N) :- M is N - 1, depth(M), nb_setval(depth, N), increment(N, _).

spin :- spin.

spin_throwing :- catch(throw(ball), ball, true), spin_throwing.
