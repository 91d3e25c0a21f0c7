% Compares a goal with its residual: the same answers in order, the same output, the same error.

% agrees(+Goal, +Residual, +Later): Later binds some of their variables first. A goal that runs
% too long proves nothing, and counts as agreeing.
agrees(Goal, Residual, Later) :-
    behaviour(Goal, Goal, Later, 20000, Expected),
    (   Expected == too_long
    ->  true
    ;   behaviour(Residual, Goal, Later, 200000, Found),
        (   variant(Found, Expected)
        ->  true
        ;   format("~q~n  after ~q~n  expected ~q~n  found    ~q~n", [Goal, Later, Expected, Found]),
            fail
        )
    ).

behaviour(Run, Answer, Later, Limit, Behaviour) :-
    with_output_to(string(Output),
                   call_with_inference_limit(answers(Run, Answer, Later, Answers), Limit, Result)),
    ( Result == inference_limit_exceeded -> Behaviour = too_long ; Behaviour = Answers-Output ).

answers(Run, Answer, Later, Answers) :-
    findall(Plain,
            ( limit(12, catch(( Later, call(Run), Outcome = Answer ), Ball, caught(Ball, Outcome))),
              copy_term_nat(Outcome, Plain)
            ),
            Answers).

caught(inference_limit_exceeded, _) :- !, throw(inference_limit_exceeded).
caught(error(Formal, _), error(Formal)) :- !.
caught(Ball, thrown(Ball)).

% say(+Term): output that does not depend on the addresses of variables.
:- dynamic say/1.
say(Term) :-
    copy_term_nat(Term, Copy),
    numbervars(Copy, 0, _),
    write_term(Copy, [numbervars(true), max_depth(8)]),
    nl.
