% An optimising compiler for a small functional language. A large program with a flat profile: a lexer, a parser,
% polymorphic type inference, inlining and folding, liveness, register colouring, a peephole pass and a simulator.

main :- run(220, [lists, numbers, sorting, geometry, queues, mistyped]).
check :- run(1, [geometry, mistyped]).

run(Times, Names) :-
    forall(( between(2, Times, _), member(Name, Names) ), build_and_run(Name, _)),
    forall(member(Name, Names), ( build_and_run(Name, Report), write(Name-Report), nl )).

build_and_run(Name, Report) :-
    source(Name, Lines),
    catch(( compile(Lines, Type, Code, Size), simulate(Code, Value), Report = ran(Type, Size, Value) ),
          rejected(Reason),
          Report = rejected(Reason)).

compile(Lines, Type, Code, Size) :-
    lex_lines(Lines, Tokens),
    ( phrase(definitions(Definitions), Tokens) -> true ; throw(rejected(syntax)) ),
    primitive_types(Primitives),
    infer_definitions(Definitions, Primitives, [main-poly(_, fn([], Type))|_]),
    normalise_definitions(Definitions, Normal),
    optimise_definitions(Normal, [], Optimised),
    generate_definitions(Optimised, nil, Code, 0, Size).

source(lists,
    [ 'fun range(a, b) = if a > b then [] else a :: range(a + 1, b);',
      'fun size(l) = if null(l) then 0 else 1 + size(tail(l));',
      'fun join(a, b) = if null(a) then b else head(a) :: join(tail(a), b);',
      'fun onto(a, b) = if null(a) then b else onto(tail(a), head(a) :: b);',
      'fun flip(l) = onto(l, []);',
      'fun zip(a, b) = if null(a) || null(b) then [] else (head(a), head(b)) :: zip(tail(a), tail(b));',
      'fun dot(l, s) = if null(l) then s else let p = head(l) in dot(tail(l), s + fst(p) * snd(p));',
      'fun main() = let l = range(1, 2 + 2) in (dot(zip(l, flip(l)), 0), size(join([true, false], [1 < 2])));' ]).
source(numbers,
    [ 'fun square(x) = x * x;',
      'fun even(n) = n % 2 == 0;',
      'fun gcd(a, b) = if b == 0 then a else gcd(b, a % b);',
      'fun power(b, e) = if e == 0 then 1 else if even(e) then square(power(b, e / 2)) else b * power(b, e - 1);',
      'fun trial(n, d) = square(d) > n || n % d != 0 && trial(n, d + 1);',
      'fun prime(n) = n >= 2 && trial(n, 2);',
      'fun steps(n, k) = if n == 1 then k else steps(if even(n) then n / 2 else 3 * n + 1, k + 1 * 1);',
      'fun main() = let unused = square(12) + 0 in',
      '  if prime(31) then [gcd(square(6) * 7, 60), power(3, 5), steps(5, 0)] else [];' ]).
source(sorting,
    [ 'fun insert(x, l) = if null(l) || x <= head(l) then x :: l else head(l) :: insert(x, tail(l));',
      'fun isort(l) = if null(l) then [] else insert(head(l), isort(tail(l)));',
      'fun swap(p) = (snd(p), fst(p));',
      'fun split(l) = if null(l) then ([], []) else let p = swap(split(tail(l))) in (head(l) :: fst(p), snd(p));',
      'fun merge(a, b) = if null(a) then b else if null(b) then a else',
      '  if head(a) < head(b) then head(a) :: merge(tail(a), b) else head(b) :: merge(a, tail(b));',
      'fun msort(l) = if null(l) || null(tail(l)) then l else',
      '  let p = split(l) in merge(msort(fst(p)), msort(snd(p)));',
      'fun main() = (isort([3, 1, 2]), msort([9, 4, 6]));' ]).
source(geometry,
    [ 'fun add(p, q) = (fst(p) + fst(q), snd(p) + snd(q));',
      'fun scale(k, p) = (k * fst(p), k * snd(p));',
      'fun minus(p, q) = add(p, scale(-1, q));',
      'fun cross(p, q) = fst(p) * snd(q) - snd(p) * fst(q);',
      'fun abs(x) = if x < 0 then -x else x;',
      'fun area(a, b, c) = abs(cross(minus(b, a), minus(c, a))) / 2;',
      'fun fan(o, l) = if null(tail(l)) then 0 else area(o, head(l), head(tail(l))) + fan(o, tail(l));',
      'fun mix(a, b, c, d) = let e = a * b in let f = c * d in let g = a * c in let h = b * d in',
      '  let i = a * d + b * c in (e + f) * (g + h) - i * (a + b + c + d) + a * b + fan((a, b), [(c, d), (e, f)]);',
      'fun main() = (fan((0, 0), [(4, 0), (4, 4), (0, 4)]), mix(2, 3, 5, 7));' ]).
