% Comparing, mapping and folding terms.
:- module(terms,
          [ foldsubterms/4, foldsubterms/5, mapargs/3, mapsubterms/3, mapsubterms_var/3,
            same_functor/2, same_functor/3, same_functor/4, subsumes/2, subsumes_chk/2,
            term_factorized/3, term_subsumer/3, variant/2
          ]).

:- meta_predicate
    foldsubterms(3, +, +, -), foldsubterms(4, +, ?, +, -), mapargs(2, ?, ?), mapsubterms(2, ?, ?),
    mapsubterms_var(2, ?, ?).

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
    (   compound(A) -> compound_name_arity(A, Name, Arity), has_functor(B, Name, Arity)
    ;   compound(B) -> compound_name_arity(B, Name, Arity), has_functor(A, Name, Arity)
    ;   ( nonvar(B) -> functor(B, Name, Arity) ; true ),
        functor(A, Name, Arity),
        functor(B, Name, Arity)
    ).

has_functor(Term, Name, Arity) :- \+ atomic(Term), compound_name_arity(Term, Name, Arity).

% mapargs(:Map, ?Term, ?Mapped): as maplist/3, over the arguments.
mapargs(Map, Term, Mapped) :-
    same_functor(Term, Mapped),
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Args),
        compound_name_arguments(Mapped, _, Results),
        maplist(Map, Args, Results)
    ;   true
    ).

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
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Args),
        foldl(foldsubterms(Step), Args, Start, End)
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
    ->  compound_name_arguments(A, Name, As),
        compound_name_arguments(B, Name, Bs),
        foldl(generalise, As, Bs, Args, Before, After),
        compound_name_arguments(General, Name, Args)
    ;   A == B
    ->  General = A, After = Before
    ;   get_assoc(A-B, Before, General)
    ->  After = Before
    ;   put_assoc(A-B, Before, General, After)
    ).

% mapsubterms_var(:Map, +Term, -Mapped): as mapsubterms/3, and offers Map the variables too.
mapsubterms_var(Map, Term, Mapped) :-
    (   call(Map, Term, New) -> Mapped = New
    ;   compound(Term) -> mapargs(mapsubterms_var(Map), Term, Mapped)
    ;   Mapped = Term
    ).

% foldsubterms(:Step, +Term, ?Mapped, +Start, -End): mapsubterms/3 and foldsubterms/4 at once.
foldsubterms(Step, Term, Mapped, Start, End) :-
    (   nonvar(Term), call(Step, Term, New, Start, After)
    ->  Mapped-End = New-After
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Args),
        foldl(foldsubterms(Step), Args, Results, Start, End),
        compound_name_arguments(Mapped, Name, Results)
    ;   Mapped-End = Term-Start
    ).

% term_factorized(+Term, -Skeleton, -Bindings): each compound term that occurs more than once is a
% variable in Skeleton, and Bindings has its Variable = Value. Term may be cyclic.
term_factorized(Term, Skeleton, Bindings) :-
    empty_assoc(None),
    note_repeats(Term, None, Seen),
    assoc_to_list(Seen, Pairs),
    convlist(shared_binding(Seen), Pairs, Found),
    factor(Seen, Term, Top),
    Skeleton-Bindings = Top-Found.

% Maps each compound subterm to `once` or to shared(Variable). A repeat is not entered again.
note_repeats(Term, Seen0, Seen) :-
    (   \+ compound(Term)
    ->  Seen = Seen0
    ;   get_assoc(Term, Seen0, _)
    ->  put_assoc(Term, Seen0, shared(_), Seen)
    ;   put_assoc(Term, Seen0, once, Seen1),
        compound_name_arguments(Term, _, Args),
        foldl(note_repeats, Args, Seen1, Seen)
    ).

shared_binding(Seen, Term-shared(Variable), Variable = Value) :- mapargs(factor(Seen), Term, Value).

factor(Seen, Term, Factored) :-
    (   \+ compound(Term) -> Factored = Term
    ;   get_assoc(Term, Seen, shared(Variable)) -> Factored = Variable
    ;   mapargs(factor(Seen), Term, Factored)
    ).
