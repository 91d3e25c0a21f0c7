% The object space: what Acol's values are and what can be done with them.
%
% An interpreter decides only which operation comes next. It is handed the name
% of this module and calls Objspace:add(X, Y, Z), so all interpreters pay the
% same for the semantics and differ in dispatch alone.
%
% A number is int(N), a condition gives true or false, and an environment is a
% library(assoc) tree from variable names to numbers.

:- module(objspace,
          [ create_integer/2,
            add/3, sub/3, mul/3, (mod)/3,
            lt/3, le/3, gt/3, ge/3, eq/3,
            not/2, is_truthy/1, is_falsey/1,
            lookup/3, store/4
          ]).

:- use_module(library(assoc)).

create_integer(N, int(N)).

add(int(X), int(Y), int(Z)) :- Z is X + Y.

sub(int(X), int(Y), int(Z)) :- Z is X - Y.

mul(int(X), int(Y), int(Z)) :- Z is X * Y.

mod(int(X), int(Y), int(Z)) :-
    (   Y =:= 0
    ->  throw(error(acol_error(modulo_by_zero), _))
    ;   Z is X mod Y
    ).

lt(int(X), int(Y), Truth) :- ( X < Y -> Truth = true ; Truth = false ).

le(int(X), int(Y), Truth) :- ( X =< Y -> Truth = true ; Truth = false ).

gt(int(X), int(Y), Truth) :- ( X > Y -> Truth = true ; Truth = false ).

ge(int(X), int(Y), Truth) :- ( X >= Y -> Truth = true ; Truth = false ).

eq(int(X), int(Y), Truth) :- ( X =:= Y -> Truth = true ; Truth = false ).

not(true, false).
not(false, true).

is_truthy(true).

is_falsey(false).

% lookup(+Name, +Env, -Value)
lookup(Name, Env, Value) :-
    (   get_assoc(Name, Env, Found)
    ->  Value = Found
    ;   throw(error(acol_error(unbound_variable(Name)), _))
    ).

% store(+Env0, +Name, +Value, -Env)
store(Env0, Name, Value, Env) :-
    put_assoc(Name, Env0, Value, Env).
