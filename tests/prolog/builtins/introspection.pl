% current_predicate/1,2, predicate_property/2 and the properties of modules.

:- use_module(library(pairs), [pairs_keys/2]).

:- dynamic changing/1.
:- multifile shared/1.
:- discontiguous scattered/1.
:- meta_predicate higher(1, ?).

settled(1).
settled(X) :- changing(X).
settled(_, _).
shared(1).
scattered(1).
higher(Goal, X) :- call(Goal, X).
sentence --> [].

aside:hidden(1).

:- begin_tests(introspection).

test(arities, set(Arity == [1, 2])) :- current_predicate(user:settled/Arity).
test(inherited) :- current_predicate(settled/1).
test(declared) :- current_predicate(user:changing/1).
test(imported) :- current_predicate(user:pairs_keys/2).
test(autoloaded, fail) :- last([a], _), current_predicate(aside:last/_).
test(other_module, fail) :- current_predicate(user:hidden/_).
test(any_module, all(Module == [aside])) :- current_predicate(Module:hidden/1).
test(all_of_a_module, all(PI == [hidden/1])) :- current_predicate(aside:PI).
test(built_in, forall(member(PI, [succ/2, (',')/2, setof/3, phrase//0, freeze/2, aside:atom_length/2]))) :-
    current_predicate(PI).
test(arities_of_a_built_in, all(Arity == [2, 3])) :- phrase([], []), current_predicate(phrase/Arity).
test(built_ins_are_not_enumerated, fail) :- current_predicate(user:Name/2), Name == succ.
test(nonterminal) :- current_predicate(user:sentence//0).
test(negative_arity, error(domain_error(not_less_than_zero, -1))) :- current_predicate(a/(-1)).

test(head_from_name, set(Arity == [1, 2])) :- current_predicate(settled, user:Head), functor(Head, _, Arity).
test(name_from_head, Name == settled) :- current_predicate(Name, settled(_)).
test(head_of_built_in) :- current_predicate(_, atom(_)).
test(head_unknown, fail) :- current_predicate(_, absent(_)).

test(has,
     forall(member(Head-Property,
                   [ settled(_)-defined, settled(_)-visible, settled(_)-static,
                     settled(_)-number_of_clauses(2), settled(_)-number_of_rules(1),
                     settled(_)-line_count(10), changing(_)-(dynamic), changing(_)-defined,
                     changing(_)-number_of_clauses(0), shared(_)-(multifile),
                     scattered(_)-(discontiguous), higher(_, _)-meta_predicate(higher(1, ?)),
                     atom(_)-built_in, atom(_)-system, (_, _)-built_in, !-built_in,
                     findall(_, _, _)-built_in, findall(_, _, _)-meta_predicate(findall(?, 0, -)),
                     call(_, _)-meta_predicate(call(1, ?)), (_ ; _)-meta_predicate((0 ; 0)),
                     pairs_keys(_, _)-imported_from(pairs), (pairs:pairs_keys(_, _))-exported,
                     last(_, _)-defined
                   ]))) :-
    predicate_property(user:Head, Property).
test(lacks,
     [ forall(member(Head-Property,
                     [ absent-_, settled(_)-(dynamic), settled(_)-built_in, settled(_)-imported_from(_),
                       settled(_)-exported, settled(_)-no_such_property, changing(_)-static,
                       changing(_)-file(_), atom(_)-number_of_clauses(_), last(_, _)-built_in, 1-_
                     ])),
       fail
     ]) :-
    predicate_property(user:Head, Property).
test(file, Base == 'introspection.pl') :-
    predicate_property(settled(_), file(File)), file_base_name(File, Base).
test(enumerates_heads, all(Name == [hidden])) :-
    predicate_property(aside:Head, number_of_clauses(1)), functor(Head, Name, _).
test(enumerates_modules, all(Module == [aside])) :-
    predicate_property(Module:hidden(_), number_of_clauses(1)).

test(module) :- current_module(aside).
test(no_module, fail) :- current_module(never_mentioned).
test(modules, all(Module == [aside])) :- current_module(Module), Module == aside.
test(exports) :- module_property(pairs, exports(Exports)), memberchk(pairs_keys/2, Exports).
test(class, Classes == [user, library]) :-
    module_property(user, class(A)), module_property(pairs, class(B)), Classes = [A, B].

:- end_tests(introspection).
