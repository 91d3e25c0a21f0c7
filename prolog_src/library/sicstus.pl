% Built-ins of SICStus Prolog and its ancestors that SWI-Prolog lacks.
:- module(sicstus,
          [ 'C'/3, bb_delete/2, bb_get/2, bb_put/2, bb_update/3, create_mutable/2, display/1,
            get_mutable/2, if/3, mutable/1, on_exception/3, raise_exception/1, read_line/1,
            read_line/2, simple/1, update_mutable/2, use_module/3
          ]).

:- meta_predicate bb_delete(:, ?), bb_get(:, ?), bb_put(:, +), bb_update(:, ?, +), if(0, 0, 0),
                  on_exception(?, 0, 0), use_module(?, :, +).

% note(Key, Module, Value): the blackboard.
:- dynamic note/3.

% C(?List, ?Token, ?Rest): List is [Token|Rest].
'C'([Token|Rest], Token, Rest).

% if(:Condition, :Then, :Else): Then for every answer of Condition, or Else if it has none.
if(Condition, Then, Else) :- ( call(Condition) *-> call(Then) ; call(Else) ).

% on_exception(?Ball, :Goal, :Recovery): as catch/3, with the ball first.
on_exception(Ball, Goal, Recovery) :- catch(Goal, Ball, Recovery).

% raise_exception(+Ball): as throw/1.
raise_exception(Ball) :- throw(Ball).

% simple(@Term): Term is not compound.
simple(Term) :- \+ compound(Term).

% display(@Term): writes Term unquoted, ignoring operators.
display(Term) :- write_term(Term, [ignore_ops(true)]).

% read_line(-Codes), read_line(+Stream, -Codes): Codes is end_of_file after the last line.
read_line(Codes) :-
    current_input(Stream),
    read_line(Stream, Codes).

read_line(Stream, Codes) :-
    read_line_to_codes(Stream, Line),
    ( Line == -1 -> Codes = end_of_file ; Codes = Line ).

% use_module(?Module, +File, +Imports): as use_module/2, and File defines Module.
use_module(Module, Qualified, Imports) :-
    strip_module(Qualified, Into, File),
    use_module(Into:File, Imports),
    (   var(Module),
        absolute_file_name(File, Path, [file_type(prolog), access(read), file_errors(fail)]),
        current_module(Found),
        module_property(Found, file(Path))
    ->  Module = Found
    ;   true
    ).

% bb_put(:Key, +Value): keeps a copy of Value, whatever backtracking follows.
bb_put(Qualified, Value) :-
    blackboard_key(Qualified, Module, Key),
    retractall(note(Key, Module, _)),
    assertz(note(Key, Module, Value)).

% bb_get(:Key, ?Value): the value that bb_put/2 kept. Fails if there is none.
bb_get(Qualified, Value) :-
    blackboard_key(Qualified, Module, Key),
    note(Key, Module, Value),
    !.

% bb_delete(:Key, ?Value): as bb_get/2, and removes the value.
bb_delete(Qualified, Value) :-
    blackboard_key(Qualified, Module, Key),
    retract(note(Key, Module, Value)),
    !.

% bb_update(:Key, ?Old, +New): as bb_get/2 of Old, then bb_put/2 of New.
bb_update(Key, Old, New) :-
    bb_get(Key, Old),
    bb_put(Key, New).

blackboard_key(Qualified, Module, Key) :-
    strip_module(Qualified, Module, Key),
    must_be(atomic, Key).

% In a mutable, the box keeps an update from reaching a variable that was the value,
% and the variable keeps the term from being shared as ground.

% create_mutable(?Value, -Mutable): a term whose value update_mutable/2 can replace.
create_mutable(Value, Mutable) :- Mutable = '$mutable'(box(Value), _).

% mutable(@Term): Term was made by create_mutable/2.
mutable(Term) :- nonvar(Term), Term = '$mutable'(_, _).

% get_mutable(?Value, +Mutable)
get_mutable(Value, Mutable) :-
    need_mutable(Mutable),
    arg(1, Mutable, box(Value)).

% update_mutable(?Value, +Mutable): backtracking undoes the update.
update_mutable(Value, Mutable) :-
    need_mutable(Mutable),
    setarg(1, Mutable, box(Value)).

need_mutable(Term) :-
    must_be(nonvar, Term),
    ( mutable(Term) -> true ; type_error(mutable, Term) ).
