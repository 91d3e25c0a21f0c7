% The recorded database. A record is a clause, so erase/1 takes its reference.

:- module(system,
          [ instance/2, recorda/2, recorda/3, recorded/2, recorded/3, recordz/2, recordz/3 ]).

:- dynamic '$record'/2.

recorda(Key, Term) :- recorda(Key, Term, _).

recorda(Key, Term, Reference) :-
    '$record_key'(Key, Skeleton, recorda/3),
    asserta('$record'(Skeleton, Term), Reference).

recordz(Key, Term) :- recordz(Key, Term, _).

recordz(Key, Term, Reference) :-
    '$record_key'(Key, Skeleton, recordz/3),
    assertz('$record'(Skeleton, Term), Reference).

recorded(Key, Term) :- recorded(Key, Term, _).

recorded(Key, Term, Reference) :-
    ( var(Key) -> true ; '$record_key'(Key, _, recorded/3) ),
    clause('$record'(Key, Term), true, Reference).

% instance(+Reference, -Term): the record or the clause that Reference refers to.
% A fact is given as Head :- true.
instance(Reference, Term) :-
    must_be(nonvar, Reference),
    clause(Module:Head, Body, Reference),
    (   Module:Head = system:'$record'(_, Recorded) -> Term = Recorded
    ;   Term = (Head :- Body)
    ).

% Only the name and arity of a compound key count.
'$record_key'(Key, Skeleton, Caller) :-
    (   var(Key)
    ->  throw(error(instantiation_error, context(system:Caller, _)))
    ;   ( callable(Key) ; integer(Key) )
    ->  functor(Key, Name, Arity),
        functor(Skeleton, Name, Arity)
    ;   throw(error(type_error(key, Key), context(system:Caller, _)))
    ).
