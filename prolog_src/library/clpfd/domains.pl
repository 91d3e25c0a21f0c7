% Sets of integers.
%
% A bound is an integer or an infinite float, so bounds compare with </2, min and max. Other
% arithmetic on a bound that may be infinite needs bound_sum/3 or bound_product/3.
%
% Intervals are a list of Low-High, ascending, with a gap between each and the next.
%
% A domain is d(Min, Max, Set), and is never empty. If Max - Min < 59, Set is a small integer
% whose bit I stands for Min + I; otherwise it is intervals. So equal domains are identical.
:- module(clpfd_domains,
          [ all_integers/1, bits_domain/3, bound_product/3, bound_sum/3, contains/2,
            domain_between/4, domain_intersection/3, domain_intervals/2, domain_member/3,
            domain_mirrored/3, domain_shifted/3, domain_size/2, intervals_bits/4,
            intervals_complement/2, intervals_domain/2, intervals_intersection/3,
            intervals_range/2, merge_intervals/2, range_intervals/2, shown_bound/2,
            values_intervals/2, wide_domain_without/3, written_bound/2
          ]).

:- use_module(library(clpfd/operators)).

% Bounds

% bound_sum(+A, +B, -Sum): A and B are not opposite infinities.
bound_sum(A, B, Sum) :- ( float(A) -> Sum = A ; float(B) -> Sum = B ; Sum is A + B ).

% bound_product(+A, +B, -Product): zero times an infinity is zero.
bound_product(A, B, Product) :-
    (   integer(A), integer(B) -> Product is A * B
    ;   ( A == 0 ; B == 0 ) -> Product = 0
    ;   sign(A) =:= sign(B) -> Product is inf
    ;   Product is -inf
    ).

% shown_bound(+Bound, ?Written) and written_bound(+Written, -Bound): programs write inf and sup.
shown_bound(Bound, Written) :- ( integer(Bound) -> Written = Bound ; Bound < 0 -> Written = inf ; Written = sup ).

written_bound(Written, Bound) :-
    (   integer(Written) -> Bound = Written
    ;   Written == inf -> Bound is -inf
    ;   Written == sup -> Bound is inf
    ;   must_be(integer, Written)
    ).

% Intervals

% range_intervals(+Range, -Intervals): Range is the second argument of in/2.
range_intervals(Range, Intervals) :-
    (   acyclic_term(Range), range_pieces(Range, Pieces, [])
    ->  merge_intervals(Pieces, Intervals)
    ;   domain_error(clpfd_domain, Range)
    ).

range_pieces(Range, _, _) :- var(Range), !, instantiation_error(Range).
range_pieces(Value, [Value-Value|Pieces], Pieces) :- integer(Value), !.
range_pieces(From..To, Pieces0, Pieces) :-
    range_end(From, inf, Low),
    range_end(To, sup, High),
    ( Low =< High -> Pieces0 = [Low-High|Pieces] ; Pieces0 = Pieces ).
range_pieces(A \/ B, Pieces0, Pieces) :-
    range_pieces(A, Pieces0, Pieces1),
    range_pieces(B, Pieces1, Pieces).
range_pieces({Values}, Pieces0, Pieces) :- listed_pieces(Values, Pieces0, Pieces).
range_pieces(\ Range, Pieces0, Pieces) :-
    range_intervals(Range, Inside),
    intervals_complement(Inside, Outside),
    append(Outside, Pieces, Pieces0).

listed_pieces(Values, Pieces0, Pieces) :-
    (   var(Values) -> instantiation_error(Values)
    ;   integer(Values) -> Pieces0 = [Values-Values|Pieces]
    ;   Values = (First, Rest),
        listed_pieces(First, Pieces0, Pieces1),
        listed_pieces(Rest, Pieces1, Pieces)
    ).

range_end(End, Infinite, Bound) :-
    ( integer(End) -> Bound = End ; var(End) -> instantiation_error(End) ; End == Infinite, written_bound(End, Bound) ).

% intervals_range(+Intervals, -Range)
intervals_range([], 1..0).
intervals_range([Low-High|Intervals], Range) :-
    interval_range(Low, High, First),
    join_ranges(Intervals, First, Range).

join_ranges([], Range, Range).
join_ranges([Low-High|Intervals], Left, Range) :-
    interval_range(Low, High, Right),
    join_ranges(Intervals, Left \/ Right, Range).

interval_range(Low, High, Range) :-
    ( Low == High -> Range = Low ; shown_bound(Low, From), shown_bound(High, To), Range = From..To ).

