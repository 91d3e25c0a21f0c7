% A left-recursive grammar of arithmetic, over the positions of a long input. Linear in Size.

main(Size) :-
    findall(Token, ( between(1, Size, N), tokens(N, Tokens), member(Token, Tokens) ; Token = 0 ), Input),
    foldl(add_token, Input, 0, End),
    sum(Value, 0, Reached),
    Reached == End,
    write(Value), nl.

tokens(N, Tokens) :- ( N mod 3 =:= 0 -> Tokens = ['(', N, -, 1, ')', *, 2, +] ; Tokens = [N, +] ).

:- dynamic token/3.

add_token(Token, From, To) :- To is From + 1, assertz(token(From, Token, To)).

:- table sum/3, product/3.

sum(Value) --> sum(Left), next(+), product(Right), { Value is Left + Right }.
sum(Value) --> sum(Left), next(-), product(Right), { Value is Left - Right }.
sum(Value) --> product(Value).

product(Value) --> product(Left), next(*), factor(Right), { Value is Left * Right }.
product(Value) --> factor(Value).

factor(Value) --> next(Value), { integer(Value) }.
factor(Value) --> next('('), sum(Value), next(')').

next(Token, From, To) :- token(From, Token, To).
