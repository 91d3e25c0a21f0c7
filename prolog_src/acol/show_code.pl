% Writes a program in each compiled form, for `minilog compile`.

:- module(show_code, [show_facts/1, show_subbc/1, show_rt_ast/1, show_rt_bc/1]).

:- use_module(acol_instructions).
:- use_module(block_table).
:- use_module(compile_facts).
:- use_module(compile_rt_ast).
:- use_module(compile_rt_bc).
:- use_module(compile_subbc).

show_facts(Ast) :-
    compile_facts(Ast, 0, Facts, _),
    forall(member(Fact, Facts), show_fact(Fact)).

show_fact(Fact) :-
    Fact = bc(_, Opcode, Argument),
    once(encoding(Instruction, Opcode, Argument, _)),
    functor(Instruction, Name, _),
    format("~W.~t~32| % ~w~n", [Fact, [quoted(true), spacing(next_argument)], Name]).

show_subbc(Ast) :-
    compile_subbc(Ast, Block),
    show_clause(program(Block)),
    forall(sbc(Number, Inner), show_clause(sbc(Number, Inner))).

show_clause(Clause) :-
    format("~W.~n", [Clause, [quoted(true), spacing(next_argument)]]).

show_rt_ast(Ast) :-
    compile_rt_ast(Ast, Tree),
    show_tree(Tree).

show_rt_bc(Ast) :-
    compile_rt_bc(Ast, Tree),
    show_tree(Tree).

% Writes a goal that builds Tree, with one equation for each shared node. To find those
% nodes, it has the writer factor the term, and reads that text back. A short program
% without loops is not factored, since it reads better with its shared nodes repeated.
show_tree(Tree) :-
    ( call_nth(sub_term(_, Tree), 201) -> Shared = true ; Shared = false ),
    format(string(Text), "~W", [Tree, [quoted(true), shared(Shared)]]),
    term_string(Read, Text),
    ( Read = @(Start, Joins) -> true ; Start = Read, Joins = [] ),
    foldl(label, Joins, 1, _),
    show_equation('Program', Start),
    forall(member(label(Label) = Step, Joins), ( write(',\n'), show_equation(Label, Step) )),
    write('.\n').

label(label(Label) = _, Number, Next) :-
    atom_concat('L', Number, Label),
    Next is Number + 1.

show_equation(Label, Step) :-
    format("~w = ", [Label]),
    show_step(Step, 1).

% Each successor starts a line; the branches of an if or a while are indented.
show_step(end, _) :- !,
    write(end).
show_step(label(Label), _) :- !,
    write(Label).
show_step(Step, Depth) :-
    Step =.. [Name|Arguments],
    (   memberchk(Name, [if, while])
    ->  Successors = [_, _], Inner is Depth + 1
    ;   Successors = [_], Inner = Depth
    ),
    once(append(Operands, Successors, Arguments)),
    format("~w(", [Name]),
    foldl(show_operand, Operands, '', _),
    (   Successors = [Taken, Next]
    ->  show_successor(Taken, Inner), write(',')
    ;   Successors = [Next]
    ),
    show_successor(Next, Depth),
    write(')').

show_operand(Operand, Space, ' ') :-
    format("~w~W,", [Space, Operand, [quoted(true), spacing(next_argument)]]).

% Indentation stops growing, which keeps the text's size linear.
show_successor(Step, Depth) :-
    Indent is 4 * min(Depth, 32),
    nl, tab(Indent),
    show_step(Step, Depth).
