% Printing clauses as source text that reads back.
%
% The printers pass along style(Stream, WriteOptions) and the column at which they stand.
:- module(listing,
          [ listing/0, listing/1, listing/2, portray_clause/1, portray_clause/2, portray_clause/3
          ]).

:- meta_predicate listing(:), listing(:, +).

% listing: prints the predicates of module `user`.
listing :-
    matching_heads(user, _, _, Heads),
    forall(member(Head, Heads), list_predicate(user, Head)).

% listing(:Spec): prints the predicates Name, Name/Arity or Name//Arity, or a list of them.
listing(Qualified) :-
    strip_module(Qualified, Module, Spec),
    (   is_list(Spec)
    ->  forall(member(Each, Spec), listing(Module:Each))
    ;   name_and_arity(Spec, Name, Arity),
        matching_heads(Module, Name, Arity, Heads),
        ( Heads == [] -> existence_error(procedure, Spec) ; true ),
        forall(member(Head, Heads), list_predicate(Module, Head))
    ).

% listing(:Spec, +Options): the options choose among variable names, and only generated ones are kept here.
listing(Spec, Options) :-
    must_be(list, Options),
    listing(Spec).

name_and_arity(Spec, Name, Arity) :-
    (   var(Spec) -> true
    ;   atom(Spec) -> Name = Spec
    ;   Spec = Name/Arity -> true
    ;   Spec = Name//Written -> ( var(Written) -> true ; Arity is Written + 2 )
    ;   type_error(predicate_indicator, Spec)
    ).

% Imported predicates are listed only when asked for by name.
matching_heads(Module, Name, Arity, Heads) :-
    ( var(Name) -> Scope = local ; Scope = visible ),
    findall(Name/Arity, current_predicate(Module:Name/Arity), Found),
    sort(Found, Indicators),
    convlist(head_in(Scope, Module), Indicators, Heads).

head_in(Scope, Module, Name/Arity, Head) :-
    functor(Head, Name, Arity),
    ( Module == system -> true ; \+ predicate_property(Module:Head, built_in) ),
    ( Scope == local -> \+ predicate_property(Module:Head, imported_from(_)) ; true ).

list_predicate(Module, Head) :-
    functor(Head, Name, Arity),
    findall(Kind,
            ( member(Kind, [dynamic, multifile]), predicate_property(Module:Head, Kind) ),
            Kinds),
    forall(member(Kind, Kinds), format(':- ~w ~q.~n', [Kind, Name/Arity])),
    ( Kinds == [] -> true ; nl ),
    clauses_of(Module, Head, Clauses),
    forall(member(Clause, Clauses), portray_clause(Clause)),
    nl.

% In ISO mode clause/2 refuses static procedures, which a listing must still show.
clauses_of(Module, Head, Clauses) :-
    current_prolog_flag(iso, Strict),
    setup_call_cleanup(set_prolog_flag(iso, false),
                       findall((Head :- Body), clause(Module:Head, Body), Clauses),
                       set_prolog_flag(iso, Strict)).

% portray_clause(+Clause), portray_clause(+Stream, +Clause): one goal a line, with variables
% named A, B, ... and singletons as _.
portray_clause(Clause) :-
    current_output(Stream),
    portray_clause(Stream, Clause, []).

portray_clause(Stream, Clause) :- portray_clause(Stream, Clause, []).

% portray_clause(+Stream, +Clause, +Options): variable_names(Bindings) names some of the
% variables. Other options go to write_term/3.
portray_clause(Stream, Clause, Options) :-
    ( selectchk(variable_names(Given), Options, Others) -> true ; Given = [], Others = Options ),
    copy_term_nat(Clause-Given, Copy-Chosen),
    name_variables(Copy, Chosen, Names),
    append([quoted(true), spacing(next_argument), variable_names(Names)], Others, Write),
    (   cyclic_term(Copy)
    ->  write_term(Stream, Copy, [shared(true)|Write])
    ;   print_clause(Copy, style(Stream, Write))
    ),
    ( ends_in_symbol(Copy, Write) -> write(Stream, ' .\n') ; write(Stream, '.\n') ).

