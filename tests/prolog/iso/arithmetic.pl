% ISO 13211-1 with its corrigenda: evaluation (8.6), comparison (8.7) and the evaluable functors (9).

:- begin_tests(iso_arithmetic).

test(value, [forall(value(Expression, Expected)), true(Value == Expected)]) :-
    Value is Expression.

test(approximation, forall(approximately(Expression, Expected))) :-
    Value is Expression,
    float(Value),
    abs(Value - Expected) < 1.0e-5.

test(error, [forall(raises(Expression, Expected)), true(Error == Expected)]) :-
    catch(_ is Expression, error(Error, _), true).

test(result_is_unified_not_evaluated, fail) :- 1 + 2 is 3.
test(result_keeps_its_type, fail) :- 3.0 is 3.
test(result_may_be_any_term, fail) :- foo is 77.
test(bound_variable_is_evaluated, true(Y == 9)) :- X = 1 + 2, Y is X * 3.

test(comparison, [forall(holding(Left, Right, Expected)), true(Holding == Expected)]) :-
    findall(Name, (comparison(Name), call(Name, Left, Right)), Holding).

test(comparison_of_a_variable, [forall(comparison(Name)), error(instantiation_error)]) :-
    call(Name, _, 5).

test(comparison_of_an_atom, [forall(comparison(Name)), error(type_error(evaluable, foo/0))]) :-
    call(Name, 5, foo).

comparison(=:=).
comparison(=\=).
comparison(<).
comparison(=<).
comparison(>).
comparison(>=).

holding(0, 1, [=\=, <, =<]).
holding(1.0, 1, [=:=, =<, >=]).
holding(3 * 2, 7 - 1, [=:=, =<, >=]).
holding(0.0, -0.0, [=:=, =<, >=]).
holding(2 ^ 70, 1.0e20, [=\=, >, >=]).
holding(-(2 ^ 70), -(2 ^ 69), [=\=, <, =<]).

