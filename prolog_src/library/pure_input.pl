% Running a grammar on a stream that is read as the grammar goes.
%
% The input is a lazy list. Its tail is a variable with the attribute
% unread(Source, Position, Codes, Next), and binding it reads the block at Position. Codes and
% Next, the tail after the block, survive backtracking, so each block is read once.
%
% Source is source(Stream, tail(Tail), _), where Tail is the first tail that the grammar has not
% passed. Nothing refers to the blocks before it, so the collector frees them.
:- module(pure_input,
          [ phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2,
            syntax_error//1
          ]).

:- meta_predicate phrase_from_file(//, +), phrase_from_file(//, +, +), phrase_from_stream(//, +).

% phrase_from_file(:Grammar, +File), phrase_from_file(:Grammar, +File, +Options):
% Options are those of open/4.
phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options),
                       phrase_from_stream(Grammar, Stream),
                       close(Stream)).

% phrase_from_stream(:Grammar, +Stream): Grammar covers all that is left in Stream.
% What it has skipped is read at the end, since its results may hold that part of the list.
phrase_from_stream(Grammar, Stream) :-
    new_source(Stream, Source),
    ( nb_current('$lazy_input', Outer) -> true ; Outer = [] ),
    b_setval('$lazy_input', [Source|Outer]),
    read_block(Source, Codes, Next),
    setarg(2, Source, tail(Next)),
    phrase(Grammar, Codes),
    b_setval('$lazy_input', Outer),
    read_rest(Source).

% The variable keeps copy_term/2 from sharing the term between two lists.
new_source(Stream, source(Stream, tail([]), _)).

read_block(Source, Codes, Next) :-
    arg(1, Source, Stream),
    '$read_block'(Stream, Codes, Tail),
    (   Tail == []
    ->  Next = []
    ;   stream_property(Stream, position(Position)),
        % No part of the new tail may rest on a binding that backtracking undoes.
        Unread = unread(Owner, [], _, _),
        '$bind_permanently'(Owner, Source),
        nb_setarg(2, Unread, Position),
        put_attr(Next, pure_input, Unread),
        '$bind_permanently'(Tail, Next)
    ).

contents(unread(Source, Position, Codes, Next), Codes, Next) :-
    (   nonvar(Codes)
    ->  true
    ;   arg(1, Source, Stream),
        % A copy of the list, such as findall/3 makes, may have read on.
        (   stream_property(Stream, position(Position))
        ->  true
        ;   set_stream_position(Stream, Position)
        ),
        read_block(Source, Read, After),
        '$bind_permanently'(Next, After),
        '$bind_permanently'(Codes, Read)
    ).

attr_unify_hook(Unread, Value) :-
    contents(Unread, Codes, Next),
    arg(1, Unread, Source),
    setarg(2, Source, tail(Next)),
    Value = Codes.

attribute_goals(_) --> [].

% Makes the list a proper one. The links survive backtracking, so later answers find it done.
% A tail that the grammar has constrained is bound in the usual way, which wakes the constraint.
read_rest(Source) :-
    arg(2, Source, tail(Tail)),
    setarg(2, Source, tail([])),
    link_blocks(Tail).

link_blocks(Tail) :-
    (   get_attr(Tail, pure_input, Unread)
    ->  contents(Unread, Codes, Next),
        ( get_attrs(Tail, att(_, _, [])) -> '$bind_permanently'(Tail, Codes) ; Tail = Codes ),
        link_blocks(Next)
    ;   true
    ).

% For remainder//1: reads the rest of List, if that is lazy.
complete(List) :-
    b_getval('$lazy_input', Sources),
    (   member(Source, Sources),
        arg(2, Source, tail(Tail)),
        attvar(Tail),
        '$skip_list'(_, List, End),
        End == Tail
    ->  read_rest(Source)
    ;   true
    ).

% stream_to_lazy_list(+Stream, -Codes): a list that reads Stream as it is unified.
stream_to_lazy_list(Stream, Codes) :- lazy_list(lazy_get_codes(Stream, 512), Codes).

% syntax_error(+Message)//: for a grammar that has found a fault in its input.
syntax_error(Message, _, _) :- throw(error(syntax_error(Message), _)).
