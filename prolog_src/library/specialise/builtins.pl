% What the specialiser knows of built-ins and libraries.
%
% built_in(+Goal, +Context, -Outcome)// fails if it has nothing to say, and the goal is then left
% as a call. Context is in(Module, Mode). Outcome is one of:
%
%   true, false          the goal is done, apart from the code described
%   stop                 nothing after it runs
%   A = B                it comes to this unification
%   as(Goal, Module)     it comes to this goal
%   rows(Value, Rows)    it unifies Value with each of Rows in turn
%   frame(Frame)         it comes to this code
%   call, call(Why)      it stays a call
%   scope(Goal, Parts)   it stays, but each Hole-Goal of Parts is specialised
:- module(specialise_builtins, [built_in//3, called_frame/3, library_call//3]).

:- use_module(library(specialise/arithmetic)).
:- use_module(library(specialise/division)).
:- use_module(library(specialise/models), []).
:- use_module(library(specialise/nodes)).
:- use_module(library(specialise/source)).
:- use_module(library(specialise/trees)).
:- use_module(library(specialise/values)).

built_in(true, _, true) --> !.
built_in(otherwise, _, true) --> !.
built_in(fail, _, false) --> !.
built_in(false, _, false) --> !.
built_in(throw(Ball), _, stop) --> !, { reify(Ball, Term) }, [goal(throw(Term))].

% Arithmetic
built_in(Result is Expression, in(_, Mode), Outcome) --> !,
    ( evaluation(Result, Expression, Mode) -> { Outcome = true } ; { Outcome = false } ).
built_in(A < B, Context, Outcome) --> !, compared(A < B, Context, Outcome).
built_in(A > B, Context, Outcome) --> !, compared(A > B, Context, Outcome).
built_in(A =< B, Context, Outcome) --> !, compared(A =< B, Context, Outcome).
built_in(A >= B, Context, Outcome) --> !, compared(A >= B, Context, Outcome).
built_in(A =:= B, Context, Outcome) --> !, compared(A =:= B, Context, Outcome).
built_in(A =\= B, Context, Outcome) --> !, compared(A =\= B, Context, Outcome).
built_in(succ(A, B), in(_, Mode), true) -->
    { include(var, [A, B], [Output]) }, !,
    relation(succ(A, B), Mode, Output).
built_in(plus(A, B, C), in(_, Mode), true) -->
    { include(var, [A, B, C], [Output]) }, !,
    relation(plus(A, B, C), Mode, Output).

% Unification and comparison
built_in(A = B, _, A = B) --> !.
built_in(A \= B, _, as(not_unifiable(A, B), specialise_models)) --> !.
built_in(A == B, Context, Outcome) --> !,
    { identical(A, B, Verdict) },
    tested(Verdict, A == B, Context, Outcome).
built_in(A \== B, Context, Outcome) --> !,
    { identical(A, B, Opposite), negation(Opposite, Verdict) },
    tested(Verdict, A \== B, Context, Outcome).
built_in(compare(Order, A, B), _, Order = Found) --> !,
    { var(Order) ; atom(Order), memberchk(Order, [<, =, >]) },
    (   { ground_term(A, TermA), ground_term(B, TermB) }
    ->  { compare(Found, TermA, TermB) }
    ;   { demand(A-B), fail }
    ).

% Terms
built_in(functor(Term, Name, Arity), _, Name-Arity = Own-Count) -->
    { known(Term, View), \+ ( compound(View), compound_name_arity(View, _, 0) ) }, !,
    { functor(View, Own, Count) }.
built_in(arg(Index, Term, Argument), _, Outcome) -->
    { known(Term, View), compound(View), view(Index, Position) },
    (   { integer(Position), Position >= 0 }
    ->  { arg(Position, View, Found) -> Outcome = (Argument = Found) ; Outcome = false }
    ;   { compound_name_arguments(View, _, Items),
          selection(arg, Position, 1, Items, Argument, Outcome)
        }
    ),
    !.
built_in(Term =.. List, _, List = Items) -->
    { known(Term, View),
      \+ ( compound(View), compound_name_arity(View, _, 0) ),
      spine(List, _, Tail),
      ( var(Tail) ; Tail == [] )
    },
    !,
    { View =.. Items }.
built_in(Term =.. List, _, Term = Built) -->
    { spine(List, [First|Arguments], Tail), Tail == [], view(First, Name), atom(Name) }, !,
    { \+ sub_atom(Name, 0, _, _, $), Built =.. [Name|Arguments] }.
built_in(Term =.. _, _, _) --> { is_unknown(Term), demand(Term), fail }.
built_in(functor(Term, _, _), _, _) --> { is_unknown(Term), demand(Term), fail }.
built_in(copy_term(Term, Copy), _, Copy = New) --> !, copy(copy_term, Term, New).

% Lists
built_in(length(List, Length), _, Length = Count) -->
    { spine(List, Items, Tail), Tail == [], view(Length, View),
      ( var(View) ; integer(View), View >= 0 )
    },
    !,
    { length(Items, Count) }.
built_in(memberchk(Item, List), _, Outcome) --> !,
    { known(List, View) },
    (   { View == [] }
    ->  { Outcome = false }
    ;   { View = [First|Rest], \+ is_endless(Rest) },
        { Outcome = as(memberchk_cell(Item, First, Rest), specialise_models) }
    ).

built_in(keysort(List, Sorted), _, Sorted = Pairs) -->
    { var(Sorted), spine(List, Items, Tail), Tail == [], maplist(by_known_key, Items, Keyed) }, !,
    { keysort(Keyed, InOrder), pairs_values(InOrder, Pairs) }.

% Goals as arguments
built_in(once(Goal), in(Module, _), as(once_goal(Module:Goal), specialise_models)) --> !.
built_in(ignore(Goal), in(Module, _), as(ignore_goal(Module:Goal), specialise_models)) --> !.
built_in(not(Goal), in(Module, _), as(not_goal(Module:Goal), specialise_models)) --> !.
built_in(forall(If, Then), in(Module, _), as(Model, specialise_models)) --> !,
    { Model = for_all(Module:If, Module:Then) }.
built_in(catch(Goal, Ball, Recovery), in(Module, _), scope(catch(G, Ball, R), Parts)) --> !,
    { Parts = [G-(Module:Goal), R-(Module:Recovery)] }.
built_in(findall(Template, Goal, Bag), in(Module, _), scope(findall(Template, G, Bag), Parts)) --> !,
    { Parts = [G-(Module:Goal)] }.
built_in(with_output_to(Sink, Goal), in(Module, _), scope(with_output_to(Sink, G), Parts)) --> !,
    { Parts = [G-(Module:Goal)] }.
built_in(phrase(Body, List), in(Module, _), as(phrase(Body, List, []), Module)) --> !.
built_in(phrase(Body, List, Rest), in(Module0, _), as(call(Goal), Module)) --> !,
    { closure(Body, Module0, Module, View), grammar_goal(View, List, Rest, Goal) },
    list_check(List),
    list_check(Rest).

% The program
built_in(clause(Head, Body), in(Module0, _), Outcome) --> !,
    { closure(Head, Module0, Module, View),
      view(Body, BodyView),
      ( var(BodyView) ; callable(BodyView), \+ is_unknown(BodyView) ),
      meaning(View, Module, Meaning),
      Meaning \= opaque(_),
      functor(View, Name, Arity),
      functor(General, Name, Arity),
      catch(findall(General-Own, clause(Module:General, Own), Clauses), error(Error, Context), true)
    },
    (   { var(Error) }
    ->  { maplist(clause_row, Clauses, Rows), Outcome = rows(View-Body, Rows) }
    ;   { Error = permission_error(_, _, _), Outcome = stop },
        [goal(throw(error(Error, Context)))]
    ).
built_in(predicate_property(Head, Property), in(Module0, _), Outcome) --> !,
    { closure(Head, Module0, Module, View),
      ground_term(Property, Asked),
      meaning(View, Module, Meaning),
      \+ ( Meaning = opaque(_), Asked \== built_in ),
      functor(View, Name, Arity),
      functor(General, Name, Arity),
      catch(( predicate_property(Module:General, Asked) -> Outcome = true ; Outcome = false ),
            error(_, _), fail)
    }.

built_in(Goal, Context, Outcome) -->
    (   { compound(Goal), compound_name_arguments(Goal, call, [Closure|Extra]) }
    ->  { Context = in(Module, _),
          ( meta_call(Closure, Extra, Module, Known) -> Outcome = Known ; Outcome = call(unknown_goal) )
        }
    ;   { type_test(Goal, Tested) }
    ->  { view(Tested, View), type_verdict(Goal, View, Verdict) },
        tested(Verdict, Goal, Context, Outcome)
    ;   { is_pure(Goal), run_now(Goal, system, Outcome) }
    ->  []
    ;   { is_order_test(Goal) }
    ->  tested(unknown, Goal, Context, Outcome)
    ).

% library_call(+Home, +Goal, -Outcome)//: as built_in//3. Most of these save unfolding.
library_call(assoc, get_assoc(Key, Tree, Value), Outcome) --> { fetch(Key, Tree, Value, Outcome) }.
library_call(avl, avl_fetch(Key, Tree, Value), Outcome) --> { fetch(Key, Tree, Value, Outcome) }.
library_call(assoc, put_assoc(Key, Tree, Value, New), Outcome) -->
    { store(assoc:put_assoc, Key, Tree, Value, New, Outcome) }.
library_call(avl, avl_store(Key, Tree, Value, New), Outcome) -->
    { store(avl:avl_store, Key, Tree, Value, New, Outcome) }.
library_call(lists, nth0(Index, List, Item), Outcome) --> { nth(Index, 0, List, Item, Outcome) }.
library_call(lists, nth1(Index, List, Item), Outcome) --> { nth(Index, 1, List, Item, Outcome) }.
library_call(specialise_models, '$check_index'(arg, Index), true) -->
    { reify(Index, Term) },
    [goal(( integer(Term), Term >= 0 -> true ; \+ \+ arg(Term, f(_), _) ))].
library_call(specialise_models, '$check_index'(nth, Index), true) -->
    { reify(Index, Term) },
    [goal(( integer(Term) -> true ; var(Term) -> true ; must_be(integer, Term) ))].
library_call(specialise_models, '$lookup'(Index, Table, Item), rows(Index-Item, Rows)) -->
    { spine(Table, Rows, _) }.
library_call(aggregate, aggregate_all(Kind, Goal, Result), Outcome) -->
    { nonvar(Goal), Goal = _:_, \+ ( closure(Goal, user, _, View), View = _^_ ) },
    { Outcome = scope(aggregate_all(Kind, G, Result), [G-Goal]) }.
library_call(error, must_be(Type, Value), Outcome) -->
    { view(Value, View),
      (   View = '$runtime'(_, Own, _, _)
      ->  Own \== any, Own == Type, Outcome = true
      ;   run_now(must_be(Type, Value), error, Outcome)
      )
    }.
library_call(sicstus, if(If, Then, Else), as(soft_if(If, Then, Else), specialise_models)) --> [].
library_call(sicstus, on_exception(Ball, Goal, Recovery), Outcome) -->
    { Outcome = as(catch(Goal, Ball, Recovery), system) }.
library_call(sicstus, raise_exception(Ball), as(throw(Ball), system)) --> [].
library_call(yall, Goal, Outcome) -->
    { compound_name_arguments(Goal, >>, [Parameters, Body|Arguments]) },
    lambda(Parameters, Body, Arguments, Outcome).

%   Tests

compared(Goal, in(_, Mode), Outcome) -->
    ( comparison(Goal, Mode) -> { Outcome = true } ; { Outcome = false } ).

tested(true, _, _, true) --> [].
tested(false, _, _, false) --> [].
tested(unknown, Goal, in(_, Mode), true) -->
    { ( Mode == search -> demand(Goal) ; true ), reify(Goal, Test) },
    [test(Test)].

negation(true, false).
negation(false, true).
negation(unknown, unknown).

is_order_test(_ @< _).
is_order_test(_ @> _).
is_order_test(_ @=< _).
is_order_test(_ @>= _).

type_test(Goal, Tested) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Tested]),
    memberchk(Name, [ var, nonvar, atom, number, integer, float, string, atomic, compound,
                      callable, is_list, ground
                    ]).

