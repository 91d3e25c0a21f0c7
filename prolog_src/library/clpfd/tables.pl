% Relations given by a table: element/3 and tuples_in/2.
:- module(clpfd_tables, [post_element/3, post_tuples/2, tuples_formula/3]).

:- use_module(library(clpfd/operators)).
:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).

post_element(Index, Vars, Value) :-
    must_be_variables(Vars),
    must_be_variables([Index, Value]),
    length(Vars, Count),
    new_queue(Queue),
    narrow(Index, 1, Count, Queue),
    Table =.. [elements|Vars],
    post(element(Index, Table, Value), domain, [Index, Value|Vars], Queue),
    run(Queue).

post_tuples(Tuples, Rows) :-
    must_be_table(Tuples, Rows),
    new_queue(Queue),
    maplist(post_tuple(Rows, Queue), Tuples),
    run(Queue).

post_tuple(Rows, Queue, Tuple) :- post(tuple(Tuple, rows(Rows)), domain, Tuple, Queue).

must_be_table(Tuples, Rows) :-
    must_be_list(Tuples),
    maplist(must_be_variables, Tuples),
    must_be_list(Rows),
    maplist(must_be_integers, Rows).

% tuples_formula(+Tuples, +Rows, -Formula): the same constraint in a form that can be reified.
tuples_formula(Tuples, Rows, Formula) :-
    must_be_table(Tuples, Rows),
    foldl(and_tuple(Rows), Tuples, 1, Formula).

and_tuple(Rows, Tuple, Formula, Formula #/\ Choices) :- foldl(or_row(Tuple), Rows, 0, Choices).
or_row(Tuple, Row, Formula0, Formula) :-
    ( foldl(and_equal, Tuple, Row, 1, Match) -> Formula = (Formula0 #\/ Match) ; Formula = Formula0 ).
and_equal(X, Value, Formula, Formula #/\ ?(X) #= Value).

clpfd_store:propagate(element(Index, Table, Value), P, Queue) :-
    (   integer(Index)
    ->  kill(P),
        arg(Index, Table, X),
        equate(X, Value, Queue)
    ;   domain(Index, Domain),
        findall(Position, domain_member(up, Domain, Position), Positions),
        possible_elements(Positions, Table, Value, Kept, Pieces),
        ( Kept == Positions -> true ; restrict_to_values(Index, Kept, Queue) ),
        merge_intervals(Pieces, Intervals),
        restrict_to_intervals(Value, Intervals, Queue)
    ).
% The rows that are left are kept for the next run.
clpfd_store:propagate(tuple(Tuple, Remaining), P, Queue) :-
    arg(1, Remaining, Rows0),
    domains(Tuple, Domains),
    possible_rows(Rows0, Domains, Rows),
    Rows \== [],
    setarg(1, Remaining, Rows),
    ( two_open(Tuple) -> true ; kill(P) ),
    restrict_columns(Tuple, Rows, Queue).

restrict_to_values(X, Values, Queue) :- values_intervals(Values, Intervals), restrict_to_intervals(X, Intervals, Queue).

possible_elements([], _, _, [], []).
possible_elements([Position|Positions], Table, Value, Kept, Pieces) :-
    arg(Position, Table, X),
    (   apart(X, Value)
    ->  possible_elements(Positions, Table, Value, Kept, Pieces)
    ;   Kept = [Position|MoreKept],
        (   integer(X)
        ->  Pieces = [X-X|MorePieces]
        ;   domain(X, Domain), domain_intervals(Domain, Intervals), append(Intervals, MorePieces, Pieces)
        ),
        possible_elements(Positions, Table, Value, MoreKept, MorePieces)
    ).

domains([], []).
domains([X|Xs], [Domain|Domains]) :- domain(X, Domain), domains(Xs, Domains).

possible_rows([], _, []).
possible_rows([Row|Rows], Domains, Possible) :-
    ( fits(Domains, Row) -> Possible = [Row|Rest] ; Possible = Rest ),
    possible_rows(Rows, Domains, Rest).

fits([], []).
fits([Domain|Domains], [Value|Values]) :- contains(Domain, Value), fits(Domains, Values).

two_open([X|Xs]) :- ( var(X) -> \+ ground(Xs) ; two_open(Xs) ).

restrict_columns([], _, _).
restrict_columns([X|Xs], Rows, Queue) :-
    first_column(Rows, Column, Rests),
    restrict_to_values(X, Column, Queue),
    restrict_columns(Xs, Rests, Queue).

first_column([], [], []).
first_column([[Value|Rest]|Rows], [Value|Values], [Rest|Rests]) :- first_column(Rows, Values, Rests).
