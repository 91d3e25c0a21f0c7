% Named fields. `:- record point(x:integer=0, y)` defines predicates that make, read and
% change point/2 terms.
:- module(record, [current_record/2, current_record_predicate/2, (record)/1, op(1150, fx, record)]).

:- meta_predicate current_record(?, :), current_record_predicate(?, :).

% declared(Name, Module, Spec): a clause of the file that holds the directive.
:- multifile declared/3.

% record(+Specs): only a directive.
record(Specs) :- throw(error(context_error(nodirective, record(Specs)), _)).

% current_record(?Name, :Spec): Spec is the declaration of the record Name.
current_record(Name, Module:Spec) :- declared(Name, Module, Spec).

% current_record_predicate(?Name, :Indicator): a predicate that the record Name defines.
current_record_predicate(Name, Module:Functor/Arity) :-
    declared(Name, Module, Spec),
    distinct(Functor/Arity,
             ( record_clause(Spec, Clause),
               ( Clause = (Head :- _) -> true ; Head = Clause ),
               functor(Head, Functor, Arity)
             )).

expansion(Specs, Clauses) :-
    must_be(nonvar, Specs),
    prolog_load_context(module, Module),
    (   Specs = (First, Rest)
    ->  expansion(First, Front),
        expansion(Rest, Back),
        append(Front, Back, Clauses)
    ;   must_be(callable, Specs),
        functor(Specs, Name, _),
        findall(Clause, record_clause(Specs, Clause), Defined),
        Clauses = [record:declared(Name, Module, Specs)|Defined]
    ).

record_clause(Spec, Clause) :-
    Spec =.. [Name|Arguments],
    maplist(field, Arguments, Fields),
    ( whole_clause(Name, Fields, Clause) ; field_clause(Name, Fields, Clause) ).

field(Spec, field(Name, Type, Default)) :-
    ( nonvar(Spec), Spec = (Typed = Default) -> true ; Typed = Spec ),
    ( nonvar(Typed), Typed = Name:Type -> true ; Name = Typed, Type = any ),
    must_be(atom, Name).

% goal(+Parts, +Arguments, -Goal): the name of Goal joins the Parts with underscores.
goal(Parts, Arguments, Goal) :-
    atomic_list_concat(Parts, '_', Name),
    Goal =.. [Name|Arguments].

whole_clause(Name, Fields, (Head :- nonvar(Record), Record = Pattern, Checks)) :-
    goal([is, Name], [Record], Head),
    foldl(type_test, Fields, Values, Checks, true),
    Pattern =.. [Name|Values].
whole_clause(Name, Fields, Head) :-
    maplist(arg(3), Fields, Defaults),
    Record =.. [Name|Defaults],
    goal([default, Name], [Record], Head).
whole_clause(Name, _, (Head :- Body)) :-
    goal([make, Name], [Given, Record], Head),
    goal([make, Name], [Given, Record, []], Body).
whole_clause(Name, _, (Head :- Start, Set)) :-
    goal([make, Name], [Given, Record, Others], Head),
    goal([default, Name], [Default], Start),
    goal([set, Name, fields], [Given, Default, Record, Others], Set).
whole_clause(Name, _, (Head :- Body)) :-
    goal([set, Name, fields], [Given, Old, New], Head),
    goal([set, Name, fields], [Given, Old, New, []], Body).
whole_clause(Name, _, Head) :-
    goal([set, Name, fields], [[], Record, Record, []], Head).
whole_clause(Name, _, (Head :- ( Set -> Others = More ; Next = Old, Others = [Field|More] ), Rest)) :-
    goal([set, Name, fields], [[Field|Given], Old, New, Others], Head),
    goal([set, Name, field], [Field, Old, Next], Set),
    goal([set, Name, fields], [Given, Next, New, More], Rest).

type_test(field(_, Type, _), Value, Checks, Rest) :-
    ( Type == any -> Checks = Rest ; Checks = (is_of_type(Type, Value), Rest) ).

% The clauses of one kind are generated together, to keep each predicate contiguous.
field_clause(Name, Fields, Clause) :-
    member(Kind, [data, field, get, replace, assign, nb_assign]),
    nth1(Index, Fields, field(Field, Type, _)),
    same_length(Fields, Values),
    nth1(Index, Values, Value, Others),
    nth1(Index, Changed, New, Others),
    Before =.. [Name|Values],
    After =.. [Name|Changed],
    ( Type == any -> Check = true ; Check = must_be(Type, New) ),
    accessor(Kind, Name, Field, Index, Value-Before, New-After, Check, Clause).

accessor(data, Name, Field, _, Value-Record, _, _, Head) :-
    goal([Name, data], [Field, Record, Value], Head).
accessor(field, Name, Field, _, _-Before, New-After, Check, (Head :- Check)) :-
    Given =.. [Field, New],
    goal([set, Name, field], [Given, Before, After], Head).
accessor(get, Name, Field, _, Value-Record, _, _, Head) :-
    goal([Name, Field], [Record, Value], Head).
accessor(replace, Name, Field, _, _-Before, New-After, Check, (Head :- Check)) :-
    goal([set, Field, of, Name], [New, Before, After], Head).
accessor(assign, Name, Field, Index, _, New-_, Check, (Head :- Check, setarg(Index, Record, New))) :-
    goal([set, Field, of, Name], [New, Record], Head).
accessor(nb_assign, Name, Field, Index, _, New-_, Check,
         (Head :- Check, nb_setarg(Index, Record, New))) :-
    goal([nb_set, Field, of, Name], [New, Record], Head).

% Last in the file, because the hook is live as soon as it is loaded.
:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion((:- Directive), Clauses) :-
    subsumes_term(record(_), Directive),
    arg(1, Directive, Specs),
    record:expansion(Specs, Clauses).