% merge_intervals(+Pieces, -Intervals): the union of any non-empty Low-High.
merge_intervals(Pieces, Intervals) :-
    keysort(Pieces, Sorted),
    ( Sorted = [Low-High|Rest] -> coalesce(Rest, Low, High, Intervals) ; Intervals = [] ).

coalesce([], Low, High, [Low-High]).
coalesce([From-To|Pieces], Low, High, Intervals) :-
    (   From > High, From - 1 > High
    ->  Intervals = [Low-High|Rest],
        coalesce(Pieces, From, To, Rest)
    ;   To > High
    ->  coalesce(Pieces, Low, To, Intervals)
    ;   coalesce(Pieces, Low, High, Intervals)
    ).

% values_intervals(+Integers, -Intervals)
values_intervals(Values, Intervals) :-
    sort(Values, Sorted),
    ( Sorted = [First|Rest] -> runs(Rest, First, First, Intervals) ; Intervals = [] ).

runs([], Low, High, [Low-High]).
runs([Value|Values], Low, High, Intervals) :-
    (   Value =:= High + 1
    ->  runs(Values, Low, Value, Intervals)
    ;   Intervals = [Low-High|Rest],
        runs(Values, Value, Value, Rest)
    ).

intervals_intersection([], _, []).
intervals_intersection([Low-High|As], Bs, Common) :- overlap(Bs, Low, High, As, Common).

overlap([], _, _, _, []).
overlap([From-To|Bs], Low, High, As, Common) :-
    (   To < Low
    ->  overlap(Bs, Low, High, As, Common)
    ;   High < From
    ->  overlap(As, From, To, Bs, Common)
    ;   ( Low < From -> Start = From ; Start = Low ),
        (   To < High
        ->  Common = [Start-To|Rest], overlap(Bs, Low, High, As, Rest)
        ;   Common = [Start-High|Rest], overlap(As, From, To, Bs, Rest)
        )
    ).

intervals_complement(Intervals, Gaps) :- Start is -inf, gaps(Intervals, Start, Gaps).

gaps([], Start, [Start-End]) :- End is inf.
gaps([Low-High|Intervals], Start, Gaps) :-
    ( integer(Low) -> End is Low - 1, Gaps = [Start-End|Rest] ; Gaps = Rest ),
    ( integer(High) -> Next is High + 1, gaps(Intervals, Next, Rest) ; Rest = [] ).

% Domains. Whatever would make an empty one fails.

all_integers(d(Min, Max, [Min-Max])) :- Min is -inf, Max is inf.

intervals_domain([Min-High|Intervals], Domain) :-
    last_bound(Intervals, High, Max),
    spanning(Min, Max, [Min-High|Intervals], Domain).

last_bound([], Max, Max).
last_bound([_-High|Intervals], _, Max) :- last_bound(Intervals, High, Max).

spanning(Min, Max, Intervals, Domain) :-
    (   integer(Min), integer(Max), Max - Min < 59
    ->  intervals_bits(Intervals, Min, 0, Bits),
        Domain = d(Min, Max, Bits)
    ;   Domain = d(Min, Max, Intervals)
    ).

intervals_bits([], _, Bits, Bits).
intervals_bits([Low-High|Intervals], Base, Bits0, Bits) :-
    Bits1 is Bits0 + (2 << (High - Base)) - (1 << (Low - Base)),
    intervals_bits(Intervals, Base, Bits1, Bits).

% bits_domain(+Bits, +Base, -Domain): bit I stands for Base + I.
bits_domain(Bits, Base, Domain) :-
    Bits =\= 0,
    Skipped is lsb(Bits),
    Min is Base + Skipped,
    Max is Base + msb(Bits),
    Set is Bits >> Skipped,
    Domain = d(Min, Max, Set).

domain_intervals(d(Min, _, Set), Intervals) :-
    ( integer(Set) -> bits_intervals(Set, Min, Intervals) ; Intervals = Set ).

% The lowest of the bits is set.
bits_intervals(Bits, Low, [Low-High|Intervals]) :-
    Length is lsb(Bits + 1),
    High is Low + Length - 1,
    Rest is Bits >> Length,
    (   Rest =:= 0
    ->  Intervals = []
    ;   Gap is lsb(Rest),
        Next is High + 1 + Gap,
        Later is Rest >> Gap,
        bits_intervals(Later, Next, Intervals)
    ).

% domain_size(+Domain, -Size): Size may be infinite.
domain_size(d(Min, Max, Set), Size) :-
    (   integer(Set) -> Size is popcount(Set)
    ;   integer(Min), integer(Max) -> intervals_size(Set, 0, Size)
    ;   Size is inf
    ).

intervals_size([], Size, Size).
intervals_size([Low-High|Intervals], Size0, Size) :-
    Size1 is Size0 + High - Low + 1,
    intervals_size(Intervals, Size1, Size).

