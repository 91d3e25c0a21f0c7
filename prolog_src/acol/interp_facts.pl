% Facts: a program counter over a table of bc/3 facts.
%
% The nearest Prolog comes to a bytecode loop in C. First-argument indexing
% stands in for the array at the fetch, and for the switch at the dispatch.

:- module(interp_facts, [acol_prepare/2, acol_run/3]).

:- use_module(objspace, []).
:- use_module(compile_facts).
:- use_module(fact_table, [first_free_address/1, add_facts/2]).

% The prepared code is the address of its first instruction.
acol_prepare(Ast, Start) :-
    first_free_address(Start),
    !,
    compile_facts(Ast, Start, Facts, End),
    add_facts(Facts, End).

acol_run(Start, Env0, Env) :-
    fact_int(Start, objspace, Env0, [], Env).

% fact_int(+PC, +Objspace, +Env, +Stack, -FinalEnv): fetches one instruction.
fact_int(PC, Objspace, Env, Stack, FinalEnv) :-
    fact_table:bc(PC, Opcode, Argument),
    fact_int(Opcode, Argument, PC, Stack, Env, Objspace, FinalEnv).

% fact_int(+Opcode, +Argument, +PC, +Stack, +Env, +Objspace, -FinalEnv): executes it.
fact_int(0, _, _PC, _Stack, Env, _Objspace, Env).                       % halt
fact_int(10, Target, _PC, Stack, Env, Objspace, FinalEnv) :-            % jump
    fact_int(Target, Objspace, Env, Stack, FinalEnv).
fact_int(11, Target, PC, [Truth|Stack], Env, Objspace, FinalEnv) :-     % jump-if-false
    (   Objspace:is_falsey(Truth)
    ->  Next = Target
    ;   Next is PC + 5
    ),
    fact_int(Next, Objspace, Env, Stack, FinalEnv).
fact_int(12, Target, PC, [Truth|Stack], Env, Objspace, FinalEnv) :-     % jump-if-true
    (   Objspace:is_truthy(Truth)
    ->  Next = Target
    ;   Next is PC + 5
    ),
    fact_int(Next, Objspace, Env, Stack, FinalEnv).
fact_int(20, N, PC, Stack, Env, Objspace, FinalEnv) :-                  % push1
    Objspace:create_integer(N, Value),
    Next is PC + 2,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(21, N, PC, Stack, Env, Objspace, FinalEnv) :-                  % push4
    Objspace:create_integer(N, Value),
    Next is PC + 5,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(40, Name, PC, Stack, Env, Objspace, FinalEnv) :-               % load
    Objspace:lookup(Name, Env, Value),
    Next is PC + 5,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(45, Name, PC, [Value|Stack], Env0, Objspace, FinalEnv) :-      % assign
    Objspace:store(Env0, Name, Value, Env),
    Next is PC + 5,
    fact_int(Next, Objspace, Env, Stack, FinalEnv).
fact_int(197, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:mod(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(198, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:mul(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(199, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:sub(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(200, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:add(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(240, _, PC, [X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:not(X, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(251, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:eq(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(252, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:le(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(253, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:lt(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(254, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:ge(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
fact_int(255, _, PC, [Y, X|Stack], Env, Objspace, FinalEnv) :-
    Objspace:gt(X, Y, Value),
    Next is PC + 1,
    fact_int(Next, Objspace, Env, [Value|Stack], FinalEnv).
