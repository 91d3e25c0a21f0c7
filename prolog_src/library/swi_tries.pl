% SWI-Prolog's tries: maps that survive backtracking, in which keys that are variants are the same.
% An entry is a clause, so a trie lasts until it is destroyed.
:- module(swi_tries,
          [ is_trie/1, trie_delete/3, trie_destroy/1, trie_gen/2, trie_gen/3, trie_insert/2,
            trie_insert/3, trie_lookup/3, trie_new/1, trie_update/3
          ]).

% entry(Hash, Id, Pattern, Key, Value): Pattern is Key with its variables numbered.
:- dynamic entry/5, live/1.

% trie_new(-Trie)
trie_new('$trie'(Id)) :-
    flag('$trie', Id, Id + 1),
    assertz(live(Id)).

% is_trie(@Term): Term is a trie that has not been destroyed.
is_trie(Trie) :- ground(Trie), Trie = '$trie'(Id), live(Id).

% trie_destroy(+Trie)
trie_destroy(Trie) :-
    trie_id(Trie, Id),
    retractall(live(Id)),
    retractall(entry(_, Id, _, _, _)).

% trie_insert(+Trie, +Key), trie_insert(+Trie, +Key, +Value): fails if the entry is there already.
trie_insert(Trie, Key) :- trie_insert(Trie, Key, true).

trie_insert(Trie, Key, Value) :-
    place(Trie, Key, Hash, Id, Pattern),
    (   entry(Hash, Id, Pattern, _, Old)
    ->  Old \=@= Value,
        permission_error(modify, trie_key, Key)
    ;   add_entry(Hash, Id, Pattern, Key, Value)
    ).

% trie_update(+Trie, +Key, +Value): adds or replaces.
trie_update(Trie, Key, Value) :-
    place(Trie, Key, Hash, Id, Pattern),
    retractall(entry(Hash, Id, Pattern, _, _)),
    add_entry(Hash, Id, Pattern, Key, Value).

% trie_lookup(+Trie, +Key, ?Value): the value of the key that is a variant of Key.
trie_lookup(Trie, Key, Value) :-
    place(Trie, Key, Hash, Id, Pattern),
    entry(Hash, Id, Pattern, _, Value),
    !.

% trie_delete(+Trie, +Key, ?Value): as trie_lookup/3, and removes the entry.
trie_delete(Trie, Key, Value) :-
    place(Trie, Key, Hash, Id, Pattern),
    retract(entry(Hash, Id, Pattern, _, Value)),
    !.

% trie_gen(+Trie, ?Key), trie_gen(+Trie, ?Key, -Value): the entries whose keys unify, oldest first.
trie_gen(Trie, Key) :- trie_gen(Trie, Key, _).

trie_gen(Trie, Key, Value) :-
    trie_id(Trie, Id),
    entry(_, Id, _, Key, Value).

add_entry(Hash, Id, Pattern, Key, Value) :-
    copy_term(Value, Apart),
    assertz(entry(Hash, Id, Pattern, Key, Apart)).

place(Trie, Key, Hash, Id, Pattern) :-
    trie_id(Trie, Id),
    ( term_attvars(Key, []) -> true ; type_error(free_of_attvar, Key) ),
    copy_term(Key, Pattern),
    numbervars(Pattern, 0, _, [functor_name('$trie_variable')]),
    term_hash(Pattern, Hash).

trie_id(Trie, Id) :-
    must_be(nonvar, Trie),
    (   Trie = '$trie'(Id), integer(Id)
    ->  ( live(Id) -> true ; existence_error(trie, Trie) )
    ;   type_error(trie, Trie)
    ).