type_verdict(Goal, View, Verdict) :-
    functor(Goal, Name, _),
    (   is_unknown(View)
    ->  View = '$runtime'(_, Type, Slots, _),
        (   samples(Type, Samples),
            maplist(holds_of(Name), Samples, Verdicts),
            sort(Verdicts, [Agreed])
        ->  Verdict = Agreed
        ;   need(type, Slots),
            Verdict = unknown
        )
    ;   Name == is_list
    ->  (   spine(View, _, Tail), \+ is_unknown(Tail)
        ->  holds_of(==([]), Tail, Verdict)
        ;   Verdict = unknown
        )
    ;   Name == ground
    ->  ( ground_term(View, _) -> Verdict = true ; Verdict = unknown )
    ;   holds_of(Name, View, Verdict)
    ).

samples(integer, [0]).
samples(number, [0, 0.5]).

holds_of(Test, Term, Verdict) :- ( call(Test, Term) -> Verdict = true ; Verdict = false ).

% run_now(+Goal, +Module, -Outcome): each argument is wholly known or a local, and the goal has
% one solution at most, and no error.
run_now(Goal, Module, Outcome) :-
    mapargs(ground_or_local, Goal, Call),
    term_variables(Call, Locals),
    catch(findall(Locals, limit(2, Module:Call), Solutions), error(_, _), fail),
    (   Solutions = [Terms]
    ->  maplist(literal_value, Terms, Values),
        Outcome = (Locals = Values)
    ;   Solutions == [],
        Outcome = false
    ).

