% Times the workload/3 of one of the interpreters here, plain and specialised.

% measure(+Size): prints `agree` if the results do, then the seconds to interpret, to specialise
% and to run the residual program.
measure(Size) :-
    workload(Size, Goal, Inputs),
    seconds(specialise(Goal, Residual), _, Specialising),
    call(Inputs),
    copy_term(Goal, Original),
    seconds(Original, Expected, Interpreting),
    seconds(Residual, Output, Running),
    ( Goal-Output =@= Original-Expected -> Verdict = agree ; Verdict = differ ),
    format("~w ~6f ~6f ~6f~n", [Verdict, Interpreting, Specialising, Running]).

seconds(Goal, Output, Seconds) :-
    garbage_collect,
    statistics(cputime, Start),
    with_output_to(string(Output), Goal),
    statistics(cputime, End),
    Seconds is End - Start.
