% automaton/8. Each step is a row of a table of arcs, and each counter an element of the list of
% the values that the arcs would give it.
:- module(clpfd_automaton, [post_automaton/8]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).
:- use_module(library(clpfd/parsing)).
:- use_module(library(clpfd/tables)).

post_automaton(Sequence, Template, Signature, Nodes, Arcs0, Counters, Initials, Finals) :-
    maplist(must_be_list, [Signature, Nodes, Arcs0, Counters, Initials]),
    ( var(Sequence) -> Sequence = Signature ; must_be_list(Sequence) ),
    maplist(with_update(Counters), Arcs0, Arcs),
    foldl(arc_parts, Arcs, Names0-Updates0, []-[]),
    list_to_set(Names0, Names),
    list_to_set(Updates0, Updates),
    maplist(arc_row(Names, Updates), Arcs, Rows),
    (   Signature == []
    ->  once(( member(source(Node), Nodes), memberchk(sink(Node), Nodes) ))
    ;   one_of(source, Nodes, Names, First),
        one_of(sink, Nodes, Names, Last)
    ),
    steps(Signature, First, Last, Steps, Choices),
    post_tuples(Steps, Rows),
    (   Counters == []
    ->  Finals = Initials
    ;   foldl(count(Template-Counters-Updates), Sequence, Choices, Initials, Finals)
    ).

with_update(Counters, Arc, Full) :-
    ( Arc = arc(From, Label, To) -> Full = arc(From, Label, To, Counters) ; Arc = arc(_, _, _, _), Full = Arc ).

arc_parts(arc(From, _, To, Update), [From, To|Names]-[Update|Updates], Names-Updates).

arc_row(Names, Updates, arc(From, Label, To, Update), [Source, Label, Target, Choice]) :-
    position(Names, From, Source),
    position(Names, To, Target),
    position(Updates, Update, Choice).

position(Terms, Term, Position) :- nth1(Position, Terms, Found), Found == Term, !.

one_of(Kind, Nodes, Names, State) :-
    Node =.. [Kind, Name],
    findall(Position, ( member(Node, Nodes), position(Names, Name, Position) ), Positions),
    values_intervals(Positions, Intervals),
    post_within([State], Intervals).

steps([], State, State, [], []).
steps([Label|Labels], From, Last, [[From, Label, To, Choice]|Steps], [Choice|Choices]) :-
    ( Labels == [] -> To = Last ; true ),
    steps(Labels, To, Last, Steps, Choices).

% Only the variables of the template and the counters are renamed; any other is the program's.
count(Template-Counters-Updates0, Element, Choice, Before, After) :-
    term_variables(Template-Counters, Local),
    term_variables(Local-Updates0, All),
    append(Local, Shared, All),
    copy_term_nat(Shared-Template-Counters-Updates0, Shared-Element-Before-Updates),
    transpose(Updates, Alternatives),
    maplist(choose(Choice), Alternatives, After).

choose(Choice, Expressions, Value) :-
    maplist(post_equal, Values, Expressions),
    post_element(Choice, Values, Value).
