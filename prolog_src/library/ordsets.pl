% Sets as lists that are strictly ascending in the standard order of terms.
:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_add_element/3, ord_del_element/3, ord_disjoint/2,
            ord_empty/1, ord_intersect/2, ord_intersect/3, ord_intersection/2,
            ord_intersection/3, ord_intersection/4, ord_member/2, ord_memberchk/2,
            ord_nonmember/2, ord_selectchk/3, ord_seteq/2, ord_subset/2, ord_subtract/3,
            ord_symdiff/3, ord_union/2, ord_union/3, ord_union/4
          ]).

% is_ordset(@Term): Term is an ordered set.
is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Sorted == Term.

% list_to_ord_set(+List, -Set): Set holds the items of List.
list_to_ord_set(List, Set) :- sort(List, Set).

% ord_empty(?Set): Set has no items.
ord_empty([]).

% ord_seteq(+As, +Bs): the sets are identical.
ord_seteq(As, Bs) :- As == Bs.

% ord_memberchk(@Item, +Set), ord_member(@Item, +Set): Set holds a term identical to Item.
ord_memberchk(Item, Set) :- after_item(Set, Item, _).
ord_member(Item, Set) :- after_item(Set, Item, _).

% ord_nonmember(@Item, +Set): Set holds no term identical to Item.
ord_nonmember(Item, Set) :- \+ after_item(Set, Item, _).

after_item(Set, Item, Later) :-
    ( var(Set), \+ attvar(Set) -> instantiation_error(Set) ; Set = [First|Rest] ),
    compare(Order, First, Item),
    ( Order == (<) -> after_item(Rest, Item, Later) ; Order == (=), Later = Rest ).

% ord_add_element(+Set, @Item, -Larger): Larger is Set with Item.
ord_add_element([], Item, [Item]).
ord_add_element([First|Rest], Item, Larger) :-
    compare(Order, First, Item),
    (   Order == (<) -> Larger = [First|More], ord_add_element(Rest, Item, More)
    ;   Order == (=) -> Larger = [First|Rest]
    ;   Larger = [Item, First|Rest]
    ).

% ord_del_element(+Set, @Item, -Smaller): Smaller is Set without Item.
ord_del_element(Set, Item, Smaller) :- ord_subtract(Set, [Item], Smaller).

% ord_selectchk(?Item, ?Set, ?Rest): Set is Rest with Item, which Rest lacks.
ord_selectchk(Item, Set, Rest) :-
    (   var(Set)
    ->  ord_nonmember(Item, Rest),
        ord_add_element(Rest, Item, Set)
    ;   selectchk(Item, Set, Rest)
    ).

% ord_subset(+Part, +Whole): every item of Part is in Whole.
ord_subset([], _).
ord_subset([Item|Part], Whole) :-
    after_item(Whole, Item, Later),
    ord_subset(Part, Later).

% ord_intersect(+As, +Bs): the sets share an item.
ord_intersect([A|As], [B|Bs]) :-
    compare(Order, A, B),
    (   Order == (<) -> ord_intersect(As, [B|Bs])
    ;   Order == (>) -> ord_intersect([A|As], Bs)
    ;   true
    ).

% ord_disjoint(+As, +Bs): the sets share no item.
ord_disjoint(As, Bs) :- \+ ord_intersect(As, Bs).

% ord_intersection(+As, +Bs, -Both), ord_intersect(+As, +Bs, -Both): the shared items.
ord_intersection([], _, []).
ord_intersection([A|As], Bs, Both) :- shared(Bs, A, As, Both).

ord_intersect(As, Bs, Both) :- ord_intersection(As, Bs, Both).

shared([], _, _, []).
shared([B|Bs], A, As, Both) :-
    compare(Order, A, B),
    (   Order == (<) -> shared(As, B, Bs, Both)
    ;   Order == (>) -> shared(Bs, A, As, Both)
    ;   Both = [A|More], ord_intersection(As, Bs, More)
    ).

% ord_intersection(+Sets, -Common): the items in every one of Sets. Fails on [].
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

% ord_intersection(+As, +Bs, -Both, -OnlyB): splits Bs by membership of As.
ord_intersection(As, Bs, Both, OnlyB) :-
    ord_intersection(As, Bs, Both),
    ord_subtract(Bs, As, OnlyB).

% ord_subtract(+As, +Bs, -OnlyA): the items of As that Bs lacks.
ord_subtract([], _, []).
ord_subtract([A|As], Bs, OnlyA) :- unshared(Bs, A, As, OnlyA).

unshared([], A, As, [A|As]).
unshared([B|Bs], A, As, OnlyA) :-
    compare(Order, A, B),
    (   Order == (<) -> OnlyA = [A|More], ord_subtract(As, [B|Bs], More)
    ;   Order == (>) -> unshared(Bs, A, As, OnlyA)
    ;   ord_subtract(As, Bs, OnlyA)
    ).

% ord_union(+As, +Bs, -Either): the items of either set.
ord_union([], Bs, Bs).
ord_union([A|As], Bs, Either) :- merged(Bs, A, As, Either).

merged([], A, As, [A|As]).
merged([B|Bs], A, As, [Least|Either]) :-
    compare(Order, A, B),
    (   Order == (<) -> Least = A, merged(As, B, Bs, Either)
    ;   Order == (>) -> Least = B, merged(Bs, A, As, Either)
    ;   Least = A, ord_union(As, Bs, Either)
    ).

% ord_union(+Sets, -Any): the items in any of Sets.
ord_union(Sets, Any) :-
    append(Sets, Items),
    sort(Items, Any).

% ord_union(+As, +Bs, -Either, -OnlyB): the union, and what Bs adds to As.
ord_union(As, Bs, Either, OnlyB) :-
    ord_subtract(Bs, As, OnlyB),
    ord_union(As, OnlyB, Either).

% ord_symdiff(+As, +Bs, -OnlyOne): the items in exactly one of the sets.
ord_symdiff(As, Bs, OnlyOne) :-
    ord_subtract(As, Bs, OnlyA),
    ord_subtract(Bs, As, OnlyB),
    ord_union(OnlyA, OnlyB, OnlyOne).
