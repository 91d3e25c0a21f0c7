% Sets that survive backtracking. Terms that are variants count as the same key.
%
% A set is nb_set(Buckets, Size): a hash table that doubles when it has more keys than buckets.
:- module(nb_set,
          [ add_nb_set/2, add_nb_set/3, empty_nb_set/1, gen_nb_set/2, nb_set_to_list/2,
            size_nb_set/2
          ]).

% empty_nb_set(?Set)
empty_nb_set(Set) :-
    (   var(Set)
    ->  empty_buckets(32, Buckets),
        duplicate_term(nb_set(Buckets, 0), Set)
    ;   Set = nb_set(_, 0)
    ).

empty_buckets(Count, Buckets) :-
    findall([], between(1, Count, _), Lists),
    Buckets =.. [buckets|Lists].

% add_nb_set(+Key, !Set), add_nb_set(+Key, !Set, ?New): New says whether Key was absent. With
% New = false, this only tests for membership.
add_nb_set(Key, Set) :- add_nb_set(Key, Set, _).

add_nb_set(Key, Set, New) :-
    arg(1, Set, Buckets),
    bucket(Key, Buckets, Index, Keys),
    (   member(Old, Keys), Old =@= Key
    ->  New = false
    ;   New = true,
        nb_setarg(Index, Buckets, [Key|Keys]),
        arg(2, Set, Size0),
        Size is Size0 + 1,
        nb_setarg(2, Set, Size),
        functor(Buckets, _, Count),
        ( Size > Count -> grow(Set, Count) ; true )
    ).

bucket(Key, Buckets, Index, Keys) :-
    '$variant_hash'(Key, Hash),
    functor(Buckets, _, Count),
    Index is Hash mod Count + 1,
    arg(Index, Buckets, Keys).

grow(Set, Count) :-
    keys(Set, Keys),
    Double is 2 * Count,
    empty_buckets(Double, Buckets),
    maplist(place(Buckets), Keys),
    nb_setarg(1, Set, Buckets).

place(Buckets, Key) :-
    bucket(Key, Buckets, Index, Keys),
    setarg(Index, Buckets, [Key|Keys]).

keys(nb_set(Buckets, _), Keys) :-
    Buckets =.. [_|Lists],
    append(Lists, Keys).

% size_nb_set(+Set, -Size)
size_nb_set(nb_set(_, Size), Size).

% nb_set_to_list(+Set, -Keys), gen_nb_set(+Set, -Key): in the standard order of terms.
nb_set_to_list(Set, Sorted) :-
    keys(Set, Keys),
    sort(Keys, Sorted).

gen_nb_set(Set, Key) :-
    nb_set_to_list(Set, Keys),
    member(Key, Keys).
