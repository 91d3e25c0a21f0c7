% Tabling: the declarations, the evaluation of a new table, and the answer modes.
% The tables are in src/tabling, and the calls in src/machine/control/tabled.rs.

:- module(system,
          [ '$evaluate'/5, abolish_all_tables/0, abolish_module_tables/1,
            abolish_nonincremental_tables/0, abolish_private_tables/0, abolish_table_subgoals/1,
            current_table/2, (table)/1, tnot/1, untable/1
          ]).

:- meta_predicate
    abolish_table_subgoals(:), current_table(:, -), table(:), tnot(0), untable(:).

% '$evaluate'(+Modes, +Goal, +Table, ?Found, ?Answer): the first call of a variant. Solving Goal
% binds Found, and the caller takes its answers in Answer. Without modes they are the same term.
'$evaluate'(Modes, Goal, Table, Found, Answer) :-
    (   '$produce'(Modes, Goal, Table, Found)
    ;   '$resume_consumers'
    ;   '$finish_evaluation'(Table, Answer)
    ).

% A suspended call's continuation ends with this frame, which is known by the predicate's name.
% '$add_answer'/2 succeeds only for a ground call, which can have no other answer.
'$produce'([], Goal, Table, Found) :-
    '$tabled_clauses'(Table, Goal),
    '$add_answer'(Table, Found),
    !,
    fail.
'$produce'([Mode|Modes], Goal, Table, Found) :-
    '$tabled_clauses'(Table, Goal),
    '$aggregate_answer'([Mode|Modes], Table, Found),
    fail.

% The moded arguments are the last of an answer, and Modes lists theirs from the right.
'$aggregate_answer'(Modes, Table, Found) :-
    (   '$rival_answer'(Table, Found, Best)
    ->  functor(Found, _, Last),
        '$improve'(Modes, Last, Found, Best, IsChanged),
        IsChanged == true,
        '$put_answer'(Table, Best)
    ;   '$put_answer'(Table, Found)
    ).

'$improve'([], _, _, _, _).
'$improve'([Mode|Modes], At, Found, Best, IsChanged) :-
    arg(At, Best, Old),
    arg(At, Found, New),
    '$combine'(Mode, Old, New, Value),
    (   ( Value == Old ; Value =@= Old )
    ->  true
    ;   setarg(At, Best, Value),
        IsChanged = true
    ),
    Before is At - 1,
    '$improve'(Modes, Before, Found, Best, IsChanged).

'$combine'(first, Old, _, Old).
'$combine'(last, _, New, New).
'$combine'(min, Old, New, Value) :- ( Old @=< New -> Value = Old ; Value = New ).
'$combine'(max, Old, New, Value) :- ( Old @>= New -> Value = Old ; Value = New ).
'$combine'(sum, Old, New, Value) :- Value is Old + New.
'$combine'(lattice(Join), Old, New, Value) :- call(Join, Old, New, Value), !.
'$combine'(po(Prefers), Old, New, Value) :- ( call(Prefers, Old, New) -> Value = Old ; Value = New ).

% table(:Specification)
table(Qualified) :-
    strip_module(Qualified, Module, Specification),
    forall('$table_item'(Specification, Module, [], Item), '$declare_table'(Item)).

% untable(:Specification)
untable(Qualified) :-
    strip_module(Qualified, Module, Specification),
    forall('$table_item'(Specification, Module, [], item(Head, _)), '$untable'(Head)).

% '$table_item'(+Specification, +Module, +Options, -Item) is nondet
'$table_item'(Specification, _, _, _) :- var(Specification), !, '$table_error'(instantiation_error).
'$table_item'(Module:Specification, _, Options, Item) :- !,
    must_be(atom, Module),
    '$table_item'(Specification, Module, Options, Item).
'$table_item'([], _, _, _) :- !, fail.
'$table_item'([First|Rest], Module, Options, Item) :- !, '$table_item'((First, Rest), Module, Options, Item).
'$table_item'((First, Rest), Module, Options, Item) :- !,
    ( '$table_item'(First, Module, Options, Item) ; '$table_item'(Rest, Module, Options, Item) ).
'$table_item'(as(Specification, Written), Module, Outer, Item) :- !,
    '$table_options'(Written, Options, Outer),
    '$table_item'(Specification, Module, Options, Item).
