% The rarer built-ins of SWI-Prolog on terms.
:- module(swi_terms,
          [ blob/2, copy_term/4, copy_term_nat/4, functor/4, is_most_general_term/1, term_hash/4
          ]).

% copy_term(+Variables, +Term, -Fresh, -Copy): renames only the variables of Variables.
copy_term(Variables, Term, Fresh, Copy) :- rename(copy_term, Variables, Term, Fresh, Copy).

% copy_term_nat(+Variables, +Term, -Fresh, -Copy): as copy_term/4, but Fresh has no attributes.
copy_term_nat(Variables, Term, Fresh, Copy) :- rename(copy_term_nat, Variables, Term, Fresh, Copy).

% The shared variables lose their attributes for the copy, which would otherwise double them.
rename(Copier, Variables, Term, Fresh, Copy) :-
    term_variables(Variables, Renamed),
    term_variables(Renamed-Term, All),
    append(Renamed, Shared, All),
    findall(Result,
            ( maplist(del_attrs, Shared), call(Copier, Shared-Variables-Term, Result) ),
            [Shared-Fresh0-Copy0]),
    Fresh-Copy = Fresh0-Copy0.

% functor(?Term, ?Name, ?Arity, ?Type): Type is `atom`, `compound`, `callable` or `atomic`.
functor(Term, Name, Arity, Type) :-
    (   compound(Term) -> compound_name_arity(Term, Name, Arity)
    ;   var(Term), atom(Name), Arity == 0
    ->  must_be(atom, Type),
        ( Type == compound -> compound_name_arity(Term, Name, 0) ; Term = Name )
    ;   functor(Term, Name, Arity)
    ),
    (   Type == callable -> callable(Term)
    ;   compound(Term) -> Type = compound
    ;   atom(Term) -> Type = atom
    ;   Type = atomic
    ).

% is_most_general_term(@Term): the arguments, or the items of a list, are different plain variables.
is_most_general_term(Term) :-
    callable(Term),
    (   Term = [_|_] -> is_list(Term), Parts = Term
    ;   compound(Term) -> compound_name_arguments(Term, _, Parts)
    ;   Parts = []
    ),
    term_variables(Parts, Variables),
    Variables == Parts,
    term_attvars(Parts, []).

% term_hash(@Term, +Depth, +Range, -Hash): looks at Depth levels, and binds Hash if they are ground.
term_hash(Term, Depth, Range, Hash) :-
    must_be(nonneg, Depth),
    must_be(positive_integer, Range),
    top_levels(Depth, Term, Top),
    term_hash(Top, Whole),
    ( var(Whole) -> true ; Hash is Whole mod Range ).

top_levels(Depth, Term, Top) :-
    (   Depth =:= 0 -> Top = []
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        Below is Depth - 1,
        maplist(top_levels(Below), Arguments, Tops),
        compound_name_arguments(Top, Name, Tops)
    ;   Top = Term
    ).

% blob(@Term, ?Type): for what SWI-Prolog keeps as an atom.
blob(Term, Type) :-
    (   Term == [] -> Type = reserved_symbol
    ;   atom(Term) -> Type = text
    ;   subsumes_term('$stream'(_), Term) -> Type = stream
    ;   subsumes_term('$clause'(_, _), Term) -> Type = clause
    ).