source(queues,
    [ 'fun onto(a, b) = if null(a) then b else onto(tail(a), head(a) :: b);',
      'fun empty() = ([], []);',
      'fun mend(q) = if null(fst(q)) then (onto(snd(q), []), []) else q;',
      'fun push(x, q) = mend((fst(q), x :: snd(q)));',
      'fun front(q) = head(fst(q));',
      'fun pop(q) = mend((tail(fst(q)), snd(q)));',
      'fun turn(n, q) = if n == 0 then q else turn(n - 1, push(front(q), pop(q)));',
      'fun main() = (front(turn(2, push(3, push(2, push(1, empty()))))), not(front(push(true, empty()))));' ]).
source(mistyped,
    [ 'fun twice(x) = (x, x);',
      'fun nest(l) = if null(l) then twice(l) else nest(l :: l);',
      'fun main() = nest([1]);' ]).

% The lexer.

lex_lines([], []).
lex_lines([Line|Lines], Tokens) :-
    atom_codes(Line, Codes),
    lex(Codes, Tokens, Rest),
    lex_lines(Lines, Rest).

lex([], Tokens, Tokens).
lex([Code|Codes], Tokens0, Tokens) :-
    code_class(Code, Class),
    lex(Class, Code, Codes, Rest, Tokens0, Tokens1),
    lex(Rest, Tokens1, Tokens).

lex(space, _, Codes, Codes, Tokens, Tokens).
lex(digit, Code, Codes, Rest, [int(Value)|Tokens], Tokens) :-
    span(Codes, digit, Digits, Rest),
    number_codes(Value, [Code|Digits]).
lex(letter, Code, Codes, Rest, [Token|Tokens], Tokens) :-
    span(Codes, letter, Letters, Rest),
    atom_codes(Name, [Code|Letters]),
    ( keyword(Name) -> Token = Name ; Token = id(Name) ).
lex(symbol, Code, Codes, Rest, [Token|Tokens], Tokens) :-
    (   Codes = [Next|Rest], digraph(Code, Next, Token)
    ->  true
    ;   char_code(Token, Code), Rest = Codes
    ).

span([Code|Codes], Class, [Code|Span], Rest) :- code_class(Code, Class), !, span(Codes, Class, Span, Rest).
span(Rest, _, [], Rest).

code_class(Code, Class) :-
    (   Code =< 32 -> Class = space
    ;   Code >= 0'a, Code =< 0'z -> Class = letter
    ;   Code >= 0'0, Code =< 0'9 -> Class = digit
    ;   Class = symbol
    ).

keyword(fun).
keyword(let).
keyword(in).
keyword(if).
keyword(then).
keyword(else).
keyword(true).
keyword(false).

digraph(0'=, 0'=, '==').
digraph(0'!, 0'=, '!=').
digraph(0'<, 0'=, '<=').
digraph(0'>, 0'=, '>=').
digraph(0':, 0':, '::').
digraph(0'&, 0'&, '&&').
digraph(0'|, 0'|, '||').

% The parser, by precedence climbing.

definitions([fun(Name, Parameters, Body)|Definitions]) -->
    [fun, id(Name), '('], !, parameters(Parameters), [=], expression(Body), [;], definitions(Definitions).
definitions([]) --> [].

parameters([]) --> [')'], !.
parameters([Name|Names]) --> [id(Name)], ( [','] -> [] ; [] ), parameters(Names).

expression(let(Name, Value, Body)) --> [let], !, [id(Name), =], expression(Value), [in], expression(Body).
expression(if(Test, Then, Else)) --> [if], !, expression(Test), [then], expression(Then), [else], expression(Else).
expression(Tree) --> operand(0, Tree).

operand(Least, Tree) --> primary(Left), operators(Least, Left, Tree).

operators(Least, Left, Tree) -->
    [Token], { infix(Token, Level, RightLevel, Left, Right, Node), Level >= Least }, !,
    operand(RightLevel, Right), operators(Least, Node, Tree).
operators(_, Tree, Tree) --> [].