'$table_item'(Name//Arity, Module, Options, Item) :- !,
    must_be(nonneg, Arity),
    Full is Arity + 2,
    '$table_item'(Name/Full, Module, Options, Item).
'$table_item'(Indicator/Arity, Outer, Options, item(Module:Head, Options)) :- !,
    strip_module(Outer:Indicator, Module, Name),
    must_be(atom, Name),
    must_be(nonneg, Arity),
    functor(Head, Name, Arity).
'$table_item'(Head, Module, Options, item(Module:Head, Options)) :-
    ( callable(Head) -> true ; '$table_error'(type_error(table_declaration, Head)) ).

'$table_options'(Option, _, _) :- var(Option), !, '$table_error'(instantiation_error).
'$table_options'((First, Rest), Options, Tail) :- !,
    '$table_options'(First, Options, Middle),
    '$table_options'(Rest, Middle, Tail).
'$table_options'(Option, [Option|Tail], Tail) :-
    (   memberchk(Option, [incremental, dynamic, variant, private])
    ->  true
    ;   throw(error(domain_error(table_option, Option),
                    context(system:(table)/1, 'only incremental, dynamic, variant and private are supported')))
    ).

'$declare_table'(item(Module:Head, Options)) :-
    Head =.. [Name|Arguments],
    '$table_modes'(Arguments, 0, Module, Positions, [], Modes),
    (   memberchk(dynamic, Options)
    ->  length(Arguments, Arity),
        dynamic(Module:Name/Arity)
    ;   true
    ),
    ( memberchk(incremental, Options) -> IsIncremental = true ; IsIncremental = false ),
    '$table'(Module:Head, Positions, Modes, IsIncremental).

'$table_modes'([], _, _, [], Modes, Modes).
'$table_modes'([Argument|Arguments], At, Module, Positions, Modes0, Modes) :-
    Next is At + 1,
    (   ( var(Argument) ; Argument == index ; Argument == (+) )
    ->  '$table_modes'(Arguments, Next, Module, Positions, Modes0, Modes)
    ;   '$table_mode'(Argument, Module, Mode)
    ->  Positions = [At|Later],
        '$table_modes'(Arguments, Next, Module, Later, [Mode|Modes0], Modes)
    ;   '$table_error'(domain_error(tabled_mode, Argument))
    ).

'$table_mode'(-, _, first).
'$table_mode'(Mode, _, Mode) :- memberchk(Mode, [first, last, min, max, sum]).
'$table_mode'(lattice(Written), Module, lattice(Join)) :- '$mode_predicate'(Module:Written, 3, Join).
'$table_mode'(po(Written), Module, po(Prefers)) :- '$mode_predicate'(Module:Written, 2, Prefers).

% The predicate of a mode is written as Name/Arity, as a head, or as its name alone.
'$mode_predicate'(Qualified, Arity, Module:Name) :-
    strip_module(Qualified, Outer, Written),
    (   var(Written) -> '$table_error'(instantiation_error)
    ;   Written = Indicator/Given -> Given == Arity, strip_module(Outer:Indicator, Module, Name), atom(Name)
    ;   atom(Written) -> Module:Name = Outer:Written
    ;   functor(Written, Name, Arity), Module = Outer
    ).

'$table_error'(Formal) :- throw(error(Formal, context(system:(table)/1, _))).

abolish_all_tables :- '$abolish_all_tables'.

abolish_private_tables :- '$abolish_all_tables'.

% The incremental tables go too. That changes no answer, since they are always up to date.
abolish_nonincremental_tables :- '$abolish_all_tables'.

% abolish_table_subgoals(:Goal): drops every table whose call unifies with Goal.
abolish_table_subgoals(Qualified) :-
    strip_module(Qualified, _, Goal),
    must_be(callable, Goal),
    '$tables_of'(Qualified, Tables),
    findall(Table, member(Table-(_:Goal), Tables), Chosen),
    '$abolish_tables'(Chosen).

abolish_module_tables(Module) :-
    must_be(atom, Module),
    '$tables_of'(_, Tables),
    findall(Table, member(Table-(Module:_), Tables), Chosen),
    '$abolish_tables'(Chosen).

% current_table(:Variant, -Table) is nondet: Table only tells the tables apart.
current_table(Qualified, '$table'(Table)) :-
    strip_module(Qualified, _, Goal),
    (   callable(Goal), Goal \= _:_
    ->  '$tables_of'(Qualified, Tables),
        once(( member(Table-(_:Call), Tables), Call =@= Goal ))
    ;   '$tables_of'(_, Tables),
        ( var(Goal) -> member(Table-Qualified, Tables) ; member(Table-Goal, Tables) )
    ).

tnot(Goal) :-
    throw(error(permission_error(negate, tabled_goal, Goal),
                context(system:tnot/1, 'the well-founded semantics is not supported; use \\+ on a lower stratum'))).
