% FD sets: sets of integers as values that a program can pass around. One is fdset(Intervals).
:- module(clpfd_sets,
          [ (in_set)/2, empty_fdset/1, empty_interval/2, fd_set/2, fdset_add_element/3,
            fdset_complement/2, fdset_del_element/3, fdset_disjoint/2, fdset_eq/2,
            fdset_intersect/2, fdset_intersection/3, fdset_interval/3, fdset_max/2, fdset_member/2,
            fdset_min/2, fdset_parts/4, fdset_singleton/2, fdset_size/2, fdset_subset/2,
            fdset_subtract/3, fdset_to_list/2, fdset_to_range/2, fdset_union/2, fdset_union/3,
            is_fdset/1, list_to_fdset/2, range_to_fdset/2, set_intervals/2
          ]).

:- use_module(library(clpfd/domains)).
:- use_module(library(clpfd/store)).

% set_intervals(+Set, -Intervals)
set_intervals(Set, Intervals) :-
    (   var(Set) -> instantiation_error(Set)
    ;   Set = fdset(Found), is_list(Found) -> Intervals = Found
    ;   type_error(fdset, Set)
    ).

% in_set(?Var, +Set): as in/2, with an FD set.
in_set(X, Set) :- must_be_variables([X]), set_intervals(Set, Intervals), post_within([X], Intervals).

% fd_set(?Var, -Set): its domain, as an FD set.
fd_set(X, fdset(Intervals)) :- current_domain(X, Domain), domain_intervals(Domain, Intervals).

% is_fdset(@Term)
is_fdset(Set) :-
    ground(Set),
    Set = fdset(Intervals),
    is_list(Intervals),
    forall(member(Interval, Intervals), ( Interval = Low-High, number(Low), number(High), Low =< High )),
    merge_intervals(Intervals, Intervals).

% empty_fdset(?Set)
empty_fdset(fdset([])).

% empty_interval(+Min, +Max): Min..Max holds no integer.
empty_interval(Min, Max) :-
    written_bound(Min, Low),
    written_bound(Max, High),
    ( Low > High -> true ; float(Low), Low =:= High ).

% fdset_parts(?Set, ?Min, ?Max, ?Rest): Min..Max is the first interval of Set.
fdset_parts(Set, Min, Max, Rest) :-
    (   nonvar(Set)
    ->  set_intervals(Set, [Low-High|Later]),
        shown_bound(Low, Min),
        shown_bound(High, Max),
        Rest = fdset(Later)
    ;   \+ empty_interval(Min, Max),
        written_bound(Min, Low),
        written_bound(Max, High),
        set_intervals(Rest, Later),
        ( Later = [Next-_|_] -> integer(High), Next > High + 1 ; true ),
        Set = fdset([Low-High|Later])
    ).

% fdset_interval(?Set, ?Min, ?Max): Set is Min..Max, which is not empty.
fdset_interval(Set, Min, Max) :- fdset_parts(Set, Min, Max, fdset([])).

% fdset_singleton(?Set, ?Element)
fdset_singleton(Set, Element) :- fdset_interval(Set, Element, Element).

% fdset_min(+Set, -Min): Min may be inf. Fails if Set is empty.
fdset_min(Set, Min) :- set_domain(Set, d(Low, _, _)), shown_bound(Low, Min).

% fdset_max(+Set, -Max): Max may be sup. Fails if Set is empty.
fdset_max(Set, Max) :- set_domain(Set, d(_, High, _)), shown_bound(High, Max).

% fdset_size(+Set, -Size): Size is sup if Set is infinite.
fdset_size(Set, Size) :-
    ( set_domain(Set, Domain) -> domain_size(Domain, Count), shown_bound(Count, Size) ; Size = 0 ).

set_domain(Set, Domain) :- set_intervals(Set, Intervals), intervals_domain(Intervals, Domain).

% fdset_member(?Element, +Set) is nondet: only a finite set is enumerated.
fdset_member(Element, Set) :-
    set_domain(Set, Domain),
    (   var(Element)
    ->  \+ fdset_size(Set, sup), domain_member(up, Domain, Element)
    ;   integer(Element), contains(Domain, Element)
    ).

% list_to_fdset(+Integers, -Set)
list_to_fdset(List, fdset(Intervals)) :- must_be_integers(List), values_intervals(List, Intervals).

% fdset_to_list(+Set, -Integers): fails if Set is infinite.
fdset_to_list(Set, List) :- \+ fdset_size(Set, sup), findall(Element, fdset_member(Element, Set), List).

% range_to_fdset(+Range, -Set): Range is as in/2 takes it.
range_to_fdset(Range, fdset(Intervals)) :- range_intervals(Range, Intervals).

% fdset_to_range(+Set, -Range): Range is as in/2 takes it.
fdset_to_range(Set, Range) :- set_intervals(Set, Intervals), intervals_range(Intervals, Range).

% fdset_add_element(+Set, +Element, -Larger)
fdset_add_element(Set0, Element, Set) :- list_to_fdset([Element], One), fdset_union(Set0, One, Set).

% fdset_del_element(+Set, +Element, -Smaller)
fdset_del_element(Set0, Element, Set) :- list_to_fdset([Element], One), fdset_subtract(Set0, One, Set).

% fdset_eq(+A, +B)
fdset_eq(A, B) :- set_intervals(A, Intervals), set_intervals(B, Intervals).

% fdset_disjoint(+A, +B)
fdset_disjoint(A, B) :- fdset_intersection(A, B, fdset([])).

% fdset_intersect(+A, +B): the sets have an element in common.
fdset_intersect(A, B) :- \+ fdset_disjoint(A, B).

% fdset_subset(+Subset, +Set)
fdset_subset(A, B) :- fdset_subtract(A, B, fdset([])).

% fdset_complement(+Set, -Complement)
fdset_complement(Set, fdset(Gaps)) :- set_intervals(Set, Intervals), intervals_complement(Intervals, Gaps).

% fdset_subtract(+Set, +Removed, -Rest)
fdset_subtract(A, B, Set) :- fdset_complement(B, Outside), fdset_intersection(A, Outside, Set).

% fdset_intersection(+A, +B, -Common)
fdset_intersection(A, B, fdset(Common)) :-
    set_intervals(A, As),
    set_intervals(B, Bs),
    intervals_intersection(As, Bs, Common).

% fdset_union(+A, +B, -Union), fdset_union(+Sets, -Union)
fdset_union(A, B, Set) :- fdset_union([A, B], Set).

fdset_union(Sets, fdset(Intervals)) :-
    must_be_list(Sets),
    maplist(set_intervals, Sets, Lists),
    append(Lists, Pieces),
    merge_intervals(Pieces, Intervals).
