% Checks the workload/3 of a file in benches/specialise.

check_example :-
    workload(2, Goal, Inputs),
    specialise(Goal, Residual, [left(Left)]),
    Left == [],
    call(Inputs),
    copy_term(Goal, Original),
    counted(Original, Expected, Before),
    counted(Residual, Output, After),
    Goal-Output =@= Original-Expected,
    After * 2 < Before.

counted(Goal, Output, Inferences) :-
    statistics(inferences, Start),
    with_output_to(string(Output), Goal),
    statistics(inferences, End),
    Inferences is End - Start.
