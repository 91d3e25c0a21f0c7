% Grammar rules. Libraries are translated by this file, so it uses none of them.
%
% Every translation is steadfast: the remainder is unified only after a cut or a side effect.

:- module(system, [call_dcg/3, dcg_translate_rule/2, phrase/2, phrase/3]).

:- meta_predicate call_dcg(//, ?, ?), phrase(//, ?), phrase(//, ?, ?).

% dcg_translate_rule(+Rule, -Clause)
dcg_translate_rule(Rule, _) :- var(Rule), !,
    throw(error(instantiation_error, _)).
dcg_translate_rule(Module:Rule, Module:Clause) :- !,
    dcg_translate_rule(Rule, Clause).
dcg_translate_rule((Left --> Body), Clause) :-
    (   nonvar(Left),
        Left = (NonTerminal, Pushback)
    ->  '$dcg_head'(NonTerminal, S0, S, Head),
        '$dcg_body'(Body, S0, S1, Parse),
        '$dcg_terminals'(Pushback, S, S1, Restore),
        '$dcg_lead'((Parse, Restore), S0, Goal)
    ;   '$dcg_head'(Left, S0, S, Head),
        '$dcg_body'(Body, S0, S, Parse),
        '$dcg_lead'(Parse, S0, Goal)
    ),
    Clause = (Head :- Goal).

% Terminals that begin a rule go into its head, where the index sees them.
'$dcg_lead'(Body, S0, Goal) :-
    ( Body = (First, Rest) -> true ; First = Body, Rest = true ),
    (   nonvar(First),
        First = (Input = Terminals),
        Input == S0,
        nonvar(Terminals)
    ->  S0 = Terminals,
        Goal = Rest
    ;   Goal = Body
    ).

'$dcg_head'(NonTerminal, _, _, _) :- var(NonTerminal), !,
    throw(error(instantiation_error, _)).
'$dcg_head'(Module:NonTerminal, S0, S, Module:Head) :- !,
    '$dcg_head'(NonTerminal, S0, S, Head).
'$dcg_head'(NonTerminal, _, _, _) :- '$dcg_construct'(NonTerminal), !,
    throw(error(permission_error(define, dcg_nonterminal, NonTerminal), _)).
'$dcg_head'(NonTerminal, S0, S, Head) :-
    '$dcg_non_terminal'(NonTerminal, S0, S, Head).

'$dcg_construct'([]).
'$dcg_construct'([_|_]).
'$dcg_construct'((_, _)).
'$dcg_construct'((_ ; _)).
'$dcg_construct'('|'(_, _)).
'$dcg_construct'((_ -> _)).
'$dcg_construct'((_ *-> _)).
'$dcg_construct'(\+ _).
'$dcg_construct'({_}).
'$dcg_construct'({}).
'$dcg_construct'(!).

% '$dcg_body'(+Body, ?S0, ?S, -Goal). It never binds S0 or S, which branches share.
'$dcg_body'(Body, S0, S, phrase(Body, S0, S)) :- var(Body), !.
'$dcg_body'(Module:Body, S0, S, Goal) :- !,
    (   atom(Module)
    ->  Goal = Module:Inner,
        '$dcg_body'(Body, S0, S, Inner)
    ;   Goal = phrase(Module:Body, S0, S)
    ).
'$dcg_body'((First, Second), S0, S, (Goal1, Goal2)) :- !,
    '$dcg_body'(First, S0, S1, Goal1),
    '$dcg_body'(Second, S1, S, Goal2).
'$dcg_body'((Left ; Right), S0, S, (Goal1 ; Goal2)) :- !,
    '$dcg_body'(Left, S0, S, Goal1),
    '$dcg_body'(Right, S0, S, Goal2).
'$dcg_body'('|'(Left, Right), S0, S, Goal) :- !,
    '$dcg_body'((Left ; Right), S0, S, Goal).
'$dcg_body'((If -> Then), S0, S, (Goal1 -> Goal2)) :- !,
    '$dcg_body'(If, S0, S1, Goal1),
    '$dcg_body'(Then, S1, S, Goal2).
'$dcg_body'((If *-> Then), S0, S, (Goal1 *-> Goal2)) :- !,
    '$dcg_body'(If, S0, S1, Goal1),
    '$dcg_body'(Then, S1, S, Goal2).
'$dcg_body'(\+ Body, S0, S, (\+ Goal, S = S0)) :- !,
    '$dcg_body'(Body, S0, _, Goal).
'$dcg_body'({Goal}, S0, S, (Goal, S = S0)) :- !.
'$dcg_body'({}, S0, S, S = S0) :- !.
'$dcg_body'(!, S0, S, (!, S = S0)) :- !.
'$dcg_body'(Body, S0, S, Goal) :-
    (   ( Body == [] ; Body = [_|_] ; string(Body) )
    ->  '$dcg_terminals'(Body, S0, S, Goal)
    ;   '$dcg_non_terminal'(Body, S0, S, Goal)
    ).

'$dcg_non_terminal'(NonTerminal, S0, S, Goal) :-
    (   compound(NonTerminal)
    ->  compound_name_arguments(NonTerminal, Name, Arguments),
        '$dcg_append'(Arguments, [S0, S], Extended),
        Goal =.. [Name|Extended]
    ;   callable(NonTerminal)
    ->  Goal =.. [NonTerminal, S0, S]
    ;   throw(error(type_error(callable, NonTerminal), _))
    ).

'$dcg_terminals'(Terminals, S0, S, S0 = List) :-
    (   string(Terminals)
    ->  string_codes(Terminals, Codes),
        '$dcg_append'(Codes, S, List)
    ;   is_list(Terminals)
    ->  '$dcg_append'(Terminals, S, List)
    ;   '$skip_list'(_, Terminals, Tail),
        var(Tail)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(list, Terminals), _))
    ).

'$dcg_append'([], Tail, Tail).
'$dcg_append'([Item|Items], Tail, [Item|Rest]) :- '$dcg_append'(Items, Tail, Rest).

% phrase(:Body, ?List), phrase(:Body, ?List, ?Rest)
phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    '$dcg_input'(List),
    '$dcg_input'(Rest),
    call_dcg(Body, List, Rest).

% Only the first cell is looked at, so that a call costs the same on any length of input.
'$dcg_input'(List) :-
    (   var(List) -> true
    ;   List = [_|_] -> true
    ;   List == [] -> true
    ;   throw(error(type_error(list, List), context(system:phrase/3, _)))
    ).

% call_dcg(:Body, ?State0, ?State): as phrase/3, for states that need not be lists.
call_dcg(Qualified, S0, S) :-
    strip_module(Qualified, Module, Body),
    (   ( var(Body) ; Body = Inner:_, var(Inner) )
    ->  throw(error(instantiation_error, context(system:phrase/3, _)))
    ;   callable(Body),
        \+ '$dcg_construct'(Body)
    ->  call(Module:Body, S0, S)
    ;   '$dcg_body'(Body, S0, S, Goal),
        call(Module:Goal)
    ).
