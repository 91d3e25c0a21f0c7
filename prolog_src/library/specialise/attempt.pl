% The outer loop: expands states until none is left, and starts again whenever it learns something.
:- module(specialise_attempt, [entry_name/2, residual_program/4]).

:- use_module(library(specialise/clauses)).
:- use_module(library(specialise/division)).
:- use_module(library(specialise/drive)).
:- use_module(library(specialise/leftovers)).
:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/returns)).
:- use_module(library(specialise/shortcuts)).
:- use_module(library(specialise/source)).
:- use_module(library(specialise/states)).
:- use_module(library(specialise/tidy)).
:- use_module(library(specialise/values)).

% residual_program(+Module:Goal, +Constants, :Finish, -Result)
%
% Result is gave_up(Reason), or program(Entry, Clauses, Notes) where Entry has Goal's variables.
% Constants lists Module:Head for the dynamic predicates to trust. Notes is what Finish makes of
% the expanded states, while the tables here still exist.
:- meta_predicate residual_program(+, +, 2, -).
residual_program(Goal, Constants, Finish, Result) :-
    setup_call_cleanup(
        forget_everything,
        catch(guarded(program(Goal, Constants, Finish, Found)), specialise(Stop), true),
        forget_everything),
    (   var(Stop)
    ->  Result = Found
    ;   Stop = give_up(Reason)
    ->  Result = gave_up(Reason)
    ;   Stop = changes(Head),
        exclude(subsumes_term(_:Head), Constants, Others),
        residual_program(Goal, Others, Finish, Result)
    ).

% The goal itself is always a correct residual, whatever has gone wrong here.
guarded(Goal) :-
    ( catch(Goal, error(Error, _), give_up(error(Error))) -> true ; give_up(error(failed)) ).

forget_everything :-
    forget_division,
    forget_leftovers,
    forget_nodes,
    forget_shapes,
    forget_shortcuts,
    forget_source,
    forget_states.

% The work is done on a copy, so nothing here can bind a variable of the goal or wake anything.
program(Goal, Constants, Finish, program(Entry, Clauses, Notes)) :-
    forall(member(Module:Head, Constants), assertz(specialise_source:constant(Head, Module))),
    term_variables(Goal, Variables),
    copy_term_nat(Variables-Goal, Copies-Copy),
    goal_value(Copy, 0, Value),
    term_variables(Value, Inputs),
    copy_term(Inputs-Value, Unknowns-Start),
    maplist(runtime, Parameters, Unknowns),
    body_frame(call(Hole), system, Frame),
    Hole = Start,
    statistics(inferences, Began),
    attempt([Frame]-Parameters, Began, Unsorted),
    keysort(Unsorted, States),
    tidy(States, Predicates),
    call(Finish, States, Notes),
    entry_name(Goal, Name),
    program_clauses(Predicates, Name, Entry, Clauses),
    Entry =.. [_|Arguments],
    append(Inputs, _, Arguments),
    Copies = Variables.

% Each argument of each goal is an input by itself.
goal_value(Goal, Depth, Value) :-
    (   compound(Goal),
        Depth < 100
    ->  (   ( is_control(Goal) ; Goal = _:_ )
        ->  Deeper is Depth + 1,
            mapargs(subgoal_value(Deeper), Goal, Value)
        ;   must_be_unreserved(Goal),
            mapargs(input_value, Goal, Value)
        )
    ;   input_value(Goal, Value)
    ).

subgoal_value(Depth, Goal, Value) :- goal_value(Goal, Depth, Value).

entry_name(Goal, Name) :-
    strip_module(Goal, _, Plain),
    (   callable(Plain),
        functor(Plain, Own, _, _),
        atom_codes(Own, [First|_]),
        code_type(First, csymf)
    ->  atom_concat(specialised_, Own, Name)
    ;   Name = specialised
    ).

attempt(First, Began, States) :-
    repeat,
    forget_states,
    first_state(First),
    catch(expand_all(Began, States), specialise(restart), fail),
    !.

% The budget is checked for each hundred states.
expand_all(Began, States) :-
    (   is_finished
    ->  States = []
    ;   Some = ( between(1, 100, _), expand_next(State) ),
        within_budget(findall(State, Some, States, Later), Began),
        expand_all(Began, Later)
    ).

expand_next(Number-state(Parameters, Alternatives)) :-
    next_state(Number, Frames, Parameters),
    guarded(expand(Frames, Parameters, Alternatives)),
    ( memberchk(waiting(Site), Alternatives) -> postpone(Site), fail ; true ).

% The last resort for termination. All attempts share a budget that is linear in the program.
within_budget(Goal, Began) :-
    source_size(Size),
    statistics(inferences, Now),
    Left is 30000000 + 3000 * Size - (Now - Began),
    (   Left > 0,
        call_with_inference_limit(Goal, Left, Outcome),
        Outcome \== inference_limit_exceeded
    ->  true
    ;   give_up(budget)
    ).
