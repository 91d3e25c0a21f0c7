% Calls that stay in the residual code, and what they might do behind the specialiser's back.
%
% The residual code builds a known term afresh wherever it needs one, and makes bindings in
% fewer steps. A program could tell by changing a term in place, or by waking goals on bindings.
% So the text of everything that a leftover call can reach is searched for such built-ins.
:- module(specialise_leftovers,
          [forget_leftovers/0, is_semidet/1, leave//3, left_calls/2, search_leftover/1]).

:- use_module(library(specialise/division)).
:- use_module(library(specialise/source), [constant/2, is_control/1, meaning/3]).
:- use_module(library(specialise/values)).

:- dynamic searched/2.                          % searched(Name, Module)

forget_leftovers :- retractall(searched(_, _)).

% leave(+Goal, +Module, +Why)//
leave(Goal, Module0, Why) -->
    { ( Module0 == specialise_models -> Module = system ; Module = Module0 ),
      reify(Goal, Term)
    },
    [left(Module:Term, Why)].

% is_semidet(+Module:Goal): Goal is a built-in that never has a second solution.
is_semidet(Module:Goal) :-
    functor(Goal, Name, _, _),
    memberchk(Name, [ asserta, assertz, atom_chars, atom_codes, atom_length, avl_fetch, avl_store,
                      char_code, compare, copy_term, flush_output, format, functor, get_assoc,
                      get_char, memberchk, msort, must_be, nb_setval, nl, number_codes, plus, print,
                      put_assoc, put_char, read, retractall, sort, succ, tab, write, writeln,
                      writeq, (=..)
                    ]),
    meaning(Goal, Module, Meaning),
    ( Meaning = built_in(_) ; Meaning = rules(Home, _), memberchk(Home, [assoc, avl]) ),
    !.

% left_calls(+States, -Reasons): lists Module:Name/Arity-Why for the calls left to the program.
left_calls(States, Reasons) :-
    findall(Reason,
            ( member(_-state(_, Alternatives), States),
              member(alt(Guard, _, Body), Alternatives),
              ( member(left(Goal, Why), Guard) ; member(left(Goal, Why), Body) ),
              reason(Why, Goal, Reason)
            ),
            Found),
    sort(Found, Reasons).

% A built-in is no reason in itself, but it may call or read the program's own predicates.
reason(built_in, Module:Goal, Reason) :- !,
    (   ( Goal = retract(Clause) ; Goal = clause(Clause, _) )
    ->  ( nonvar(Clause), Clause = (Head :- _) -> true ; Head = Clause ),
        Why = (dynamic),
        callee(Head, 0, Module, Callee)
    ;   functor(Goal, Name, Arity, _),
        Why = inside(Name/Arity),
        passed_goal(Goal, Module, Callee)
    ),
    ( Callee == unknown -> reason(unknown_goal, Module:Goal, Reason) ; reason(Why, Callee, Reason) ).
reason(Why, Module:Goal, Module:Name/Arity-Why) :- functor(Goal, Name, Arity, _).

passed_goal(Goal, Module, Callee) :-
    predicate_property(Module:Goal, meta_predicate(Meta)),
    genarg(Position, Meta, Specifier),
    ( integer(Specifier) -> Extra = Specifier ; memberchk(Specifier-Extra, [(^)-0, (//)-2]) ),
    arg(Position, Goal, Closure),
    callee(Closure, Extra, Module, Callee).

% callee(+Closure, +Extra, +Module, -Callee) is nondet: with Extra more arguments, Closure calls
% Callee, which is `unknown` or Module:Goal for a predicate of the program.
callee(Closure, Extra, Module, Callee) :-
    (   ( var(Closure) ; Closure = '$constant'(_, _) )
    ->  Callee = unknown
    ;   Closure = Qualifier:Inner
    ->  ( atom(Qualifier) -> callee(Inner, Extra, Qualifier, Callee) ; Callee = unknown )
    ;   ( Closure = _^Inner ; Closure = (_ >> Inner) )
    ->  callee(Inner, 0, Module, Callee)
    ;   is_control(Closure)
    ->  compound(Closure),
        genarg(_, Closure, Part),
        callee(Part, Extra, Module, Callee)
    ;   callable(Closure),
        length(More, Extra),
        Closure =.. Parts,
        append(Parts, More, All),
        Goal =.. All,
        predicate_property(Module:Goal, defined),
        predicate_property(Module:Goal, implementation_module(Home)),
        (   module_property(Home, class(user))
        ->  Callee = Module:Goal
        ;   passed_goal(Goal, Module, Callee)
        )
    ).

% search_leftover(+Module:Goal): may give up, or restart with more care.
search_leftover(Module:Goal) :- search(Goal, Module).

% Any name in the text may end up being called, with more arguments than it has here.
search(Term, Module) :-
    (   var(Term)
    ->  true
    ;   Term = Qualifier:Inner,
        atom(Qualifier)
    ->  search(Inner, Qualifier)
    ;   callable(Term)
    ->  functor(Term, Name, _, _),
        search_name(Name, Module),
        ( goal_argument(Term, Goal), var(Goal) -> learn([is_careful]) ; true ),
        ( changed_clause(Term, Clause) -> distrust(Clause) ; true ),
        forall(( compound(Term), genarg(_, Term, Argument) ), search(Argument, Module))
    ;   true
    ).

search_name(Name, Module) :-
    (   searched(Name, Module)
    ->  true
    ;   sees_identity(Name)
    ->  give_up(uses(Name))
    ;   assertz(searched(Name, Module)),
        forall(definition(Name, Module, Home, Clause), search(Clause, Home)),
        ( may_bring_attributes(Name, Module) -> learn([is_careful]) ; true )
    ).

goal_argument(\+ Goal, Goal).
goal_argument(once(Goal), Goal).
goal_argument(ignore(Goal), Goal).
goal_argument(catch(Goal, _, _), Goal).
goal_argument(findall(_, Goal, _), Goal).
goal_argument(maplist(Goal, _), Goal).
goal_argument(phrase(Goal, _), Goal).

changed_clause(assert(Clause), Clause).
changed_clause(asserta(Clause), Clause).
changed_clause(assertz(Clause), Clause).
changed_clause(asserta(Clause, _), Clause).
changed_clause(assertz(Clause, _), Clause).
changed_clause(erase(_), _).
changed_clause(abolish(_), _).
changed_clause(retract(Clause), Clause).
changed_clause(retractall(Head), Head).

% A predicate that the program itself may change is not constant, whatever the caller says.
distrust(Clause) :-
    strip_module(Clause, _, Plain),
    (   nonvar(Plain),
        ( Plain = (Head :- _) ; Plain = _:Head )
    ->  distrust(Head)
    ;   constant(Constant, _),
        ( var(Plain) -> true ; same_functor(Constant, Plain) )
    ->  throw(specialise(changes(Constant)))
    ;   true
    ).

% The program's own clauses for a name. Large tables are taken to hold no goals.
definition(Name, Module, Home, Clause) :-
    current_predicate(Name, Module:Head),
    predicate_property(Module:Head, implementation_module(Home)),
    module_property(Home, class(user)),
    predicate_property(Home:Head, number_of_clauses(Count)),
    ( Count =< 1000 -> true ; \+ predicate_property(Home:Head, number_of_rules(0)) ),
    '$any_clause'(Home:Head, Body),
    Clause = (Head :- Body),
    acyclic_term(Clause).

sees_identity(Name) :-
    memberchk(Name, [ setarg, nb_setarg, nb_linkarg, nb_linkval, same_term, term_size,
                      update_mutable, add_nb_set, nb_rb_insert, nb_rb_set_node_value, ht_put,
                      ht_put_new, ht_update, ht_del,
                      freeze, when, put_attr, put_attrs, call_residue_vars,
                      phrase_from_file, phrase_from_stream, stream_to_lazy_list, lazy_list
                    ]).

% An unknown goal may be anything, a global variable may hold anything, and binding a constrained
% variable may raise an error.
may_bring_attributes(Name, _) :-
    memberchk(Name, [call, apply, b_getval, nb_getval, nb_current, recorded, instance]).
may_bring_attributes(Name, Module) :-
    current_predicate(Name, Module:Head),
    predicate_property(Module:Head, implementation_module(Home)),
    sub_atom(Home, 0, _, _, clpfd).