ground_or_local(Value, Term) :- ( var(Value) -> Term = Value ; ground_term(Value, Term) ).

is_pure(Goal) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity,
              [ (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, (=..)/2, atom_chars/2, atom_codes/2,
                atom_concat/3, atom_length/2, atom_number/2, atom_string/2, atomic_list_concat/2,
                atomic_list_concat/3, between/3, char_code/2, char_type/2, code_type/2,
                compound_name_arguments/3, compound_name_arity/3, functor/3, keysort/2, length/2,
                msort/2, number_chars/2, number_codes/2, sort/2, sort/4, split_string/4,
                string_chars/2, string_code/3, string_codes/2, string_concat/3, string_length/2,
                sub_atom/5, sub_string/5, upcase_atom/2
              ]),
    \+ ( is_order_test(Goal), genarg(_, Goal, Compared), var(Compared) ).

%   Lists

% spine(+List, -Items, -Tail) is semidet: Tail is the view of what follows the known cells.
spine(List, Items, Tail) :-
    \+ is_endless(List),
    cells(List, Items, Tail).

cells(List, Items, Tail) :-
    view(List, View),
    (   nonvar(View),
        View = [Item|Rest]
    ->  Items = [Item|More],
        cells(Rest, More, Tail)
    ;   Items = [],
        Tail = View
    ).

