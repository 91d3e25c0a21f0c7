% Linear constraints. Terms are a list of Var-Coefficient, and no coefficient is zero.
%
%   plus(X, Y, Z)          X + Y = Z
%   at_most(X, Y, C)       X =< Y + C
%   unequal(X, Y, C)       X =\= Y + C
%   not_apart_by(X, Y, C)  abs(X - Y) =\= C
%   sum_equal(Terms, C), sum_at_most(Terms, C), sum_unequal(Terms, C)
%
% An equation narrows bounds only, until two variables with coefficients of 1 or -1 are left.
% From then on it carries holes across too, whenever a bound moves. Only a negation wakes for a new
% hole. That is what SWI-Prolog prunes, and the order of solutions under `ff` depends on it.
:- module(clpfd_linear, [post_linear/4, post_primitive/3]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).

% post_primitive(+Constraint, -Propagator, +Queue): any constraint that parsing makes.
post_primitive(plus(X, Y, Z), P, Queue) :- !,
    ( Z == 0 -> Event = domain ; Event = bounds ),
    post(plus(X, Y, Z), Event, [X, Y, Z], P, Queue).
post_primitive(at_most(X, Y, C), P, Queue) :- !, post(at_most(X, Y, C), bounds, [X, Y], P, Queue).
post_primitive(unequal(X, Y, C), P, Queue) :- !, post(unequal(X, Y, C), value, [X, Y], P, Queue).
post_primitive(Function, P, Queue) :- clpfd_functions:post_function(Function, P, Queue).

% post_linear(+Relation, +Terms, +C, +Queue): Relation is =, =< or \=. Variables may repeat.
post_linear(Relation, Terms0, C, Queue) :-
    constrain_terms(Terms0),
    keysort(Terms0, Sorted),
    combine(Sorted, Terms),
    post_combined(Relation, Terms, C, Queue).

constrain_terms([]).
constrain_terms([X-_|Terms]) :- constrain(X), constrain_terms(Terms).

combine([], []).
combine([X-A|Terms0], Terms) :- combine(Terms0, X, A, Terms).

combine([], X, A, Terms) :- ( A =:= 0 -> Terms = [] ; Terms = [X-A] ).
combine([Y-B|Terms0], X, A, Terms) :-
    (   X == Y -> Sum is A + B, combine(Terms0, X, Sum, Terms)
    ;   A =:= 0 -> combine(Terms0, Y, B, Terms)
    ;   Terms = [X-A|Rest], combine(Terms0, Y, B, Rest)
    ).

post_combined(=, Terms0, C0, Queue) :-
    (   Terms0 == []
    ->  C0 =:= 0
    ;   common_divisor(Terms0, 0, Divisor),
        C0 mod Divisor =:= 0,
        C is C0 // Divisor,
        divide_terms(Terms0, Divisor, Terms),
        post_equation(Terms, C, Queue)
    ).
post_combined(=<, Terms, C, Queue) :-
    (   Terms == [] -> C >= 0
    ;   Terms = [X-A] -> term_at_most(X, A, C, Queue)
    ;   difference(Terms, X, Y) -> post_primitive(at_most(X, Y, C), _, Queue)
    ;   post_sum(sum_at_most(Terms, C), bounds, Terms, Queue)
    ).
post_combined(\=, Terms, C, Queue) :-
    (   Terms == [] -> C =\= 0
    ;   Terms = [X-A] -> term_unequal(X, A, C, Queue)
    ;   difference(Terms, X, Y) -> post_primitive(unequal(X, Y, C), _, Queue)
    ;   post_sum(sum_unequal(Terms, C), value, Terms, Queue)
    ).

difference([X-1, Y-(-1)], X, Y).
difference([Y-(-1), X-1], X, Y).

post_sum(Constraint, Event, Terms, Queue) :- term_variables(Terms, Vars), post(Constraint, Event, Vars, Queue).

