% Looking up and storing in the trees of library(assoc) and library(avl), the usual environments.
%
% The outcomes are those of builtins.pl. These predicates fail if the library's own clauses are
% to be unfolded. A search that is not known to its end is left to the engine's accelerators.
:- module(specialise_trees, [fetch/4, store/6]).

:- use_module(library(specialise/values)).

fetch(Key, Tree, Value, Outcome) :-
    (   atom(Key),
        held_at(Tree, Key, Found)
    ->  Outcome = (Value = Found)
    ;   \+ is_known_search(Key, Tree),
        Outcome = call
    ).

% store(+Storer, +Key, +Tree, +Value, +New, -Outcome): Storer is the library's own predicate.
store(Storer, Key, Tree, Value, New, Outcome) :-
    (   atom(Key),
        (   replaced(Tree, Key, Value, Changed)
        ->  true
        ;   is_plain(Tree),
            catch(call(Storer, Key, Tree, Value, Changed), error(_, _), fail)
        )
    ->  Outcome = (New = Changed)
    ;   \+ is_known_search(Key, Tree),
        Outcome = call
    ).

branch(t(Key, Value, Balance, Left, Right), Key, Value, Balance, Left, Right).
branch(node(Key, Value, Balance, Left, Right), Key, Value, Balance, Left, Right).

is_known_search(Key, Tree) :-
    known(Tree, View),
    (   branch(View, Own, _, _, Left, Right)
    ->  ( ground_term(Key-Own, Sought-Found) -> true ; demand(Key-Own), fail ),
        (   Sought == Found -> true
        ;   Sought @< Found -> is_known_search(Key, Left)
        ;   is_known_search(Key, Right)
        )
    ;   true
    ).

% Only the values of this tree are not ordinary terms, so the library can work on it as it is.
is_plain(Tree) :-
    (   compound(Tree)
    ->  branch(Tree, Key, _, Balance, Left, Right),
        atom(Key),
        atomic(Balance),
        is_plain(Left),
        is_plain(Right)
    ;   atom(Tree)
    ).

held_at(Tree, Key, Value) :-
    nonvar(Tree),
    branch(Tree, Own, Held, _, Left, Right),
    atom(Own),
    (   Key == Own -> Value = Held
    ;   Key @< Own -> held_at(Left, Key, Value)
    ;   held_at(Right, Key, Value)
    ).

replaced(Tree, Key, Value, New) :-
    nonvar(Tree),
    (   Tree = t(Own, Held0, Balance, Left0, Right0)
    ->  New = t(Own, Held, Balance, Left, Right)
    ;   Tree = node(Own, Held0, Balance, Left0, Right0),
        New = node(Own, Held, Balance, Left, Right)
    ),
    atom(Own),
    (   Key == Own -> Held = Value, Left = Left0, Right = Right0
    ;   Key @< Own -> Held = Held0, Right = Right0, replaced(Left0, Key, Value, Left)
    ;   Held = Held0, Left = Left0, replaced(Right0, Key, Value, Right)
    ).
