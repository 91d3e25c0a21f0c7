% Random programs for the interpreters in benches/specialise, one of which is loaded beside this.

:- ensure_loaded(agreement).

% check_guests(+Language, +From, +To)
check_guests(Language, From, To) :-
    forall(between(From, To, Seed),
           ( set_random(seed(Seed)),
             guest(Language, Goal, Input, Values),
             specialise(Goal, Residual, [left(Left)]),
             \+ memberchk(everything-error(_), Left),
             forall(member(Value, Values), agrees(Goal, Residual, Input = Value))
           )).

% guest(+Language, -Goal, -Input, -Values)
guest(registers, run(Code, [N, 1, 0], _), N, [0, 3, 7, a, _]) :-
    some(9, instruction, Body),
    append(Body, [halt], Code).
guest(tape, run(Text, Input, _), Input, [[], [3], [2, 5, 1], [a]]) :-
    some(7, command(2), Commands),
    flatten([',', Commands, '.'], Characters),
    atom_chars(Text, Characters).
guest(functions, run([function(f, [n], F), function(g, [n], G)], f, [N], _), N, [0, 2, 5, a]) :-
    maplist(function_body, [F, G]).
guest(matcher, match(Pattern, Text), Text, [``, `a`, `abab`, `bba`, [_, _], 1]) :-
    regular(3, Pattern).
guest(effects, run(Script, [n-N, x-1], _), N, [0, 4, 9, a]) :-
    some(4, action(2), Script).

some(Most, Maker, Items) :-
    random_between(1, Most, Count),
    length(Items, Count),
    maplist(Maker, Items).

instruction(Instruction) :-
    maplist(random_between(0, 2), [Target, A, B]),
    random_between(0, 9, Address),
    random_member(Operator, [add, sub, sub, mod]),
    random_member(Operand, [r(B), k(B)]),
    Set = set(Target, Operator, r(A), Operand),
    random_member(Instruction, [Set, Set, if_equal(r(A), Operand, Address), jump(Address)]).

command(Depth, Command) :-
    (   Depth > 0,
        maybe(0.3)
    ->  Lower is Depth - 1,
        some(4, command(Lower), Body),
        Command = ['[', -, Body, ']']
    ;   random_member(Command, [+, -, <, >, >, '.', ','])
    ).

function_body(if(n < 1, Base, Step)) :-
    expression(1, [n, 1], Base),
    expression(2, [n, 2, f(n - 1), g(n - 1), g(n - 2), let(n, 0, f(n))], Step).

expression(Depth, Leaves, Expression) :-
    (   Depth > 0,
        maybe(0.7)
    ->  Lower is Depth - 1,
        maplist(expression(Lower, Leaves), [A, B]),
        random_member(Expression, [A + B, A + B, A * B, A mod B])
    ;   random_member(Expression, Leaves)
    ).

regular(0, Pattern) :- !, random_member(Pattern, [char(a), char(b), any]).
regular(Depth, Pattern) :-
    Lower is Depth - 1,
    maplist(regular(Lower), [A, B]),
    random_member(Pattern, [A, [A, B], either(A, B), star([any, A]), plus([char(a), B])]).

action(Depth, Action) :-
    maplist(expression(1, [n, x, y, 2, 3]), [A, B]),
    random_member(Name, [x, y]),
    (   Depth > 0,
        maybe(0.6)
    ->  Lower is Depth - 1,
        maplist(some(3, action(Lower)), [P, Q]),
        random_member(Action, [if(A < B, P, Q), try(P, Name, Q), while(x < n, [x = x + 1|P])])
    ;   random_member(Action, [Name = A, Name = A, print(A), log(A), raise(A)])
    ).
