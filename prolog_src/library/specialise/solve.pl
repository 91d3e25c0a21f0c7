% Ordinary Prolog search over frames, for what can be settled without any residual code.
%
% Fuel is fuel(Steps, Counting). Steps only goes down, whatever backtracking does. Unless Counting
% is `count`, a comparison of a computed number is undecided, so that loops are not unrolled.
:- module(specialise_solve, [goal_frame/2, run_closed/2, static_findall/4, verdict/3]).

:- use_module(library(specialise/arithmetic)).
:- use_module(library(specialise/calls)).
:- use_module(library(specialise/division)).
:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/source)).
:- use_module(library(specialise/values)).

spend(Fuel) :-
    Fuel = fuel(Steps, _),
    Steps > 0,
    Left is Steps - 1,
    nb_setarg(1, Fuel, Left).

% verdict(+Alternative, +Fuel, -Verdict): whether its guard succeeds is true, false or unknown.
% If it is true, the guard's bindings have been made.
verdict(alt(Matches, Commit, Guard, _), Fuel, Verdict) :-
    catch(( match(Matches, Code, []),
            ( Code == [] -> true ; is_careful -> throw(undecided) ; true ),
            solve([Guard], Fuel)
          ->  ( Code == [], Commit == hard -> Found = true ; throw(undecided) )
          ;   Found = false
          ),
          undecided,
          Found = unknown),
    Verdict = Found.

% static_findall(+Goal, +Parts, +Fuel, -Matches) is semidet: the solutions are all known now.
static_findall(findall(Template, _, Bag), [_-Goal], Fuel, [same(Bag, Value)]-plain) :-
    var(Bag),
    goal_frame(Goal, Frame),
    Solution = ( solve([Frame], Fuel), known_term(Template, Term) ),
    catch(findall(Term, Solution, Terms), undecided, fail),
    literal_value(Terms, Value).

known_term(Value, Term) :- ( ground_term(Value, Term) -> true ; throw(undecided) ).

% run_closed(+Instruction, +Fuel) is semidet: runs a call in which nothing is unknown, if it has
% just one solution. Such a call typically parses or assembles the program, and its results are
% as much the program as its arguments were.
run_closed(goal(Goal, Module, _), Fuel) :-
    spend(Fuel),
    atom(Module),
    \+ has_runtime(Goal),
    meaning(Goal, Module, rules(_, _)),
    term_variables(Goal, Locals),
    goal_frame(Module:Goal, Frame),
    Fuel = fuel(Before, _),
    (   catch(findall(Locals, limit(2, solve([Frame], Fuel)), [Results]), undecided, fail)
    ->  maplist(result_value, Results, Locals)
    ;   Fuel = fuel(0, _),
        forgo_preparation(Before),
        fail
    ).

has_runtime(Value) :-
    compound(Value),
    ( Value = '$runtime'(_, _, _, _) -> true ; genarg(_, Value, Argument), has_runtime(Argument) ).

% A result that is not stored keeps its numbers marked as computed.
result_value(Result, Value) :-
    (   ground_term(Result, Term),
        literal_value(Term, Stored),
        Stored = '$node'(_, _)
    ->  Value = Stored
    ;   Value = Result
    ).

% goal_frame(+Goal, -Frame): Frame calls the value Goal.
goal_frame(Goal, Frame) :-
    body_frame(call(Hole), system, Frame),
    Hole = Goal.

% solve(+Frames, +Fuel) is nondet: throws `undecided` as soon as it would need residual code.
solve([], _).
solve([Frame|Frames0], Fuel) :-
    ( spend(Fuel) -> true ; throw(undecided) ),
    step(Frame, Frames0, Instruction, Frames),
    (   Instruction = goal(Goal, _, plain),
        is_counted(Goal),
        Fuel \= fuel(_, count)
    ->  throw(undecided)
    ;   advance(Instruction, Frames, Next, Code, [])
    ->  ( Code == [] -> true ; throw(undecided) )
    ),
    solve_next(Next, Fuel).

solve_next(go(Frames), Fuel) :-
    solve(Frames, Fuel).
solve_next(choice(Choices, Frames0), Fuel) :-
    solve_choice(Choices, Fuel, Body),
    push(Body, Frames0, Frames),
    solve(Frames, Fuel).
solve_next(single(Choices, _, Frames), Fuel) :-
    solve_next(choice(Choices, Frames), Fuel).
solve_next(cuts(_, _, _, _), _) :-
    throw(undecided).
solve_next(scope(Goal, Parts, Frames), Fuel) :-
    ( static_findall(Goal, Parts, Fuel, Matches) -> true ; throw(undecided) ),
    solve_match(Matches),
    solve(Frames, Fuel).

solve_choice([alt(Matches, Commit, Guard, Own)|Choices], Fuel, Body) :-
    (   Commit == hard
    ->  (   solve_match(Matches),
            solve([Guard], Fuel)
        ->  Body = Own
        ;   solve_choice(Choices, Fuel, Body)
        )
    ;   Commit == soft
    ->  ( solve([Guard], Fuel) *-> Body = Own ; solve_choice(Choices, Fuel, Body) )
    ;   ( solve_match(Matches), Body = Own ; solve_choice(Choices, Fuel, Body) )
    ).

solve_match(Matches) :-
    match(Matches, Code, []),
    !,
    ( Code == [] -> true ; throw(undecided) ).
