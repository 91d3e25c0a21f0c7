% Arithmetic in the swi dialect, and the predicates over integers.

:- begin_tests(arithmetic).

test(value, [forall(value(Expression, Expected)), true(Value == Expected)]) :-
    Value is Expression.

test(error, [forall(raises(Goal, Expected)), true(Error == Expected)]) :-
    catch(Goal, error(Error, _), true).

test(answers, [forall(answers(Goal, Template, Expected)), true(Answers == Expected)]) :-
    findall(Template, Goal, Answers).

test(integer_is_rounded_to_meet_a_float) :- 2 ** 100 + 1 =:= 2.0 ** 100.
test(integer_beyond_every_float) :- 10 ** 400 > 1.0e308.
test(nan_equals_nothing) :- X is nan, X =\= X, \+ X =:= X, \+ X < 1, \+ X >= 1.
test(infinity_bounds_floats) :- -inf < -1.0e308, inf > 1.0e308.

test(between_ends_without_a_choice, true(Done == yes)) :-
    call_cleanup(between(1, 3, X), Done = yes),
    X == 3,
    nonvar(Done),
    !.

test(between_without_end, true(X == 1000)) :- between(1, inf, X), X >= 1000, !.

test(seed_repeats_the_sequence, true(First == Second)) :-
    draws(7, First),
    draws(7, Second).

test(seeds_differ, true(First \== Second)) :-
    draws(7, First),
    draws(8, Second).

test(random_covers_its_range, true(Values == [0, 1, 2, 3, 4])) :-
    set_random(seed(1)),
    findall(X, (between(1, 200, _), X is random(5)), Draws),
    sort(Draws, Values).

test(power_too_large, error(resource_error(_))) :- _ is 7 ** (10 ** 12).

draws(Seed, [Small, Big, Float]) :-
    set_random(seed(Seed)),
    Small is random(1000),
    Big is random(10 ** 30),
    Float is random_float.

value(4 / 2, 2).
value(7 / 2, 3.5).
value(4 / 2.0, 2.0).
value(10 ** 30 / 10 ** 10, 100000000000000000000).
value((10 ** 40 + 1) / (4 * 10 ** 40), 0.25).
value(2 ** 63, 9223372036854775808).
value(2 ** -1, 0.5).
value(2 ^ -1, 0.5).
value(2 ** 2.0, 4.0).
value(2.0 ** 0, 1).
value(-1 ** (10 ** 30 + 1), -1).
value(-6 ** 31, -1326443518324400147398656).
value("a", 97).
value([0'a], 97).
value([a], 97).
value(1152921504606846975 + 1, 1152921504606846976).
value(1152921504606846976 - 1, 1152921504606846975).
value(-(-1152921504606846976), 1152921504606846976).
value(-1152921504606846976 // -1, 1152921504606846976).
value(abs(-9223372036854775808), 9223372036854775808).
value(4294967296 * 4294967296, 18446744073709551616).
value(-(10 ** 20) mod 7, 5).
value(-(10 ** 20) rem 7, -2).
value(-(10 ** 20) div 7, -14285714285714285715).
value(-5 mod 10 ** 20, 99999999999999999995).
value(1 << 64, 18446744073709551616).
value(1 << -1, 0).
value(-1 >> 100, -1).
value(\ (2 ** 64), -18446744073709551617).
value(msb(2 ** 70 + 1), 70).
value(lsb(2 ** 70), 70).
value(popcount(2 ** 70 - 1), 70).
value(getbit(2 ** 70, 70), 1).
value(gcd(-12, 18), 6).
value(gcd(6 ** 50, 4), 4).
value(lcm(-2, 3), 6).
value(powm(2, 10 ** 20, 1000), 376).
value(max(1, 1.0), 1.0).
value(min(1, 1.0), 1.0).
value(min(0.0, -0.0), -0.0).
value(sign(-(10 ** 20)), -1).
value(round(-2.5), -3).
value(integer(2.5), 3).
value(floor(3), 3).
value(truncate(1.0e20), 100000000000000000000).
value(float_fractional_part(3), 0).
value(copysign(2.0, -0.0), -2.0).
value(copysign(2, -1.0), -2).
value(nexttoward(1, 2), 1.0000000000000002).
value(log10(1000), 3.0).
value(lgamma(1), 0.0).
value(erf(0), 0.0).
value(atan2(0, 0), 0.0).
value(e, 2.718281828459045).

raises(_ is "ab", type_error([], "ab")).
raises(_ is [1, 2], type_error([], [1, 2])).
raises(_ is [ab], type_error(character, ab)).
raises(_ is 0 ** -1, evaluation_error(zero_divisor)).
raises(_ is 1 / 0.0, evaluation_error(zero_divisor)).
raises(_ is inf - inf, evaluation_error(undefined)).
raises(_ is 10 ** 400 / 3, evaluation_error(float_overflow)).
raises(_ is msb(0), domain_error(not_less_than_one, 0)).
raises(_ is random(0), domain_error(not_less_than_one, 0)).
raises(succ(_, _), instantiation_error).
raises(succ(a, _), type_error(integer, a)).
raises(succ(1, a), type_error(integer, a)).
raises(succ(-1, _), domain_error(not_less_than_zero, -1)).
raises(plus(_, _, 1), instantiation_error).
raises(plus(a, 1, _), type_error(integer, a)).
raises(between(_, 1, 1), instantiation_error).
raises(between(1, a, _), type_error(integer, a)).
raises(between(1, 2, a), type_error(integer, a)).
raises(divmod(1, 0, _, _), evaluation_error(zero_divisor)).
raises(divmod(1 + 1, 1, _, _), type_error(integer, 1 + 1)).
raises(set_random(foo(1)), domain_error(random_option, foo(1))).
raises(set_random(seed(a)), type_error(seed, a)).

answers(succ(3, X), X, [4]).
answers(succ(X, 4), X, [3]).
answers(succ(X, 0), X, []).
answers(succ(1152921504606846975, X), X, [1152921504606846976]).
answers(succ(X, 1152921504606846976), X, [1152921504606846975]).
answers(plus(1, 2, X), X, [3]).
answers(plus(1, X, -3), X, [-4]).
answers(plus(X, 2, 3), X, [1]).
answers(plus(1, 2, 4), yes, []).
answers(between(1, 3, X), X, [1, 2, 3]).
answers(between(3, 1, X), X, []).
answers(between(1, 3, 3), yes, [yes]).
answers(between(1, 3, 4), yes, []).
answers(between(1, infinite, 100000000000000000000), yes, [yes]).
answers(between(1152921504606846975, 1152921504606846977, X), X,
        [1152921504606846975, 1152921504606846976, 1152921504606846977]).
answers(between(-100000000000000000001, -100000000000000000000, X), X,
        [-100000000000000000001, -100000000000000000000]).
answers(divmod(-7, 2, Q, R), Q-R, [-4-1]).

:- end_tests(arithmetic).