% contains(+Domain, +Integer)
contains(d(Min, Max, Set), Value) :-
    Value >= Min,
    Value =< Max,
    ( integer(Set) -> (Set >> (Value - Min)) /\ 1 =:= 1 ; intervals_contain(Set, Value) ).

intervals_contain([Low-High|Intervals], Value) :-
    ( Value > High -> intervals_contain(Intervals, Value) ; Value >= Low ).

% domain_member(+Order, +Domain, -Value) is nondet: Order is up or down, and Domain is finite.
domain_member(up, Domain, Value) :-
    domain_intervals(Domain, Intervals),
    member(Low-High, Intervals),
    between(Low, High, Value).
domain_member(down, Domain, Value) :-
    domain_mirrored(Domain, 0, Negated),
    domain_member(up, Negated, Opposite),
    Value is -Opposite.

% wide_domain_without(+Domain0, +Value, -Domain) is semidet: Domain0 is intervals, and has Value.
wide_domain_without(d(_, Max, Set0), Value, Domain) :-
    intervals_without(Set0, Value, Set),
    ( Value =:= Max -> intervals_domain(Set, Domain) ; Set = [Min-_|_], spanning(Min, Max, Set, Domain) ).

intervals_without([Interval|Intervals], Value, Result) :-
    Interval = Low-High,
    (   Value > High
    ->  Result = [Interval|Rest],
        intervals_without(Intervals, Value, Rest)
    ;   Value >= Low,
        ( Value < High -> Above is Value + 1, Rest = [Above-High|Intervals] ; Rest = Intervals ),
        ( Value > Low -> Below is Value - 1, Result = [Low-Below|Rest] ; Result = Rest )
    ).

% domain_between(+Domain0, +Low, +High, -Domain): Low and High are within the bounds of Domain0.
domain_between(d(Min, _, Set0), Low, High, Domain) :-
    Low =< High,
    (   integer(Set0)
    ->  Bits is (Set0 >> (Low - Min)) /\ ((2 << (High - Low)) - 1),
        bits_domain(Bits, Low, Domain)
    ;   overlap(Set0, Low, High, [], Set),
        intervals_domain(Set, Domain)
    ).

domain_intersection(A, B, Domain) :-
    A = d(MinA, MaxA, SetA),
    B = d(MinB, MaxB, SetB),
    MinA =< MaxB,
    MinB =< MaxA,
    (   integer(SetA), integer(SetB)
    ->  (   MinA < MinB
        ->  Bits is (SetA >> (MinB - MinA)) /\ SetB, bits_domain(Bits, MinB, Domain)
        ;   Bits is (SetB >> (MinA - MinB)) /\ SetA, bits_domain(Bits, MinA, Domain)
        )
    ;   domain_intervals(A, As),
        domain_intervals(B, Bs),
        intervals_intersection(As, Bs, Common),
        intervals_domain(Common, Domain)
    ).

% domain_shifted(+Domain0, +Offset, -Domain)
domain_shifted(d(Min0, Max0, Set0), Offset, Domain) :-
    (   integer(Set0)
    ->  Min is Min0 + Offset, Max is Max0 + Offset, Set = Set0
    ;   bound_sum(Min0, Offset, Min), bound_sum(Max0, Offset, Max), shift_intervals(Set0, Offset, Set)
    ),
    Domain = d(Min, Max, Set).

shift_intervals([], _, []).
shift_intervals([Low0-High0|Intervals0], Offset, [Low-High|Intervals]) :-
    bound_sum(Low0, Offset, Low),
    bound_sum(High0, Offset, High),
    shift_intervals(Intervals0, Offset, Intervals).

% domain_mirrored(+Domain0, +Sum, -Domain): each value is taken from Sum.
domain_mirrored(d(Min0, Max0, Set0), Sum, Domain) :-
    (   integer(Set0)
    ->  Min is Sum - Max0, Max is Sum - Min0, reverse_bits(Set0, 0, Set), Domain = d(Min, Max, Set)
    ;   negate_intervals(Set0, [], Negated), shift_intervals(Negated, Sum, Set), intervals_domain(Set, Domain)
    ).

reverse_bits(Bits, Reversed0, Reversed) :-
    (   Bits == 0
    ->  Reversed = Reversed0
    ;   Rest is Bits // 2,
        Reversed1 is 2 * (Reversed0 - Rest) + Bits,
        reverse_bits(Rest, Reversed1, Reversed)
    ).

negate_intervals([], Negated, Negated).
negate_intervals([Low-High|Intervals], Later, Negated) :-
    From is -High,
    To is -Low,
    negate_intervals(Intervals, [From-To|Later], Negated).
