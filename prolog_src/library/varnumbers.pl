% The inverse of numbervars/3.
:- module(varnumbers, [max_var_number/3, varnumbers/2, varnumbers/3, varnumbers_names/3]).

% varnumbers(+Term, -Copy), varnumbers(+Term, +Start, -Copy): Copy has a fresh variable for each
% '$VAR'(N) with N from Start up.
varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

varnumbers(Term, Start, Copy) :-
    Least is Start,
    unnumber(at_least(Least), Term, Copy, _).

at_least(Least, Number) :- integer(Number), Number >= Least.

% varnumbers_names(+Term, -Copy, -Bindings): replaces every '$VAR'(Name), and lists Name = Variable.
varnumbers_names(Term, Copy, Bindings) :-
    unnumber(nonvar, Term, Copy, Variables),
    assoc_to_list(Variables, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name = Variable).

unnumber(Test, Term, Copy, Variables) :-
    must_be(acyclic, Term),
    empty_assoc(None),
    replace(Test, Term, Result, None, Variables),
    Copy = Result.

replace(Test, Term, Copy, Seen0, Seen) :-
    (   \+ compound(Term)
    ->  Copy = Term, Seen = Seen0
    ;   Term = '$VAR'(Name), call(Test, Name)
    ->  ( get_assoc(Name, Seen0, Copy) -> Seen = Seen0 ; put_assoc(Name, Seen0, Copy, Seen) )
    ;   compound_name_arguments(Term, Functor, Arguments),
        foldl(replace(Test), Arguments, Copies, Seen0, Seen),
        compound_name_arguments(Copy, Functor, Copies)
    ).

% max_var_number(+Term, +Start, -Max): the greatest of Start and each N in a '$VAR'(N).
max_var_number(Term, Start, Max) :-
    unnumber(integer, Term, _, Variables),
    ( max_assoc(Variables, Greatest, _) -> Max is max(Start, Greatest) ; Max = Start ).
