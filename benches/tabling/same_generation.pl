% Cousins in a forest of small binary trees: a table for each person. Linear in Size.

main(Size) :-
    Last is Size // 100,
    forall(between(0, Last, Family), add_family(Family)),
    aggregate_all(count, (parent(Person, _), same_generation(Person, _)), Count),
    write(Count), nl.

:- dynamic parent/2.

add_family(Family) :-
    forall(between(2, 63, Place),
           ( Child is Family * 64 + Place,
             Parent is Family * 64 + Place // 2,
             assertz(parent(Child, Parent))
           )).

:- table same_generation/2.

same_generation(Person, Person).
same_generation(Person, Cousin) :-
    parent(Person, Parent),
    same_generation(Parent, Other),
    parent(Cousin, Other).