is_endless(List) :-
    settled(List, Settled),
    nonvar(Settled),
    (   Settled = '$node'(Chunk, Number)
    ->  original(Chunk, Number, Term),
        '$skip_list'(_, Term, Tail),
        nonvar(Tail),
        Tail = [_|_]
    ;   Settled = [_|Rest],
        is_endless(Rest)
    ).

by_known_key(Pair, Key-Pair) :-
    known(Pair, Value-_),
    ground_term(Value, Key).

nth(Index, Base, List, Item, Outcome) :-
    view(Index, Position),
    (   integer(Position)
    ->  Skip is Position - Base,
        between(0, 1000000, Skip),
        item_after(Skip, List, Found),
        Outcome = (Item = Found)
    ;   is_unknown(Position),
        (   spine(List, Items, Tail),
            Tail == [],
            selection(nth, Position, Base, Items, Item, Selected)
        ->  Outcome = Selected
        ;   Outcome = call
        )
    ).

item_after(Skip, List, Item) :-
    view(List, View),
    nonvar(View),
    View = [First|Rest],
    (   Skip =:= 0
    ->  Item = First
    ;   Left is Skip - 1,
        item_after(Left, Rest, Item)
    ).

% An unknown index into known code becomes a switch with a case for each instruction. Within a
% case the index is known again, so a computed jump does not lose the program counter.
selection(Kind, Index, Base, Items, Item, as(indexed(Kind, Index, Table, Item), specialise_models)) :-
    is_unknown(Index),
    demand(Index),
    length(Items, Count),
    Count =< 500,
    \+ maplist(number, Items),
    foldl(numbered, Items, Rows, Base, _),
    ground_term(Rows, Term),
    stored_value(Term, Table).

numbered(Item, Index-Item, Index, Next) :- Next is Index + 1.

%   Goals

% closure(+Value, +Module0, -Module, -View) is semidet: Value is known to be callable.
closure(Value, Module0, Module, View) :-
    known(Value, Outer),
    (   Outer = Qualifier:Inner
    ->  view(Qualifier, Module1),
        atom(Module1),
        \+ is_cyclic_node(Value),
        closure(Inner, Module1, Module, View)
    ;   callable(Outer),
        Module = Module0,
        View = Outer
    ).

is_cyclic_node(Value) :-
    settled(Value, '$node'(Chunk, Number)),
    original(Chunk, Number, Term),
    cyclic_term(Term).

meta_call(Closure, Extra, Module0, Outcome) :-
    closure(Closure, Module0, Module, View),
    (   Extra == []
    ->  Goal = View
    ;   View =.. Parts,
        append(Parts, Extra, All),
        Goal =.. All
    ),
    (   is_control(Goal)
    ->  called_frame(Goal, Module, Frame),
        Outcome = frame(Frame)
    ;   Goal = _:_
    ->  Outcome = as(call(Goal), Module)
    ;   Outcome = as(Goal, Module)
    ).

