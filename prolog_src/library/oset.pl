% An older interface to the ordered sets of library(ordsets).
:- module(oset,
          [ oset_addel/3, oset_delel/3, oset_diff/3, oset_dint/2, oset_dunion/2, oset_int/3,
            oset_is/1, oset_power/2, oset_union/3
          ]).

% oset_is(@Term): as is_ordset/1.
oset_is(Set) :- is_ordset(Set).

% oset_addel(+Set, +Item, -Larger): as ord_add_element/3.
oset_addel(Set, Item, Larger) :- ord_add_element(Set, Item, Larger).

% oset_delel(+Set, +Item, -Smaller): as ord_del_element/3.
oset_delel(Set, Item, Smaller) :- ord_del_element(Set, Item, Smaller).

% oset_union(+Left, +Right, -Union)
oset_union(Left, Right, Union) :- ord_union(Left, Right, Union).

% oset_int(+Left, +Right, -Common): the intersection.
oset_int(Left, Right, Common) :- ord_intersection(Left, Right, Common).

% oset_diff(+Left, +Right, -Rest): the items of Left that are not in Right.
oset_diff(Left, Right, Rest) :- ord_subtract(Left, Right, Rest).

% oset_dunion(+Sets, -Union): the union of a list of sets.
oset_dunion(Sets, Union) :- ord_union(Sets, Union).

% oset_dint(+Sets, -Common): the intersection of a list of sets.
oset_dint(Sets, Common) :- ord_intersection(Sets, Common).

% oset_power(+Set, -Subsets): the ordered set of all subsets.
oset_power(Set, Subsets) :-
    reverse(Set, Descending),
    foldl(with_and_without, Descending, [[]], Unsorted),
    sort(Unsorted, Subsets).

with_and_without(Item, Without, Both) :- foldl(add_with(Item), Without, Without, Both).

add_with(Item, Set, Sets, [[Item|Set]|Sets]).
