% The known program, as numbered nodes.
%
% A known term is stored once, as a chunk, and each of its compound subterms becomes a reference
% '$node'(Chunk, Number). A reference is opened one level at a time. So a cyclic program is no
% special case, and a state that points into a large program is still small.
%
% A chunk is a global variable that holds chunk(Opened, Originals), two arrays over its nodes.
:- module(specialise_nodes,
          [ forget_nodes/0, input_value/2, is_ground_node/1, literal_value/2, node_count/1,
            must_be_unreserved/1, open_node/3, original/3, stored_value/2
          ]).

:- use_module(library(specialise/division), [give_up/1]).

:- dynamic chunk/3.                             % chunk(Hash, Chunk, ground or open)

open_node(Chunk, Number, Opened) :-
    nb_getval(Chunk, chunk(Nodes, _)),
    arg(Number, Nodes, Opened).

original(Chunk, Number, Term) :-
    nb_getval(Chunk, chunk(_, Originals)),
    arg(Number, Originals, Term).

is_ground_node('$node'(Chunk, _)) :- \+ chunk(open, Chunk, open).

node_count(Count) :- flag('$specialise nodes', Count, Count).

forget_nodes :-
    forall(retract(chunk(_, Chunk, _)), nb_delete(Chunk)),
    flag('$specialise nodes', _, 0),
    flag('$specialise chunks', _, 0).

% input_value(+Term, -Value): Term is an argument of the goal. A few variables stay in view, as
% those of an environment should. Many are hidden in the nodes, and fetched if anything reads them.
input_value(Term, Value) :-
    (   \+ ( ground(Term), term_size(Term, Size), Size > 10000 ),
        open_compounds(Term, 100, _),
        term_variables(Term, Variables),
        length(Variables, Count),
        Count =< 100
    ->  literal_value(Term, Value)
    ;   ( ground(Term) -> Kind = ground ; Kind = open ),
        new_chunk(Term, Kind, Kind, Chunk, Contents, Value),
        b_setval(Chunk, Contents)               % unlike nb_setval/2, this makes no copy
    ).

% Counts down the compound subterms that hold a variable, and fails at zero.
open_compounds(Term, Left0, Left) :-
    (   compound(Term),
        \+ ground(Term)
    ->  Left0 > 0,
        Left1 is Left0 - 1,
        compound_name_arguments(Term, _, Arguments),
        foldl(open_compounds, Arguments, Left1, Left)
    ;   Left = Left0
    ).

% literal_value(+Term, -Value): the ground parts of Term become nodes, unless they look like data.
literal_value(Term, Value) :-
    (   \+ compound(Term)
    ->  Value = Term
    ;   \+ ground(Term)
    ->  must_be_unreserved(Term),
        mapargs(literal_value, Term, Value)
    ;   term_size(Term, Size),
        Size =< 64,
        acyclic_term(Term),
        holds_only_numbers(Term)
    ->  Value = Term
    ;   stored_value(Term, Value)
    ).

% Such a term is likely a first state, as [0, 0] or [a-1, b-2] is. Its numbers will change.
holds_only_numbers(Term) :-
    (   compound(Term)
    ->  must_be_unreserved(Term),
        (   ( Term = Key-Held ; Term = (Key = Held) ),
            atom(Key)
        ->  holds_only_numbers(Held)
        ;   Term = [First|Rest]
        ->  ( compound(First) -> ( First = _-_ ; First = (_ = _) ) ; true ),
            holds_only_numbers(First),
            holds_only_numbers(Rest)
        ;   forall(genarg(_, Term, Argument), holds_only_numbers(Argument))
        )
    ;   ( number(Term) ; Term == [] )
    ->  true
    ).

% stored_value(+Ground, -Value): equal terms get the same node, so that a state which reads a
% table again is recognised.
stored_value(Term, Value) :-
    (   is_leaf(Term)
    ->  Value = Term
    ;   term_hash(Term, Hash),
        (   chunk(Hash, Chunk, ground),
            original(Chunk, 1, Stored),
            Stored == Term
        ->  Value = '$node'(Chunk, 1)
        ;   new_chunk(Term, Hash, ground, Chunk, Contents, Value),
            nb_setval(Chunk, Contents)
        )
    ).

% A boxed number, such as int(3), is a leaf: it tends to be copied from the program to the data.
is_leaf(Term) :-
    (   compound(Term)
    ->  compound_name_arity(Term, _, Arity),
        (   Arity =:= 1
        ->  arg(1, Term, Boxed),
            number(Boxed)
        ;   Arity =:= 0
        )
    ;   true
    ).

new_chunk(Term, Hash, Kind, Chunk, chunk(Opened, Originals), Root) :-
    flag('$specialise chunks', Serial, Serial + 1),
    atomic_list_concat(['$specialise ', Serial], Chunk),
    assertz(chunk(Hash, Chunk, Kind)),
    duplicate_term(Term, Scratch),
    number_term(Term, Scratch, Chunk, Root, 1, End, Nodes, []),
    pairs_keys_values(Nodes, OpenedList, OriginalList),
    compound_name_arguments(Opened, nodes, OpenedList),
    compound_name_arguments(Originals, nodes, OriginalList),
    flag('$specialise nodes', Count, Count + End - 1).

% number_term(+Term, +Scratch, +Chunk, -Value, +Next0, -Next)//: lists Opened-Original for each
% new node. Scratch is a copy of Term, in which a visited node has its first argument overwritten.
number_term(Term, Scratch, Chunk, Value, Next0, Next) -->
    (   { var(Term) }
    ->  { Value = '$runtime'('$constant'(Chunk, Next0), any, [], _), Next is Next0 + 1 },
        [Value-Term]
    ;   { is_leaf(Term) }
    ->  { Value = Term, Next = Next0 }
    ;   { arg(1, Scratch, Mark),
          nonvar(Mark),
          Mark = '$seen'(Owner, Seen),
          same_term(Owner, Scratch)
        }
    ->  { Value = Seen, Next = Next0 }
    ;   { must_be_unreserved(Term),
          Value = '$node'(Chunk, Next0),
          Next1 is Next0 + 1,
          compound_name_arguments(Term, Name, Arguments),
          compound_name_arguments(Scratch, _, Scratches),
          setarg(1, Scratch, '$seen'(Scratch, Value))
        },
        [Opened-Term],
        number_terms(Arguments, Scratches, Chunk, Values, Next1, Next),
        { compound_name_arguments(Opened, Name, Values) }
    ).

number_terms([], [], _, [], Next, Next) --> [].
number_terms([Term|Terms], [Scratch|Scratches], Chunk, [Value|Values], Next0, Next) -->
    number_term(Term, Scratch, Chunk, Value, Next0, Next1),
    number_terms(Terms, Scratches, Chunk, Values, Next1, Next).

must_be_unreserved(Term) :- ( reserved(Term) -> give_up(reserved_term) ; true ).

reserved('$node'(_, _)).
reserved('$runtime'(_, _, _, _)).
reserved('$constant'(_, _)).
reserved('$kept'(_)).
