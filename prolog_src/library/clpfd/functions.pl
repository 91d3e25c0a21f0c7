% The propagators of the functions that are not linear. In each, Z is the result.
%
% They prune about as much as those of SWI-Prolog, and not all that they could, so that a
% first-fail search takes the same course.
:- module(clpfd_functions, [post_function/3]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).

% post_function(+Constraint, -Propagator, +Queue)
post_function(Constraint, P, Queue) :-
    term_variables(Constraint, Vars),
    ( functor(Constraint, Name, _), waits_for_values(Name) -> Event = value ; Event = domain ),
    post(Constraint, Event, Vars, P, Queue).

waits_for_values(apart_by).
waits_for_values(bitwise).

clpfd_store:propagate(times(X, Y, Z), P, Queue) :-
    (   integer(X) -> scale(Y, X, Z, P, Queue)
    ;   integer(Y) -> scale(X, Y, Z, P, Queue)
    ;   X == Y -> kill(P), post_function(power(X, 2, Z), _, Queue)
    ;   X == Z -> absorbs(X, Y, P, Queue)
    ;   Y == Z -> absorbs(Y, X, P, Queue)
    ;   product(X, Y, Z, Queue)
    ).
clpfd_store:propagate(quotient(Rounding, X, Y, Z), P, Queue) :-
    remove(Y, 0, Queue),
    (   integer(Y) -> quotient_by(Rounding, X, Y, Z, P, Queue)
    ;   X == Y -> kill(P), assign(Z, 1, Queue)
    ;   integer(X) -> quotient_of(Rounding, X, Y, Z, Queue)
    ;   quotient_bounds(X, Y, Z, Queue)
    ).
clpfd_store:propagate(exact_quotient(X, Y, Z), P, Queue) :-
    kill(P),
    remove(Y, 0, Queue),
    post_function(times(Z, Y, X), _, Queue).
clpfd_store:propagate(modulo(X, Y, Z), P, Queue) :-
    remove(Y, 0, Queue),
    (   integer(X), integer(Y) -> Value is X mod Y, assign(Z, Value, Queue)
    ;   integer(Y) -> modulo_by(X, Y, Z, P, Queue)
    ;   X == Y -> kill(P), assign(Z, 0, Queue)
    ;   true
    ).
clpfd_store:propagate(remainder(X, Y, Z), P, Queue) :-
    remove(Y, 0, Queue),
    (   integer(X), integer(Y) -> Value is X rem Y, assign(Z, Value, Queue)
    ;   integer(Y) -> Modulus is abs(Y), remainder_by(X, Modulus, Z, P, Queue)
    ;   X == Y -> kill(P), assign(Z, 0, Queue)
    ;   remainder_bounds(X, Y, Z, Queue)
    ).
clpfd_store:propagate(power(X, Y, Z), P, Queue) :-
    (   integer(Y) -> power_to(X, Y, Z, P, Queue)
    ;   integer(X) -> power_of(X, Y, Z, P, Queue)
    ;   power_bounds(X, Y, Z, Queue)
    ).
clpfd_store:propagate(absolute(X, Z), P, Queue) :-
    (   integer(X)
    ->  Value is abs(X), assign(Z, Value, Queue)
    ;   ( integer(Z) -> kill(P) ; true ),
        both_signs(X, Magnitudes),
        restrict_to_intervals(Z, Magnitudes, Queue),
        at_least(Z, 0, Queue),
        both_signs(Z, Values),
        restrict_to_intervals(X, Values, Queue)
    ).
% The constraints that Z is no less, or no more, than X and Y are posted beside these two.
clpfd_store:propagate(maximum(X, Y, Z), P, Queue) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    (   ( integer(X) ; integer(Y) ), extremum(X, Y, Z, MaxX - MinY, MaxY - MinX, Winner)
    ->  kill(P), equate(Winner, Z, Queue)
    ;   High is max(MaxX, MaxY), at_most(Z, High, Queue)
    ).
clpfd_store:propagate(minimum(X, Y, Z), P, Queue) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    (   extremum(X, Y, Z, MaxY - MinX, MaxX - MinY, Winner)
    ->  kill(P), equate(Winner, Z, Queue)
    ;   Low is min(MinX, MinY), at_least(Z, Low, Queue)
    ).
clpfd_store:propagate(bitwise(Call, Z), _, Queue) :-
    ( ground(Call) -> Value is Call, assign(Z, Value, Queue) ; true ).
