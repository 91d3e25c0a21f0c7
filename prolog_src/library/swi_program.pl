% The rarer built-ins of SWI-Prolog on clauses, modules and files.
:- module(swi_program,
          [ add_import_module/3, clause_property/2, compile_aux_clauses/1, copy_predicate_clauses/2,
            current_key/1, default_module/2, expects_dialect/1, import_module/2, license/1, license/2,
            make/0, non_terminal/1, noprofile/1, nth_clause/3, predicate_options/3, read_clause/3,
            redefine_system_predicate/1, rule/2, rule/3
          ]).

:- meta_predicate
    copy_predicate_clauses(:, :), nth_clause(:, ?, ?), rule(:, -), rule(:, -, ?).

% make: loads again each file that has changed since it was loaded, or that includes one.
make :-
    '$changed_files'(Files),
    maplist(reload, Files).

% A module's new exports reach `user` if it had imported all the old ones.
reload(Module:File) :-
    (   module_property(Module, file(File)), Module \== user
    ->  module_property(Module, exports(Exports)),
        ( maplist(is_imported(Module), Exports) -> Imports = all ; Imports = [] ),
        load_files(user:File, [imports(Imports)])
    ;   load_files(Module:File)
    ).

is_imported(Module, Indicator) :-
    pi_head(Indicator, Head),
    predicate_property(user:Head, imported_from(Module)).

% nth_clause(:Head, ?Index, ?Reference): clause number Index of Head's predicate, from 1.
nth_clause(Qualified, Index, Reference) :-
    strip_module(Qualified, Module, Head),
    (   var(Reference)
    ->  must_be(callable, Head),
        most_general_goal(Head, General),
        ( var(Index) -> true ; Index >= 1 ),
        call_nth(clause(Module:General, _, Reference), Index)
    ;   '$clause_origin'(Reference, Home:Indicator, _),
        pi_head(Indicator, General),
        findall(Other, clause(Home:General, _, Other), References),
        once(nth1(Nth, References, Reference)),
        ( var(Head), Home \== Module -> Head = Home:General ; Head = General ),
        Index = Nth
    ).

% clause_property(+Reference, ?Property)
clause_property(Reference, Property) :-
    '$clause_origin'(Reference, Module:Indicator, Origin),
    findall(Each, property(Each, Reference, Module:Indicator, Origin), All),
    ( var(Property) -> member(Property, All) ; memberchk(Property, All) ).

property(line_count(Line), _, _, _:Line).
property(file(File), _, _, File:_).
property(source(File), _, _, File:_).
property(fact, Reference, _, _) :- clause(_, true, Reference).
property(erased, _, _, erased).
property(predicate(Indicator), _, Indicator, _).
property(module(Module), _, Module:_, _).

% rule(:Head, -Rule), rule(:Head, -Rule, ?Reference): the whole clauses of Head's predicate.
rule(Head, Rule) :- rule(Head, Rule, _).

rule(Qualified, Rule, Reference) :-
    strip_module(Qualified, Module, Given),
    most_general_goal(Given, Head),
    clause(Module:Head, Body, Reference),
    (   predicate_property(Module:Head, ssu)
    ->  ( Body = (!, Rest) -> Rule = (Head => Rest) ; Body = (Guard, !, Rest), Rule = (Head, Guard => Rest) )
    ;   Body == true
    ->  Rule = Head
    ;   Rule = (Head :- Body)
    ).

% copy_predicate_clauses(:From, :To): asserts the clauses of one predicate under another name.
copy_predicate_clauses(From, To) :-
    pi_head(From, Source:Original),
    pi_head(To, Target:General),
    ( predicate_property(Source:Original, defined) -> true ; existence_error(procedure, From) ),
    Original =.. [_|Arguments],
    ( General =.. [_|Arguments] -> true ; domain_error(compatible_predicate, To) ),
    dynamic(To),
    forall(clause(Source:Original, Body), assertz(Target:(General :- Body))).

% compile_aux_clauses(+Clauses): for an expansion hook, adds clauses to the module that is loading.
% Those that are there already, from an earlier expansion or load, are left out.
compile_aux_clauses(Given) :-
    ( is_list(Given) -> Clauses = Given ; Clauses = [Given] ),
    prolog_load_context(module, Module),
    exclude(is_present(Module), Clauses, New),
    forall(member(Clause, New),
           ( Clause = (:- Directive) -> call(Module:Directive) ; assertz(Module:Clause) )).

is_present(Module, Clause) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    most_general_goal(Head, Other),
    predicate_property(Module:Other, dynamic),
    clause(Module:Other, OtherBody),
    Other-OtherBody =@= Head-Body.

% current_key(?Key): a key that has records.
current_key(Key) :- distinct(Key, recorded(Key, _)).

% import_module(+Module, ?Parent), default_module(+Module, ?Ancestor): where Module looks for what
% it does not define. It is its own first ancestor.
import_module(Module, Parent) :- '$module_lineage'(Module, [_, Parent|_]).

default_module(Module, Ancestor) :-
    '$module_lineage'(Module, Ancestors),
    member(Ancestor, Ancestors).

% add_import_module(+Module, +Parent, +End): a module has one parent, which this replaces.
add_import_module(Module, Parent, End) :-
    must_be(oneof([start, end]), End),
    set_module(Module:base(Parent)).

% read_clause(+Stream, -Term, +Options): as read_term/3, but by default it reports a syntax error
% and reads on.
read_clause(Stream, Term, Options) :-
    ( memberchk(syntax_errors(_), Options) -> All = Options ; All = [syntax_errors(dec10)|Options] ),
    read_term(Stream, Term, All).

% expects_dialect(+Dialect): has no effect, since every dialect has every library.
expects_dialect(_).

% redefine_system_predicate(+Head): has no effect. A module may redefine any built-in but ISO's.
redefine_system_predicate(_).

% license(+Name), license(+Name, +Component), non_terminal(+Indicator), noprofile(+Indicators),
% predicate_options(+Indicator, +Place, +Options): notes for SWI-Prolog's tools, with no effect.
license(_).
license(_, _).
non_terminal(_).
noprofile(_).
predicate_options(_, _, _).
