% Appended to tests/constraints/problems.pl. Writes a line of the file `results` for each case(Kind, Seed).

run :-
    open(cases, read, In),
    open(results, write, Out),
    repeat,
    read(In, Case),
    (   Case = case(Kind, Seed)
    ->  outcome(Kind, Seed, Outcome), writeq(Out, Outcome), nl(Out), fail
    ;   close(Out), halt
    ).

outcome(Kind, Seed, Outcome) :-
    problem(Kind, Seed, Vars, Values, Constraints),
    maplist(range, Vars, Values, Ranges),
    options([leftmost], InOrder),
    options([ff, min, max], ByDomains),
    Vars = [X, Y|_],
    Post = maplist(maplist(call), [Ranges, Constraints]),
    (   prunes_alike(Kind)
    ->  findall(Domains, ( Post, maplist(fd_dom, Vars, Domains) ), Pruned),
        Searches = [InOrder, ByDomains, [min(X - Y)|ByDomains]]
    ;   Pruned = [],
        Searches = [InOrder, [max(X * Y)|InOrder]]
    ),
    findall(Vars, ( Post, member(Options, Searches), limit(20, labeling(Options, Vars)) ), Solutions),
    Outcome = Solutions-Pruned.

% docs/constraints.md lists where the other kinds differ.
prunes_alike(Kind) :-
    \+ memberchk(Kind, [product, quotient, residue, extremum, bitwise, nested, connective, cumulative]).
