% Follows tests/engine/generated.pl. Runs each program(Callee, Clauses, Calls) of the file `cases`,
% and writes a line of the file `results` for it: each call and its events, ended by a tab.

run :-
    % SWI-Prolog 9.0.4 loses some unifications that it moves from the body into the head.
    ( current_prolog_flag(optimise_unify, _) -> set_prolog_flag(optimise_unify, false) ; true ),
    style_check(-singleton),
    open(cases, read, In),
    open(results, write, Out),
    repeat,
    read(In, Case),
    (   Case = program(Callee, Clauses, Calls)
    ->  define(Clauses),
        load_callee(Callee),
        forall(member(Call, Calls), write_outcome(Out, Call)),
        nl(Out),
        fail
    ;   close(Out), halt
    ).

% From a file, since only a static predicate is inlined.
load_callee(Text) :-
    open('callee.pl', write, Out), write(Out, Text), nl(Out), close(Out),
    consult('callee.pl').

write_outcome(Out, Call) :-
    outcome(p, Call, Events),
    forall(member(Term, [Call|Events]),
           ( numbervars(Term, 0, _), format(Out, '~W ', [Term, [quoted(true), numbervars(true)]]) )),
    put_char(Out, '\t').

% SWI-Prolog runs these two in place of atom/1 and arg/3. Its [] is no atom, and its arg/3 loses
% answers when an unbound index also occurs in the other arguments.
iso_atom(Term) :- ( Term == [] -> true ; atom(Term) ).

unaliased_arg(Index, Term, Argument) :-
    (   var(Index)
    ->  arg(Place, Term, Found), Index-Argument = Place-Found
    ;   arg(Index, Term, Argument)
    ).
