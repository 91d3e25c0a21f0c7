% Alternatives that begin with opposite tests, as X < Y and X >= Y do. Once the first test has
% succeeded, the later ones are sure to fail, so it may commit, and a loop leaves no choice points.
:- module(specialise_exclusion, [commit_exclusive/3]).

% commit_exclusive(+Alternatives0, +Parameters, -Alternatives)
commit_exclusive([], _, []).
commit_exclusive([Alternative0|Others0], Parameters, [Alternative|Others]) :-
    (   Alternative0 = alt([], none, Code),
        Others0 \== [],
        opening(Code, Steps, Test, Body),
        forall(member(Other, Others0), excludes(Steps, Test, Parameters, Other))
    ->  append(Steps, [test(Test)], Guard),
        Alternative = alt(Guard, hard, Body)
    ;   Alternative = Alternative0
    ),
    commit_exclusive(Others0, Parameters, Others).

% opening(+Code, -Steps, -Test, -Rest) is semidet: Code is some arithmetic, a test, and the rest.
opening([Item|Items], Steps, Test, Rest) :-
    (   Item = (_ is _)
    ->  Steps = [Item|More],
        opening(Items, More, Test, Rest)
    ;   Item = test(Test)
    ->  Steps = [],
        Rest = Items
    ;   Item = choice([alt([test(Opposite)], hard, [fail]), alt([], none, Else)]),
        Steps = [],
        Test = (\+ Opposite),
        append(Else, Items, Rest)
    ).

excludes(Steps, Test, Parameters, alt(Guard, _, Body)) :-
    ( Guard == [] -> Code = Body ; Code = Guard ),
    opening(Code, OtherSteps, OtherTest, _),
    maplist(same_step(Parameters), Steps, OtherSteps),
    outcomes(Test, Operands, Outcomes),
    outcomes(OtherTest, OtherOperands, OtherOutcomes),
    Operands == OtherOperands,
    is_repeatable(Operands),
    intersection(Outcomes, OtherOutcomes, []).

same_step(Parameters, Result is Expression, OtherResult is OtherExpression) :-
    Expression == OtherExpression,
    is_repeatable(Expression),
    var(Result),
    var(OtherResult),
    free_of_var(Result, Parameters),
    free_of_var(OtherResult, Parameters),
    Result = OtherResult.

% It has no named function or constant, such as random/1.
is_repeatable(Expression) :-
    \+ ( sub_term(Part, Expression),
         callable(Part),
         functor(Part, Name, _, _),
         \+ memberchk(Name, [+, -, *, //, mod, numbers, terms])
       ).

% outcomes(+Test, -Operands, -Outcomes): the results of comparing for which Test succeeds.
outcomes(A < B, numbers(A, B), [<]).
outcomes(A > B, numbers(A, B), [>]).
outcomes(A =< B, numbers(A, B), [<, =]).
outcomes(A >= B, numbers(A, B), [>, =]).
outcomes(A =:= B, numbers(A, B), [=]).
outcomes(A =\= B, numbers(A, B), [<, >, nan]).
outcomes(A == B, terms(A, B), [=]).
outcomes(A \== B, terms(A, B), [<, >, nan]).
outcomes(\+ Test, Operands, Outcomes) :-
    outcomes(Test, Operands, Opposite),
    subtract([<, =, >, nan], Opposite, Outcomes).
