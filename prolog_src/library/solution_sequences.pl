% Trimming, ordering and grouping the answers of a goal.
:- module(solution_sequences,
          [ call_nth/2, distinct/1, distinct/2, group_by/4, limit/2, offset/2, order_by/2,
            reduced/1, reduced/3
          ]).

:- meta_predicate
    call_nth(0, ?), distinct(0), distinct(?, 0), group_by(?, ?, 0, -), limit(+, 0), offset(+, 0),
    order_by(+, 0), reduced(0), reduced(?, 0, +).

% call_nth(:Goal, ?Nth): Goal's answer number Nth, counting from 1.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  numbered(Goal, Nth)
    ;   must_be(integer, Nth),
        ( Nth < 1 -> domain_error(not_less_than_one, Nth) ; true ),
        numbered(Goal, Nth),
        !
    ).

numbered(Goal, Nth) :-
    new_cell(0, Counter),
    call(Goal),
    arg(1, Counter, Before),
    Count is Before + 1,
    nb_setarg(1, Counter, Count),
    Nth = Count.

new_cell(Value, Cell) :-
    functor(Cell, cell, 1),
    nb_setarg(1, Cell, Value).

% limit(+Count, :Goal): the first Count answers. Count may be `infinite`.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        numbered(Goal, Nth),
        ( Nth >= Count -> ! ; true )
    ).

% offset(+Count, :Goal): all but the first Count answers.
offset(Count, Goal) :-
    ( Count < 0 -> domain_error(not_less_than_zero, Count) ; true ),
    numbered(Goal, Nth),
    Nth > Count.

% distinct(:Goal), distinct(?Witness, :Goal): skips an answer if its Witness, by default
% the whole goal, is a variant of an earlier one.
distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    new_cell(leaf, Seen),
    call(Goal),
    variant_key(Witness, Key),
    add_new(Seen, 1, Key, Witness).

variant_key(Term, Key) :-
    copy_term_nat(Term, Ground),
    numbervars(Ground, 0, _),
    term_hash(Ground, Key).

% A binary tree that survives backtracking. Each level uses up one bit of the hash, which
% keeps it shallow without rebalancing. Fails if Term is there already.
add_new(Parent, Side, Key, Term) :-
    arg(Side, Parent, Node),
    (   Node == leaf
    ->  nb_setarg(Side, Parent, node(leaf, leaf, Key, Term))
    ;   Node = node(_, _, OldKey, Old),
        \+ ( OldKey == Key, Old =@= Term ),
        Next is (Key /\ 1) + 1,
        Rest is Key >> 1,
        add_new(Node, Next, Rest, Term)
    ).

% order_by(+Specs, :Goal): the answers sorted by each asc(Key) or desc(Key) in turn.
order_by(Specs, Goal) :-
    must_be(list, Specs),
    ( Specs == [] -> domain_error(non_empty_list, Specs) ; true ),
    maplist(sort_key, Specs, Orders, Keys),
    term_variables(Goal, Vars),
    Row =.. [row, Vars|Keys],
    findall(Row, Goal, Rows),
    sort_columns(Orders, 2, Rows, Sorted),
    member(Row, Sorted).

sort_key(Spec, Order, Key) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   Spec = asc(Key) -> Order = (@=<)
    ;   Spec = desc(Key) -> Order = (@>=)
    ;   domain_error(order_specifier, Spec)
    ).

% Sorting is stable, so the least significant column goes first.
sort_columns([], _, Rows, Rows).
sort_columns([Order|Orders], Column, Rows, Sorted) :-
    Next is Column + 1,
    sort_columns(Orders, Next, Rows, Partly),
    sort(Column, Order, Partly, Sorted).

% group_by(?By, ?Template, :Goal, -Bag): as bagof/3, grouping on the variables of By alone.
group_by(By, Template, Goal, Bag) :-
    term_variables(By, Keys),
    term_variables(Keys-Goal, All),
    append(Keys, Others, All),
    bagof(Template, Others^Goal, Bag).

% reduced(:Goal), reduced(?Witness, :Goal, +Options): as distinct/1,2, but forgets the answers it
% has seen when there are more than size_limit(Count), by default 10,000.
reduced(Goal) :- reduced(Goal, Goal, []).

reduced(Witness, Goal, Options) :-
    option(size_limit(Limit), Options, 10000),
    empty_nb_set(Empty),
    new_cell(Empty, Seen),
    call(Goal),
    arg(1, Seen, Set),
    add_nb_set(Witness, Set, true),
    ( size_nb_set(Set, Size), Size > Limit -> nb_setarg(1, Seen, Empty) ; true ).
