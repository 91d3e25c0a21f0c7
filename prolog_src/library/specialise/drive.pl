% The driver: runs the program on partly known values, and describes what is left for run time.
%
% It goes on for as long as it can tell which way the program goes. At a choice that it cannot
% decide, it calls the state that it is in (states.pl). Each state is expanded once, into
% alt(Guard, Commit, Body) for each way on. Guard and Body are residual code, a list of:
%
%   equal(A, B), X is E, test(Goal), goal(Goal), fail
%   left(Module:Goal, Why)     a call to the original program
%   state(Number, Arguments)
%   scope(Goal, Parts)         Goal has a hole for each Hole-Code of Parts
:- module(specialise_drive, [expand/3]).

:- use_module(library(specialise/builtins), [called_frame/3]).
:- use_module(library(specialise/calls)).
:- use_module(library(specialise/cuts)).
:- use_module(library(specialise/division)).
:- use_module(library(specialise/exclusion)).
:- use_module(library(specialise/leftovers)).
:- use_module(library(specialise/returns)).
:- use_module(library(specialise/solve)).
:- use_module(library(specialise/source)).
:- use_module(library(specialise/states)).
:- use_module(library(specialise/values)).

% expand(+Frames, +Parameters, -Alternatives): one that needs a shape not yet known is waiting(Site).
expand([Frame|Frames0], Parameters, Alternatives) :-
    (   is_first_state
    ->  findall(Parameters-Branch, waiting_or(start([Frame|Frames0]), Branch), [Parameters-Only]),
        Alternatives = [Only]
    ;   step(Frame, Frames0, Instruction, Frames1),
        advance(Instruction, Frames1, choice(Choices, Frames), [], [])
    ->  branches(Choices, Frames, Parameters, Branches),
        commit_exclusive(Branches, Parameters, Alternatives),
        ( leaves_choice(Alternatives) -> lose_bets(Frames) ; true )
    ;   branches([alt([]-plain, none, done, Frame)], Frames0, Parameters, Alternatives)
    ).

leaves_choice(Alternatives) :- memberchk(alt(_, soft, _), Alternatives).
leaves_choice(Alternatives) :- append(_, [alt(_, none, _), _|_], Alternatives).

% findall/3 keeps the bindings of one branch from the next.
branches([], _, _, []).
branches([Choice|Choices], Frames, Parameters, Alternatives) :-
    findall(Parameters-Branch, waiting_or(branch(Choice, Frames), Branch), Found),
    (   Found = [Parameters-Alternative]
    ->  Alternatives = [Alternative|Others],
        (   Alternative = alt([], hard, _)
        ->  Others = []
        ;   branches(Choices, Frames, Parameters, Others)
        )
    ;   branches(Choices, Frames, Parameters, Alternatives)
    ).

waiting_or(Goal, Branch) :-
    catch(( call(Goal, alt(Guard0, Commit, Body0)),
            take_results(Guard0, Guard),
            forward_results(Body0, Body),
            Branch = alt(Guard, Commit, Body)
          ),
          waiting(Site),
          Branch = waiting(Site)).

% Up to its first choice, an interpreter may be preparing the program. That gets fuel of its own.
start(Frames, alt([], none, Code)) :-
    segment([], segment(Outside, Fuel, _)),
    preparation_steps(Steps),
    drive(Frames, segment(Outside, Fuel, preparing(fuel(Steps, count))), Code, []),
    !.

branch(Choice, Frames0, alt(GuardCode, Commit, BodyCode)) :-
    Choice = alt(Matches, Commit, Guard, Body),
    segment([], Segment),
    push(Body, Frames0, Frames),
    (   Commit == none
    ->  GuardCode = [],
        match(Matches, BodyCode, Rest),
        drive(Frames, Segment, Rest, []),
        \+ is_doomed(BodyCode)
    ;   Segment = segment(_, Fuel, _),
        verdict(Choice, Fuel, Verdict),
        (   Verdict == true
        ->  GuardCode = []
        ;   Verdict == unknown,
            match(Matches, GuardCode, Rest),
            segment(Frames, Closed),
            drive([Guard], Closed, Rest, []),
            \+ is_doomed(GuardCode)
        ),
        drive(Frames, Segment, BodyCode, [])
    ),
    !.

% The code fails, and nothing could tell that it had been tried.
is_doomed([fail]).
is_doomed([equal(_, _)|Code]) :- is_doomed(Code).

