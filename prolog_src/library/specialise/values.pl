% Partly known terms, and what can be decided about them. A value is one of:
%
%   a variable        a local: certainly unbound, and not yet mentioned by the residual code
%   an atomic term    itself
%   a compound term   that functor, with values as arguments
%   '$node'(C, N)     a part of the known program (nodes.pl)
%   '$runtime'(Term, Type, Slots, Known)
%                     whatever Term is when the residual code runs: it may be unbound or aliased
%
% Type is integer, number or any. Slots lists the current state's parameters that the value came
% from, if it could be known by keeping them fixed (division.pl). Known is bound once the code so
% far implies a value. A number that the specialiser has computed is a run-time value that is Known.
%
% The grammar rules here describe residual code, and fail if the operation is sure to fail.
:- module(specialise_values,
          [ demand/1, ground_term/2, identical/3, is_unknown/1, known/2, locals/2, reify/2,
            runtime/2, settled/2, unify//3, view/2
          ]).

:- use_module(library(specialise/division), [need/2]).
:- use_module(library(specialise/nodes)).

% runtime(?Term, -Value): Value is Term, of which nothing is known.
runtime(Term, '$runtime'(Term, any, [], _)).

% is_unknown(@View)
is_unknown(View) :- nonvar(View), View = '$runtime'(_, _, _, _).

% settled(+Value, -Settled): replaces a run-time value by what is known of it.
settled(Value, Settled) :-
    (   nonvar(Value),
        Value = '$runtime'(_, _, _, Known),
        nonvar(Known)
    ->  settled(Known, Settled)
    ;   Settled = Value
    ).

% view(+Value, -View): as settled/2, and opens a node. View shows the principal functor, if any does.
view(Value, View) :-
    (   var(Value)
    ->  View = Value
    ;   Value = '$node'(Chunk, Number)
    ->  open_node(Chunk, Number, View)
    ;   Value = '$runtime'(_, _, _, Known),
        nonvar(Known)
    ->  view(Known, View)
    ;   View = Value
    ).

% known(+Value, -View) is semidet: the principal functor is known.
known(Value, View) :-
    view(Value, Shown),
    nonvar(Shown),
    \+ is_unknown(Shown),
    View = Shown.

% reify(+Value, -Term): Term stands for Value in the residual code, so its locals cease to be local.
% A large node is not rebuilt there but passed in, as a '$constant'.
reify(Value, Term) :-
    (   var(Value)
    ->  runtime(Term, Value)
    ;   atomic(Value)
    ->  Term = Value
    ;   Value = '$runtime'(Own, _, _, Known)
    ->  ( atomic(Known) -> Term = Known ; Term = Own )
    ;   Value = '$node'(Chunk, Number)
    ->  (   is_small(Value, 24, _)
        ->  open_node(Chunk, Number, Opened),
            reify(Opened, Term)
        ;   Term = '$constant'(Chunk, Number)
        )
    ;   compound_name_arguments(Value, Name, Values),
        reify_all(Values, Terms),
        compound_name_arguments(Term, Name, Terms)
    ).

reify_all([], []).
reify_all([Value|Values], [Term|Terms]) :-
    reify(Value, Term),
    reify_all(Values, Terms).

is_small(Value, Left0, Left) :-
    (   Value = '$node'(Chunk, Number)
    ->  Left0 > 0,
        Left1 is Left0 - 1,
        open_node(Chunk, Number, Opened),
        compound_name_arguments(Opened, _, Values),
        foldl(is_small, Values, Left1, Left)
    ;   Left = Left0
    ).

% ground_term(+Value, -Term) is semidet: Value is wholly known.
ground_term(Value, Term) :-
    (   atomic(Value)
    ->  Term = Value
    ;   var(Value)
    ->  fail
    ;   Value = '$runtime'(_, _, _, Known)
    ->  ground_term(Known, Term)
    ;   Value = '$node'(Chunk, Number)
    ->  original(Chunk, Number, Term),
        ( is_ground_node(Value) -> true ; ground(Term) )
    ;   compound_name_arguments(Value, Name, Values),
        ground_terms(Values, Terms),
        compound_name_arguments(Term, Name, Terms)
    ).

ground_terms([], []).
ground_terms([Value|Values], [Term|Terms]) :-
    ground_term(Value, Term),
    ground_terms(Values, Terms).

% locals(+Value, -Locals)
locals(Value, Locals) :-
    phrase(leaves(Value), Leaves),
    include(var, Leaves, Occurrences),
    term_variables(Occurrences, Locals).

% The locals and the unknown values in a value, outside its nodes.
leaves(Value) -->
    { settled(Value, Settled) },
    (   { var(Settled) ; is_unknown(Settled) }
    ->  [Settled]
    ;   { compound(Settled) }
    ->  { compound_name_arguments(Settled, _, Values) },
        foldl(leaves, Values)
    ;   []
    ).