common_divisor([], Divisor, Divisor).
common_divisor([_-A|Terms], Divisor0, Divisor) :-
    Divisor1 is gcd(Divisor0, A),
    ( Divisor1 =:= 1 -> Divisor = 1 ; common_divisor(Terms, Divisor1, Divisor) ).

divide_terms([], _, []).
divide_terms([X-A|Terms0], Divisor, [X-B|Terms]) :- B is A // Divisor, divide_terms(Terms0, Divisor, Terms).

post_equation(Terms, C, Queue) :-
    (   Terms = [X-A]
    ->  Value is C * A, assign(X, Value, Queue)
    ;   Terms = [X-A, Y-B], abs(A) =:= 1, abs(B) =:= 1
    ->  post_pair(X, A, Y, B, C, Queue)
    ;   post_sum(sum_equal(Terms, C), bounds, Terms, Queue),
        ( C =:= 0 -> post_multiples(Terms, 0, Queue) ; true )
    ).

post_pair(X, A, Y, B, C, Queue) :-
    (   A =:= B -> Sum is C * A, post_primitive(plus(X, Y, Sum), _, Queue)
    ;   C =:= 0 -> equate(X, Y, Queue)
    ;   A =:= 1 -> post_primitive(plus(C, Y, X), _, Queue)
    ;   post_primitive(plus(C, X, Y), _, Queue)
    ).

% In a sum that is zero, a divisor of all the other coefficients divides the variable.
post_multiples([], _, _).
post_multiples([X-A|Terms], Earlier, Queue) :-
    common_divisor(Terms, Earlier, Divisor),
    ( Divisor > 1 -> post_primitive(times(Divisor, _, X), _, Queue) ; true ),
    Next is gcd(Earlier, A),
    ( Next =:= 1 -> true ; post_multiples(Terms, Next, Queue) ).

% A * X =< C
term_at_most(X, A, C, Queue) :-
    ( A > 0 -> Low is -inf, High is C div A ; Low is -(C div -A), High is inf ),
    narrow(X, Low, High, Queue).

