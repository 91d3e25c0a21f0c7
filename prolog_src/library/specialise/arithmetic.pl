% Arithmetic on partly known values: done now if that is safe, and otherwise written out.
% An operation that raises an error is written out too, so the error comes only if it is reached.
:- module(specialise_arithmetic, [comparison//2, evaluation//3, is_counted/1, relation//3]).

:- use_module(library(specialise/values)).

% evaluation(+Result, +Expression, +Mode)//
evaluation(Result, Expression, Mode) -->
    { var(Result), nonvar(Expression), Expression = Value + Step, integer(Step),
      settled(Value, Before), integer(Before)
    },
    !,                                          % a program counter, in a hurry
    { Number is Before + Step, computed(Mode, Number, Result) }.
evaluation(Result, Expression, Mode) -->
    { operands(Expression, Operands, []) },
    (   { all_known(Operands),
          ground_term(Expression, Term),
          catch(Number is Term, error(_, _), fail),
          abs(Number) < 1.0e100
        }
    ->  { computed(Mode, Number, Value) },
        unify(Result, Value, Mode)
    ;   { reify(Expression, Term) },
        (   { var(Result) }
        ->  { ( is_integral(Expression) -> Type = integer ; Type = number ),
              ( slots(Operands, Slots) -> true ; Slots = [] ),
              Result = '$runtime'(Target, Type, Slots, _)
            }
        ;   { reify(Result, Target) }
        ),
        [Target is Term]
    ).

% relation(+Goal, +Mode, +Output)//: Goal is succ/2 or plus/3, and only Output is a local.
relation(Goal, Mode, Output) -->
    { Goal =.. [Name|Values], exclude(var, Values, Inputs), all_operands(Inputs, Operands, []) },
    (   { all_known(Operands),
          maplist(argument(Number), Values, Terms),
          Call =.. [Name|Terms],
          catch(Call, error(_, _), fail)
        }
    ->  { computed(Mode, Number, Output) }
    ;   { ( slots(Operands, Slots) -> true ; Slots = [] ),
          Output = '$runtime'(_, number, Slots, _),
          reify(Goal, Call)
        },
        [goal(Call)]
    ).

argument(Result, Value, Term) :- ( var(Value) -> Term = Result ; ground_term(Value, Term) ).

computed(search, Number, Number).
computed(plain, Number, '$runtime'(Number, number, [], Number)).

% comparison(+Goal, +Mode)//
comparison(Goal, Mode) -->
    { operands(Goal, Operands, []) },
    (   { all_known(Operands),
          ground_term(Goal, Test),
          catch(( Test -> Holds = true ; Holds = false ), error(_, _), fail)
        }
    ->  { Holds == true }
    ;   { ( Mode == search -> demand(Goal) ; true ),
          reify(Goal, Test)
        },
        [test(Test)]
    ).

% is_counted(+Goal): Goal compares a number that the specialiser computed. Choosing a branch on
% such tests would unroll every counted loop.
is_counted(Goal) :-
    is_comparison(Goal),
    operands(Goal, [_|_], []).

is_comparison(A == B) :- is_number_value(A), is_number_value(B).
is_comparison(A \== B) :- is_number_value(A), is_number_value(B).
is_comparison(_ < _).
is_comparison(_ > _).
is_comparison(_ =< _).
is_comparison(_ >= _).
is_comparison(_ =:= _).
is_comparison(_ =\= _).

is_number_value(Value) :- settled(Value, Settled), number(Settled).

% The leaves of an expression that are not constants. `other` is one that can never be known.
operands(Value) -->
    (   { atomic(Value) }
    ->  ( { is_volatile(Value) } -> [other] ; [] )
    ;   { var(Value) }
    ->  [other]
    ;   { Value = '$runtime'(_, _, _, Known), ( var(Known) ; number(Known) ) }
    ->  [Value]
    ;   { view(Value, View) },
        (   { \+ compound(View) ; is_unknown(View) }
        ->  operands(View)
        ;   { is_volatile(View) }
        ->  [other]
        ;   { compound_name_arguments(View, _, Arguments) },
            all_operands(Arguments)
        )
    ).

all_operands([]) --> [].
all_operands([Value|Values]) --> operands(Value), all_operands(Values).

is_volatile(random).
is_volatile(random(_)).
is_volatile(random_float).
is_volatile(cputime).
is_volatile(realtime).

all_known([]).
all_known(['$runtime'(_, _, _, Known)|Operands]) :-
    nonvar(Known),
    all_known(Operands).

% The parameters that would have to be fixed for all the operands to be known.
slots([], []).
slots(['$runtime'(_, _, Own, Known)|Operands], Slots) :-
    slots(Operands, Others),
    (   nonvar(Known)
    ->  Slots = Others
    ;   Own \== [],
        ord_union(Own, Others, Slots)
    ).

is_integral(Expression) :-
    view(Expression, View),
    (   compound(View)
    ->  integral(View)
    ;   integer(View)
    ).

integral('$runtime'(_, integer, _, _)).
integral(A + B) :- is_integral(A), is_integral(B).
integral(A - B) :- is_integral(A), is_integral(B).
integral(A * B) :- is_integral(A), is_integral(B).
integral(_ mod _).
integral(_ rem _).
integral(_ // _).
integral(_ /\ _).
