% Running a grammar on a file, which is read whole.
:- module(pure_input, [phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2]).

:- meta_predicate phrase_from_file(//, +), phrase_from_file(//, +, +), phrase_from_stream(//, +).

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

% phrase_from_file(:Grammar, +File, +Options): Options are those of open/4.
phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options),
                       read_stream_to_codes(Stream, Codes),
                       close(Stream)),
    phrase(Grammar, Codes).

phrase_from_stream(Grammar, Stream) :-
    read_stream_to_codes(Stream, Codes),
    phrase(Grammar, Codes).
