% Option lists, whose items are Name(Value) or Name = Value.
:- module(option,
          [merge_options/3, meta_options/3, option/2, option/3, select_option/3, select_option/4]).

:- meta_predicate meta_options(1, :, -).

% option(?Option, +Options): Option unifies with the first option of its name.
option(Option, Options) :- select_option(Option, Options, _).

% option(?Option, +Options, +Default): if Options lacks the name, the value is Default.
option(Option, Options, Default) :- select_option(Option, Options, _, Default).

% select_option(?Option, +Options, -Rest): as option/2; Rest holds the other options.
select_option(Option, Options, Rest) :-
    take_named(Option, Options, Found, Others),
    Option-Rest = Found-Others.

% select_option(?Option, +Options, -Rest, +Default): as option/3, with the other options.
select_option(Option, Options, Rest, Default) :-
    (   take_named(Option, Options, Found, Others)
    ->  Option-Rest = Found-Others
    ;   arg(1, Option, Default),
        Rest = Options
    ).

take_named(Option, Options, Found, Others) :-
    ( is_list(Options) -> true ; must_be(list, Options) ),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Others)
    ->  true
    ;   Found =.. [Name, Value],
        selectchk(Name = Value, Options, Others)
    ).

% merge_options(+New, +Old, -Merged): New, and those of Old that it does not override.
merge_options(New, Old, Merged) :-
    append(New, Old, Both),
    maplist(keyed, Both, Keyed),
    ( ( New == [] ; Old == [] ) -> Kept = Keyed ; sort(1, @<, Keyed, Kept) ),
    pairs_values(Kept, Merged).

keyed(Given, Name-Option) :-
    ( Given = (Left = Value) -> Option =.. [Left, Value] ; Option = Given ),
    functor(Option, Name, _).

% meta_options(:IsMeta, :Options, -Qualified): qualifies with the module of Options the value
% of each option whose name passes IsMeta.
meta_options(IsMeta, Qualified, Result) :-
    strip_module(Qualified, Module, Options),
    maplist(qualify(IsMeta, Module), Options, Result).

qualify(IsMeta, Module, Option, Result) :-
    (   Option = (Name = Value), call(IsMeta, Name)
    ->  Result = (Name = Module:Value)
    ;   Option =.. [Name, Value], call(IsMeta, Name)
    ->  Result =.. [Name, Module:Value]
    ;   Result = Option
    ).