% abs(X - Y) >= C
clpfd_store:propagate(apart_by(X, Y, C), P, Queue) :-
    (   C =< 0 -> kill(P)
    ;   integer(X) -> kill(P), keep_away(Y, X, C, Queue)
    ;   integer(Y) -> kill(P), keep_away(X, Y, C, Queue)
    ;   X \== Y
    ).

% The argument that must be the result. Y is that if A =< B, and X if C =< D.
extremum(X, Y, Z, A - B, C - D, Winner) :-
    (   A =< B -> Winner = Y
    ;   C =< D -> Winner = X
    ;   integer(Z), integer(X) -> ( X == Z -> Winner = X ; Winner = Y )
    ;   integer(Z), integer(Y) -> ( Y == Z -> Winner = Y ; Winner = X )
    ).

keep_away(X, Centre, Distance, Queue) :-
    (   Distance > 0
    ->  Low is Centre - Distance + 1,
        High is Centre + Distance - 1,
        intervals_complement([Low-High], Outside),
        restrict_to_intervals(X, Outside, Queue)
    ;   true
    ).

both_signs(X, Intervals) :-
    domain(X, Domain),
    domain_intervals(Domain, Own),
    with_opposites(Own, Pieces),
    merge_intervals(Pieces, Intervals).

with_opposites([], []).
with_opposites([Low-High|Intervals], [Low-High, From-To|Pieces]) :-
    From is -High,
    To is -Low,
    with_opposites(Intervals, Pieces).

at_least(X, Low, Queue) :- High is inf, narrow(X, Low, High, Queue).
at_most(X, High, Queue) :- Low is -inf, narrow(X, Low, High, Queue).
within(X, Magnitude, Queue) :- Low is -Magnitude, narrow(X, Low, Magnitude, Queue).

magnitude(X, Magnitude) :- bounds(X, Min, Max), Magnitude is max(abs(Min), abs(Max)).

may_be(X, Value) :- domain(X, Domain), contains(Domain, Value).

% map_domain(?From, +Map, ?To, +Queue): To is in the image of From, taken an interval at a time.
map_domain(From, Map, To, Queue) :-
    domain(From, Domain),
    domain_intervals(Domain, Intervals),
    map_intervals(Intervals, Map, Pieces),
    merge_intervals(Pieces, Image),
    restrict_to_intervals(To, Image, Queue).

% A map is monotonic, and gives the least and the greatest image of an integer. Its first
% argument is a factor, whose sign says which way it runs.
map_intervals([], _, []).
map_intervals([Low-High|Intervals], Map, Pieces) :-
    arg(1, Map, Factor),
    ( Factor > 0 -> First = Low, Last = High ; First = High, Last = Low ),
    ( integer(First) -> image(Map, First, From, _) ; From is -inf ),
    ( integer(Last) -> image(Map, Last, _, To) ; To is inf ),
    ( From =< To -> Pieces = [From-To|Rest] ; Pieces = Rest ),
    map_intervals(Intervals, Map, Rest).

image(multiplied(C), X, Z, Z) :- Z is X * C.
image(unmultiplied(C), Z, Low, High) :- Low is -(-Z div C), High is Z div C.
image(divided(C, Rounding), X, Z, Z) :- divide(Rounding, X, C, Z).
image(undivided(C, Rounding), Z, Low, High) :-
    Exact is Z * C,
    Slack is abs(C) - 1,
    ( Rounding == div -> Side = C ; Side = Exact ),
    ( Side > 0 -> Low = Exact ; Low is Exact - Slack ),
    ( Side < 0 -> High = Exact ; High is Exact + Slack ).

% Products

% X * C = Z
scale(X, C, Z, P, Queue) :-
    (   integer(X) -> Value is X * C, assign(Z, Value, Queue)
    ;   C =:= 0 -> kill(P), assign(Z, 0, Queue)
    ;   C =:= 1 -> kill(P), equate(X, Z, Queue)
    ;   integer(Z) -> Z mod C =:= 0, Value is Z // C, assign(X, Value, Queue)
    ;   X == Z -> assign(X, 0, Queue)
    ;   map_domain(X, multiplied(C), Z, Queue),
        map_domain(Z, unmultiplied(C), X, Queue)
    ).

% X * Y = X
absorbs(X, Y, P, Queue) :-
    (   \+ may_be(X, 0) -> kill(P), assign(Y, 1, Queue)
    ;   \+ may_be(Y, 1) -> kill(P), assign(X, 0, Queue)
    ;   true
    ).

