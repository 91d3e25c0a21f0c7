% SICStus Prolog's block declarations. The clauses of a blocked predicate get another name,
% and the predicate becomes one clause that waits and then calls them.
:- module(block, [(block)/1]).

:- meta_predicate block(:).

% declared(Name, Arity, Module, File, Spec): holds until the end of File.
:- dynamic declared/5.
% unwrapped(Name, Arity, Module): no clause has followed the declaration yet.
:- dynamic unwrapped/3.

% block(:Specs): a call waits while, for some spec, every argument marked - is unbound.
block(Qualified) :-
    strip_module(Qualified, Module, Spec),
    must_be(callable, Spec),
    (   Spec = (First, Rest)
    ->  block(Module:First),
        block(Module:Rest)
    ;   Spec =.. [Name|Marks],
        maplist(must_be(oneof([-, ?, +])), Marks),
        ( memberchk(-, Marks) -> true ; domain_error(block_spec, Spec) ),
        ( prolog_load_context(source, File) -> true ; permission_error(block, procedure, Spec) ),
        length(Marks, Arity),
        assertz(declared(Name, Arity, Module, File, Marks)),
        retractall(unwrapped(Name, Arity, Module)),
        assertz(unwrapped(Name, Arity, Module))
    ).

expansion(end_of_file, _) :- !,
    prolog_load_context(source, File),
    retractall(declared(_, _, _, File, _)),
    fail.
expansion((Left --> Right), Clauses) :- !,
    dcg_translate_rule((Left --> Right), Clause),
    expansion(Clause, Clauses).
expansion((Head :- Body), Clauses) :- !, renamed_clauses(Head, Body, Clauses).
expansion(Fact, Clauses) :- renamed_clauses(Fact, true, Clauses).

renamed_clauses(Head, Body, Clauses) :-
    compound(Head),
    functor(Head, Name, Arity),
    prolog_load_context(module, Module),
    \+ \+ declared(Name, Arity, Module, _, _),
    renamed(Head, Inner),
    (   retract(unwrapped(Name, Arity, Module))
    ->  wrapper(Name, Arity, Module, Wrapper),
        Clauses = [Wrapper, (Inner :- Body)]
    ;   Clauses = [(Inner :- Body)]
    ).

renamed(Head, Inner) :-
    Head =.. [Name|Args],
    atom_concat('unblocked ', Name, InnerName),
    Inner =.. [InnerName|Args].

wrapper(Name, Arity, Module, (Head :- ( Ready -> Inner ; when(Ready, Module:Inner) ))) :-
    length(Args, Arity),
    Head =.. [Name|Args],
    renamed(Head, Inner),
    findall(Marks, declared(Name, Arity, Module, _, Marks), Specs),
    maplist(release(Args), Specs, Conditions),
    joined(Conditions, ',', Ready).

release(Args, Marks, Condition) :-
    foldl(bound_test, Marks, Args, Tests, []),
    joined(Tests, ;, Condition).

bound_test(Mark, Arg, Tests0, Tests) :-
    ( Mark == (-) -> Tests0 = [nonvar(Arg)|Tests] ; Tests0 = Tests ).

joined([Goal], _, Goal) :- !.
joined([Goal|Goals], Connective, Joined) :-
    joined(Goals, Connective, Rest),
    Joined =.. [Connective, Goal, Rest].

% Last in the file, because the hook is live as soon as it is loaded.
:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, Clauses) :-
    \+ \+ block:declared(_, _, _, _, _),
    block:expansion(Term, Clauses).
