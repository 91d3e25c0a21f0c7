% Sub-bytecodes: a flat list of opcodes and arguments for each block.
%
% The rest of the list is the program counter, so control only moves forward.
% In place of jumps, if and while fetch an inner block by number and run it whole.

:- module(interp_subbc, [acol_prepare/2, acol_run/3]).

:- use_module(objspace, []).
:- use_module(compile_subbc).
:- use_module(block_table, []).

acol_prepare(Ast, Block) :-
    compile_subbc(Ast, Block).

acol_run(Block, Env0, Env) :-
    run_statements(Block, Env0, objspace, Env).

% Statements start on an empty stack and leave it empty.
run_statements(Block, Env0, Objspace, Env) :-
    bc_int(Block, Env0, [], Objspace, Env, []).

% bc_int(+Block, +Env, +Stack, +Objspace, -FinalEnv, -FinalStack)
bc_int([], Env, Stack, _Objspace, Env, Stack).
bc_int([Opcode|Rest], Env, Stack, Objspace, FinalEnv, FinalStack) :-
    bc_step(Opcode, Rest, Env, Stack, Objspace, FinalEnv, FinalStack).

% bc_step(+Opcode, +Rest, +Env, +Stack, +Objspace, -FinalEnv, -FinalStack)
%
% An opcode takes its arguments from the front of Rest.
bc_step(1, [Then, Else|Rest], Env0, [Truth|Stack], Objspace, FinalEnv, FinalStack) :- % if
    (   Truth == true
    ->  block_table:sbc(Then, Block)
    ;   block_table:sbc(Else, Block)
    ),
    run_statements(Block, Env0, Objspace, Env),
    bc_int(Rest, Env, Stack, Objspace, FinalEnv, FinalStack).
bc_step(2, [Test, Body|Rest], Env0, Stack, Objspace, FinalEnv, FinalStack) :-         % while
    block_table:sbc(Test, TestBlock),
    bc_int(TestBlock, Env0, [], Objspace, _, [Truth]),
    (   Truth == true
    ->  block_table:sbc(Body, BodyBlock),
        run_statements(BodyBlock, Env0, Objspace, Env),
        bc_step(2, [Test, Body|Rest], Env, Stack, Objspace, FinalEnv, FinalStack)
    ;   bc_int(Rest, Env0, Stack, Objspace, FinalEnv, FinalStack)
    ).
bc_step(20, [N|Rest], Env, Stack, Objspace, FinalEnv, FinalStack) :-                  % push1
    Objspace:create_integer(N, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(21, [N|Rest], Env, Stack, Objspace, FinalEnv, FinalStack) :-                  % push4
    Objspace:create_integer(N, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(40, [Name|Rest], Env, Stack, Objspace, FinalEnv, FinalStack) :-               % load
    Objspace:lookup(Name, Env, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(45, [Name|Rest], Env0, [Value|Stack], Objspace, FinalEnv, FinalStack) :-      % assign
    Objspace:store(Env0, Name, Value, Env),
    bc_int(Rest, Env, Stack, Objspace, FinalEnv, FinalStack).
bc_step(197, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:mod(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(198, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:mul(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(199, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:sub(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(200, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:add(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(240, Rest, Env, [X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:not(X, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(251, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:eq(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(252, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:le(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(253, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:lt(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(254, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:ge(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
bc_step(255, Rest, Env, [Y, X|Stack], Objspace, FinalEnv, FinalStack) :-
    Objspace:gt(X, Y, Value),
    bc_int(Rest, Env, [Value|Stack], Objspace, FinalEnv, FinalStack).
