% The rarer built-ins of SWI-Prolog on numbers.
:- module(swi_numbers,
          [ bounded_number/3, current_arithmetic_function/1, float_class/2, float_parts/4,
            nth_integer_root_and_remainder/4, rational/3
          ]).

% rational(@Term, -Numerator, -Denominator): the only rationals are the integers.
rational(Term, Term, 1) :- integer(Term).

% float_class(+Float, -Class)
float_class(Float, Class) :-
    must_be(float, Float),
    (   Float =\= Float -> Class = nan
    ;   ( Float =:= inf ; Float =:= -inf ) -> Class = infinite
    ;   Float =:= 0 -> Class = zero
    ;   abs(Float) < 2.2250738585072014e-308 -> Class = subnormal
    ;   Class = normal
    ).

% float_parts(+Float, -Mantissa, -Base, -Exponent): as C's frexp.
float_parts(Float, Mantissa, 2, Exponent) :-
    float_class(Float, Class),
    (   memberchk(Class, [normal, subnormal])
    ->  normalise(Float, 0, Mantissa, Exponent)
    ;   Mantissa = Float, Exponent = 0
    ).

normalise(Float, Shift, Mantissa, Exponent) :-
    (   abs(Float) >= 1
    ->  Scaled is Float / 2, Next is Shift + 1, normalise(Scaled, Next, Mantissa, Exponent)
    ;   abs(Float) < 0.5
    ->  Scaled is Float * 2, Next is Shift - 1, normalise(Scaled, Next, Mantissa, Exponent)
    ;   Mantissa = Float, Exponent = Shift
    ).

% bounded_number(?Low, ?High, +Number): Low < Number < High. An unbound bound is the tightest.
bounded_number(Low, High, Number) :-
    must_be(number, Number),
    (   integer(Number)
    ->  Below = Number - 1, Above = Number + 1
    ;   float_class(Number, Class),
        \+ memberchk(Class, [nan, infinite]),
        Below = nexttoward(Number, -inf), Above = nexttoward(Number, inf)
    ),
    ( var(Low) -> Low is Below ; Low < Number ),
    ( var(High) -> High is Above ; High > Number ).

% nth_integer_root_and_remainder(+N, +Integer, -Root, -Remainder): Root is rounded towards zero.
nth_integer_root_and_remainder(N, Integer, Root, Remainder) :-
    must_be(integer, N),
    must_be(integer, Integer),
    (   N < 1 -> domain_error(not_less_than_one, N)
    ;   Integer < 0, N mod 2 =:= 0 -> throw(error(evaluation_error(undefined), _))
    ;   Size is abs(Integer),
        (   ( Size =:= 0 ; N > msb(Size) )
        ->  Whole is sign(Size)
        ;   Guess is 1 << (msb(Size) // N + 1),
            newton(N, Size, Guess, Whole)
        ),
        Root is sign(Integer) * Whole,
        Remainder is Integer - Root ^ N
    ).

% From a guess that is too large, Newton's steps go down until they reach the root.
newton(N, Integer, Guess, Root) :-
    Next is ((N - 1) * Guess + Integer // Guess ^ (N - 1)) // N,
    ( Next >= Guess -> Root = Guess ; newton(N, Integer, Next, Root) ).

% current_arithmetic_function(?Head): is/2 evaluates terms like Head.
current_arithmetic_function(Qualified) :-
    strip_module(Qualified, _, Head),
    '$functions'(Indicators),
    (   var(Head)
    ->  member(Name/Arity, Indicators), functor(Head, Name, Arity)
    ;   must_be(callable, Head), functor(Head, Name, Arity), memberchk(Name/Arity, Indicators)
    ).