infix('||', 1, 1, A, B, if(A, const(true), B)).
infix('&&', 2, 2, A, B, if(A, B, const(false))).
infix('==', 3, 4, A, B, apply(eq, [A, B])).
infix('!=', 3, 4, A, B, apply(not, [apply(eq, [A, B])])).
infix(<, 3, 4, A, B, apply(lt, [A, B])).
infix(>, 3, 4, A, B, apply(lt, [B, A])).
infix('<=', 3, 4, A, B, apply(le, [A, B])).
infix(>=, 3, 4, A, B, apply(le, [B, A])).
infix('::', 4, 4, A, B, apply(cons, [A, B])).
infix(+, 5, 6, A, B, apply(plus, [A, B])).
infix(-, 5, 6, A, B, apply(less, [A, B])).
infix(*, 6, 7, A, B, apply(times, [A, B])).
infix(/, 6, 7, A, B, apply(quotient, [A, B])).
infix('%', 6, 7, A, B, apply(remainder, [A, B])).

primary(Tree) --> [Token], primary(Token, Tree).

primary(int(Value), const(Value)) --> [].
primary(true, const(true)) --> [].
primary(false, const(false)) --> [].
primary(-, apply(less, [const(0), Tree])) --> primary(Tree).
primary(id(Name), Tree) --> ( ['('] -> sequence(')', Trees), { Tree = apply(Name, Trees) } ; { Tree = var(Name) } ).
primary('(', Tree) --> sequence(')', Trees), { Trees = [Tree] -> true ; Tree = apply(pair, Trees) }.
primary('[', Tree) --> sequence(']', Trees), { list_tree(Trees, Tree) }.

sequence(Close, []) --> [Close], !.
sequence(Close, [Tree|Trees]) --> expression(Tree), ( [','] -> sequence(Close, Trees) ; [Close], { Trees = [] } ).

list_tree([], const(nil)).
list_tree([Tree|Trees], apply(cons, [Tree, Rest])) :- list_tree(Trees, Rest).

% Type inference. A type variable is a Prolog variable, and poly(Shared, Type) is general in all but Shared.

primitive_types(Types) :- findall(Name-poly([], fn(From, To)), primitive(Name, From, To), Types).

primitive(plus, [int, int], int).
primitive(less, [int, int], int).
primitive(times, [int, int], int).
primitive(quotient, [int, int], int).
primitive(remainder, [int, int], int).
primitive(eq, [int, int], bool).
primitive(lt, [int, int], bool).
primitive(le, [int, int], bool).
primitive(not, [bool], bool).
primitive(cons, [A, list(A)], list(A)).
primitive(head, [list(A)], A).
primitive(tail, [list(A)], list(A)).
primitive(null, [list(_)], bool).
primitive(pair, [A, B], pair(A, B)).
primitive(fst, [pair(A, _)], A).
primitive(snd, [pair(_, B)], B).

infer_definitions([], Types, Types).
infer_definitions([fun(Name, Parameters, Body)|Definitions], Types0, Types) :-
    bind_parameters(Parameters, From, [Name-mono(fn(From, To))|Types0], Scope),
    infer(Body, Scope, Result),
    agree(To, Result),
    infer_definitions(Definitions, [Name-poly([], fn(From, To))|Types0], Types).

bind_parameters([], [], Scope, Scope).
bind_parameters([Name|Names], [Type|Types], Scope0, Scope) :-
    bind_parameters(Names, Types, [Name-mono(Type)|Scope0], Scope).

infer(const(Value), _, Type) :- ( integer(Value) -> Type = int ; Value == nil -> Type = list(_) ; Type = bool ).
infer(var(Name), Scope, Type) :- look_up(Scope, Name, Scheme), instance_of(Scheme, Type).
infer(if(Test, Then, Else), Scope, Type) :-
    infer(Test, Scope, TestType), agree(TestType, bool),
    infer(Then, Scope, Type),
    infer(Else, Scope, ElseType), agree(Type, ElseType).
infer(let(Name, Value, Body), Scope, Type) :-
    infer(Value, Scope, ValueType),
    monomorphic(Scope, Shared),
    infer(Body, [Name-poly(Shared, ValueType)|Scope], Type).
infer(apply(Name, Arguments), Scope, Type) :-
    infer(var(Name), Scope, Function),
    infer_each(Arguments, Scope, Types),
    agree(Function, fn(Types, Type)).

infer_each([], _, []).
infer_each([Tree|Trees], Scope, [Type|Types]) :- infer(Tree, Scope, Type), infer_each(Trees, Scope, Types).

monomorphic([], []).
monomorphic([_-Scheme|Scope], Types) :-
    ( Scheme = mono(Type) -> Types = [Type|Rest] ; Types = Rest ),
    monomorphic(Scope, Rest).

