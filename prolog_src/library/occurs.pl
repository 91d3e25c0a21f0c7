% Searching the subterms of a term. The _term predicates unify; the _var ones use ==/2.
:- module(occurs,
          [ contains_term/2, contains_var/2, free_of_term/2, free_of_var/2,
            occurrences_of_term/3, occurrences_of_var/3, sub_term/2, sub_var/2
          ]).

% sub_term(?Part, +Term): enumerates Term and its subterms, depth first from the left.
sub_term(Term, Term).
sub_term(Part, Term) :-
    compound(Term),
    compound_name_arity(Term, _, Arity),
    between(1, Arity, Place),
    arg(Place, Term, Arg),
    sub_term(Part, Arg).

identical_part(Part, Term) :-
    sub_term(Found, Term),
    Found == Part.

% contains_term(?Part, +Term): unifies Part with the first subterm that it fits.
contains_term(Part, Term) :- sub_term(Part, Term), !.

% contains_var(@Part, @Term), sub_var(@Part, @Term): a subterm is identical to Part.
contains_var(Part, Term) :- identical_part(Part, Term), !.
sub_var(Part, Term) :- contains_var(Part, Term).

% free_of_term(@Part, @Term), free_of_var(@Part, @Term): no subterm matches Part.
free_of_term(Part, Term) :- \+ sub_term(Part, Term).
free_of_var(Part, Term) :- \+ identical_part(Part, Term).

% occurrences_of_term(@Part, @Term, -Count), occurrences_of_var(@Part, @Term, -Count):
% Count subterms match Part.
occurrences_of_term(Part, Term, Count) :- aggregate_all(count, sub_term(Part, Term), Count).
occurrences_of_var(Part, Term, Count) :- aggregate_all(count, identical_part(Part, Term), Count).
