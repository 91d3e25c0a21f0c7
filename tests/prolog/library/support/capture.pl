% Captures messages, for the tests of libraries that print them.
:- module(capture, [errors_of/2]).

:- meta_predicate errors_of(0, -).

% Text is what Goal writes on user_error.
errors_of(Goal, Text) :-
    tmp_file(errors, File),
    once(stream_property(Old, alias(user_error))),
    setup_call_cleanup(( open(File, write, Out), set_stream(Out, alias(user_error)) ),
                       once(Goal),
                       ( set_stream(Old, alias(user_error)), close(Out) )),
    read_file_to_string(File, Text, []),
    delete_file(File).
