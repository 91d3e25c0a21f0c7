% Partial evaluation: give it an interpreter and a program, and get the program compiled.
%
% The work is done by the modules in specialise/. In the order in which to read them:
%
%   values       partly known terms, and unifying them
%   nodes        the known program, numbered
%   source       clauses, as steps between frames
%   calls        one step; with builtins, arithmetic and models for goals without clauses,
%                and trees and shortcuts for speed
%   solve        search, for what needs no residual code
%   drive        many steps, up to a choice that cannot be decided
%   cuts         going straight through a cut that has nothing to cut
%   exclusion    committing where opposite tests leave nothing to choose
%   states       the frames at such a choice, made general and memoised
%   returns      the results of a state that is not a last call
%   division     what to keep known in a state; with growth, which makes sure of an end
%   leftovers    the calls that stay
%   attempt      the outer loop
%   tidy         inlining, and dropping arguments
%   clauses      the result as Prolog; with print, for people
:- module(specialise, [specialise/2, specialise/3]).

:- use_module(library(specialise/attempt)).
:- use_module(library(specialise/leftovers), [left_calls/2]).
:- use_module(library(specialise/options)).

:- meta_predicate specialise(0, -), specialise(0, -, :).

% specialise(:Goal, -Residual)
specialise(Goal, Residual) :- specialise(Goal, Residual, []).

% specialise(:Goal, -Residual, :Options): however the variables of Goal are bound later, Residual
% does what Goal would. It takes the options constant/1 and left/1.
%
%   constant(Indicators)   these dynamic predicates will not change
%   left(-Reasons)         what was left to the original program, and why
specialise(Goal, Residual, Module:Options) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    must_be(list, Options),
    maplist(check_option, Options),
    findall(Indicators, member(constant(Indicators), Options), All),
    constant_heads(All, Module, Constants),
    residual_program(Goal, Constants, left_calls, Result),
    (   Result = program(Entry, Clauses, Reasons)
    ->  install(Clauses, Home),
        unless_attributed(Goal, Home:Entry, Call)
    ;   Result = gave_up(Why),
        Reasons = [everything-Why],
        Call = Goal
    ),
    ( memberchk(left(Asked), Options) -> Asked = Reasons ; true ),
    Residual = Call.

check_option(Option) :-
    must_be(nonvar, Option),
    (   ( Option = constant(_) ; Option = left(_) )
    ->  true
    ;   domain_error(specialise_option, Option)
    ).

% Each residual program has a module to itself.
install(Clauses, Module) :-
    flag('$specialise programs', Count, Count + 1),
    Serial is Count + 1,
    atomic_list_concat([residual_, Serial], Module),
    forall(member(Clause, Clauses), assertz(Module:Clause)),
    findall(Name/Arity, ( member((Head :- _), Clauses), functor(Head, Name, Arity) ), Indicators),
    compile_predicates(Module:Indicators).

% A goal that wakes on a binding could see that the residual code makes its bindings differently.
unless_attributed(Goal, Entry, Call) :-
    term_variables(Goal, Variables),
    (   Variables == []
    ->  Call = Entry
    ;   Call = ( term_attvars(Variables, []) -> Entry ; Goal )
    ).