value(7 + 35, 42).
value(0 + (3 + 11), 14).
value(0 + (3.25 + 11), 14.25).
value(+(7), 7).
value(-(7), -7).
value(-(3 - 11), 8).
value(-(3.25 - 11), 7.75).
value(7 - 35, -28).
value(7 * 35, 245).
value(0 * (3.2 + 11), 0.0).
value(7 / 35, 0.2).
value(140 / (3 + 11), 10.0).
value(7 // 35, 0).
value(-7 // 2, -3).
value(-7 div 2, -4).
value(7 div -2, -4).
value(7 mod 3, 1).
value(7 mod -2, -1).
value(-7 mod 2, 1).
value(0 mod (3 + 11), 0).
value(-7 rem 2, -1).
value(7 rem -2, 1).
value(floor(7.4), 7).
value(floor(-0.4), -1).
value(round(7.5), 8).
value(round(7.6), 8).
value(round(-0.6), -1).
value(round(-2.5), -2).
value(round(0.49999999999999994), 0).
value(ceiling(-0.5), 0).
value(truncate(-0.5), 0).
value(float(7), 7.0).
value(float(7.3), 7.3).
value(float(5 // 3), 1.0).
value(float_integer_part(-2.5), -2.0).
value(float_fractional_part(-2.5), -0.5).
value(abs(3 - 11), 8).
value(abs(3.25 - 11.0), 7.75).
value(sign(-7), -1).
value(sign(0), 0).
value(sign(2.5), 1.0).
value(max(2, 3), 3).
value(max(2.0, 3), 3).
value(max(2, 3.0), 3.0).
value(min(2, 3.0), 2).
value(5 ** 3, 125.0).
value(-5.0 ** 3, -125.0).
value(5 ** -1, 0.2).
value(5 ** 3.0, 125.0).
value(0.0 ** 0, 1.0).
value(0 ^ 0, 1).
value(3 ^ 1.0, 3.0).
value(3 ^ 3, 27).
value(3 ^ 27, 7625597484987).
value(3 ^ 3 ^ 3, 7625597484987).
value(2 ^ 64, 18446744073709551616).
value(1 ^ -1, 1).
value(-1 ^ -3, -1).
value(-1 ^ -2, 1).
value(2.0 ^ -1, 0.5).
value(sin(0), 0.0).
value(cos(0), 1.0).
value(atan(0), 0.0).
value(exp(0), 1.0).
value(log(1), 0.0).
value(sqrt(0.0), 0.0).
value(sqrt(1), 1.0).
value(16 >> 2, 4).
value(19 >> 2, 4).
value(-16 >> 2, -4).
value(19 << 2, 76).
value(-16 << 2, -64).
value(10 /\ 12, 8).
value(17 * 256 + 125 /\ 255, 125).
value(-10 /\ 12, 4).
value(10 \/ 12, 14).
value(-10 \/ 12, -2).
value(\ 10, -11).
value(\ (\ 10), 10).
value(xor(10, 12), 6).
value(xor(-10, 12), -6).

approximately(pi, 3.14159).
approximately(sin(pi / 2), 1).
approximately(cos(pi / 2), 0).
approximately(tan(0.5), 0.5463).
approximately(2 * asin(1), 3.14159).
approximately(acos(-1), 3.14159).
approximately(4 * atan(1), 3.14159).
approximately(atan2(1, 0), 1.5708).
approximately(atan2(0, -1), 3.14159).
approximately(exp(1), 2.71828).
approximately(log(2.71828), 1).
approximately(sqrt(1.21), 1.1).
approximately(2 ^ -1.5, 0.353553).

raises(_, instantiation_error).
raises(foo, type_error(evaluable, foo/0)).
raises(foo(_), type_error(evaluable, foo/1)).
raises([], type_error(evaluable, []/0)).
raises([1, 2], type_error(evaluable, '.'/2)).
raises(Expression, Error) :-
    bad_operand(Operand, Error),
    (   member(Name, [+, -, \, abs, sign, float, floor, round, ceiling, truncate, sin, cos, tan,
                      asin, acos, atan, exp, log, sqrt, float_integer_part, float_fractional_part]),
        Expression =.. [Name, Operand]
    ;   member(Name, [+, -, *, /, //, div, mod, rem, **, ^, >>, <<, /\, \/, xor, min, max, atan2]),
        ( Expression =.. [Name, Operand, 1] ; Expression =.. [Name, 1, Operand] )
    ).
raises(Expression, type_error(integer, 7.5)) :-
    member(Name, [//, div, mod, rem, >>, <<, /\, \/, xor]),
    ( Expression =.. [Name, 7.5, 2] ; Expression =.. [Name, 2, 7.5] ).
raises(\ 2.5, type_error(integer, 2.5)).
raises(Expression, type_error(float, 3)) :-
    member(Name, [floor, round, ceiling, truncate, float_integer_part, float_fractional_part]),
    Expression =.. [Name, 3].
raises(Expression, evaluation_error(zero_divisor)) :-
    member(Name, [/, //, div, mod, rem]),
    Expression =.. [Name, 7, 0].
raises(1.0 / 0.0, evaluation_error(zero_divisor)).
raises(2 ^ -1, type_error(float, 2)).
raises(Expression, evaluation_error(undefined)) :-
    member(Expression, [log(0), log(0.0), log(-1), sqrt(-1.0), asin(2), acos(1.5), atan2(0, 0),
                        0.0 / 0, 0 ** -1, 0 ^ -1, -8 ** 0.5, -8 ^ 0.5]).
raises(Expression, evaluation_error(float_overflow)) :-
    member(Expression, [1.0e308 * 10, 1.0e308 + 1.0e308, exp(1000), 10 ** 400, float(10 ^ 400)]).

bad_operand(_, instantiation_error).
bad_operand(foo, type_error(evaluable, foo/0)).

:- end_tests(iso_arithmetic).