% A segment is the work between two states. Its steps are bounded, so that a loop without a test
% is folded too, and so is its search. Outside holds the locals that matter after it.
segment(Outside, segment(Outside, fuel(10000, fold), none)).

max_steps(2000).

% Code that is sure to fail ends in `fail`. The driver itself failing would lose a branch.
drive(Frames, Segment) -->
    { max_steps(Steps) },
    ( drive(Frames, Steps, Segment) -> [] ; { give_up(error(failed)) } ).

drive([], _, _) --> [].
drive([Frame|Frames0], Steps, Segment, Code0, Code) :-
    (   Steps =< 0
    ->  suspend([Frame|Frames0], drop, Steps, Segment, Code0, Code)
    ;   step(Frame, Frames0, Instruction, Frames),
        (   Segment = segment(_, _, preparing(Fuel)),
            run_closed(Instruction, Fuel)
        ->  Next = go(Frames),
            Code1 = Code0
        ;   advance(Instruction, Frames, Next, Code0, Code1)
        )
    ->  note(Code0, Code1, Frames, Steps, Left),
        follow(Next, [Frame|Frames0], Left, Segment, Code1, Code)
    ;   Code0 = [fail|Code]
    ).

% note(+Code, +End, +Frames, +Steps, -Left): takes note of new code, which Frames follow.
% Unrolled code costs more than unrolled steps.
note(Code, End, Frames, Steps, Left) :-
    (   Code == End
    ->  Left is Steps - 1
    ;   Code = [Item|Rest],
        (   Item = left(Goal, _)
        ->  search_leftover(Goal),
            ( is_semidet(Goal) -> true ; lose_bets(Frames) )
        ;   true
        ),
        Fewer is Steps - 50,
        note(Rest, End, Frames, Fewer, Left)
    ).

% continue(:Code, +Frames, +Steps, +Segment)//: Code is a grammar rule for one more step.
continue(Rule, Frames, Steps, Segment, Code0, Code) :-
    (   call(Rule, Code0, Code1)
    ->  note(Code0, Code1, Frames, Steps, Left),
        drive(Frames, Left, Segment, Code1, Code)
    ;   Code0 = [fail|Code]
    ).

follow(go(Frames), _, Steps, Segment) -->
    drive(Frames, Steps, Segment).
follow(choice(Choices, Frames), Here, Steps, Segment) -->
    { ( Choices = [_, _, _|_] -> Aliases = keep ; Aliases = drop ) },
    decide(Choices, Frames, Steps, Segment, suspend(Here, Aliases, Steps, Segment)).
follow(single(Choices, Module:Goal, Frames), _, Steps, Segment) -->
    { Leave = continue(leave(Goal, Module, nested_cut), Frames, Steps, Segment) },
    decide(Choices, Frames, Steps, Segment, Leave).
follow(cuts(Name, Without, With, Frames0), _, Steps, Segment) -->
    {   is_worth_a_bet(Name)
    ->  place_bet(Name, Frames0, Frames1),
        push(Without, Frames1, Frames)
    ;   push(With, Frames0, Frames)
    },
    drive(Frames, Steps, Segment).
follow(scope(Goal, Parts, Frames), _, Steps, Segment) -->
    { Segment = segment(Outside, Fuel, _) },
    (   { static_findall(Goal, Parts, Fuel, Matches) }
    ->  continue(match(Matches), Frames, Steps, Segment)
    ;   { bets_in(Frames, Bets) },
        scope(Goal, Parts, Bets, Frames-Outside),
        drive(Frames, Steps, Segment)
    ).

decide(Choices, Frames0, Steps, Segment, Otherwise) -->
    { Segment = segment(_, Fuel, _), choose(Choices, Fuel, Chosen) },
    (   { Chosen = only(Matches, Body) }
    ->  { push(Body, Frames0, Frames) },
        continue(match(Matches), Frames, Steps, Segment)
    ;   { Chosen = last(Matches, Guard, Body), functor(Guard, Name, _), is_worth_a_bet(Name) }
    ->  { push(Body, Frames0, Frames1),
          place_bet(Name, Frames1, Frames2),
          ( Guard == done -> Frames = Frames1 ; Frames = [Guard|Frames2] )
        },
        continue(match(Matches), Frames, Steps, Segment)
    ;   { Chosen == none }
    ->  [fail]
    ;   call(Otherwise)
    ).

