% SICStus Prolog's integer generators. between/3 is built in; numlist/3 is in library(lists).
:- module(between, [gen_int/1, gen_nat/1, numlist/2, repeat/1]).

% gen_nat(?N): N is 0, 1, 2, ...
gen_nat(N) :- between(0, inf, N).

% gen_int(?N): N is 0, 1, -1, 2, -2, ...
gen_int(N) :-
    (   nonvar(N)
    ->  must_be(integer, N)
    ;   gen_nat(Size),
        ( N = Size ; Size > 0, N is -Size )
    ).

% numlist(?High, ?List): List is the integers from 1 to High.
numlist(High, List) :-
    ( var(High) -> length(List, High) ; true ),
    findall(N, between(1, High, N), List).

% repeat(+Times): succeeds that many times.
repeat(Times) :- between(1, Times, _).
