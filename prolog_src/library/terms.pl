% Comparing, mapping and folding terms.
:- module(terms,
          [ foldsubterms/4, mapargs/3, mapsubterms/3, same_functor/2, same_functor/3,
            same_functor/4, subsumes/2, subsumes_chk/2, term_subsumer/3, variant/2
          ]).

:- meta_predicate foldsubterms(3, +, +, -), mapargs(2, ?, ?), mapsubterms(2, ?, ?).

% variant(@A, @B): A and B differ only in the names of their variables.
variant(A, B) :- A =@= B.

% subsumes_chk(@General, @Specific): Specific is an instance of General.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

% subsumes(?General, @Specific): as subsumes_chk/2, and unifies them.
subsumes(General, Specific) :-
    subsumes_term(General, Specific),
    General = Specific.

% same_functor(?A, ?B), same_functor(?A, ?B, ?Arity), same_functor(?A, ?B, ?Name, ?Arity):
% both terms have that name and arity.
same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).

same_functor(A, B, Name, Arity) :-
    ( nonvar(B) -> functor(B, Name, Arity) ; true ),
    functor(A, Name, Arity),
    functor(B, Name, Arity).

% mapargs(:Map, ?Term, ?Mapped): as maplist/3, over the arguments.
mapargs(Map, Term, Mapped) :-
    same_functor(Term, Mapped),
    Term =.. [_|Args],
    Mapped =.. [_|Results],
    maplist(Map, Args, Results).

% mapsubterms(:Map, +Term, -Mapped): rewrites the outermost non-variable subterms for which
% call(Map, Old, New) succeeds.
mapsubterms(Map, Term, Mapped) :-
    (   nonvar(Term), call(Map, Term, New) -> Mapped = New
    ;   compound(Term) -> mapargs(mapsubterms(Map), Term, Mapped)
    ;   Mapped = Term
    ).

% foldsubterms(:Step, +Term, +Start, -End): threads a state through the outermost
% non-variable subterms for which call(Step, Part, Before, After) succeeds.
foldsubterms(Step, Term, Start, End) :-
    (   nonvar(Term), call(Step, Term, Start, After) -> End = After
    ;   compound(Term) -> Term =.. [_|Args], foldl(foldsubterms(Step), Args, Start, End)
    ;   End = Start
    ).

% term_subsumer(@A, @B, -General): the most specific term that subsumes both.
term_subsumer(A, B, General) :-
    must_be(acyclic, A-B),
    empty_assoc(None),
    generalise(A, B, Term, None, _),
    General = Term.

% The map gives each pair of differing subterms its one variable.
generalise(A, B, General, Before, After) :-
    (   compound(A), compound(B), same_functor(A, B)
    ->  A =.. [Name|As],
        B =.. [Name|Bs],
        foldl(generalise, As, Bs, Args, Before, After),
        General =.. [Name|Args]
    ;   A == B
    ->  General = A, After = Before
    ;   get_assoc(A-B, Before, General)
    ->  After = Before
    ;   put_assoc(A-B, Before, General, After)
    ).
