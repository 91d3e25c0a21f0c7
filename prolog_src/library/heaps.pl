% Priority queues that give the least priority first, in the standard order of terms.
%
% A heap is heap(Root, Size). Root is `nil`, or a pairing heap t(Key, Priority, Children).
:- module(heaps,
          [ add_to_heap/4, delete_from_heap/4, empty_heap/1, get_from_heap/4, heap_size/2,
            heap_to_list/2, is_heap/1, list_to_heap/2, merge_heaps/3, min_of_heap/3,
            min_of_heap/5, singleton_heap/3
          ]).

% empty_heap(?Heap)
empty_heap(heap(nil, 0)).

% singleton_heap(?Heap, ?Priority, ?Key)
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

% heap_size(+Heap, -Size)
heap_size(heap(_, Size), Size).

% add_to_heap(+Heap, +Priority, ?Key, -Bigger)
add_to_heap(heap(Root0, Size0), Priority, Key, heap(Root, Size)) :-
    meld(Root0, t(Key, Priority, []), Root),
    Size is Size0 + 1.

% merge_heaps(+First, +Second, -Both)
merge_heaps(heap(First, Size1), heap(Second, Size2), heap(Root, Size)) :-
    meld(First, Second, Root),
    Size is Size1 + Size2.

% Of two equal priorities the second comes out first, as in SWI-Prolog.
meld(nil, Root, Root).
meld(t(Key1, Priority1, Children1), Second, Root) :-
    (   Second = t(Key2, Priority2, Children2), Priority2 @=< Priority1
    ->  Root = t(Key2, Priority2, [t(Key1, Priority1, Children1)|Children2])
    ;   Second == nil
    ->  Root = t(Key1, Priority1, Children1)
    ;   Root = t(Key1, Priority1, [Second|Children1])
    ).

% get_from_heap(+Heap, ?Priority, ?Key, -Smaller): removes the least entry.
get_from_heap(heap(t(Key, Priority, Children), Size0), Priority, Key, heap(Root, Size)) :-
    meld_in_pairs(Children, Root),
    Size is Size0 - 1.

meld_in_pairs([], nil).
meld_in_pairs([First|Others], Root) :-
    (   Others = [Second|More]
    ->  meld(First, Second, Pair),
        meld_in_pairs(More, Rest),
        meld(Pair, Rest, Root)
    ;   Root = First
    ).

% min_of_heap(+Heap, ?Priority, ?Key): the least entry.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

% min_of_heap(+Heap, ?Priority1, ?Key1, ?Priority2, ?Key2): the two least entries.
min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

% delete_from_heap(+Heap, ?Priority, ?Key, -Smaller): removes the least entry that unifies.
delete_from_heap(Heap, Priority, Key, Smaller) :-
    get_from_heap(Heap, Least, First, Rest),
    (   Priority-Key = Least-First
    ->  Smaller = Rest
    ;   delete_from_heap(Rest, Priority, Key, Without),
        add_to_heap(Without, Least, First, Smaller)
    ).

% list_to_heap(+Pairs, -Heap), heap_to_list(+Heap, -Pairs): each pair is Priority-Key.
list_to_heap(Pairs, Heap) :-
    is_list(Pairs),
    foldl(add_pair, Pairs, heap(nil, 0), Heap).

add_pair(Priority-Key, Heap, Bigger) :- add_to_heap(Heap, Priority, Key, Bigger).

heap_to_list(heap(Root, _), Pairs) :- drain(Root, Pairs).

drain(nil, []).
drain(t(Key, Priority, Children), [Priority-Key|Pairs]) :-
    meld_in_pairs(Children, Root),
    drain(Root, Pairs).

% is_heap(@Term): checks the size, and that no child is less than its parent.
is_heap(Term) :-
    subsumes_term(heap(_, _), Term),
    Term = heap(Root, Size),
    ( Root == nil -> Count = 0 ; count_ordered(none, Root, 0, Count) ),
    Size == Count.

count_ordered(Parent, Node, Count0, Count) :-
    nonvar(Node),
    Node = t(_, Priority, Children),
    ( Parent = above(Least) -> Least @=< Priority ; true ),
    is_list(Children),
    Count1 is Count0 + 1,
    foldl(count_ordered(above(Priority)), Children, Count1, Count).
