% Lambda expressions: Params>>Body, {Shared}/Params>>Body and {Shared}/Goal.
% Each call works on a copy of the expression; only the variables in Shared are kept.
:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
            is_lambda/1
          ]).

:- meta_predicate
    '>>'(?, 0), '/'(?, 0),
    '>>'(?, :, ?), '/'(?, 1, ?),
    '>>'(?, :, ?, ?), '/'(?, 2, ?, ?),
    '>>'(?, :, ?, ?, ?), '/'(?, 3, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?), '/'(?, 4, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?), '/'(?, 5, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?), '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?, ?), '/'(?, 7, ?, ?, ?, ?, ?, ?, ?).

% >>(+Params, :Body, ?Arg, ...): binds Params to the first arguments and passes Body the rest.
'>>'(Params, Body) :- call_lambda(Params, Body, []).
'>>'(Params, Body, A) :- call_lambda(Params, Body, [A]).
'>>'(Params, Body, A, B) :- call_lambda(Params, Body, [A, B]).
'>>'(Params, Body, A, B, C) :- call_lambda(Params, Body, [A, B, C]).
'>>'(Params, Body, A, B, C, D) :- call_lambda(Params, Body, [A, B, C, D]).
'>>'(Params, Body, A, B, C, D, E) :- call_lambda(Params, Body, [A, B, C, D, E]).
'>>'(Params, Body, A, B, C, D, E, F) :- call_lambda(Params, Body, [A, B, C, D, E, F]).
'>>'(Params, Body, A, B, C, D, E, F, G) :- call_lambda(Params, Body, [A, B, C, D, E, F, G]).

% /(+Shared, :Goal, ?Arg, ...): calls a copy of Goal with the arguments.
'/'(Shared, Goal) :- call_lambda(Shared/[], Goal, []).
'/'(Shared, Goal, A) :- call_lambda(Shared/[], Goal, [A]).
'/'(Shared, Goal, A, B) :- call_lambda(Shared/[], Goal, [A, B]).
'/'(Shared, Goal, A, B, C) :- call_lambda(Shared/[], Goal, [A, B, C]).
'/'(Shared, Goal, A, B, C, D) :- call_lambda(Shared/[], Goal, [A, B, C, D]).
'/'(Shared, Goal, A, B, C, D, E) :- call_lambda(Shared/[], Goal, [A, B, C, D, E]).
'/'(Shared, Goal, A, B, C, D, E, F) :- call_lambda(Shared/[], Goal, [A, B, C, D, E, F]).
'/'(Shared, Goal, A, B, C, D, E, F, G) :- call_lambda(Shared/[], Goal, [A, B, C, D, E, F, G]).

call_lambda(Head, Body, Args) :-
    fresh_copy(Head, Body, Params, Goal),
    (   split_args(Params, Args, Taken, Extra)
    ->  Params = Taken,
        ( Extra == [] -> call(Goal) ; apply(Goal, Extra) )
    ;   domain_error(lambda_parameters, Head>>Body)
    ).

fresh_copy(Head, Body, Params, Goal) :-
    (   is_list(Head)
    ->  copy_term_nat(Head-Body, Params-Goal)
    ;   nonvar(Head),
        Head = Shared/List
    ->  ( is_shared(Shared) -> true ; must_be(nonvar, Shared), type_error(lambda_free, Shared) ),
        ( is_list(List) -> true ; must_be(list, List) ),
        term_variables(Shared, Kept),
        copy_term_nat(Kept-List-Body, Kept-Params-Goal)
    ;   must_be(list, Head)
    ).

is_shared(Shared) :-
    nonvar(Shared),
    ( Shared = {_} -> true ; Shared == {} ).

split_args([], Extra, [], Extra).
split_args([_|Params], [Arg|Args], [Arg|Taken], Extra) :- split_args(Params, Args, Taken, Extra).

% is_lambda(@Term): Term is a well-formed Params>>Body.
is_lambda(Term) :-
    nonvar(Term),
    Term = (Head>>Body),
    callable(Body),
    (   nonvar(Head),
        Head = Shared/Params
    ->  is_shared(Shared),
        is_list(Params)
    ;   is_list(Head)
    ).