% A * X =\= C
term_unequal(X, A, C, Queue) :- ( C mod A =:= 0 -> Value is C // A, remove(X, Value, Queue) ; true ).

clpfd_store:propagate(unequal(X, Y, C), P, Queue) :-
    (   integer(X) -> Value is X - C, remove(Y, Value, Queue)
    ;   integer(Y) -> Value is Y + C, remove(X, Value, Queue)
    ;   X == Y -> C =\= 0, kill(P)
    ;   C =:= 0, apart(X, Y) -> kill(P)
    ;   true
    ).
clpfd_store:propagate(not_apart_by(X, Y, C), P, Queue) :-
    (   integer(X) -> remove_both(Y, X, C, Queue)
    ;   integer(Y) -> remove_both(X, Y, C, Queue)
    ;   X == Y -> C =\= 0, kill(P)
    ;   true
    ).
clpfd_store:propagate(at_most(X, Y, C), P, Queue) :-
    (   X == Y
    ->  C >= 0, kill(P)
    ;   bounds(X, MinX, MaxX),
        bounds(Y, MinY, MaxY),
        (   integer(MinY), MaxX =< MinY + C
        ->  kill(P)
        ;   ( var(X), var(Y) -> true ; kill(P) ),
            ( integer(MaxY), MaxX > MaxY + C -> High is MaxY + C, narrow(X, MinX, High, Queue) ; true ),
            ( integer(MinX), MinY < MinX - C -> Low is MinX - C, narrow(Y, Low, MaxY, Queue) ; true )
        )
    ).
clpfd_store:propagate(plus(X, Y, Z), P, Queue) :-
    (   integer(X) -> offset(Y, X, Z, P, Queue)
    ;   integer(Y) -> offset(X, Y, Z, P, Queue)
    ;   X == Y -> kill(P), post_primitive(times(2, X, Z), _, Queue)
    ;   integer(Z) -> mirror(X, Y, Z, Queue)
    ;   X == Z -> kill(P), assign(Y, 0, Queue)
    ;   Y == Z -> kill(P), assign(X, 0, Queue)
    ;   plus_bounds(X, Y, Z, Queue)
    ).
clpfd_store:propagate(sum_equal(Terms, C), P, Queue) :-
    (   extent(Terms, 0, 0, 0, 0, Min, Max, Widest, Count)
    ->  Rise is C - Min,
        Fall is Max - C,
        Rise >= 0,
        Fall >= 0,
        ( Widest =< Rise, Widest =< Fall -> true ; trim(Terms, Rise, Fall, Queue) ),
        ( Count == 2 -> replace_by_pair(Terms, C, P, Queue) ; true )
    ;   trim_unbounded(Terms, 1, C, Queue),
        Opposite is -C,
        trim_unbounded(Terms, -1, Opposite, Queue),
        replace_by_pair(Terms, C, P, Queue)
    ).
clpfd_store:propagate(sum_at_most(Terms, C), P, Queue) :-
    (   extent(Terms, 0, 0, 0, 0, Min, Max, Widest, _)
    ->  Rise is C - Min,
        Rise >= 0,
        ( Max =< C -> kill(P) ; Widest =< Rise -> true ; trim(Terms, Rise, Widest, Queue) )
    ;   least_sum(Terms, -1, 0, Least, []), -Least =< C
    ->  kill(P)
    ;   trim_unbounded(Terms, 1, C, Queue)
    ).
clpfd_store:propagate(sum_unequal(Terms, C0), P, Queue) :-
    (   open_terms(Terms, C0, C, [])
    ->  C =\= 0
    ;   open_terms(Terms, C0, C, [X-A])
    ->  kill(P), term_unequal(X, A, C, Queue)
    ;   true
    ).

remove_both(X, Centre, Distance, Queue) :-
    Below is Centre - Distance,
    Above is Centre + Distance,
    ( integer(X) -> X \== Below, X \== Above ; remove(X, Below, Queue), remove(X, Above, Queue) ).

% X + C = Z
offset(X, C, Z, P, Queue) :-
    (   integer(X) -> Value is X + C, assign(Z, Value, Queue)
    ;   integer(Z) -> Value is Z - C, assign(X, Value, Queue)
    ;   C =:= 0 -> kill(P), equate(X, Z, Queue)
    ;   X \== Z,
        domain(X, DomainX),
        domain(Z, DomainZ),
        domain_shifted(DomainX, C, Forwards),
        (   Forwards == DomainZ
        ->  true
        ;   Back is -C,
            domain_shifted(DomainZ, Back, Backwards),
            restrict(Z, Forwards, Queue),
            restrict(X, Backwards, Queue)
        )
    ).

% X + Y = Sum
mirror(X, Y, Sum, Queue) :-
    domain(X, DomainX),
    domain(Y, DomainY),
    domain_mirrored(DomainX, Sum, Forwards),
    (   Forwards == DomainY
    ->  true
    ;   domain_mirrored(DomainY, Sum, Backwards),
        restrict(Y, Forwards, Queue),
        restrict(X, Backwards, Queue)
    ).

plus_bounds(X, Y, Z, Queue) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    bounds(Z, MinZ, MaxZ),
    bound_sum(MinX, MinY, Low),
    bound_sum(MaxX, MaxY, High),
    ( Low =< MinZ, High >= MaxZ -> true ; narrow(Z, Low, High, Queue) ),
    narrow_difference(X, MinX, MaxX, MinZ, MaxZ, MinY, MaxY, Queue),
    narrow_difference(Y, MinY, MaxY, MinZ, MaxZ, MinX, MaxX, Queue).

narrow_difference(X, MinX, MaxX, MinZ, MaxZ, MinY, MaxY, Queue) :-
    ( integer(MinZ), integer(MaxY) -> Low is MinZ - MaxY ; Low = MinX ),
    ( integer(MaxZ), integer(MinY) -> High is MaxZ - MinY ; High = MaxX ),
    ( Low =< MinX, High >= MaxX -> true ; narrow(X, Low, High, Queue) ).

% open_terms(+Terms, +C0, -C, ?Open): moves the known terms to the right-hand side.
open_terms([], C, C, []).
open_terms([X-A|Terms], C0, C, Open) :-
    (   integer(X)
    ->  C1 is C0 - A * X, open_terms(Terms, C1, C, Open)
    ;   Open = [X-A|Rest], open_terms(Terms, C0, C, Rest)
    ).

replace_by_pair(Terms, C0, P, Queue) :-
    (   open_terms(Terms, C0, C, [X-A, Y-B]), A * A =:= 1, B * B =:= 1
    ->  kill(P), post_pair(X, A, Y, B, C, Queue)
    ;   true
    ).

% The bounds of the sum, the width of its widest term, and the number of its variables.
% Fails if a domain is infinite.
extent([], Min, Max, Widest, Count, Min, Max, Widest, Count).
extent([X-A|Terms], Min0, Max0, Widest0, Count0, Min, Max, Widest, Count) :-
    (   integer(X)
    ->  Value is A * X,
        Min1 is Min0 + Value,
        Max1 is Max0 + Value,
        extent(Terms, Min1, Max1, Widest0, Count0, Min, Max, Widest, Count)
    ;   bounds(X, Low, High),
        integer(Low),
        integer(High),
        ( A > 0 -> Least is A * Low, Most is A * High ; Least is A * High, Most is A * Low ),
        Min1 is Min0 + Least,
        Max1 is Max0 + Most,
        ( Most - Least > Widest0 -> Widest1 is Most - Least ; Widest1 = Widest0 ),
        Count1 is Count0 + 1,
        extent(Terms, Min1, Max1, Widest1, Count1, Min, Max, Widest, Count)
    ).

% No term may be more than Rise above its least value, or more than Fall below its greatest.
trim([], _, _, _).
trim([X-A|Terms], Rise, Fall, Queue) :-
    (   integer(X) -> true
    ;   A > 0 -> trim_variable(X, A, Rise, Fall, Queue)
    ;   Size is 0 - A, trim_variable(X, Size, Fall, Rise, Queue)
    ),
    trim(Terms, Rise, Fall, Queue).

trim_variable(X, A, Rise, Fall, Queue) :-
    bounds(X, Min, Max),
    Width is A * (Max - Min),
    (   Width =< Rise, Width =< Fall
    ->  true
    ;   Low is Max - Fall // A,
        High is Min + Rise // A,
        narrow(X, Low, High, Queue)
    ).

% Sign times the sum is at most C. With two terms that have no least value, nothing follows.
trim_unbounded(Terms, Sign, C, Queue) :-
    least_sum(Terms, Sign, 0, Least, Unbounded),
    Room is C - Least,
    (   Unbounded == [] -> Room >= 0, limit_terms(Terms, Sign, Room, Queue)
    ;   Unbounded = [X-A] -> term_at_most(X, A, Room, Queue)
    ;   true
    ).

least_sum([], _, Sum, Sum, []).
least_sum([X-A0|Terms], Sign, Sum0, Sum, Unbounded) :-
    A is Sign * A0,
    least_end(X, A, End),
    ( integer(End) -> Sum1 is Sum0 + A * End, Unbounded = Rest ; Sum1 = Sum0, Unbounded = [X-A|Rest] ),
    least_sum(Terms, Sign, Sum1, Sum, Rest).

least_end(X, A, End) :- ( A > 0 -> bounds(X, End, _) ; bounds(X, _, End) ).

limit_terms([], _, _, _).
limit_terms([X-A0|Terms], Sign, Room, Queue) :-
    A is Sign * A0,
    least_end(X, A, End),
    Limit is A * End + Room,
    term_at_most(X, A, Limit, Queue),
    limit_terms(Terms, Sign, Room, Queue).
