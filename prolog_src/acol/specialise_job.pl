% The command line's use of library(specialise). A task is one of:
%
%   goal(Text, Constants)                       Constants are predicate indicators, as text
%   acol(Module, Name, Code, Inputs, Tables)    Tables is from tables/1, before acol_prepare/2

:- module(specialise_job, []).

:- use_module(library(specialise), [specialise/3]).
:- use_module(library(specialise/print)).

% tables(-Tables): the program's dynamic predicates, each with enough to tell if it changes.
tables(Tables) :-
    findall(table(Module:Name/Arity, Count, First),
            ( current_module(Module),
              module_property(Module, class(user)),
              current_predicate(Module:Name/Arity),
              functor(Head, Name, Arity),
              predicate_property(Module:Head, dynamic),
              predicate_property(Module:Head, implementation_module(Module)),
              predicate_property(Module:Head, number_of_clauses(Count)),
              ( clause(Module:Head, _, Reference) -> First = Reference ; First = none )
            ),
            Tables).

% residual(+Task, -Residual): installs the residual program.
residual(Task, residual(Code, Predicates, Notes)) :-
    task_goal(Task, Goal, Constants, Interface),
    specialise(Goal, Call, [constant(Constants), left(Reasons)]),
    % Only fresh variables and integers will be passed, so the test for attributes can go.
    ( Call = (term_attvars(_, []) -> Entry ; Goal) -> true ; Entry = Call ),
    ( Interface = acol(_, _, Env0, Env) -> Code = code(Env0, Env, Entry) ; Code = Entry ),
    findall(Text,
            ( Reasons \= [everything-_],
              Entry = Module:_,
              current_predicate(Module:Name/Arity),
              format(string(Text), "~w:~w/~w", [Module, Name, Arity])
            ),
            Predicates),
    maplist(reason_text, Reasons, Notes).

% run(+Code, +Env0, -Env): as acol_run/3.
run(code(Env0, Env, Entry), Env0, Env) :- call(Entry).

% listing(+Task, +File, -Text-Notes)
listing(Task, File, Text-Notes) :-
    task_goal(Task, Goal, Constants, Interface),
    interface(Interface, Goal, Name, Variables, Main),
    with_output_to(string(Text),
                   ( print_residual(Goal, Name, Variables, Constants, File, Reasons),
                     print_main(Main, Name)
                   )),
    maplist(reason_text, Reasons, Notes).

task_goal(goal(Text, Texts), user:Goal, user:Constants, goal(Variables)) :-
    term_string(Goal, Text, [variable_names(Variables)]),
    maplist(term_to_atom, Constants, Texts).
task_goal(acol(Module, Name, Code, Inputs, Before), Module:acol_run(Code, Env0, Env), Constants,
          acol(Name, Inputs, Env0, Env)) :-
    maplist(unknown_input, Inputs, Unknowns),
    list_to_assoc(Unknowns, Env0),
    tables(After),
    subtract(After, Before, Changed),
    maplist(arg(1), Changed, Constants).

unknown_input(Name-_, Name-int(_)).

% interface(+Interface, +Goal, -Name, -Variables, -Main): the head of the printed program.
interface(goal(Named), Goal, Name, Variables, none) :-
    entry_name(Goal, Name),
    term_variables(Goal, All),
    maplist(with_name(Named), All, Variables).
interface(acol(Program, Inputs, Env0, Env), _, Name, Variables, main(Values)) :-
    atom_concat(run_, Program, Name),
    assoc_to_list(Env0, Unknowns),
    maplist(named_input, Unknowns, Named),
    append(Named, ['Env' = Env], Variables),
    pairs_values(Inputs, Boxes),
    maplist(arg(1), Boxes, Values).

with_name(Named, Variable, Name = Variable) :-
    ( member(Name = Other, Named), Other == Variable -> true ; Name = '_' ).

named_input(Name-int(Value), Name = Value).

print_main(none, _).
print_main(main(Values), Name) :-
    append(Values, [Env], Arguments),
    Call =.. [Name|Arguments],
    Show = forall(gen_assoc(Key, Env, int(Value)), format('~w = ~w~n', [Key, Value])),
    nl,
    current_output(Out),
    portray_clause(Out, (main :- Call, Show),
                   [variable_names(['Env' = Env, 'Name' = Key, 'Value' = Value])]).