instance_of(mono(Type), Type).
instance_of(poly(Shared, General), Type) :- copy_term(Shared-General, Shared-Type).

agree(A, B) :- var(A), !, bind_type(A, B).
agree(A, B) :- var(B), !, bind_type(B, A).
agree(A, B) :- A =.. [Name|As], B =.. [Name|Bs], agree_each(As, Bs), !.
agree(_, _) :- throw(rejected(type_clash)).

agree_each([], []).
agree_each([A|As], [B|Bs]) :- agree(A, B), agree_each(As, Bs).

bind_type(Variable, Type) :-
    ( nonvar(Type), occurs_in(Variable, Type) -> throw(rejected(infinite_type)) ; Variable = Type ).

occurs_in(Variable, Type) :- var(Type), !, Variable == Type.
occurs_in(Variable, Type) :-
    functor(Type, _, Arity), between(1, Arity, Index), arg(Index, Type, Part), occurs_in(Variable, Part), !.

look_up([], Name, _) :- throw(rejected(unbound(Name))).
look_up([Key-Found|Pairs], Name, Value) :- ( Key == Name -> Value = Found ; look_up(Pairs, Name, Value) ).

% Normal form. A block is block(Bindings, Operand), and a binding is Number = Operation, where the operation is
% prim(Name, Operands), call(Name, Operands) or if(Operand, Block, Block). An operand is t(Number) or k(Constant).

normalise_definitions([], []).
normalise_definitions([fun(Name, Parameters, Body)|Definitions], [fun(Name, Arity, Block)|Normal]) :-
    number_parameters(Parameters, 0, Arity, Scope),
    normalise_block(Body, Scope, Block, Arity, _),
    normalise_definitions(Definitions, Normal).

number_parameters([], Next, Next, []).
number_parameters([Name|Names], Number, Next, [Name-t(Number)|Scope]) :-
    Following is Number + 1,
    number_parameters(Names, Following, Next, Scope).

normalise_block(Tree, Scope, block(Bindings, Result), Next0, Next) :-
    normalise(Tree, Scope, Result, Next0, Next, Bindings, []).

normalise(const(Value), _, k(Value), Next, Next) --> [].
normalise(var(Name), Scope, Operand, Next, Next) --> { look_up(Scope, Name, Operand) }.
normalise(let(Name, Value, Body), Scope, Result, Next0, Next) -->
    normalise(Value, Scope, Operand, Next0, Next1),
    normalise(Body, [Name-Operand|Scope], Result, Next1, Next).
normalise(if(Test, Then, Else), Scope, Result, Next0, Next) -->
    normalise(Test, Scope, Operand, Next0, Next1),
    { normalise_block(Then, Scope, Yes, Next1, Next2), normalise_block(Else, Scope, No, Next2, Next3) },
    bind(if(Operand, Yes, No), Result, Next3, Next).
normalise(apply(Name, Arguments), Scope, Result, Next0, Next) -->
    normalise_each(Arguments, Scope, Operands, Next0, Next1),
    { primitive(Name, _, _) -> Operation = prim(Name, Operands) ; Operation = call(Name, Operands) },
    bind(Operation, Result, Next1, Next).

normalise_each([], _, [], Next, Next) --> [].
normalise_each([Tree|Trees], Scope, [Operand|Operands], Next0, Next) -->
    normalise(Tree, Scope, Operand, Next0, Next1),
    normalise_each(Trees, Scope, Operands, Next1, Next).

bind(Operation, t(Number), Number, Next) --> [Number = Operation], { Next is Number + 1 }.

% The optimiser renumbers a block while it folds constants, shares common subexpressions and inlines small functions.
% Its state is s(Next, Known), where Known holds the primitive bindings that are in scope.

optimise_definitions([], _, []).
optimise_definitions([fun(Name, Arity, Block0)|Definitions], Small0, [fun(Name, Arity, Block)|Optimised]) :-
    parameter_operands(0, Arity, Operands),
    renaming(Operands, 0, nil, Renaming),
    optimise_block(Block0, Renaming, Small0, s(Arity, []), _, Block1),
    prune_block(Block1, Block, _),
    (   block_size(Block, Name, 0, Size), Size =< 8
    ->  Small = [Name-Block|Small0]
    ;   Small = Small0
    ),
    optimise_definitions(Definitions, Small, Optimised).

parameter_operands(Arity, Arity, []) :- !.
parameter_operands(Number, Arity, [t(Number)|Operands]) :-
    Next is Number + 1,
    parameter_operands(Next, Arity, Operands).