% A full stop straight after a symbol character would read as part of the atom.
ends_in_symbol(Term, Write) :-
    acyclic_term(Term),
    last_leaf(Term, Leaf),
    atom(Leaf),
    symbolic_end(Leaf),
    format(atom(Text), '~W', [Term, Write]),
    symbolic_end(Text).

last_leaf(Term, Leaf) :-
    (   compound(Term), compound_name_arity(Term, _, Arity), Arity > 0
    ->  arg(Arity, Term, Last),
        last_leaf(Last, Leaf)
    ;   Leaf = Term
    ).

symbolic_end(Atom) :-
    sub_atom(Atom, _, 1, 0, Char),
    sub_atom('+-*/\\^<>=~:.?@#&$', _, 1, _, Char),
    !.

name_variables(Term, Given, Names) :-
    include(names_variable, Given, Chosen),
    term_variables(Term, Vars),
    findall(Kinds, classify(Term, Vars, Chosen, Kinds), [Kinds]),
    assign_names(Kinds, Vars, 0, Chosen, Names).

names_variable(_ = Value) :- var(Value).

% Kinds holds `chosen`, `single` or `shared` for each variable. Attributes do the counting.
classify(Term, Vars, Chosen, Kinds) :-
    ( acyclic_term(Term) -> count_uses(Term) ; maplist(mark(shared), Vars) ),
    term_variables(Chosen, Named),
    maplist(mark(chosen), Named),
    maplist(kind, Vars, Kinds).

mark(Kind, Var) :- put_attr(Var, listing, Kind).

kind(Var, Kind) :- get_attr(Var, listing, Kind).

count_uses(Term) :-
    (   var(Term) -> ( attvar(Term) -> mark(shared, Term) ; mark(single, Term) )
    ;   compound(Term) -> compound_name_arguments(Term, _, Args), maplist(count_uses, Args)
    ;   true
    ).

assign_names([], _, _, Chosen, Chosen).
assign_names([Kind|Kinds], [Var|Vars], Count, Chosen, Names) :-
    (   Kind == chosen -> Names = More, Next = Count
    ;   Kind == single -> Names = ['_' = Var|More], Next = Count
    ;   unused_name(Count, Chosen, Name, Next), Names = [Name = Var|More]
    ),
    assign_names(Kinds, Vars, Next, Chosen, More).

unused_name(Count, Chosen, Name, Next) :-
    format(atom(Letter), '~W', ['$VAR'(Count), [numbervars(true)]]),
    After is Count + 1,
    (   memberchk(Letter = _, Chosen)
    ->  unused_name(After, Chosen, Name, Next)
    ;   Name = Letter,
        Next = After
    ).

print_clause(Clause, Style) :-
    (   var(Clause)
    ->  print_term(Clause, 1200, Style)
    ;   Clause = (Head :- Body), Body == true
    ->  print_term(Head, 1199, Style)
    ;   ( Clause = (Head :- Body), Neck = ' :-' ; Clause = (Head --> Body), Neck = ' -->' )
    ->  print_term(Head, 1199, Style),
        put_text(Neck, Style),
        new_line(4, Style),
        print_body(Body, 4, Style)
    ;   Clause = (:- Body)
    ->  put_text(':- ', Style),
        print_body(Body, 3, Style)
    ;   Clause = (_, _)
    ->  print_body(Clause, 0, Style)
    ;   print_term(Clause, 1200, Style)
    ).

print_body(Body, Column, Style) :-
    (   nonvar(Body),
        Body = (First, Rest)
    ->  print_body(First, Column, Style),
        put_text(',', Style),
        new_line(Column, Style),
        print_body(Rest, Column, Style)
    ;   print_goal(Body, Column, Style)
    ).

print_goal(Goal, _, Style) :- \+ compound(Goal), !, print_term(Goal, 999, Style).
print_goal((First, Rest), Column, Style) :- !,
    print_block('( ', (First, Rest), ')', Column, Style).
print_goal({Body}, Column, Style) :- !, print_block('{ ', Body, '}', Column, Style).
print_goal(\+ Goal, Column, Style) :- !,
    put_text('\\+ ', Style),
    Inner is Column + 3,
    print_goal(Goal, Inner, Style).
