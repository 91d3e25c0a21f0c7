% Printing messages. A message term becomes a list of lines, which user:message_hook/3 may take.

:- module(system, ['$explaining'/2, explain_failure/1, message_to_string/2, print_message/2, print_message_lines/3]).

:- meta_predicate explain_failure(0).

% print_message(+Kind, +Message)
print_message(Kind, Message) :-
    (   ( var(Kind) ; var(Message) )
    ->  throw(error(instantiation_error, context(system:print_message/2, _)))
    ;   \+ \+ '$print_message'(Kind, Message)
    ).

'$print_message'(Kind, Message) :-
    % First, since the program's wording or hook may catch another ball.
    '$frames_of_message'(Message, Frames),
    '$message_lines'(Message, Lines),
    (   ( '$message_hooked'(Message, Kind, Lines) ; '$message_hidden'(Kind) )
    ->  true
    ;   '$lines_text'(Lines, Sentence),
        string_concat(Sentence, Frames, Text),
        (   ( Kind == error ; Kind == warning ),
            source_location(File, Line)
        ->  '$report'(Kind, File:Line, Text)
        ;   '$report'(Kind, none, Text)
        )
    ).

'$frames_of_message'(Message, Frames) :-
    ( Message = unhandled_exception(Ball) -> true ; Ball = Message ),
    '$frames_text'(Ball, Frames).

% explain_failure(:Goal): as once/1. If Goal fails, prints the deepest goal that failed inside it.
explain_failure(Goal) :-
    '$explaining'(Goal, Outcome),
    (   Outcome = failed(Text)
    ->  '$report'(informational, none, Text),
        fail
    ;   Outcome == true
    ).

% Outcome is true, failed(Explanation), or false if there is nothing to explain.
'$explaining'(Goal, Outcome) :-
    (   '$watch_failures'
    ->  (   catch_with_backtrace(Goal, Ball, '$stop_watching'(Ball))
        ->  ignore('$deepest_failure'(_)),
            Outcome = true
        ;   '$deepest_failure'(Text)
        ->  Outcome = failed(Text)
        ;   Outcome = false
        )
    ;   ( call(Goal) -> Outcome = true ; Outcome = false )
    ).

'$stop_watching'(Ball) :-
    ignore('$deepest_failure'(_)),
    '$pass_on'(Ball).

:- dynamic '$in_message_hook'/0.

% What the hook itself prints is not offered to it again.
'$message_hooked'(Message, Kind, Lines) :-
    current_predicate(user:message_hook/3),
    \+ '$in_message_hook',
    setup_call_cleanup(assertz('$in_message_hook'),
                       once(user:message_hook(Message, Kind, Lines)),
                       retractall('$in_message_hook')).

'$message_hidden'(silent).
'$message_hidden'(banner) :- current_prolog_flag(verbose, silent).
'$message_hidden'(informational) :- current_prolog_flag(verbose, silent).

% message_to_string(+Message, -String): the text that print_message/2 would give.
message_to_string(Message, String) :-
    '$message_lines'(Message, Lines),
    '$lines_text'(Lines, String).

'$message_lines'(Message, Lines) :-
    (   var(Message)
    ->  Lines = ['unknown message: ~p'-[Message]]
    ;   '$own_message'(message, Message, Own)
    ->  Lines = Own
    ;   Message = error(Formal, _)
    ->  (   nonvar(Formal),
            '$own_message'(error_message, Formal, Own)
        ->  Lines = Own
        ;   '$message_text'(Message, Text),
            Lines = ['~w'-[Text]]
        )
    ;   Message = format(Format, Arguments)
    ->  Lines = [Format-Arguments]
    ;   Message = unhandled_exception(Ball)
    ->  '$message_text'(Ball, Text),
        Lines = ['~w'-[Text]]
    ;   Lines = ['unknown message: ~W'-[Message, [quoted(true), max_depth(12)]]]
    ).

% The program's own wording, from prolog:message//1 or prolog:error_message//1.
'$own_message'(Rule, Message, Lines) :-
    current_predicate(prolog:Rule/3),
    call(prolog:Rule, Message, Lines, []).

% A message that cannot be formatted is shown as it is: printing one must not raise another.
'$lines_text'(Lines, Text) :-
    catch(with_output_to(string(Text), '$write_lines'(Lines, '')),
          error(_, _),
          format(string(Text), 'cannot format the message ~q', [Lines])).

% print_message_lines(+Stream, +Prefix, +Lines): Prefix is a format, or kind(Kind).
print_message_lines(Stream, Prefix, Lines) :-
    must_be(list, Lines),
    '$line_prefix'(Prefix, Start),
    (   Lines = [First|Rest],
        First == at_same_line
    ->  Shown = Rest
    ;   Shown = [Start|Lines]
    ),
    (   '$ends_in_flush'(Lines) -> End = '' ; End = '\n' ),
    with_output_to(string(Text), '$write_lines'(Shown, Start)),
    format(Stream, '~w~w', [Text, End]),
    flush_output(Stream).

'$line_prefix'(Prefix, Start) :-
    (   Prefix == kind(error) -> Start = 'error: '
    ;   Prefix == kind(warning) -> Start = 'warning: '
    ;   subsumes_term(kind(_), Prefix) -> Start = 'note: '
    ;   Start = Prefix
    ).

'$ends_in_flush'([Element|Elements]) :-
    ( Elements == [] -> Element == flush ; '$ends_in_flush'(Elements) ).

'$write_lines'([], _).
'$write_lines'([Element|Elements], Prefix) :-
    (   Element == nl
    ->  nl,
        '$write_element'(Prefix)
    ;   '$write_element'(Element)
    ),
    '$write_lines'(Elements, Prefix).

'$write_element'(Element) :-
    (   ( Element == flush ; Element == at_same_line ) -> true
    ;   var(Element) -> print(Element)
    ;   Element = Format-Arguments -> format(Format, Arguments)
    ;   Element = ansi(_, Format, Arguments) -> format(Format, Arguments)
    ;   Element = url(Place) -> write(Place)
    ;   format(Element, [])
    ).
