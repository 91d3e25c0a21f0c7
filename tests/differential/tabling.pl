% Runs each program(Module, Clauses, Queries) of the file `cases`, and writes a line of the file
% `results` for it: the sorted answers of each query in turn.

run :-
    style_check(-singleton),
    open(cases, read, In),
    open(results, write, Out),
    repeat,
    read(In, Case),
    (   Case = program(Module, Clauses, Queries)
    ->  load(Module, Clauses),
        forall(member(Query, Queries), write_answers(Out, Module, Query)),
        nl(Out),
        fail
    ;   close(Out), halt
    ).

load(Module, Clauses) :-
    file_name_extension(Module, pl, File),
    open(File, write, Out),
    forall(( header(Module, Clause) ; member(Clause, Clauses) ), format(Out, '~k.~n', [Clause])),
    close(Out),
    consult(File).

header(Module, (:- module(Module, []))).
header(_, (:- style_check(-singleton))).
header(_, (:- dynamic([edge/2], [incremental(true)]))).
header(_, (:- table((p/2, q/2, r/2, hops(_, _, min)) as incremental))).
header(_, (untabled(X, Y) :- p(X, Z), ( Y = Z ; edge(Z, Y) ))).
header(_, (hops(X, Y, 1) :- p(X, Y))).
header(_, (hops(X, Y, N) :- hops(X, Z, M), edge(Z, Y), N is M + 1)).

write_answers(Out, Module, Query) :-
    findall(Query, Module:Query, Found),
    % SWI-Prolog 9.0.4 can lose answers when it updates a moded table, so it starts afresh after a change.
    (   current_prolog_flag(version_data, swi(_, _, _, _)), memberchk(Query, [assertz(_), retractall(_)])
    ->  abolish_all_tables
    ;   true
    ),
    msort(Found, Answers),
    numbervars(Answers, 0, _),
    format(Out, '~W ', [Answers, [quoted(true), numbervars(true)]]).
