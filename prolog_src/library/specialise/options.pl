% The predicate indicators of the option constant/1.
:- module(specialise_options, [constant_heads/3]).

% constant_heads(+Indicators, +Module, -Heads): each is Home:Head, in the module that defines it.
constant_heads(Indicators, Module, Heads) :-
    findall(Head, indicated(Indicators, Module, Head), Heads).

indicated(Indicators, Module, Found) :-
    must_be(nonvar, Indicators),
    (   is_list(Indicators)
    ->  member(Indicator, Indicators),
        indicated(Indicator, Module, Found)
    ;   Indicators = (First, Second)
    ->  indicated([First, Second], Module, Found)
    ;   ( Indicators = Inner:Rest ; Indicators = (Inner:Name)/Arity, Rest = Name/Arity )
    ->  must_be(atom, Inner),
        indicated(Rest, Inner, Found)
    ;   ( Indicators = Name/Written, Extra = 0 ; Indicators = Name//Written, Extra = 2 )
    ->  must_be(atom, Name),
        must_be(nonneg, Written),
        Arity is Written + Extra,
        functor(Head, Name, Arity),
        (   predicate_property(Module:Head, implementation_module(Home))
        ->  Found = Home:Head
        ;   existence_error(procedure, Module:Name/Arity)
        )
    ;   type_error(predicate_indicator, Indicators)
    ).
