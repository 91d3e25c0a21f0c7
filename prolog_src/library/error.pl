% Checking arguments, and throwing the ISO error terms.
% A program adds a type with a clause for error:has_type(Type, Value).
:- module(error,
          [ domain_error/2, existence_error/2, existence_error/3, instantiation_error/1,
            is_of_type/2, must_be/2, permission_error/3, representation_error/1,
            resource_error/1, syntax_error/1, type_error/2, uninstantiation_error/1
          ]).

:- multifile has_type/2.
:- dynamic has_type/2.

% type_error(+Type, @Culprit): throws error(type_error(Type, Culprit), _).
type_error(Type, Culprit) :- raise(type_error(Type, Culprit)).

% domain_error(+Domain, @Culprit): throws error(domain_error(Domain, Culprit), _).
domain_error(Domain, Culprit) :- raise(domain_error(Domain, Culprit)).

% existence_error(+Kind, @Culprit), existence_error(+Kind, @Culprit, +Place): throws
% error(Formal, _), where Formal is this goal.
existence_error(Kind, Culprit) :- raise(existence_error(Kind, Culprit)).
existence_error(Kind, Culprit, Place) :- raise(existence_error(Kind, Culprit, Place)).

% permission_error(+Action, +Kind, @Culprit): throws error(Formal, _), where Formal is this goal.
permission_error(Action, Kind, Culprit) :- raise(permission_error(Action, Kind, Culprit)).

% uninstantiation_error(@Culprit): throws error(uninstantiation_error(Culprit), _).
uninstantiation_error(Culprit) :- raise(uninstantiation_error(Culprit)).

% representation_error(+Limit): throws error(representation_error(Limit), _).
representation_error(Limit) :- raise(representation_error(Limit)).

% resource_error(+Resource): throws error(resource_error(Resource), _).
resource_error(Resource) :- raise(resource_error(Resource)).

% syntax_error(+Reason): throws error(syntax_error(Reason), _).
syntax_error(Reason) :- raise(syntax_error(Reason)).

% instantiation_error(@Culprit): the ISO term has no room for Culprit.
instantiation_error(_) :- raise(instantiation_error).

raise(Formal) :- throw(error(Formal, _)).

% must_be(+Type, @Value): throws the fitting error unless Value is of Type.
must_be(Type, Value) :- ( is_of_type(Type, Value) -> true ; reject(Type, Value) ).

% is_of_type(+Type, @Value): Value is of Type.
is_of_type(Type, Value) :-
    (   var(Type)
    ->  raise(instantiation_error)
    ;   fits(Type, Value)
    ->  true
    ;   \+ \+ has_type(Type, Value)
    ).

fits(any, _).
fits(acyclic, X) :- acyclic_term(X).
fits(atom, X) :- atom(X).
fits(atomic, X) :- atomic(X).
fits(between(Low, High), X) :-
    ( integer(Low), ( integer(High) ; unbounded(High) ) -> integer(X) ; number(X) ),
    X >= Low,
    ( unbounded(High) -> true ; X =< High ).
fits(boolean, X) :- ( X == true -> true ; X == false ).
fits(callable, X) :- callable(X).
fits(char, X) :- atom(X), atom_length(X, 1).
fits(chars, X) :- fits(list(char), X).
fits(code, X) :- integer(X), X >= 0, X =< 0x10ffff.
fits(codes, X) :- fits(list(code), X).
fits(compound, X) :- compound(X).
fits(constant, X) :- atomic(X).
fits(cyclic, X) :- cyclic_term(X).
fits(float, X) :- float(X).
fits(ground, X) :- ground(X).
fits(integer, X) :- integer(X).
fits(list, X) :- is_list(X).
fits(list(Type), X) :- is_list(X), all_fit(X, Type).
fits(list_or_partial_list, X) :- '$skip_list'(_, X, Tail), ( var(Tail) -> true ; Tail == [] ).
fits(negative_integer, X) :- integer(X), X < 0.
fits(nonneg, X) :- integer(X), X >= 0.
fits(nonvar, X) :- nonvar(X).
fits(number, X) :- number(X).
fits(oneof(Choices), X) :- nonvar(X), \+ \+ memberchk(X, Choices).
fits(pair, X) :- nonvar(X), X = _-_.
fits(positive_integer, X) :- integer(X), X > 0.
fits(proper_list, X) :- is_list(X).
fits(rational, X) :- integer(X).
fits(stream, X) :- nonvar(X), is_stream(X).
fits(string, X) :- string(X).
fits(symbol, X) :- atom(X).
fits(text, X) :- ( atom(X) ; string(X) ; fits(chars, X) ; fits(codes, X) ).
fits(var, X) :- var(X).

unbounded(High) :- ( High == inf -> true ; High == infinite ).

all_fit([], _).
all_fit([Item|Items], Type) :-
    is_of_type(Type, Item),
    all_fit(Items, Type).

known_type(Type) :-
    memberchk(Type,
              [ acyclic, atom, atomic, between(_, _), boolean, callable, char, chars, code, codes,
                compound, constant, cyclic, float, ground, integer, list, list(_),
                list_or_partial_list, negative_integer, nonneg, nonvar, number, oneof(_), pair,
                positive_integer, proper_list, rational, stream, string, symbol, text, var
              ]).
known_type(Type) :- clause(has_type(Type, _), _).

reject(Type, _) :- \+ known_type(Type), !, existence_error(type, Type).
reject(var, X) :- !, uninstantiation_error(X).
reject(cyclic, X) :- !, domain_error(cyclic_term, X).
reject(acyclic, X) :- !, domain_error(acyclic_term, X).
reject(chars, X) :- !, reject(list(char), X).
reject(codes, X) :- !, reject(list(code), X).
reject(list_or_partial_list, X) :- !, type_error(list, X).
reject(list(Type), X) :- is_list(X), !, maplist(must_be(Type), X).
reject(Type, X) :- too_unbound(Type, X), !, instantiation_error(X).
reject(Type, X) :- type_error(Type, X).

% Binding more of the value might yet make it fit.
too_unbound(_, X) :- var(X).
too_unbound(ground, _).
too_unbound(text, X) :- fits(list_or_partial_list, X), \+ ground(X).
too_unbound(list, X) :- fits(list_or_partial_list, X).
too_unbound(list(_), X) :- fits(list_or_partial_list, X).
too_unbound(proper_list, X) :- fits(list_or_partial_list, X).
