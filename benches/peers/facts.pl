% Work on a large table and a large term. Each entry point first prints a checksum.

:- dynamic(item/3).

consult_facts(File) :-
    consult(File),
    findall(N, (fact(N, Name, _), Name == name_0), Ns),
    length(Ns, Count),
    write(Count), nl.

read_rows(File) :-
    open(File, read, Stream),
    read(Stream, Rows),
    close(Stream),
    count_items(Rows, 0, Count),
    write(Count), nl.

count_items([], Count, Count).
count_items([Row|Rows], Count0, Count) :-
    length(Row, Length),
    Count1 is Count0 + Length,
    count_items(Rows, Count1, Count).

% grow(+Operation, +Count) prints how many facts it dealt with, and the seconds that took.
grow(consult, _) :-
    timed(consult('table.pl'), Seconds),
    predicate_property(fact(_, _, _), number_of_clauses(Count)),
    write(Count), nl, write(Seconds), nl.
grow(assert, Count) :-
    timed(assert_items(Count), Seconds),
    predicate_property(item(_, _, _), number_of_clauses(Added)),
    write(Added), nl, write(Seconds), nl.
grow(retract, Count) :-
    assert_items(Count),
    timed(forall(between(1, Count, N), retract(item(N, _, _))), Seconds),
    \+ item(_, _, _),
    write(Count), nl, write(Seconds), nl.

assert_items(Count) :-
    forall(between(1, Count, N), assertz(item(N, name, point(N, 1)))).

timed(Goal, Seconds) :-
    statistics(cputime, Start),
    call(Goal),
    statistics(cputime, End),
    Seconds is End - Start.