product(X, Y, Z, Queue) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    bound_product(MinX, MinY, A),
    bound_product(MaxX, MaxY, B),
    (   MinX >= 0, MinY >= 0
    ->  Low = A, High = B
    ;   bound_product(MinX, MaxY, C),
        bound_product(MaxX, MinY, D),
        Low is min(min(A, B), min(C, D)),
        High is max(max(A, B), max(C, D))
    ),
    narrow(Z, Low, High, Queue),
    (   Z == 0
    ->  ( \+ may_be(X, 0) -> assign(Y, 0, Queue) ; \+ may_be(Y, 0) -> assign(X, 0, Queue) ; true )
    ;   ( may_be(Z, 0) -> true ; remove(X, 0, Queue), remove(Y, 0, Queue) ),
        factor(X, Y, Z, Queue),
        factor(Y, X, Z, Queue)
    ).

% Narrows X to Z / Y.
factor(X, Y, Z, Queue) :-
    bounds(Y, MinY, MaxY),
    bounds(Z, MinZ, MaxZ),
    (   MinY > 0
    ->  ratio_bounds(MinZ, MaxZ, MinY, MaxY, Low, High),
        narrow(X, Low, High, Queue)
    ;   MaxY < 0
    ->  FromZ is -MaxZ, ToZ is -MinZ, FromY is -MaxY, ToY is -MinY,
        ratio_bounds(FromZ, ToZ, FromY, ToY, Low, High),
        narrow(X, Low, High, Queue)
    ;   ( MinZ > 0 ; MaxZ < 0 )
    ->  magnitude(Z, Magnitude),
        within(X, Magnitude, Queue),
        ( integer(Z) -> outer_divisors(X, Magnitude, Queue) ; true )
    ;   true
    ).

% The divisor is positive.
ratio_bounds(MinZ, MaxZ, MinY, MaxY, Low, High) :-
    greatest_ratio(MaxZ, MinY, MaxY, High),
    Opposite is -MinZ,
    greatest_ratio(Opposite, MinY, MaxY, Greatest),
    Low is -Greatest.

greatest_ratio(Z, MinY, MaxY, Ratio) :-
    (   float(Z) -> Ratio = Z
    ;   Z >= 0 -> Ratio is Z // MinY
    ;   float(MaxY) -> Ratio = -1
    ;   Ratio is Z div MaxY
    ).

