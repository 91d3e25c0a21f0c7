% Makes print/1, the toplevel and the debugger show lists of character codes as text.
% A program accepts more codes with a clause for portray_text:is_text_code(Code).
:- module(portray_text, [portray_text/1, set_portray_text/2, set_portray_text/3]).

:- multifile is_text_code/1.
:- dynamic setting/2.

setting(enabled, true).
setting(min_length, 3).
setting(ellipsis, 30).

% portray_text(+Boolean): switches it on or off. Loading the library switches it on.
portray_text(Boolean) :- set_portray_text(enabled, Boolean).

% set_portray_text(+Key, +New), set_portray_text(+Key, ?Old, +New): Key is `enabled`,
% `min_length`, or `ellipsis` for the length past which the middle is left out.
set_portray_text(Key, New) :- set_portray_text(Key, _, New).

set_portray_text(Key, Old, New) :-
    must_be(atom, Key),
    ( setting(Key, Current) -> Old = Current ; domain_error(portray_text_option, Key) ),
    ( Key == enabled -> must_be(boolean, New) ; must_be(nonneg, New) ),
    retractall(setting(Key, _)),
    assertz(setting(Key, New)).

write_text(List) :-
    setting(enabled, true),
    '$skip_list'(Length, List, Tail),
    ( var(Tail) -> true ; Tail == [] ),
    setting(min_length, Least),
    Length >= Least,
    length(Codes, Length),
    append(Codes, _, List),
    maplist(text_code, Codes),
    ( current_prolog_flag(back_quotes, codes) -> Quote = 0'` ; Quote = 0'" ),
    shortened(Codes, Length, Shown),
    put_code(Quote),
    maplist(put_escaped(Quote), Shown),
    ( var(Tail) -> format('|~w', [Tail]) ; true ),
    put_code(Quote).

text_code(Code) :-
    integer(Code),
    once(( between(32, 126, Code) ; control(Code, _) ; is_text_code(Code) )).

shortened(Codes, Length, Shown) :-
    setting(ellipsis, Most),
    (   Length > max(Most, 5)
    ->  Kept is max(Most - 5, 0),
        length(Front, Kept),
        length(Back, 5),
        once(append([Front, _, Back], Codes)),
        append([Front, `...`, Back], Shown)
    ;   Shown = Codes
    ).

put_escaped(Quote, Code) :-
    (   control(Code, Letter) -> format('\\~w', [Letter])
    ;   Code == Quote -> format('\\~c', [Code])
    ;   put_code(Code)
    ).

control(0'\t, t).
control(0'\n, n).
control(0'\r, r).

:- multifile user:portray/1.
:- dynamic user:portray/1.

user:portray([Code|Codes]) :- portray_text:write_text([Code|Codes]).
