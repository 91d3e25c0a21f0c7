% Changes to the trees of library(rbtrees) that survive backtracking.
:- module(nb_rbtrees,
          [nb_rb_get_node/3, nb_rb_insert/3, nb_rb_node_value/2, nb_rb_set_node_value/2]).

% nb_rb_insert(!Tree, +Key, +Value): adds copies of Key and Value. Key must be new.
nb_rb_insert(Tree, Key0, Value0) :-
    duplicate_term(Key0-Value0, Key-Value),
    rb_insert_new(Tree, Key, Value, t(_, Root)),
    arg(2, Tree, Old),
    search_path(Old, Key, Path),
    rebuild(Root, Path, Lasting),
    nb_linkarg(2, Tree, Lasting).

% The keys of the nodes on the way to Key.
search_path(Node, Key, Path) :-
    Node =.. [_, Left, Here, _, Right],
    (   Left == ''
    ->  Path = [Key]
    ;   Path = [Here|Rest],
        ( Key @< Here -> search_path(Left, Key, Rest) ; search_path(Right, Key, Rest) )
    ).

% Backtracking may undo the bindings inside the nodes that an insertion made, so they are made
% again by assignment. They are the nodes on the path and the children of those.
rebuild(Node, Path, Lasting) :-
    Node =.. [Colour, Left0, Key, Value, Right0],
    (   Left0 \== '', member(Passed, Path), Passed == Key
    ->  rebuild(Left0, Path, Left),
        rebuild(Right0, Path, Right)
    ;   Left = Left0, Right = Right0
    ),
    functor(Lasting, Colour, 4),
    nb_linkarg(1, Lasting, Left),
    nb_linkarg(2, Lasting, Key),
    nb_linkarg(3, Lasting, Value),
    nb_linkarg(4, Lasting, Right).

% nb_rb_get_node(+Tree, +Key, -Node): Node belongs to Tree until the next insertion.
nb_rb_get_node(t(_, Root), Key, Node) :- node_of(Root, Key, Node).

node_of(Node, Key, Found) :-
    Node =.. [_, Left, Here, _, Right],
    Left \== '',
    (   Key @< Here -> node_of(Left, Key, Found)
    ;   Key @> Here -> node_of(Right, Key, Found)
    ;   Found = Node
    ).

% nb_rb_node_value(+Node, -Value), nb_rb_set_node_value(!Node, +Value)
nb_rb_node_value(Node, Value) :- arg(3, Node, Value).

nb_rb_set_node_value(Node, Value) :- nb_setarg(3, Node, Value).
