% Hash tables that change in place. Backtracking undoes the changes. Keys are compared with ==/2.
%
% A table is ht(Size, Count, Buckets), where each of the Count buckets is a list of Key-Value.
:- module(hashtable,
          [ ht_del/3, ht_gen/3, ht_get/3, ht_is_hashtable/1, ht_keys/2, ht_new/1, ht_pairs/2,
            ht_put/3, ht_put/5, ht_put_new/3, ht_size/2, ht_update/4
          ]).

% ht_new(-Table)
ht_new(Table) :-
    empty_buckets(4, Buckets),
    duplicate_term(ht(0, 4, Buckets), Table).

empty_buckets(Count, Buckets) :-
    findall([], between(1, Count, _), Lists),
    Buckets =.. [buckets|Lists].

% ht_is_hashtable(@Term)
ht_is_hashtable(Term) :- subsumes_term(ht(_, _, _), Term).

% ht_size(+Table, -Count)
ht_size(ht(Size, _, _), Size).

% ht_get(+Table, +Key, -Value)
ht_get(Table, Key, Value) :-
    bucket(Table, Key, _, Pairs),
    take(Pairs, Key, Found, _),
    Value = Found.

bucket(ht(_, Count, Buckets), Key, Index, Pairs) :-
    ( var(Key) -> instantiation_error(Key) ; true ),
    '$variant_hash'(Key, Hash),
    Index is Hash mod Count + 1,
    arg(Index, Buckets, Pairs).

take([Other-Found|Pairs], Key, Value, Rest) :-
    (   Other == Key
    ->  Value = Found, Rest = Pairs
    ;   Rest = [Other-Found|More],
        take(Pairs, Key, Value, More)
    ).

% ht_put(!Table, +Key, ?Value): adds or replaces.
ht_put(Table, Key, Value) :- ht_put(Table, Key, Value, _, _).

% ht_put(!Table, +Key, ?Value, ?IfNew, -Old): Old is the former value, or IfNew.
ht_put(Table, Key, Value, IfNew, Old) :-
    bucket(Table, Key, Index, Pairs),
    (   take(Pairs, Key, Found, Rest)
    ->  Old = Found,
        store(Table, Index, [Key-Value|Rest], 0)
    ;   Old = IfNew,
        store(Table, Index, [Key-Value|Pairs], 1)
    ).

% ht_put_new(!Table, +Key, ?Value): fails if Key is there already.
ht_put_new(Table, Key, Value) :- ht_put(Table, Key, Value, Marker, Old), Old == Marker.

% ht_update(!Table, +Key, ?Old, ?New): fails unless Key is there.
ht_update(Table, Key, Old, New) :-
    ht_get(Table, Key, Old),
    ht_put(Table, Key, New).

% ht_del(!Table, +Key, -Value): fails unless Key is there.
ht_del(Table, Key, Value) :-
    bucket(Table, Key, Index, Pairs),
    take(Pairs, Key, Found, Rest),
    Value = Found,
    store(Table, Index, Rest, -1).

store(Table, Index, Pairs, Change) :-
    Table = ht(Size0, Count, Buckets),
    setarg(Index, Buckets, Pairs),
    Size is Size0 + Change,
    setarg(1, Table, Size),
    ( Size > Count -> grow(Table, Count) ; true ).

grow(Table, Count) :-
    entries(Table, Pairs),
    Double is 2 * Count,
    empty_buckets(Double, Buckets),
    setarg(2, Table, Double),
    setarg(3, Table, Buckets),
    maplist(place(Table, Buckets), Pairs).

place(Table, Buckets, Key-Value) :-
    bucket(Table, Key, Index, Pairs),
    setarg(Index, Buckets, [Key-Value|Pairs]).

entries(ht(_, _, Buckets), Pairs) :-
    Buckets =.. [_|Lists],
    append(Lists, Pairs).

% ht_gen(+Table, ?Key, ?Value): enumerates the entries, in no particular order.
ht_gen(Table, Key, Value) :-
    entries(Table, Pairs),
    member(Key-Value, Pairs).

% ht_pairs(?Table, ?Pairs): lists a table in the order of its keys, or makes one.
ht_pairs(Table, Pairs) :-
    (   var(Table)
    ->  must_be(list(pair), Pairs),
        ht_new(Table),
        maplist(put_pair(Table), Pairs)
    ;   entries(Table, Unsorted),
        keysort(Unsorted, Pairs)
    ).

put_pair(Table, Key-Value) :- ht_put(Table, Key, Value).

% ht_keys(+Table, -Keys): an ordered set.
ht_keys(Table, Keys) :-
    ht_pairs(Table, Pairs),
    pairs_keys(Pairs, Keys).
