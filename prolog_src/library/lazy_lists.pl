% Lists that grow when their tail is unified.
%
% The tail has the attribute lazy(Next, Slice). Slice is `unread` until Next has been called, and
% then survives backtracking, so that Next runs once for each slice.
:- module(lazy_lists,
          [ lazy_get_codes/4, lazy_list/2, lazy_list/3, lazy_list_length/2, lazy_list_materialize/1,
            lazy_read_lines/4, lazy_read_terms/4
          ]).

:- meta_predicate lazy_list(2, -), lazy_list(3, +, -).

% lazy_list(:Next, -List): call(Next, Slice, Tail) gives more items. Tail is [] at the end.
lazy_list(Next, List) :- put_attr(List, lazy_lists, lazy(slices(Next), unread)).

% lazy_list(:Next, +State, -List): call(Next, State0, State, Item) gives one more, or fails.
lazy_list(Next, State, List) :- put_attr(List, lazy_lists, lazy(items(Next, State), unread)).

attr_unify_hook(Lazy, Value) :-
    (   Lazy = lazy(Next, unread)
    ->  once(slice(Next, Read)),
        nb_setarg(2, Lazy, Read)
    ;   true
    ),
    arg(2, Lazy, Value).

slice(slices(Next), Slice) :-
    call(Next, Slice, Tail),
    ( Tail == [] -> true ; lazy_list(Next, Tail) ).
slice(items(Next, State0), Slice) :-
    (   call(Next, State0, State, Item)
    ->  Slice = [Item|Tail], lazy_list(Next, State, Tail)
    ;   Slice = []
    ).

attribute_goals(List) -->
    { get_attr(List, lazy_lists, lazy(Source, _)) },
    (   { Source = slices(Next) } -> [lazy_list(Next, List)]
    ;   { Source = items(Next, State) }, [lazy_list(Next, State, List)]
    ).

% lazy_list_materialize(?List), lazy_list_length(?List, -Length): read List to its end.
lazy_list_materialize(List) :-
    '$skip_list'(_, List, Tail),
    (   get_attr(Tail, lazy_lists, _)
    ->  ( Tail = [_|More] -> lazy_list_materialize(More) ; Tail = [] )
    ;   must_be(list, List)
    ).

lazy_list_length(List, Length) :-
    lazy_list_materialize(List),
    length(List, Length).

% lazy_get_codes(+Stream, +Count, -Slice, -Tail), lazy_read_lines(+Stream, +Options, -Slice, -Tail),
% lazy_read_terms(+Stream, +Options, -Slice, -Tail): sources for lazy_list/2. The options are
% chunk(Count), and as(Type) for lines or those of read_term/3 for terms.
lazy_get_codes(Stream, Count, Slice, Tail) :- read_slice(Count, get_code(Stream), -1, Slice, Tail).

lazy_read_lines(Stream, Options, Slice, Tail) :-
    option(chunk(Count), Options, 10),
    option(as(Type), Options, string),
    must_be(oneof([atom, chars, codes, string]), Type),
    read_slice(Count, read_line_as(Stream, Type), -1, Slice, Tail).

read_line_as(Stream, Type, Line) :-
    read_line_to_string(Stream, Text),
    ( Text == end_of_file -> Line = -1 ; Sink =.. [Type, Line], format(Sink, '~s', [Text]) ).

lazy_read_terms(Stream, Options, Slice, Tail) :-
    select_option(chunk(Count), Options, Others, 10),
    read_slice(Count, read_with(Stream, Others), end_of_file, Slice, Tail).

read_with(Stream, Options, Term) :- read_term(Stream, Term, Options).

read_slice(Count, Read, End, Slice, Tail) :-
    call(Read, Item),
    (   Item == End -> Slice = [], Tail = []
    ;   Count =< 1 -> Slice = [Item|Tail]
    ;   Slice = [Item|More], Fewer is Count - 1, read_slice(Fewer, Read, End, More, Tail)
    ).
