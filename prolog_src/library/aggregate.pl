% Summaries of a goal's answers. A Spec is count, count(X), sum(X), max(X), min(X),
% max(X, Witness), min(X, Witness), bag(X), set(X), or a compound term of these.
:- module(aggregate,
          [ aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2,
            free_variables/4
          ]).

:- meta_predicate
    aggregate(?, ^, -), aggregate(?, ?, ^, -), aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -),
    foreach(0, 0).

% aggregate_all(+Spec, :Goal, -Result): summarises all answers. With none, max and min fail.
% Counts, sums and extremes of numbers take constant space.
aggregate_all(Spec, Goal, Result) :-
    (   nonvar(Spec),
        running(Spec, Step, State)
    ->  ( call(Goal), advance(Step, State), fail ; arg(1, State, Total) ),
        Total \== none,
        Result = Total
    ;   plan(Spec, Template, Plan),
        without_carets(Goal, Plain),
        findall(Template, Plain, Answers),
        summarise(Plan, Answers, Result)
    ).

running(Spec, Step, State) :-
    start(Spec, Step, Initial),
    functor(State, total, 1),
    nb_setarg(1, State, Initial).

start(count, count, 0).
start(sum(X), sum(X), 0).
start(max(X), max(X), none).
start(min(X), min(X), none).

advance(count, State) :- !, '$increment'(State).
advance(Step, State) :-
    arg(1, State, Before),
    combine(Step, Before, After),
    nb_setarg(1, State, After).

combine(sum(X), Before, After) :- After is Before + X.
combine(max(X), Before, After) :- ( Before == none -> After is X ; After is max(Before, X) ).
combine(min(X), Before, After) :- ( Before == none -> After is X ; After is min(Before, X) ).

without_carets(Goal, Plain) :-
    strip_module(Goal, Module, Bare),
    ( nonvar(Bare), Bare = _^Inner -> without_carets(Module:Inner, Plain) ; Plain = Module:Bare ).

% aggregate_all(+Spec, ?Key, :Goal, -Result): answers that agree on Key and Spec count once.
aggregate_all(Spec, Key, Goal, Result) :-
    plan(Spec, Template, Plan),
    without_carets(Goal, Plain),
    findall(Key-Template, Plain, Keyed),
    sort(Keyed, Distinct),
    pairs_values(Distinct, Answers),
    summarise(Plan, Answers, Result).

% aggregate(+Spec, ^Goal, -Result): one summary for each group that bagof/3 finds.
aggregate(Spec, Goal, Result) :-
    plan(Spec, Template, Plan),
    bagof(Template, Goal, Answers),
    summarise(Plan, Answers, Result).

% aggregate(+Spec, ?Key, ^Goal, -Result): one summary for each group that setof/3 finds.
aggregate(Spec, Key, Goal, Result) :-
    plan(Spec, Template, Plan),
    setof(Key-Template, Goal, Distinct),
    pairs_values(Distinct, Answers),
    summarise(Plan, Answers, Result).

% Template is what to keep of each answer, and Plan what to do with the list of them.
plan(Spec, Template, Plan) :-
    (   nonvar(Spec),
        \+ simple_plan(Spec, _, _),
        compound(Spec)
    ->  Spec =.. [Name|Specs],
        maplist(checked_plan, Specs, Template, Plans),
        Plan = columns(Name, Plans)
    ;   checked_plan(Spec, Template, Plan)
    ).

checked_plan(Spec, Template, Plan) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   simple_plan(Spec, Template, Plan) -> true
    ;   domain_error(aggregate_template, Spec)
    ).

simple_plan(count, 1, count).
simple_plan(count(X), X, count).
simple_plan(sum(X), X, sum).
simple_plan(max(X), X, max).
simple_plan(min(X), X, min).
simple_plan(max(X, Witness), max(X, Witness), best(>)).
simple_plan(min(X, Witness), min(X, Witness), best(<)).
simple_plan(bag(X), X, bag).
simple_plan(set(X), X, set).

