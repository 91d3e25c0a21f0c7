% Taking goals, heads and predicate indicators apart, and putting them together.
:- module(prolog_code,
          [ body_term_calls/2, comma_list/2, extend_goal/3, head_name_arity/3, is_control_goal/1,
            is_predicate_indicator/1, mkconj/3, mkdisj/3, most_general_goal/2, pi_head/2,
            predicate_label/2, predicate_sort_key/2, semicolon_list/2
          ]).

:- meta_predicate body_term_calls(:, -).

% comma_list(?Conjunction, ?Goals), semicolon_list(?Disjunction, ?Goals): Goals is not empty.
comma_list(Conjunction, Goals) :- operands(',', Conjunction, Goals).
semicolon_list(Disjunction, Goals) :- operands(;, Disjunction, Goals).

operands(Operator, Term, Goals) :-
    (   var(Term), nonvar(Goals)
    ->  Goals = [First|Rest],
        join(Rest, First, Operator, Term)
    ;   split(Term, Operator, Goals, [])
    ).

join([], Last, _, Last).
join([Next|Rest], First, Operator, Term) :-
    Term =.. [Operator, First, Others],
    join(Rest, Next, Operator, Others).

split(Term, Operator, Goals, Tail) :-
    (   compound(Term), compound_name_arguments(Term, Operator, [Left, Right])
    ->  split(Left, Operator, Goals, Middle),
        split(Right, Operator, Middle, Tail)
    ;   Goals = [Term|Tail]
    ).

% mkconj(?First, ?Second, -Both), mkdisj(?First, ?Second, -Either): leave out `true` or `false`,
% and nest to the right.
mkconj(First, Second, Both) :- combine(',', [true], First, Second, Both).
mkdisj(First, Second, Either) :- combine(;, [fail, false], First, Second, Either).

combine(Operator, Units, First, Second, Term) :-
    (   atom(First), memberchk(First, Units) -> Term = Second
    ;   atom(Second), memberchk(Second, Units) -> Term = First
    ;   split(First, Operator, [Goal|Goals], [Second]),
        join(Goals, Goal, Operator, Term)
    ).

% pi_head(?Indicator, ?Head): either may have a module.
pi_head(Indicator, Head) :-
    (   nonvar(Indicator)
    ->  (   Indicator = Module:Plain -> Head = Module:Inner, pi_head(Plain, Inner)
        ;   Indicator = Name/Arity -> head_name_arity(Head, Name, Arity)
        ;   Indicator = Name//Count -> plus(Count, 2, Arity), head_name_arity(Head, Name, Arity)
        ;   type_error(predicate_indicator, Indicator)
        )
    ;   must_be(callable, Head),
        (   Head = Module:Inner -> Indicator = Module:Plain, pi_head(Plain, Inner)
        ;   Indicator = Name/Arity, head_name_arity(Head, Name, Arity)
        )
    ).

% head_name_arity(?Head, ?Name, ?Arity)
head_name_arity(Head, Name, Arity) :-
    (   compound(Head) -> compound_name_arity(Head, Name, Arity)
    ;   var(Head) -> must_be(atom, Name), functor(Head, Name, Arity)
    ;   must_be(callable, Head), Name/Arity = Head/0
    ).

% most_general_goal(+Goal, -General): the same predicate with fresh arguments.
most_general_goal(Goal, General) :-
    (   \+ compound(Goal) -> ( var(Goal) -> true ; General = Goal )
    ;   Goal = Module:Inner -> General = Module:Fresh, most_general_goal(Inner, Fresh)
    ;   compound_name_arity(Goal, Name, Arity),
        compound_name_arity(General, Name, Arity)
    ).

% extend_goal(?Goal, +Extra, -Extended): adds arguments, as call/N does.
extend_goal(Goal, Extra, Extended) :-
    (   var(Goal) -> Extended =.. [call, Goal|Extra]
    ;   Goal = Module:Inner -> Extended = Module:Longer, extend_goal(Inner, Extra, Longer)
    ;   atom(Goal) -> Extended =.. [Goal|Extra]
    ;   compound_name_arguments(Goal, Name, Own),
        append(Own, Extra, All),
        compound_name_arguments(Extended, Name, All)
    ).

% is_control_goal(@Goal): Goal is a conjunction, a disjunction, an if-then or a negation.
is_control_goal(Goal) :-
    nonvar(Goal),
    \+ \+ memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), '|'(_, _), \+ _]).

% is_predicate_indicator(@Term): Name/Arity or Name//Arity, with or without a module.
is_predicate_indicator(Term) :-
    nonvar(Term),
    (   Term = Module:Plain
    ->  atom(Module), is_predicate_indicator(Plain)
    ;   ( Term = Name/Arity -> true ; Term = Name//Arity ),
        atom(Name), is_of_type(nonneg, Arity)
    ).

% predicate_label(+Predicate, -Label): the text of a head's or an indicator's indicator, without
% the module if that is `user` or `system`.
predicate_label(Predicate, Label) :-
    indicator(Predicate, Full),
    ( Full = Module:Plain, memberchk(Module, [user, system]) -> Shown = Plain ; Shown = Full ),
    format(atom(Label), '~w', [Shown]).

% predicate_sort_key(+Predicate, -Key): its name.
predicate_sort_key(Predicate, Key) :-
    indicator(Predicate, Full),
    strip_module(Full, _, Plain),
    arg(1, Plain, Key).

indicator(Predicate, Indicator) :-
    ( is_predicate_indicator(Predicate) -> Indicator = Predicate ; pi_head(Indicator, Predicate) ).

% body_term_calls(:Body, -Goal): enumerates Body and the goals inside it, through control
% constructs and the arguments of meta-predicates.
body_term_calls(Qualified, Goal) :-
    strip_module(Qualified, Module, Body),
    calls(Body, Module, Module, Goal).

calls(Body, Module, Home, Goal) :-
    (   nonvar(Body), Body = Other:Inner, atom(Other)
    ->  calls(Inner, Other, Home, Goal)
    ;   ( Module == Home -> Goal = Body ; Goal = Module:Body )
    ;   compound(Body),
        predicate_property(Module:Body, meta_predicate(Modes)),
        arg(Index, Modes, Mode),
        arg(Index, Body, Argument),
        called(Mode, Argument, Inner),
        calls(Inner, Module, Home, Goal)
    ).

called(0, Goal, Goal) :- !.
called(^, Goal, Inner) :- !, ( nonvar(Goal), Goal = _^Rest -> called(^, Rest, Inner) ; Inner = Goal ).
called(//, Body, Goal) :- !, called(2, Body, Goal).
called(Count, Closure, Goal) :-
    integer(Count),
    callable(Closure),
    length(Extra, Count),
    extend_goal(Closure, Extra, Goal).
