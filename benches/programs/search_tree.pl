% Counting keys in a binary search tree: compare/3, and long-lived data rebuilt along a path.

main :- run(16, 20000, 5003).
check :- run(1, 100, 31).

run(Times, Insertions, Keys) :-
    forall(between(2, Times, _), grow(Insertions, 1, Keys, leaf, _)),
    grow(Insertions, 1, Keys, leaf, Tree),
    height(Tree, Height),
    pairs(Tree, Pairs, []),
    length(Pairs, Size),
    Pairs = [Least|_],
    write([size(Size), height(Height), Least]), nl.

grow(0, _, _, Tree, Tree) :- !.
grow(N, Seed0, Keys, Tree0, Tree) :-
    Seed is (Seed0 * 75 + 74) mod 65537,
    Key is Seed mod Keys,
    tally(Tree0, Key, Tree1),
    M is N - 1,
    grow(M, Seed, Keys, Tree1, Tree).

tally(leaf, Key, node(leaf, Key, 1, leaf)).
tally(node(Left, Here, Count, Right), Key, Tree) :-
    compare(Order, Key, Here),
    tally(Order, Left, Here, Count, Right, Key, Tree).

tally(<, Left0, Here, Count, Right, Key, node(Left, Here, Count, Right)) :-
    tally(Left0, Key, Left).
tally(=, Left, Here, Count0, Right, _, node(Left, Here, Count, Right)) :-
    Count is Count0 + 1.
tally(>, Left, Here, Count, Right0, Key, node(Left, Here, Count, Right)) :-
    tally(Right0, Key, Right).

height(leaf, 0).
height(node(Left, _, _, Right), Height) :-
    height(Left, A),
    height(Right, B),
    Height is max(A, B) + 1.

pairs(leaf, Tail, Tail).
pairs(node(Left, Key, Count, Right), Pairs, Tail) :-
    pairs(Left, Pairs, [Key-Count|Rest]),
    pairs(Right, Rest, Tail).