% called_frame(+Goal, +Module, -Frame) is semidet: Frame calls Goal. Goals that call different
% predicates get different frames, or growth.pl would take them for versions of one and forget them.
called_frame(Goal, Module, Frame) :-
    phrase(skeleton(Goal, Module, Body, 0), Leaves),
    body_frame(Body, Module, Frame),
    pairs_keys_values(Leaves, Heads, Heads).

% skeleton(+Goal, +Module, -Body, +Depth)//: Body is the control structure of Goal, with new
% variables as the arguments of each leaf. An unknown leaf might be a cut, so then this fails.
skeleton(Goal, Module0, Body, Depth) -->
    { Depth < 200, Deeper is Depth + 1, closure(Goal, Module0, Module, View) },
    (   { is_control(View) }
    ->  { View =.. [Name|Goals],
          \+ ( Name == (;), Goals = [Left, _], known(Left, _:_) )
        },
        skeletons(Goals, Module, Bodies, Deeper),
        { Body =.. [Name|Bodies] }
    ;   { most_general(View, Head), Body = Module:Head },
        [Head-View]
    ).

skeletons([], _, [], _) --> [].
skeletons([Goal|Goals], Module, [Body|Bodies], Depth) -->
    skeleton(Goal, Module, Body, Depth),
    skeletons(Goals, Module, Bodies, Depth).

% Goal is a conjunction, so that it is a step apart from the checks of the lists.
grammar_goal(Body, List, Rest, Goal) :-
    (   ground_term(Body, Term),
        acyclic_term(Term)
    ->  catch(dcg_translate_rule((rule --> [], Term), Rule), error(_, _), fail),
        Rule = (rule(List0, Rest0) :- Goal0),
        literal_value(( List0 = List1, Rest0 = Rest1, Goal0 ), Goal),
        List1 = List,
        Rest1 = Rest
    ;   \+ is_control(Body),
        functor(Body, Name, _),
        \+ memberchk(Name, ['.', '|', {}]),
        Goal = (true, call(Body, List, Rest))
    ).

list_check(List) -->
    { view(List, View) },
    (   { var(View) ; View == [] ; View = [_|_] }
    ->  []
    ;   { reify(List, Term) },
        [goal(( \+ Term \= [_|_] -> true ; Term == [] -> true ; phrase([], Term, _) ))]
    ).

clause_row(Head-Body, Row-Value) :-
    mapargs(literal_value, Head, Row),
    literal_value(Body, Value).

% A lambda is copied before it is called.
lambda(Parameters, Body, Arguments, as(call(Goal), user)) -->
    { spine(Parameters, Formals, Tail), Tail == [], same_length(Formals, Arguments) },
    copy(copy_term_nat, Formals-Body, NewFormals-NewBody),
    { Goal = ( NewFormals = Arguments, call(NewBody) ) }.

% copy(+Copier, +Value, -Copy)//: the specialiser copies the locals, and the residual code the
% unknown values, unless they turn out to be atomic.
copy(Copier, Value, Copy) -->
    { phrase(copied(Value, Holey), Unknowns),
      pairs_keys_values(Unknowns, Terms, Holes),
      copy_term(Holes-Holey, NewHoles-Copy),
      maplist(runtime, NewTerms, NewHoles),
      foldl(atomic_case, Terms, NewTerms, true-true, Tests-Bindings),
      Call =.. [Copier, Terms, NewTerms]
    },
    ( { Terms == [] } -> [] ; [goal(( Tests -> Bindings ; Call ))] ).

atomic_case(Term, New, Tests0-Bindings0, Tests-Bindings) :-
    mkconj(Tests0, atomic(Term), Tests),
    mkconj(Bindings0, New = Term, Bindings).

% Copy has a hole for each unknown value, listed as Term-Hole.
copied(Value, Copy) -->
    { settled(Value, Settled) },
    (   { \+ compound(Settled) }
    ->  { Copy = Settled }
    ;   { Settled = '$runtime'(Term, _, _, _) }
    ->  [Term-Copy]
    ;   { Settled = '$node'(_, _) }
    ->  { is_ground_node(Settled), Copy = Settled }
    ;   { compound_name_arguments(Settled, Name, Values) },
        foldl(copied, Values, Copies),
        { compound_name_arguments(Copy, Name, Copies) }
    ).
