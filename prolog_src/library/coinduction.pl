% Coinductive predicates, which can succeed on cyclic terms. Their clauses get another name, and
% the predicate becomes one clause that first tries the calls that are open around it.
:- module(coinduction, [(coinductive)/1, op(1150, fx, coinductive)]).

:- meta_predicate coinductive(:).

% declared(Name, Arity, Module, File): holds until the end of File.
:- dynamic declared/4.
% unwrapped(Name, Arity, Module): no clause has followed the declaration yet.
:- dynamic unwrapped/3.

% coinductive(:Indicators): a directive, before the clauses. A call also succeeds by unifying with
% one of its ancestors.
coinductive(Qualified) :-
    strip_module(Qualified, Module, Spec),
    must_be(nonvar, Spec),
    (   Spec = (First, Rest)
    ->  coinductive(Module:First),
        coinductive(Module:Rest)
    ;   Spec = Name/Arity
    ->  must_be(atom, Name),
        must_be(nonneg, Arity),
        ( prolog_load_context(source, File) -> true ; permission_error(coinductive, procedure, Spec) ),
        assertz(declared(Name, Arity, Module, File)),
        retractall(unwrapped(Name, Arity, Module)),
        assertz(unwrapped(Name, Arity, Module))
    ;   type_error(predicate_indicator, Spec)
    ).

% Only the nearest ancestor that unifies is assumed.
solve(Goal) :-
    ( nb_current('$coinduction', Ancestors) -> true ; Ancestors = [] ),
    (   memberchk(Goal, Ancestors)
    ;   b_setval('$coinduction', [Goal|Ancestors]),
        call(Goal),
        b_setval('$coinduction', Ancestors)
    ).

expansion(end_of_file, _) :- !,
    prolog_load_context(source, File),
    retractall(declared(_, _, _, File)),
    fail.
expansion((Left --> Right), Clauses) :- !,
    dcg_translate_rule((Left --> Right), Clause),
    expansion(Clause, Clauses).
expansion((Head :- Body), Clauses) :- !, renamed_clauses(Head, Body, Clauses).
expansion(Fact, Clauses) :- renamed_clauses(Fact, true, Clauses).

renamed_clauses(Head, Body, Clauses) :-
    callable(Head),
    functor(Head, Name, Arity),
    prolog_load_context(module, Module),
    \+ \+ declared(Name, Arity, Module, _),
    renamed(Head, Inner),
    (   retract(unwrapped(Name, Arity, Module))
    ->  functor(General, Name, Arity),
        renamed(General, Call),
        Clauses = [(General :- coinduction:solve(Module:Call)), (Inner :- Body)]
    ;   Clauses = [(Inner :- Body)]
    ).

renamed(Head, Inner) :-
    Head =.. [Name|Args],
    atom_concat('coinductive ', Name, InnerName),
    Inner =.. [InnerName|Args].

% Last in the file, because the hook is live as soon as it is loaded.
:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, Clauses) :-
    \+ \+ coinduction:declared(_, _, _, _),
    coinduction:expansion(Term, Clauses).