renaming([], _, Renaming, Renaming).
renaming([Operand|Operands], Number, Renaming0, Renaming) :-
    put(Renaming0, Number, Operand, Renaming1),
    Next is Number + 1,
    renaming(Operands, Next, Renaming1, Renaming).

% Fails for a recursive function.
block_size(block(Bindings, _), Self, Size0, Size) :- bindings_size(Bindings, Self, Size0, Size).

bindings_size([], _, Size, Size).
bindings_size([_ = Operation|Bindings], Self, Size0, Size) :-
    Size1 is Size0 + 1,
    operation_size(Operation, Self, Size1, Size2),
    bindings_size(Bindings, Self, Size2, Size).

operation_size(prim(_, _), _, Size, Size).
operation_size(call(Name, _), Self, Size, Size) :- Name \== Self.
operation_size(if(_, Yes, No), Self, Size0, Size) :-
    block_size(Yes, Self, Size0, Size1),
    block_size(No, Self, Size1, Size).

optimise_block(Block, Renaming, Small, State, Next, block(Bindings, Result)) :-
    splice(Block, Renaming, Small, Result, State, s(Next, _), Bindings, []).

splice(block(Bindings, Operand), Renaming0, Small, Result, State0, State) -->
    optimise_bindings(Bindings, Renaming0, Renaming, Small, State0, State),
    { rename(Operand, Renaming, Result) }.

optimise_bindings([], Renaming, Renaming, _, State, State) --> [].
optimise_bindings([Number = Operation|Bindings], Renaming0, Renaming, Small, State0, State) -->
    optimise(Operation, Renaming0, Small, Result, State0, State1),
    { put(Renaming0, Number, Result, Renaming1) },
    optimise_bindings(Bindings, Renaming1, Renaming, Small, State1, State).

optimise(prim(Name, Operands0), Renaming, _, Result, s(Next0, Known), State) -->
    { rename_each(Operands0, Renaming, Operands) },
    (   { simplify(Name, Operands, Known, Result) }
    ->  { State = s(Next0, Known) }
    ;   bind(prim(Name, Operands), Result, Next0, Next),
        { State = s(Next, [known(Result, Name, Operands)|Known]) }
    ).
optimise(call(Name, Operands0), Renaming, Small, Result, s(Next0, Known), State) -->
    { rename_each(Operands0, Renaming, Operands) },
    (   { memberchk(Name-Block, Small) }
    ->  { renaming(Operands, 0, nil, Inner) },
        splice(Block, Inner, Small, Result, s(Next0, Known), State)
    ;   bind(call(Name, Operands), Result, Next0, Next),
        { State = s(Next, Known) }
    ).
optimise(if(Test0, Yes0, No0), Renaming, Small, Result, s(Next0, Known), State) -->
    { rename(Test0, Renaming, Test) },
    (   { Test = k(Truth) }
    ->  { Truth == true -> Taken = Yes0 ; Taken = No0 },
        splice(Taken, Renaming, Small, Result, s(Next0, Known), State)
    ;   { optimise_block(Yes0, Renaming, Small, s(Next0, Known), Next1, Yes),
          optimise_block(No0, Renaming, Small, s(Next1, Known), Next2, No) },
        bind(if(Test, Yes, No), Result, Next2, Next),
        { State = s(Next, Known) }
    ).

rename(k(Value), _, k(Value)).
rename(t(Number), Renaming, Operand) :- get(Renaming, Number, Operand).

rename_each([], _, []).
rename_each([Old|Olds], Renaming, [New|News]) :- rename(Old, Renaming, New), rename_each(Olds, Renaming, News).

simplify(Name, [k(A), k(B)], _, k(Value)) :- integer(A), integer(B), B =\= 0, operate(Name, [A, B], Value), atomic(Value).
simplify(plus, [X, k(0)], _, X).
simplify(plus, [k(0), X], _, X).
simplify(less, [X, k(0)], _, X).
simplify(less, [X, X], _, k(0)).
simplify(times, [X, k(1)], _, X).
simplify(times, [k(1), X], _, X).
simplify(times, [_, k(0)], _, k(0)).
simplify(eq, [X, X], _, k(true)).
simplify(not, [k(A)], _, k(Value)) :- operate(not, [A], Value).
simplify(not, [X], Known, Y) :- memberchk(known(X, not, [Y]), Known).
simplify(null, [k(nil)], _, k(true)).
simplify(null, [X], Known, k(false)) :- memberchk(known(X, cons, _), Known).
simplify(head, [X], Known, Y) :- memberchk(known(X, cons, [Y, _]), Known).
simplify(tail, [X], Known, Y) :- memberchk(known(X, cons, [_, Y]), Known).
simplify(fst, [X], Known, Y) :- memberchk(known(X, pair, [Y, _]), Known).
simplify(snd, [X], Known, Y) :- memberchk(known(X, pair, [_, Y]), Known).
simplify(Name, Operands, Known, X) :- memberchk(known(X, Name, Operands), Known).

