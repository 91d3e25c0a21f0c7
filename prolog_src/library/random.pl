% Random numbers and choices, drawn from the generator behind arithmetic's random/1.
:- module(random,
          [ getrand/1, maybe/0, maybe/1, maybe/2, random/1, random/3, random_between/3,
            random_member/2, random_numlist/4, random_perm2/4, random_permutation/2,
            random_select/3, random_subseq/3, randseq/3, randset/3, setrand/1
          ]).

% setrand(+State): restarts the generator from an integer seed, a result of getrand/1 or
% any other ground term.
setrand(State) :-
    must_be(ground, State),
    (   integer(State) -> Seed = State
    ;   State = random(Seed), integer(Seed) -> true
    ;   term_hash(State, Seed)
    ),
    set_random(seed(Seed)).

% getrand(-State): setrand(State) will replay the numbers that follow this call.
% The generator's state is hidden, so it is restarted from a seed that it draws itself.
getrand(random(Seed)) :-
    Seed is random(1 << 58),
    set_random(seed(Seed)).

% random(-Float): 0.0 < Float < 1.0.
random(Float) :- Float is random_float.

% random(+Low, +High, -Number): Low =< Number < High; an integer if both bounds are.
random(Low, High, Number) :-
    (   integer(Low),
        integer(High)
    ->  Width is High - Low,
        ( Width > 0 -> Number is Low + random(Width) ; domain_error(not_less_than_one, Width) )
    ;   must_be(number, Low),
        must_be(number, High),
        Number is Low + (High - Low) * random_float
    ).

% random_between(+Low, +High, -Integer): Low =< Integer =< High. Fails if there is none.
random_between(Low, High, Integer) :-
    ( integer(Low), integer(High) -> true ; must_be(integer, Low), must_be(integer, High) ),
    Low =< High,
    Integer is Low + random(High - Low + 1).

% maybe, maybe(+Chance), maybe(+K, +N): succeed with probability 1/2, Chance and K/N.
maybe :- random(2) =:= 0.

maybe(Chance) :-
    must_be(between(0.0, 1.0), Chance),
    random_float < Chance.

maybe(K, N) :-
    must_be(nonneg, K),
    must_be(nonneg, N),
    ( K =< N -> random(N) < K ; domain_error(not_less_than_zero, N-K) ).

% random_member(-Item, +List): any one item. Fails on [].
random_member(Item, List) :-
    random_place(List, 0, Place),
    nth0(Place, List, Item).

% random_select(?Item, ?List, ?Rest): takes any one item out of List, or puts it into Rest.
random_select(Item, List, Rest) :-
    (   \+ is_list(List), is_list(Rest)
    ->  random_place(Rest, 1, Place)
    ;   random_place(List, 0, Place)
    ),
    nth0(Place, List, Item, Rest).

random_place(List, Extra, Place) :-
    ( is_list(List) -> length(List, Length) ; must_be(list, List) ),
    Length + Extra > 0,
    Place is random(Length + Extra).

% random_permutation(?List, ?Shuffled): either list may be the given one.
random_permutation(List, Shuffled) :-
    (   \+ is_list(List), is_list(Shuffled)
    ->  shuffle(Shuffled, List)
    ;   must_be(list, List),
        shuffle(List, Shuffled)
    ).

shuffle(List, Shuffled) :-
    map_list_to_pairs(lottery_ticket, List, Tickets),
    keysort(Tickets, Drawn),
    pairs_values(Drawn, Shuffled).

lottery_ticket(_, Ticket) :- Ticket is random(1 << 58).

% random_perm2(?A, ?B, ?X, ?Y): X and Y are A and B in either order.
random_perm2(A, B, X, Y) :- ( maybe -> X-Y = A-B ; X-Y = B-A ).

% random_subseq(+List, -Chosen, -Others): chooses each item with probability 1/2.
random_subseq(List, Chosen, Others) :-
    must_be(list, List),
    partition(by_chance(0.5), List, Chosen, Others).

% random_numlist(+Chance, +Low, +High, -List): keeps each of Low..High with that Chance.
random_numlist(Chance, Low, High, List) :-
    findall(Integer, ( between(Low, High, Integer), maybe(Chance) ), List).

by_chance(Chance, _) :- random_float < Chance.

% randset(+Count, +Max, -Set): an ordered set of Count integers in 1..Max.
% Floyd's sampling: the work depends on Count alone.
randset(Count, Max, Set) :-
    must_be(nonneg, Count),
    must_be(nonneg, Max),
    Count =< Max,
    From is Max - Count + 1,
    findall(Limit, between(From, Max, Limit), Limits),
    empty_assoc(None),
    foldl(draw_new, Limits, None, Drawn),
    assoc_to_keys(Drawn, Set).

draw_new(Limit, Before, After) :-
    Pick is 1 + random(Limit),
    ( get_assoc(Pick, Before, _) -> New = Limit ; New = Pick ),
    put_assoc(New, Before, drawn, After).

% randseq(+Count, +Max, -List): as randset/3, in random order.
randseq(Count, Max, List) :-
    randset(Count, Max, Set),
    shuffle(Set, List).
