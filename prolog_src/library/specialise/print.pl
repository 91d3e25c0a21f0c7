% A residual program as text for people, and for other Prolog systems.
%
% A variable is named after the key that it is stored under in a state, as in t(count, int(N), ...)
% or count-N. The name is an attribute, so it follows the variable into the clauses.
:- module(specialise_print, [entry_name/2, print_residual/6, reason_text/2]).

:- reexport(library(specialise/attempt), [entry_name/2]).
:- use_module(library(specialise/attempt), [residual_program/4]).
:- use_module(library(specialise/leftovers), [left_calls/2]).
:- use_module(library(specialise/options)).
:- use_module(library(specialise/states), [state_frames/3]).

% print_residual(+Module:Goal, +Name, +Variables, +Constants, +File, -Reasons)
%
% The first predicate is called Name, and takes the Variables, each given as Name = Variable.
% File is loaded by the printed program if that still calls any of it.
print_residual(Goal, Name, Variables, Constants, File, Reasons) :-
    constant_heads(Constants, user, Heads),
    residual_program(Goal, Heads, name_variables, Result),
    (   Result = program(Entry, [(Head0 :- Body0)|Clauses], Reasons)
    ->  enter(Entry, Head0, Body0, Body)
    ;   Result = gave_up(Why),
        Reasons = [everything-Why],
        Body = Goal,
        Clauses = []
    ),
    maplist(named_argument, Variables, Arguments),
    Head =.. [Name|Arguments],
    pass_names([(Head :- Body)|Clauses]),
    format("% Specialised from ~q.~n", [File]),
    ( Reasons == [] -> true ; format("~n:- ~q.~n", [ensure_loaded(File)]) ),
    foldl(print_clause, [(Head :- Body)|Clauses], none, _).

% The constants, if there are any, are built once, here.
enter(Entry, Head, Body0, Body) :-
    Entry =.. [_|Arguments],
    Head =.. [_|Parameters],
    (   append(Inputs, [Constants], Arguments),
        nonvar(Constants)
    ->  append(Inputs, [Array], Parameters),
        give_name(constants, Array),
        (   cyclic_term(Constants)
        ->  term_factorized(Constants, Skeleton, Bindings)
        ;   Skeleton = Constants,
            Bindings = []
        ),
        foldl(prepend, [Array = Skeleton|Bindings], Body0, Body)
    ;   Parameters = Arguments,
        Body = Body0
    ).

prepend(Goal, Body, (Goal, Body)).

%   Names

attr_unify_hook(Name, Other) :- give_name(Name, Other).

give_name(Name, Variable) :-
    (   var(Variable),
        \+ get_attr(Variable, specialise_print, _)
    ->  put_attr(Variable, specialise_print, Name)
    ;   true
    ).

named_argument(Name = Variable, Variable) :-
    ( Name == '_' -> true ; put_attr(Variable, specialise_print, Name) ).

name_variables(States, Reasons) :-
    left_calls(States, Reasons),
    maplist(name_parameters, States).

name_parameters(Number-state(Parameters, _)) :-
    state_frames(Number, Frames, Own),
    maplist(name_arguments, Frames),
    maplist(copy_name, Own, Parameters).

name_arguments(Frame) :-
    Frame =.. [_|Values],
    maplist(name_after_key(none), Values).

name_after_key(Key0, Value) :-
    (   \+ compound(Value)
    ->  true
    ;   Value = '$runtime'(Parameter, _, _, _)
    ->  ( Key0 = key(Name) -> give_name(Name, Parameter) ; true )
    ;   compound_name_arguments(Value, _, Values),
        (   Values = [First, _|_], atom(First), First \== [], Value \= [_|_], Value \= _:_
        ->  Key = key(First)
        ;   Values = [_]
        ->  Key = Key0
        ;   Key = none
        ),
        maplist(name_after_key(Key), Values)
    ).

copy_name(From, To) :- ( get_attr(From, specialise_print, Name) -> give_name(Name, To) ; true ).

% An argument without a name takes its parameter's, and the other way round.
pass_names(Clauses) :-
    foldl(add_head, Clauses, t, Heads),
    maplist(pass_names_in(Heads), Clauses).

add_head((Head :- _), Heads0, Heads) :-
    functor(Head, Name, _),
    put_assoc(Name, Heads0, Head, Heads).

pass_names_in(Heads, Goal) :-
    (   connective(Goal)
    ->  Goal =.. [_|Goals],
        maplist(pass_names_in(Heads), Goals)
    ;   compound(Goal),
        Goal =.. [Name|Arguments],
        get_assoc(Name, Heads, Head),
        Head =.. [_|Parameters],
        same_length(Arguments, Parameters)
    ->  maplist(copy_name, Arguments, Parameters),
        maplist(copy_name, Parameters, Arguments)
    ;   true
    ).

connective((_ :- _)).
connective((_, _)).
connective((_ ; _)).
connective((_ -> _)).
connective((_ *-> _)).

%   Clauses

