% Goal expansion, by which a relation between integers costs what plain arithmetic does:
%
%   N #> 0, M #= N - 1   becomes   ( integer(N), var(M) -> N > 0, M is N - 1 ; ... )
%
% Relations in a row share one condition, for their likeliest mode. If that fails, each tests for
% its own modes, and last of all is posted. The conditions are all tests, so they compile to
% branches. The expansion has no variables of its own, which a lambda could take for the program's.
:- module(clpfd_expansion, []).

:- use_module(library(clpfd/operators)).

comparison(X #= Y, X =:= Y).
comparison(X #\= Y, X =\= Y).
comparison(X #< Y, X < Y).
comparison(X #> Y, X > Y).
comparison(X #=< Y, X =< Y).
comparison(X #>= Y, X >= Y).

% translation(@Constraint, -Test, -Guards) is semidet: fails if the module has a relation of its own.
translation(Constraint, Test, Guards) :-
    nonvar(Constraint),
    comparison(Constraint, Comparison),
    current_prolog_flag(clpfd_goal_expansion, true),
    current_prolog_flag(clpfd_monotonic, false),
    '$set_source_module'(Module, Module),
    predicate_property(Module:Constraint, imported_from(clpfd)),
    acyclic_term(Constraint),
    Comparison =.. [Name, Left0, Right0],
    arithmetic(Left0, Left, Guards, Later),
    arithmetic(Right0, Right, Later, []),
    Test =.. [Name, Left, Right].

expand(Constraint, Goal) :- translation(Constraint, Test, Guards), every_mode(Constraint, Test, Guards, Goal).

every_mode(Constraint, Test, Guards, Goal) :-
    Constraint =.. [Relation, X, Y],
    branch(Test, Guards, Test, clpfd:post_relation(Relation, X, Y), Compare),
    (   Test = (Left =:= Right)
    ->  assignment(Right, Left, Guards, Compare, Backwards),
        assignment(Left, Right, Guards, Backwards, Goal)
    ;   Goal = Compare
    ).

assignment(X, Expression, Guards, Else, Goal) :-
    ( var(X) -> branch(Expression, [var(X)|Guards], X is Expression, Else, Goal) ; Goal = Else ).

expand_row(First, Later, Goal) :-
    row((First, Later), [], Inputs, Guards, Fast, Slow, Rest),
    Fast = [_, _|_],
    conjunction(Fast, Then),
    conjunction(Slow, Else),
    branch(Inputs, Guards, Then, Else, Branch),
    conjunction([Branch|Rest], Goal).

% row(@Goals, +Seen, -Inputs, -Guards, -Fast, -Slow, -Rest): takes relations from the front of a
% conjunction. A new variable alone on one side of an equation is taken to be its result. The guards
% run before the whole row, so each must test a variable that is known by then.
row(Goals, Seen0, Inputs, Guards, Fast, Slow, Rest) :-
    ( nonvar(Goals), Goals = (Goal, Later) -> More = [Later] ; Goal = Goals, More = [] ),
    (   translation(Goal, Test, Needs),
        \+ ( member(Need, Needs), arg(1, Need, Operand), ( nonvar(Operand) ; is_result(Seen0, Operand) ) )
    ->  (   result(Test, Seen0, X, Expression)
        ->  Step = (X is Expression), Used = Expression, Own = [var(X)|Needs], Seen1 = [result(X)|Seen0]
        ;   Step = Test, Used = Test, Own = Needs, Seen1 = Seen0
        ),
        new_variables(Seen1, Used, New),
        every_mode(Goal, Test, Needs, General),
        Inputs = [New|Inputs1], Fast = [Step|Fast1], Slow = [General|Slow1],
        append(Own, Guards1, Guards),
        (   More = [Next]
        ->  row(Next, [New|Seen1], Inputs1, Guards1, Fast1, Slow1, Rest)
        ;   Inputs1 = [], Guards1 = [], Fast1 = [], Slow1 = [], Rest = []
        )
    ;   Inputs = [], Guards = [], Fast = [], Slow = [], Rest = [Goals]
    ).

is_result(Seen, X) :- member(result(Y), Seen), X == Y.

result(Left =:= Right, Seen, X, Expression) :-
    ( X = Left, Expression = Right ; X = Right, Expression = Left ),
    var(X),
    new_variables(Seen-Expression, X, [_]).

new_variables(Old, Term, New) :- term_variables(Old, Known), term_variables(Known-Term, All), append(Known, New, All).

% Then runs if the variables of Known are integers and the guards hold.
branch(Known, Guards, Then, Else, (Condition -> Then ; Else)) :-
    term_variables(Known, Vars),
    integer_tests(Vars, Guards, Tests),
    conjunction(Tests, Condition).

integer_tests([], Guards, Guards).
integer_tests([X|Xs], Guards, [integer(X)|Tests]) :- integer_tests(Xs, Guards, Tests).

conjunction([], true).
conjunction([First|Goals], Goal) :- ( Goals == [] -> Goal = First ; Goal = (First, Rest), conjunction(Goals, Rest) ).

% arithmetic(@Expression, -Evaluable, -Guards, ?Rest) is semidet: on integers that pass the
% guards, is/2 gives the value of the expression.
arithmetic(X, X, Guards, Guards) :- ( var(X) ; integer(X) ), !.
arithmetic(?(X), X, Guards, Guards) :- !, var(X).
arithmetic(#(X), X, Guards, Guards) :- !, var(X).
arithmetic(Expression, Evaluable, Guards, Rest) :-
    compound(Expression),
    (   Expression =.. [Name, A]
    ->  memberchk(Name, [-, abs, \, msb, lsb, popcount]),
        arithmetic(A, X, Guards, Rest),
        Evaluable =.. [Name, X]
    ;   Expression =.. [Name, A, B],
        arithmetic(A, X, Guards, Guards1),
        arithmetic(B, Y, Guards1, Own),
        guard(Name, Y, Own, Rest),
        Evaluable =.. [Name, X, Y]
    ).

guard(Name, Y, Guards, Rest) :-
    (   memberchk(Name, [+, -, *, min, max, /\, \/, xor, <<, >>]) -> Guards = Rest
    ;   memberchk(Name, [//, div, mod, rem]) -> needed(Y =\= 0, Guards, Rest)
    ;   Name == (^), needed(Y >= 0, Guards, Rest)
    ).

needed(Test, Guards, Rest) :- ( arg(1, Test, Y), integer(Y) -> call(Test), Guards = Rest ; Guards = [Test|Rest] ).

% The hooks come last, since each is in force as soon as it is read.
:- multifile user:goal_expansion/2.
:- dynamic user:goal_expansion/2.

user:goal_expansion(X #= Y, Goal) :- expand(X #= Y, Goal).
user:goal_expansion(X #\= Y, Goal) :- expand(X #\= Y, Goal).
user:goal_expansion(X #< Y, Goal) :- expand(X #< Y, Goal).
user:goal_expansion(X #> Y, Goal) :- expand(X #> Y, Goal).
user:goal_expansion(X #=< Y, Goal) :- expand(X #=< Y, Goal).
user:goal_expansion(X #>= Y, Goal) :- expand(X #>= Y, Goal).
user:goal_expansion((First, Later), Goal) :- expand_row(First, Later, Goal).
