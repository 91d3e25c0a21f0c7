% The logical loops of SICStus Prolog: ( Iterators do Body ).
:- module(loops, [(do)/2]).

:- meta_predicate do(+, 0).

% do(+Iterators, :Body): each turn runs a fresh copy of Body, so its variables are local
% unless an iterator names them.
do(Iterators, Body) :-
    iterators(Iterators, States, [], Locals, []),
    turns(States, Locals-Body).

turns(States, Template) :-
    (   maplist(finished, States)
    ->  true
    ;   copy_term_nat(Template, Locals-Body),
        maplist(step, States, Locals, Next),
        call(Body),
        turns(Next, Template)
    ).

% Each iterator has a state, and a term of the variables by which the body sees it.
iterators(Iterator, States0, States, Locals0, Locals) :-
    must_be(callable, Iterator),
    (   Iterator = (First, Rest)
    ->  iterators(First, States0, States1, Locals0, Locals1),
        iterators(Rest, States1, States, Locals1, Locals)
    ;   start(Iterator, State, Local)
    ->  States0 = [State|States],
        Locals0 = [Local|Locals]
    ;   domain_error(iterator, Iterator)
    ).

start(foreach(Item, List), list(List), Item).
start(fromto(First, In, Out, Last), chain(First, Last), In-Out).
start(for(Index, Low, High), State, Index) :- range(Low, High, 1, State).
start(for(Index, Low, High, Step), State, Index) :- range(Low, High, Step, State).
start(count(Index, Low, High), count(Before, High), Index) :- Before is Low - 1.
start(foreacharg(Arg, Term), args(0, Arity, Term), Arg-_) :- functor(Term, _, Arity).
start(foreacharg(Arg, Term, Index), args(0, Arity, Term), Arg-Index) :- functor(Term, _, Arity).
start(Param, shared(Param), Param) :- functor(Param, param, _).

range(Low, High, Stride, range(From, To, Step)) :-
    From is Low,
    To is High,
    Step is Stride,
    ( Step =:= 0 -> domain_error(not_zero, Step) ; true ).

finished(list([])).
finished(chain(Last, Last)).
finished(range(Index, To, Step)) :- ( Step > 0 -> Index > To ; Index < To ).
finished(count(Done, High)) :- ( var(High) -> High = Done ; Done >= High ).
finished(args(Arity, Arity, _)).
finished(shared(_)).

step(list([Item|Items]), Item, list(Items)).
step(chain(In, Last), In-Out, chain(Out, Last)).
step(range(Index, To, Step), Index, range(Next, To, Step)) :-
    \+ finished(range(Index, To, Step)),
    Next is Index + Step.
step(count(Done, High), Index, count(Index, High)) :-
    ( var(High) -> true ; Done < High ),
    Index is Done + 1.
step(args(Done, Arity, Term), Arg-Index, args(Index, Arity, Term)) :-
    Index is Done + 1,
    arg(Index, Term, Arg).
step(shared(Param), Param, shared(Param)).