% The frames up to a barrier are a state of their own, which returns. That is how recursion in
% the interpreted program becomes recursion in the residual one.
suspend(Frames, Aliases, Steps, Segment) -->
    { Segment = segment(Outside, _, _) },
    (   { split_at_barrier(Frames, Front, Back) }
    ->  { bets_in(Back, Bets), append(Front, Bets, Apart) },
        call_state(Apart, Aliases, Back-Outside),
        drive(Back, Steps, Segment)
    ;   call_state(Frames, Aliases, Outside)
    ).

% The locals that are needed Outside stay local in the state, which returns them as its last act.
call_state(Frames, Aliases, Outside) -->
    { shared_locals(Frames, Outside, Locals) },
    (   { Locals == [] }
    ->  returning([], Frames, Aliases)
    ;   { site_of(Frames, Locals, Site), return_frame(Site, Locals, Result, Return) },
        returning([Return], Frames, Aliases),
        received(Site, Locals, Result)
    ).

returning(Return, Frames0, Aliases) -->
    { append(Frames0, Return, Frames), state_call(Frames, Aliases, Call) },
    [Call].

shared_locals(_, [], []) :- !.
shared_locals(Frames, Outside, Shared) :-
    locals(Frames, Locals),
    term_variables(Outside, Needed),
    include(is_among(Needed), Locals, Shared).

is_among(Variables, Variable) :- contains_var(Variable, Variables).

% Each part is a state of its own. They have one site, since either may give the results.
scope(Goal0, Parts, Bets, Outside) -->
    { pairs_keys_values(Parts, Holes, Goals),
      Goal0 =.. [Name|Values],
      maplist(reify_except(Holes), Values, Terms),
      Goal =.. [Name|Terms],
      maplist(part_frame, Goals, Frames),
      shared_locals(Frames, Outside, Locals),
      pairs_keys_values(Filled, Holes, Codes),
      ( Name == catch -> After = Bets ; After = [] )
    },
    [scope(Goal, Filled)],
    (   { Locals \== [], keeps_bindings(Name) }
    ->  { site_of(Frames, Locals, Site),
          return_frame(Site, Locals, Result, Return),
          append(After, [Return], Ending),
          maplist(part_code(Ending), Frames, Codes)
        },
        received(Site, Locals, Result)
    ;   { maplist(part_code(After), Frames, Codes) }
    ).

part_frame(Goal, Frame) :- ( called_frame(Goal, system, Frame) -> true ; goal_frame(Goal, Frame) ).

% The others collect copies of a template, whose variables are no longer local by now.
keeps_bindings(catch).
keeps_bindings(with_output_to).

reify_except(Holes, Value, Term) :-
    ( var(Value), is_among(Holes, Value) -> Term = Value ; reify(Value, Term) ).

part_code(Return, Frame, Code) :- returning(Return, [Frame], drop, Code, []).

%   Deciding choices

% choose(+Choices, +Fuel, -Chosen): Chosen is `none`, only(Matches, Body), `several`, or
% last(Matches, Guard, Body) if all that remains is one guard that cannot be decided.
choose([], _, none).
choose([Choice|Choices], Fuel, Chosen) :-
    Choice = alt(Matches, Commit, Guard, Body),
    (   Commit \== none
    ->  verdict(Choice, Fuel, Verdict),
        (   Verdict == true -> Chosen = only([]-plain, Body)
        ;   Verdict == false -> choose(Choices, Fuel, Chosen)
        ;   Commit == hard, all_refuted(Choices, Fuel) -> Chosen = last(Matches, Guard, Body)
        ;   Chosen = several
        )
    ;   Choices == []
    ->  Chosen = only(Matches, Body)
    ;   \+ match(Matches, _, [])
    ->  choose(Choices, Fuel, Chosen)
    ;   all_refuted(Choices, Fuel)
    ->  Chosen = only(Matches, Body)
    ;   is_refuted(Choice, Fuel)
    ->  choose(Choices, Fuel, Chosen)
    ;   Chosen = several
    ).

all_refuted(Choices, Fuel) :- \+ ( member(Choice, Choices), \+ is_refuted(Choice, Fuel) ).

% Looks into an alternative for a sure failure.
is_refuted(alt(Matches, Commit, Guard, Body), Fuel) :-
    ( Commit == none -> Start = Body ; Start = Guard ),
    \+ \+ verdict(alt(Matches, hard, Start, done), Fuel, false).