% Drops the bindings that nothing uses, and finds the block's free temporaries.
prune_block(block(Bindings0, Result), block(Bindings, Result), Free) :-
    temporaries([Result], Used),
    prune(Bindings0, Used, Bindings, Free).

prune([], Used, [], Used).
prune([Number = Operation0|Bindings0], Used0, Bindings, Used) :-
    prune(Bindings0, Used0, Rest, Used1),
    (   memberchk(Number, Used1)
    ->  prune_operation(Operation0, Operation, Free),
        set_minus(Used1, [Number], Used2),
        set_union(Used2, Free, Used),
        Bindings = [Number = Operation|Rest]
    ;   Bindings = Rest, Used = Used1
    ).

prune_operation(prim(Name, Operands), prim(Name, Operands), Free) :- temporaries(Operands, Free).
prune_operation(call(Name, Operands), call(Name, Operands), Free) :- temporaries(Operands, Free).
prune_operation(if(Test, Yes0, No0), if(Test, Yes, No), Free) :-
    prune_block(Yes0, Yes, YesFree),
    prune_block(No0, No, NoFree),
    temporaries([Test], TestFree),
    set_union(YesFree, NoFree, Either),
    set_union(TestFree, Either, Free).

temporaries(Operands, Set) :- numbers_of(Operands, Numbers), sort(Numbers, Set).

numbers_of([], []).
numbers_of([Operand|Operands], Numbers) :-
    ( Operand = t(Number) -> Numbers = [Number|Rest] ; Numbers = Rest ),
    numbers_of(Operands, Rest).

% Linear code. Every instruction is i(Operation, Targets, Sources), and every jump goes forwards.

generate_definitions([], Code, Code, Size, Size).
generate_definitions([fun(Name, Arity, Block)|Definitions], Code0, Code, Size0, Size) :-
    parameter_operands(0, Arity, Parameters),
    generate_block(Block, return, Body, []),
    Virtual = [i(enter, Parameters, [])|Body],
    liveness(Virtual, _, _, Edges, []),
    allocate(Edges, Homes),
    assign(Virtual, Homes, Assigned),
    peephole(Assigned, Instructions),
    length(Instructions, Length),
    Size1 is Size0 + Length,
    put(Code0, Name, Instructions, Code1),
    generate_definitions(Definitions, Code1, Code, Size1, Size).

generate_block(block([], Result), Destination) --> !, deliver(Destination, Result).
generate_block(block([Number = Operation], t(Number)), Destination) --> !, generate(Operation, Number, Destination).
generate_block(block([Number = Operation|Bindings], Result), Destination) -->
    generate(Operation, Number, into(t(Number))),
    generate_block(block(Bindings, Result), Destination).

deliver(return, Operand) --> [i(return, [], [Operand])].
deliver(into(Target), Operand) --> [i(move, [Target], [Operand])].

generate(prim(Name, Operands), Number, Destination) -->
    [i(prim(Name), [t(Number)], Operands)], deliver(Destination, t(Number)).
generate(call(Name, Operands), _, Destination) -->
    ( { Destination = into(Target) } -> [i(call(Name), [Target], Operands)] ; [i(tail_call(Name), [], Operands)] ).
generate(if(Test, Yes, No), Number, Destination) -->
    [i(unless(else(Number)), [], [Test])],
    generate_block(Yes, Destination),
    [i(jump(end(Number)), [], []), i(label(else(Number)), [], [])],
    generate_block(No, Destination),
    [i(label(end(Number)), [], [])].

% One backward pass finds what is live, and lists the edges of the interference graph.
liveness([], [], nil) --> [].
liveness([i(Operation, Targets, Sources)|Instructions], Live, Labels) -->
    liveness(Instructions, Next, Labels0),
    { live_after(Operation, Next, Labels0, Labels, After),
      temporaries(Targets, Defined),
      temporaries(Sources, Used),
      set_minus(After, Defined, Through),
      set_union(Through, Used, Live),
      set_union(After, Defined, Rivals) },
    interferences(Defined, Rivals).