% Only the standard operators are used, since the reader may not have the program's own.
print_clause(Clause0, Previous, Name) :-
    Clause0 = (Head :- _),
    functor(Head, Name, _),
    ( Name == Previous -> true ; nl ),
    unqualified(Clause0, Plain),
    branches_apart(Plain, [], Clause),
    term_variables(Clause, Variables),
    term_singletons(Clause, Singletons),
    foldl(binding(Singletons), Variables, Bindings-t, []-_),
    current_output(Out),
    portray_clause(Out, Clause, [variable_names(Bindings), module(system)]).

binding(Singletons, Variable, Bindings0-Taken0, Bindings-Taken) :-
    (   get_attr(Variable, specialise_print, Key),
        free_of_var(Variable, Singletons),
        variable_stem(Key, Stem)
    ->  once(( spelling(Stem, Name), \+ get_assoc(Name, Taken0, _) )),
        put_assoc(Name, Taken0, true, Taken),
        Bindings0 = [Name = Variable|Bindings]
    ;   Bindings0-Taken0 = Bindings-Taken
    ).

% is_prime becomes IsPrime.
variable_stem(Key, Stem) :-
    atomic_list_concat(Words, '_', Key),
    maplist(capitalised, Words, Capitalised),
    atomic_list_concat(Capitalised, Stem),
    atom_codes(Stem, [First|Rest]),
    between(0'A, 0'Z, First),
    forall(member(Code, Rest), ( Code < 128, code_type(Code, alnum) )).

capitalised(Word, Capitalised) :-
    (   sub_atom(Word, 0, 1, After, First)
    ->  sub_atom(Word, 1, After, _, Rest),
        upcase_atom(First, Capital),
        atom_concat(Capital, Rest, Capitalised)
    ;   Capitalised = ''
    ).

spelling(Stem, Stem).
spelling(Stem, Name) :-
    ( sub_atom(Stem, _, 1, 0, Last), char_type(Last, digit) -> Gap = '_' ; Gap = '' ),
    between(1, inf, Serial),
    atomic_list_concat([Stem, Gap, Serial], Name).

% A variable that only two branches share becomes two, or SWI-Prolog may warn of a singleton.
branches_apart(Goal0, Outside, Goal) :-
    (   Goal0 = (Left0 ; Right0)
    ->  term_variables(Outside, Shared),
        copy_term(Shared-Right0, Copies-Right1),
        Copies = Shared,
        branches_apart(Left0, Shared, Left),
        branches_apart(Right1, Shared, Right),
        Goal = (Left ; Right)
    ;   connective(Goal0)
    ->  Goal0 =.. [Name, First0, Second0],
        branches_apart(First0, Second0-Outside, First),
        branches_apart(Second0, First0-Outside, Second),
        Goal =.. [Name, First, Second]
    ;   Goal = Goal0
    ).

% A module prefix stays only where it matters.
unqualified(Goal0, Goal) :-
    (   connective(Goal0)
    ->  mapargs(unqualified, Goal0, Goal)
    ;   Goal0 = catch(Tried, Ball, Recovery)
    ->  maplist(unqualified, [Tried, Recovery], [NewTried, NewRecovery]),
        Goal = catch(NewTried, Ball, NewRecovery)
    ;   Goal0 = Module:Plain,
        ( Module == user ; needs_no_module(Module, Plain) )
    ->  Goal = Plain
    ;   Goal = Goal0
    ).

needs_no_module(Module, Goal) :-
    predicate_property(Module:Goal, implementation_module(Home)),
    \+ module_property(Home, class(user)),
    predicate_property(user:Goal, implementation_module(Home)),
    (   predicate_property(Module:Goal, meta_predicate(_))
    ->  Module == system
    ;   true
    ).

%   Reasons

% reason_text(+Reason, -Text)
reason_text(everything-Why, Text) :- !,
    cause(Why, Format, Arguments),
    format(string(Text), "nothing was specialised: ~@", [format(Format, Arguments)]).
reason_text(Module:Indicator-Why, Text) :-
    ( memberchk(Module, [user, system]) -> Shown = Indicator ; Shown = Module:Indicator ),
    cause(Why, Format, Arguments),
    format(string(Text), "~q is still called: ~@", [Shown, format(Format, Arguments)]).

cause(budget, "it would take too long", []).
cause(error(Error), "specialising met the error ~q", [Error]).
cause(growth, "the interpreter's state grows in a way that could not be bounded", []).
cause(reserved_term, "the program has a term that the specialiser uses itself", []).
cause(uses(Name), "the program uses ~q, which could tell the difference", [Name]).
cause(dynamic, "it is dynamic, and not known to be constant", []).
cause(tabled, "it is tabled", []).
cause(ssu, "it is written with =>", []).
cause(foreign, "it is not written in Prolog", []).
cause(transparent, "it is module-transparent", []).
cause(undefined, "it is not defined", []).
cause(inside(Caller), "it is passed to ~q", [Caller]).
cause(nested_cut, "it has a cut inside a branch, with other clauses to follow", []).
cause(unknown_goal, "the goal is not known until run time", []).
cause(unknown_key, "it is a large table, and the key is not known until run time", []).
cause(unknown_structure, "the structure that it walks is not known until run time", []).
cause(unknown_argument(Position), "argument ~d, which picks its clause, is not known until run time",
      [Position]).