% Moves the bounds of X inwards, towards the nearest divisors of Product.
outer_divisors(X, Product, Queue) :-
    bounds(X, Min, Max),
    ( Max > 0 -> High is Product // -(-Product div Max) ; High = Max ),
    ( Min < 0 -> Low is Product // (Product div Min) ; Low = Min ),
    narrow(X, Low, High, Queue).

% Quotients and remainders

divide(//, X, Y, Z) :- Z is X // Y.
divide(div, X, Y, Z) :- Z is X div Y.

quotient_by(Rounding, X, C, Z, P, Queue) :-
    (   integer(X) -> divide(Rounding, X, C, Value), assign(Z, Value, Queue)
    ;   abs(C) =:= 1 -> kill(P), post_function(times(C, X, Z), _, Queue)
    ;   ( integer(Z) -> kill(P) ; map_domain(X, divided(C, Rounding), Z, Queue) ),
        map_domain(Z, undivided(C, Rounding), X, Queue)
    ).

% The dividend is known. On each side of zero, the quotient is monotonic in the divisor.
quotient_of(Rounding, C, Y, Z, Queue) :-
    bounds(Y, MinY, MaxY),
    (   integer(MinY), integer(MaxY), MinY * MaxY > 0
    ->  divide(Rounding, C, MinY, A),
        divide(Rounding, C, MaxY, B),
        Low is min(A, B),
        High is max(A, B),
        narrow(Z, Low, High, Queue)
    ;   quotient_bounds(C, Y, Z, Queue)
    ),
    (   C =:= 0
    ->  true
    ;   bounds(Z, MinZ, MaxZ),
        Opposite is -C,
        positive_divisors(Rounding, C, MinZ, MaxZ, Positive),
        positive_divisors(Rounding, Opposite, MinZ, MaxZ, Mirrored),
        findall(From-To, ( member(Near-Far, Mirrored), From is -Far, To is -Near ), Divisors, Positive),
        restrict_to_intervals(Y, Divisors, Queue)
    ).

% The interval, if any, of the positive Y for which C / Y rounds to a value from MinZ to MaxZ.
% For a negative C, the floor of C / Y is -1 - (-C - 1) // Y.
positive_divisors(Rounding, C, MinZ, MaxZ, Intervals) :-
    (   C >= 0 -> Dividend = C, Least = MinZ, Most = MaxZ
    ;   Rounding == div -> Dividend is -C - 1, Least is -1 - MaxZ, Most is -1 - MinZ
    ;   Dividend is -C, Least is -MaxZ, Most is -MinZ
    ),
    (   Most >= 0,
        Low is Dividend // (Most + 1) + 1,
        ( Least > 0 -> High is Dividend // Least ; High is inf ),
        Low =< High
    ->  Intervals = [Low-High]
    ;   Intervals = []
    ).

quotient_bounds(X, Y, Z, Queue) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    (   MinX >= 0, MinY > 0
    ->  narrow(Z, 0, MaxX, Queue),
        (   integer(Z), integer(MaxX), integer(MaxY)
        ->  Low is Z * MinY,
            High is (Z + 1) * MaxY - 1,
            narrow(X, Low, High, Queue),
            ( Z > 0 -> Largest is MaxX // Z, at_most(Y, Largest, Queue) ; true )
        ;   true
        )
    ;   magnitude(X, Magnitude),
        within(Z, Magnitude, Queue)
    ).

modulo_by(X, C, Z, P, Queue) :-
    ( C > 0 -> Low = 0, High is C - 1 ; Low is C + 1, High = 0 ),
    narrow(Z, Low, High, Queue),
    bounds(X, Min, Max),
    (   Low =:= High -> kill(P)
    ;   Min >= Low, Max =< High -> kill(P), equate(X, Z, Queue)
    ;   congruent_bounds(X, C, Z, Queue)
    ).

% Moves each bound of X to the nearest integer whose residue is within the bounds of Z.
congruent_bounds(X, C, Z, Queue) :-
    bounds(X, Min, Max),
    bounds(Z, MinZ, MaxZ),
    Modulus is abs(C),
    Width is MaxZ - MinZ,
    ( integer(Min), (Min - MinZ) mod Modulus > Width -> Low is Min + (MinZ - Min) mod Modulus ; Low = Min ),
    ( integer(Max), (MaxZ - Max) mod Modulus > Width -> High is Max - (Max - MaxZ) mod Modulus ; High = Max ),
    narrow(X, Low, High, Queue).

remainder_by(X, Modulus, Z, P, Queue) :-
    Largest is Modulus - 1,
    bounds(X, Min, Max),
    ( Min >= 0 -> Low = 0 ; Low is -Largest ),
    ( Max =< 0 -> High = 0 ; High = Largest ),
    narrow(Z, Low, High, Queue),
    bounds(Z, MinZ, MaxZ),
    (   Min >= -Largest, Max =< Largest
    ->  kill(P), equate(X, Z, Queue)
    ;   ( MinZ > 0 -> at_least(X, MinZ, Queue) ; MaxZ < 0 -> at_most(X, MaxZ, Queue) ; true ),
        congruent_bounds(X, Modulus, Z, Queue)
    ).

remainder_bounds(X, Y, Z, Queue) :-
    bounds(X, Min, Max),
    Low is min(Min, 0),
    High is max(Max, 0),
    narrow(Z, Low, High, Queue),
    magnitude(Y, Magnitude),
    ( var(X), integer(Magnitude) -> Largest is Magnitude - 1, within(Z, Largest, Queue) ; true ).

% Powers. A negative exponent is defined only for the bases 1 and -1.

power_to(X, N, Z, P, Queue) :-
    (   N < 0
    ->  kill(P),
        restrict_to_intervals(X, [-1 - -1, 1-1], Queue),
        Parity is N mod 2,
        power_to(X, Parity, Z, P, Queue)
    ;   integer(X) -> exact_power(X, N, Z, Queue)
    ;   N =:= 0 -> kill(P), assign(Z, 1, Queue)
    ;   N =:= 1 -> kill(P), equate(X, Z, Queue)
    ;   X == Z
    ->  kill(P),
        Low is -(N mod 2),
        narrow(X, Low, 1, Queue)
    ;   N mod 2 =:= 1 -> odd_power(X, N, Z, Queue)
    ;   even_power(X, N, Z, P, Queue)
    ).

% A power that is far beyond the domain of Z is not worth computing, and may not fit in memory.
exact_power(X, N, Z, Queue) :-
    magnitude(Z, Magnitude),
    ( integer(Magnitude), abs(X) > 1 -> msb(abs(X)) * N =< msb(Magnitude + 1) ; true ),
    Value is X ^ N,
    assign(Z, Value, Queue).

odd_power(X, N, Z, Queue) :-
    bounds(X, MinX, MaxX),
    narrow_to_powers(Z, MinX, N, MaxX, N, Queue),
    bounds(Z, MinZ, MaxZ),
    root_above(MinZ, N, Low),
    root_below(MaxZ, N, High),
    narrow(X, Low, High, Queue).

even_power(X, N, Z, P, Queue) :-
    bounds(X, MinX, MaxX),
    ( MinX >= 0 -> Least = MinX ; MaxX =< 0 -> Least is -MaxX ; may_be(X, 0) -> Least = 0 ; Least = 1 ),
    Most is max(-MinX, MaxX),
    narrow_to_powers(Z, Least, N, Most, N, Queue),
    bounds(Z, MinZ, MaxZ),
    root_above(MinZ, N, Inner),
    root_below(MaxZ, N, Outer),
    Inner =< Outer,
    within(X, Outer, Queue),
    (   MinZ == MaxZ -> kill(P), keep_away(X, 0, Inner, Queue)
    ;   MinX >= 0 -> at_least(X, Inner, Queue)
    ;   MinZ > 0 -> remove(X, 0, Queue)
    ;   true
    ).

power_of(C, Y, Z, P, Queue) :-
    (   C =:= 1
    ->  kill(P), assign(Z, 1, Queue)
    ;   C =:= -1
    ->  restrict_to_intervals(Z, [-1 - -1, 1-1], Queue)
    ;   at_least(Y, 0, Queue),
        (   C =:= 0 -> power_of_zero(Y, Z, P, Queue)
        ;   C > 0 -> power_bounds(C, Y, Z, Queue)
        ;   magnitude(Z, Magnitude), Base is -C, limit_exponent(Y, Base, Magnitude, Queue)
        ),
        (   integer(Z), abs(C) > 1
        ->  logarithm(abs(C), abs(Z), Exponent), assign(Y, Exponent, Queue)
        ;   true
        )
    ).

power_of_zero(Y, Z, P, Queue) :-
    (   Z == 1 -> assign(Y, 0, Queue)
    ;   Z == 0 -> kill(P), remove(Y, 0, Queue)
    ;   may_be(Y, 0) -> narrow(Z, 0, 1, Queue)
    ;   assign(Z, 0, Queue)
    ).

power_bounds(X, Y, Z, Queue) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    (   MinX > 0, MinY >= 0
    ->  narrow_to_powers(Z, MinX, MinY, MaxX, MaxY, Queue),
        bounds(Z, _, MaxZ),
        ( MinX > 1 -> limit_exponent(Y, MinX, MaxZ, Queue) ; true ),
        ( MinY > 0 -> root_below(MaxZ, MinY, High), at_most(X, High, Queue) ; true )
    ;   true
    ).

limit_exponent(Y, Base, Limit, Queue) :-
    ( integer(Limit) -> logarithm(Base, Limit, High), at_most(Y, High, Queue) ; true ).

% A bound that would be huge gives way to a weaker one: its base, or infinity.
narrow_to_powers(Z, LowBase, LowExponent, HighBase, HighExponent, Queue) :-
    ( modest_power(LowBase, LowExponent, Low) -> true ; LowBase > 0 -> Low = LowBase ; Low is -inf ),
    ( modest_power(HighBase, HighExponent, High) -> true ; HighBase < 0 -> High = HighBase ; High is inf ),
    narrow(Z, Low, High, Queue).

modest_power(Base, Exponent, Power) :-
    integer(Base),
    integer(Exponent),
    ( abs(Base) > 1 -> msb(abs(Base)) * Exponent < 100000 ; true ),
    Power is Base ^ Exponent.

% logarithm(+Base, +Limit, -Exponent) is semidet: the greatest for which Base^Exponent =< Limit.
logarithm(Base, Limit, Exponent) :-
    Limit >= 1,
    (   Base > Limit
    ->  Exponent = 0
    ;   Square is Base * Base,
        logarithm(Square, Limit, Half),
        ( Square ^ Half * Base =< Limit -> Exponent is 2 * Half + 1 ; Exponent is 2 * Half )
    ).

% The Nth root, rounded up or down. Only an odd root is taken of a negative bound.
root_above(Bound, N, Root) :- Opposite is -Bound, root_below(Opposite, N, Below), Root is -Below.

root_below(Bound, N, Root) :-
    (   float(Bound) -> Root = Bound
    ;   Bound < 0 -> Inside is -Bound - 1, root_below(Inside, N, Below), Root is -Below - 1
    ;   Bound =:= 0 -> Root = 0
    ;   msb(Bound) < N -> Root = 1
    ;   Guess is 2 << (msb(Bound) // N), newton(Guess, Bound, N, Root)
    ).

newton(Guess, Power, N, Root) :-
    Next is ((N - 1) * Guess + Power // Guess ^ (N - 1)) // N,
    ( Next < Guess -> newton(Next, Power, N, Root) ; Root = Guess ).