live_after(label(Label), Live, Labels0, Labels, Live) :- !, put(Labels0, Label, Live, Labels).
live_after(jump(Label), _, Labels, Labels, Live) :- !, get(Labels, Label, Live).
live_after(unless(Label), Next, Labels, Labels, Live) :- !, get(Labels, Label, There), set_union(Next, There, Live).
live_after(Operation, Next, Labels, Labels, Live) :- ( leaves(Operation) -> Live = [] ; Live = Next ).

leaves(return).
leaves(tail_call(_)).
leaves(jump(_)).

interferences([], _) --> [].
interferences([Number|Numbers], Rivals) --> edges(Rivals, Number), interferences(Numbers, Rivals).

edges([], _) --> [].
edges([Rival|Rivals], Number) --> [Number-Rival, Rival-Number], edges(Rivals, Number).

% Greedy colouring, most constrained first. Colours past the sixth are stack slots.
allocate(Edges, Homes) :-
    sort(Edges, Sorted),
    adjacency(Sorted, Nodes),
    keysort(Nodes, Ordered),
    colour(Ordered, nil, Homes).

adjacency([], []).
adjacency([Number-First|Edges], [Priority-node(Number, [First|Others])|Nodes]) :-
    neighbours(Edges, Number, Others, Rest),
    length(Others, Degree),
    Priority is -Degree,
    adjacency(Rest, Nodes).

neighbours([Number-Other|Edges], Number, [Other|Others], Rest) :- !, neighbours(Edges, Number, Others, Rest).
neighbours(Rest, _, [], Rest).

colour([], Homes, Homes).
colour([_-node(Number, Neighbours)|Nodes], Homes0, Homes) :-
    findall(Colour, ( member(Other, Neighbours), get(Homes0, Other, Colour) ), Colours),
    sort(Colours, Taken),
    first_free(Taken, 0, Free),
    put(Homes0, Number, Free, Homes1),
    colour(Nodes, Homes1, Homes).

first_free([Colour|Taken], Colour, Free) :- !, Next is Colour + 1, first_free(Taken, Next, Free).
first_free(_, Free, Free).

assign([], _, []).
assign([i(Operation, Targets0, Sources0)|Virtual], Homes, [i(Operation, Targets, Sources)|Assigned]) :-
    places(Targets0, Homes, Targets),
    places(Sources0, Homes, Sources),
    assign(Virtual, Homes, Assigned).

places([], _, []).
places([Operand|Operands], Homes, [Place|Places]) :- place(Operand, Homes, Place), places(Operands, Homes, Places).

place(k(Value), _, k(Value)).
place(t(Number), Homes, Place) :-
    get(Homes, Number, Colour),
    ( Colour < 6 -> Place = r(Colour) ; Slot is Colour - 6, Place = slot(Slot) ).

peephole([], []).
peephole([Instruction|Instructions0], Instructions) :-
    peephole(Instructions0, Rest),
    improve(Instruction, Rest, Instructions).

improve(i(move, [Place], [Place]), Rest, Rest) :- !.
improve(i(jump(Label), _, _), Rest, Rest) :- Rest = [i(label(Label), _, _)|_], !.
improve(i(move, [Place], Sources), [i(return, [], [Place])|Rest], [i(return, [], Sources)|Rest]) :- !.
improve(i(prim(times), Targets, [X, k(2)]), Rest, [i(prim(plus), Targets, [X, X])|Rest]) :- !.
improve(Instruction, [i(Next, _, _)|Rest], Instructions) :-
    Instruction = i(Operation, _, _), leaves(Operation), Next \= label(_), !,
    improve(Instruction, Rest, Instructions).
improve(Instruction, Rest, [Instruction|Rest]).

% The simulator. Each call has its own registers.

simulate(Code, Value) :- invoke(main, [], Code, Value).

invoke(Name, Arguments, Code, Value) :-
    get(Code, Name, [i(enter, Parameters, _)|Instructions]),
    store_each(Parameters, Arguments, nil, Registers),
    execute(Instructions, Registers, Code, Value).

execute([i(Operation, Targets, Sources)|Instructions], Registers, Code, Value) :-
    fetch_each(Sources, Registers, Inputs),
    step(Operation, Inputs, Targets, Instructions, Registers, Code, Value).

step(return, [Value], _, _, _, _, Value).
step(tail_call(Name), Inputs, _, _, _, Code, Value) :- invoke(Name, Inputs, Code, Value).
step(label(_), _, _, Instructions, Registers, Code, Value) :- execute(Instructions, Registers, Code, Value).
step(jump(Label), _, _, Instructions, Registers, Code, Value) :-
    skip_to(Instructions, Label, Rest),
    execute(Rest, Registers, Code, Value).
