% The predicates that SWI-Prolog runs on several threads. An engine has one, so the goals run in order.
:- module(thread,
          [ concurrent/3, concurrent_and/2, concurrent_and/3, concurrent_forall/2,
            concurrent_forall/3, concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4,
            first_solution/3
          ]).

:- meta_predicate
    concurrent(+, :, +), concurrent_and(0, 0), concurrent_and(0, 0, +), concurrent_forall(0, 0),
    concurrent_forall(0, 0, +), concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?),
    concurrent_maplist(3, ?, ?, ?), first_solution(-, :, +).

% concurrent(+Workers, :Goals, +Options): calls each goal once.
concurrent(Workers, Module:Goals, _) :-
    must_be(positive_integer, Workers),
    must_be(list(callable), Goals),
    maplist(once_in(Module), Goals).

once_in(Module, Goal) :- once(Module:Goal).

% concurrent_maplist(:Goal, ?List, ...): as maplist/2-4, with one answer for each element.
concurrent_maplist(Goal, As) :- once(maplist(once_with(Goal), As)).
concurrent_maplist(Goal, As, Bs) :- once(maplist(once_with(Goal), As, Bs)).
concurrent_maplist(Goal, As, Bs, Cs) :- once(maplist(once_with(Goal), As, Bs, Cs)).

once_with(Goal, A) :- call(Goal, A), !.
once_with(Goal, A, B) :- call(Goal, A, B), !.
once_with(Goal, A, B, C) :- call(Goal, A, B, C), !.

% concurrent_forall(:Generator, :Test), concurrent_forall(:Generator, :Test, +Options):
% as forall/2. The options are ignored.
concurrent_forall(Generator, Test) :- forall(Generator, Test).
concurrent_forall(Generator, Test, _) :- forall(Generator, Test).

% concurrent_and(:Generator, :Test), concurrent_and(:Generator, :Test, +Options):
% their conjunction. The options are ignored.
concurrent_and(Generator, Test) :- call(Generator), call(Test).
concurrent_and(Generator, Test, _) :- call(Generator), call(Test).

% first_solution(-Template, :Goals, +Options): Template as the first goal leaves it. With
% on_fail(continue) or on_error(continue), the next goal is tried after a failure or an error.
first_solution(Template, Module:Goals, Options) :-
    must_be(list(callable), Goals),
    findall(Template, first_of(Goals, Module, Options), [Template]).

first_of([Goal|Goals], Module, Options) :-
    (   catch(Module:Goal, error(Formal, Context), true)
    ->  (   var(Formal) -> true
        ;   option(on_error(continue), Options) -> first_of(Goals, Module, Options)
        ;   throw(error(Formal, Context))
        )
    ;   option(on_fail(continue), Options),
        first_of(Goals, Module, Options)
    ).
