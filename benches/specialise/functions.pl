% A first-order functional language. Definitions and environments are lists.

run(Definitions, Name, Arguments, Value) :- apply_function(Definitions, Name, Arguments, Value).

apply_function(Definitions, Name, Arguments, Value) :-
    memberchk(function(Name, Parameters, Body), Definitions),
    maplist(bind, Parameters, Arguments, Environment),
    eval(Definitions, Environment, Body, Value).

bind(Name, Value, Name-Value).

eval(_, _, Number, Number) :- number(Number), !.
eval(_, Environment, Name, Value) :- atom(Name), !, memberchk(Name-Value, Environment).
eval(Definitions, Environment, if(Test, Then, Else), Value) :- !,
    (   holds(Test, Definitions, Environment)
    ->  eval(Definitions, Environment, Then, Value)
    ;   eval(Definitions, Environment, Else, Value)
    ).
eval(Definitions, Environment, let(Name, Bound, Body), Value) :- !,
    eval(Definitions, Environment, Bound, Local),
    eval(Definitions, [Name-Local|Environment], Body, Value).
eval(Definitions, Environment, Call, Value) :-
    Call =.. [Name|Expressions],
    maplist(eval(Definitions, Environment), Expressions, Arguments),
    (   memberchk(Name, [+, -, *, mod])
    ->  Operation =.. [Name|Arguments],
        Value is Operation
    ;   apply_function(Definitions, Name, Arguments, Value)
    ).

holds(Test, Definitions, Environment) :-
    Test =.. [Relation|Expressions],
    maplist(eval(Definitions, Environment), Expressions, [X, Y]),
    call(Relation, X, Y).

definitions([ function(fib, [n], if(n < 2, n, fib(n - 1) + fib(n - 2))),
              function(gcd, [a, b], if(b =:= 0, a, gcd(b, a mod b))),
              function(sum, [i, total],
                       if(i =:= 0, total, let(f, fib(10 + i mod 5), sum(i - 1, total + gcd(f, i)))))
            ]).

workload(Size, run(Definitions, sum, [N, 0], _), N is 5 * Size) :- definitions(Definitions).