% demand(+Value): asks to start again with Value's numbers known, if that is all that it lacks.
demand(Value) :-
    phrase(leaves(Value), Leaves),
    (   foldl(add_slots, Leaves, [], Slots)
    ->  need(value, Slots)
    ;   true
    ).

add_slots(Leaf, Slots0, Slots) :-
    (   var(Leaf)
    ->  Slots = Slots0
    ;   Leaf = '$runtime'(_, _, Own, _),
        Own \== [],
        append(Own, Slots0, Slots)
    ).

% unify(+A, +B, +Mode)//: Mode is `search` in a predicate that walks a structure to find
% something, where the numbers compared are worth knowing, and `plain` elsewhere.
unify(A, B, Mode) -->
    (   { var(A) }
    ->  bind(A, B)
    ;   { var(B) }
    ->  bind(B, A)
    ;   { atomic(A), atomic(B) }
    ->  { A == B }
    ;   { settled(A, SettledA), settled(B, SettledB) },
        (   { same_term(SettledA, SettledB) }
        ->  []
        ;   { is_unknown(SettledA) }
        ->  equate(SettledA, B, Mode)
        ;   { is_unknown(SettledB) }
        ->  equate(SettledB, A, Mode)
        ;   { SettledA = '$node'(_, _), SettledB = '$node'(_, _) }
        ->  unify_nodes(SettledA, SettledB)
        ;   { view(SettledA, ViewA), view(SettledB, ViewB) },
            (   { compound(ViewA) }
            ->  { same_shape(ViewA, ViewB, As, Bs) },
                unify_all(As, Bs, Mode)
            ;   { ViewA == ViewB }
            )
        )
    ).

unify_all([], [], _) --> [].
unify_all([A|As], [B|Bs], Mode) -->
    unify(A, B, Mode),
    unify_all(As, Bs, Mode).

same_shape(A, B, As, Bs) :-
    compound(B),
    compound_name_arity(A, Name, Arity),
    compound_name_arity(B, Name, Arity),
    compound_name_arguments(A, _, As),
    compound_name_arguments(B, _, Bs).

% Values are never cyclic. A unification that makes a cycle is left for run time.
bind(Local, Value) -->
    (   { unify_with_occurs_check(Local, Value) }
    ->  []
    ;   equation(Local, Value)
    ).

unify_nodes(A, B) -->
    (   { A == B }
    ->  []
    ;   { ground_term(A, TermA), ground_term(B, TermB) }
    ->  { TermA == TermB }
    ;   equation(A, B)
    ).

equate(Unknown, Value, Mode) -->
    { Unknown = '$runtime'(Term, _, _, Known), view(Value, View) },
    (   { View = '$runtime'(Other, _, _, _), Other == Term }
    ->  []
    ;   { may_equal(Unknown, View, Mode) },
        equation(Unknown, Value),
        { ignore(unify_with_occurs_check(Known, Value)) }
    ).

equation(A, B) --> { reify(A, TermA), reify(B, TermB) }, [equal(TermA, TermB)].

% may_equal(+Unknown, +View, +Mode): fails if the types rule it out.
may_equal(Unknown, View, Mode) :-
    Unknown = '$runtime'(_, Type, Slots, _),
    (   ( number(View) ; is_unknown(View) )
    ->  ( Mode == search -> demand(Unknown-View) ; true )
    ;   Type == any,
        need(type, Slots)
    ).

% identical(+A, +B, -Verdict): whether A == B is true, false or unknown.
identical(A, B, Verdict) :-
    settled(A, SettledA),
    settled(B, SettledB),
    (   SettledA == SettledB
    ->  Verdict = true
    ;   ( var(SettledA) ; var(SettledB) )
    ->  Verdict = false
    ;   SettledA = '$node'(_, _),
        SettledB = '$node'(_, _)
    ->  (   unify_nodes(SettledA, SettledB, Code, [])
        ->  ( Code == [] -> Verdict = true ; Verdict = unknown )
        ;   Verdict = false
        )
    ;   view(SettledA, ViewA),
        view(SettledB, ViewB),
        identical_views(ViewA, ViewB, Verdict)
    ).

identical_views(A, B, Verdict) :-
    (   is_unknown(A)
    ->  ( may_equal(A, B, plain) -> Verdict = unknown ; Verdict = false )
    ;   is_unknown(B)
    ->  identical_views(B, A, Verdict)
    ;   compound(A),
        same_shape(A, B, As, Bs)
    ->  maplist(identical, As, Bs, Verdicts),
        (   memberchk(false, Verdicts) -> Verdict = false
        ;   memberchk(unknown, Verdicts) -> Verdict = unknown
        ;   Verdict = true
        )
    ;   Verdict = false
    ).
