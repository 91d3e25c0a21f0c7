% A dynamic programme with the answer mode max: the best load of 200 kilos. Linear in Size.

main(Size) :-
    Items is Size // 200,
    best(Items, 200, Value),
    write(Value), nl.

item(Item, Weight, Worth) :- Weight is Item * 37 mod 19 + 1, Worth is Item * 53 mod 101.

:- table best(_, _, max).

best(0, _, 0).
best(Item, Room, Value) :-
    Item > 0,
    Before is Item - 1,
    best(Before, Room, Value).
best(Item, Room, Value) :-
    Item > 0,
    item(Item, Weight, Worth),
    Weight =< Room,
    Before is Item - 1,
    Left is Room - Weight,
    best(Before, Left, Rest),
    Value is Rest + Worth.