summarise(count, Answers, Count) :- length(Answers, Count).
summarise(sum, Answers, Sum) :- sum_list(Answers, Sum).
summarise(max, Answers, Max) :- max_list(Answers, Largest), Max is Largest.
summarise(min, Answers, Min) :- min_list(Answers, Smallest), Min is Smallest.
summarise(best(Beats), [First|Rest], Best) :-
    evaluated(First, Start),
    foldl(better(Beats), Rest, Start, Best).
summarise(bag, Answers, Answers).
summarise(set, Answers, Set) :- sort(Answers, Set).
summarise(columns(Name, Plans), Rows, Result) :-
    same_length(Plans, Columns),
    ( Rows == [] -> maplist(=([]), Columns) ; transpose(Rows, Columns) ),
    maplist(summarise, Plans, Columns, Results),
    Result =.. [Name|Results].

better(Beats, Answer, Best, Next) :-
    arg(1, Answer, Score),
    arg(1, Best, Record),
    ( call(Beats, Score, Record) -> evaluated(Answer, Next) ; Next = Best ).

evaluated(max(Score, Witness), max(Value, Witness)) :- Value is Score.
evaluated(min(Score, Witness), min(Value, Witness)) :- Value is Score.

% foreach(:Generator, :Goal): the conjunction of Goal for each answer of Generator.
% Unlike forall/2 it keeps the bindings of the variables that only Goal has.
foreach(Generator, Goal) :-
    instances(Generator, Goal, Goals),
    maplist(call, Goals).

% A copy of Term for each answer of Generator. Only the variables of Generator are new in it,
% and they have the attributes that they had in the answer.
instances(Generator, Term, Instances) :-
    variables_outside(Term, Generator, Others),
    variables_outside(Term, Others, Own),
    findall(Own, Generator, Answers),
    phrase(skeleton(8, Own, Term, Skeleton), Holes),
    variables_outside(Skeleton, Own, Shared),
    copy_term_nat(Own-Shared-Skeleton, Template),
    maplist(call, Holes),
    maplist(instance_of(Template, Shared), Answers, Instances).

% skeleton(+Depth, +Own, +Term, -Skeleton)//: down to Depth, a part with no variable of Own becomes
% a hole, so that large data is not copied for each answer. The list has Hole = Part.
skeleton(Depth, Own, Term, Skeleton) -->
    (   { \+ compound(Term) ; Depth =:= 0 }
    ->  { Skeleton = Term }
    ;   { variables_outside(Own, Term, Absent), Absent == Own }
    ->  [Skeleton = Term]
    ;   { compound_name_arguments(Term, Name, Args), Below is Depth - 1 },
        foldl(skeleton(Below, Own), Args, Parts),
        { compound_name_arguments(Skeleton, Name, Parts) }
    ).

instance_of(Template, Shared, Answer, Instance) :- copy_term(Template, Answer-Shared-Instance).

variables_outside(Term, Bound, Outside) :-
    term_variables(Bound, Known),
    term_variables(Known-Term, All),
    append(Known, Outside, All).

% free_variables(+Goal, +Template, +Known, -Free): adds to Known, last found first, the
% variables of Goal that neither Template nor a quantifier within Goal binds.
free_variables(Goal, Template, Known, Free) :-
    (   compound(Goal),
        scope(Goal, Local, Parts)
    ->  foldl(free_in(Local-Template), Parts, Known, Free)
    ;   variables_outside(Goal, Template-Known, New),
        reverse(New, Latest),
        append(Latest, Known, Free)
    ).

free_in(Template, Goal, Known, Free) :- free_variables(Goal, Template, Known, Free).

scope(Local^Goal, Local, [Goal]) :- !.
scope(\+ _, [], []) :- !.
scope(bagof(Local, Goal, Bag), Local, [Goal, Bag]) :- !.
scope(setof(Local, Goal, Set), Local, [Goal, Set]) :- !.
scope(Goal, [], Args) :- ( compound(Goal) -> compound_name_arguments(Goal, _, Args) ; Args = [] ).