print_goal(Goal, Column, Style) :- is_choice(Goal), !,
    put_text('(   ', Style),
    print_branches(Goal, Column, Style),
    new_line(Column, Style),
    put_text(')', Style).
print_goal(Goal, Column, Style) :-
    (   needs_stacking(Goal, Column, Style)
    ->  print_stacked(Goal, Column, Style)
    ;   print_term(Goal, 999, Style)
    ).

print_block(Open, Body, Close, Column, Style) :-
    put_text(Open, Style),
    Inner is Column + 2,
    print_body(Body, Inner, Style),
    new_line(Column, Style),
    put_text(Close, Style).

is_choice(Goal) :- nonvar(Goal), ( Goal = (_ ; _) -> true ; guarded(Goal, _, _, _) ).

guarded((If -> Then), If, '->  ', Then).
guarded((If *-> Then), If, '*-> ', Then).

print_branches(Goal, Column, Style) :-
    (   nonvar(Goal),
        Goal = (Either ; Or)
    ->  print_branch(Either, Column, Style),
        new_line(Column, Style),
        put_text(';   ', Style),
        print_branches(Or, Column, Style)
    ;   print_branch(Goal, Column, Style)
    ).

print_branch(Goal, Column, Style) :-
    Inner is Column + 4,
    (   nonvar(Goal),
        guarded(Goal, If, Arrow, Then)
    ->  print_body(If, Inner, Style),
        new_line(Column, Style),
        put_text(Arrow, Style),
        print_body(Then, Inner, Style)
    ;   print_body(Goal, Inner, Style)
    ).

% A goal gets a line for each argument if it is too wide or calls a control construct.
needs_stacking(Goal, Column, Style) :-
    compound(Goal),
    Goal \= [_|_],
    compound_name_arity(Goal, Name, Arity),
    Arity > 0,
    \+ ( Arity =< 2, current_op(_, _, Name) ),
    (   goal_argument(Goal, Place),
        arg(Place, Goal, Arg),
        nonvar(Arg),
        ( Arg = (_, _) ; is_choice(Arg) )
    ->  true
    ;   too_wide(Goal, Column, Style)
    ).

too_wide(Term, Column, style(_, Write)) :-
    format(atom(Text), '~W', [Term, Write]),
    atom_length(Text, Width),
    Column + Width > 79.

goal_argument(Goal, Place) :-
    predicate_property(user:Goal, meta_predicate(Modes)),
    functor(Modes, _, Arity),
    between(1, Arity, Place),
    arg(Place, Modes, Mode),
    ( Mode == 0 ; Mode == (^) ).

print_stacked(Goal, Column, Style) :-
    functor(Goal, Name, Arity),
    format(atom(Opening), '~q(', [Name]),
    put_text(Opening, Style),
    atom_length(Opening, Width),
    Inner is Column + Width,
    forall(between(1, Arity, Place), print_argument(Place, Goal, Inner, Style)),
    put_text(')', Style).

print_argument(Place, Goal, Column, Style) :-
    ( Place > 1 -> put_text(',', Style), new_line(Column, Style) ; true ),
    arg(Place, Goal, Arg),
    (   goal_argument(Goal, Place)
    ->  print_goal(Arg, Column, Style)
    ;   is_list(Arg), Arg = [First|Rest], too_wide(Arg, Column, Style)
    ->  print_tall_list(First, Rest, Column, Style)
    ;   print_term(Arg, 999, Style)
    ).

print_tall_list(First, Rest, Column, Style) :-
    put_text('[ ', Style),
    print_term(First, 999, Style),
    Inner is Column + 2,
    forall(member(Item, Rest),
           ( put_text(',', Style), new_line(Inner, Style), print_term(Item, 999, Style) )),
    new_line(Column, Style),
    put_text(']', Style).

print_term(Term, Priority, style(Stream, Write)) :-
    write_term(Stream, Term, [priority(Priority)|Write]).

put_text(Text, style(Stream, _)) :- write(Stream, Text).

new_line(Column, style(Stream, _)) :- format(Stream, '~n~*c', [Column, 32]).
