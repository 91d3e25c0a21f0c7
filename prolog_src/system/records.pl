% The recorded database. A record is a clause, so erase/1 takes its reference.

:- module(system,
          [ instance/2, recorda/2, recorda/3, recorded/2, recorded/3, recordz/2, recordz/3 ]).

:- dynamic '$record'/2.

recorda(Key, Term) :- recorda(Key, Term, _).

recorda(Key, Term, Reference) :-
    '$record_key'(Key, Skeleton, recorda/3),
    '$record_clause'(Skeleton, Term, Clause),
    asserta(Clause, Reference).

recordz(Key, Term) :- recordz(Key, Term, _).

recordz(Key, Term, Reference) :-
    '$record_key'(Key, Skeleton, recordz/3),
    '$record_clause'(Skeleton, Term, Clause),
    assertz(Clause, Reference).

% A clause has no attributes, so a record that needs them has a body that puts them back.
'$record_clause'(Key, Term, Clause) :-
    term_attvars(Term, Variables),
    (   Variables == []
    ->  Clause = '$record'(Key, Term)
    ;   maplist(get_attrs, Variables, Attributes),
        Clause = ('$record'(Key, Copy) :- maplist(put_attrs, Variables, Attributes), Copy = Term)
    ).

recorded(Key, Term) :- recorded(Key, Term, _).

recorded(Key, Term, Reference) :-
    ( var(Key) -> true ; '$record_key'(Key, _, recorded/3) ),
    clause('$record'(Key, Term), Body, Reference),
    ( Body == true -> true ; call(Body) ).

% instance(+Reference, -Term): the record or the clause that Reference refers to.
% A fact is given as Head :- true.
instance(Reference, Term) :-
    must_be(nonvar, Reference),
    clause(Module:Head, Body, Reference),
    (   Module:Head = system:'$record'(_, Recorded) -> call(Body), Term = Recorded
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