step(unless(Label), [Truth], _, Instructions, Registers, Code, Value) :-
    ( Truth == true -> Rest = Instructions ; skip_to(Instructions, Label, Rest) ),
    execute(Rest, Registers, Code, Value).
step(move, Inputs, Targets, Instructions, Registers0, Code, Value) :-
    store_each(Targets, Inputs, Registers0, Registers),
    execute(Instructions, Registers, Code, Value).
step(prim(Name), Inputs, Targets, Instructions, Registers, Code, Value) :-
    operate(Name, Inputs, Output),
    step(move, [Output], Targets, Instructions, Registers, Code, Value).
step(call(Name), Inputs, Targets, Instructions, Registers, Code, Value) :-
    invoke(Name, Inputs, Code, Output),
    step(move, [Output], Targets, Instructions, Registers, Code, Value).

skip_to([i(Operation, _, _)|Instructions], Label, Rest) :-
    ( Operation = label(Label) -> Rest = Instructions ; skip_to(Instructions, Label, Rest) ).

fetch_each([], _, []).
fetch_each([Place|Places], Registers, [Value|Values]) :-
    ( Place = k(Constant) -> Value = Constant ; get(Registers, Place, Value) ),
    fetch_each(Places, Registers, Values).

store_each([], [], Registers, Registers).
store_each([Place|Places], [Value|Values], Registers0, Registers) :-
    put(Registers0, Place, Value, Registers1),
    store_each(Places, Values, Registers1, Registers).

operate(plus, [A, B], C) :- C is A + B.
operate(less, [A, B], C) :- C is A - B.
operate(times, [A, B], C) :- C is A * B.
operate(quotient, [A, B], C) :- C is A // B.
operate(remainder, [A, B], C) :- C is A mod B.
operate(eq, [A, B], C) :- ( A =:= B -> C = true ; C = false ).
operate(lt, [A, B], C) :- ( A < B -> C = true ; C = false ).
operate(le, [A, B], C) :- ( A =< B -> C = true ; C = false ).
operate(not, [A], C) :- ( A == true -> C = false ; C = true ).
operate(null, [A], C) :- ( A == nil -> C = true ; C = false ).
operate(cons, [A, B], cons(A, B)).
operate(head, [cons(A, _)], A).
operate(tail, [cons(_, B)], B).
operate(pair, [A, B], pair(A, B)).
operate(fst, [pair(A, _)], A).
operate(snd, [pair(_, B)], B).

% Maps are left-leaning red-black trees, and sets are ordered lists.

get(node(_, Left, Here, Found, Right), Key, Value) :-
    compare(Order, Key, Here),
    ( Order = (=) -> Value = Found ; Order = (<) -> get(Left, Key, Value) ; get(Right, Key, Value) ).

put(Tree, Key, Value, node(black, Left, Top, TopValue, Right)) :-
    insert(Tree, Key, Value, node(_, Left, Top, TopValue, Right)).

insert(nil, Key, Value, node(red, nil, Key, Value, nil)).
insert(node(Colour, Left, Here, Old, Right), Key, Value, Tree) :-
    compare(Order, Key, Here),
    (   Order = (=) -> Tree = node(Colour, Left, Key, Value, Right)
    ;   Order = (<) -> insert(Left, Key, Value, New), balance(Colour, New, Here, Old, Right, Tree)
    ;   insert(Right, Key, Value, New), balance(Colour, Left, Here, Old, New, Tree)
    ).

balance(_, node(red, A, K1, V1, B), K2, V2, node(red, C, K3, V3, D), Tree) :- !,
    Tree = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D)).
balance(Colour, A, K1, V1, node(red, B, K2, V2, C), Tree) :- !,
    Tree = node(Colour, node(red, A, K1, V1, B), K2, V2, C).
balance(_, node(red, node(red, A, K1, V1, B), K2, V2, C), K3, V3, D, Tree) :- !,
    Tree = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K3, V3, D)).
balance(Colour, Left, Key, Value, Right, node(Colour, Left, Key, Value, Right)).

set_union([], Set, Set).
set_union([A|As], Set, Union) :- set_union(Set, A, As, Union).

set_union([], A, As, [A|As]).
set_union([B|Bs], A, As, [Least|Union]) :-
    (   A < B -> Least = A, set_union(As, B, Bs, Union)
    ;   A > B -> Least = B, set_union(Bs, A, As, Union)
    ;   Least = A, set_union(As, Bs, Union)
    ).

set_minus([], _, []).
set_minus([A|As], Set, Difference) :-
    ( memberchk(A, Set) -> Difference = Rest ; Difference = [A|Rest] ),
    set_minus(As, Set, Rest).
