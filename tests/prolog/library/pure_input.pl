:- use_module(library(dcg/basics)).
:- use_module(library(pure_input)).

:- begin_tests(pure_input).

% Runs Goal on a file that holds Count lines of 100 characters, and then Ending.
with_file(Count, Ending, File, Goal) :-
    setup_call_cleanup(( tmp_file_stream(utf8, File, Out),
                         forall(between(1, Count, _), format(Out, '~*c~n', [99, 0xE9])),
                         write(Out, Ending),
                         close(Out) ),
                       Goal,
                       delete_file(File)).

parse(Count, Ending, Grammar) :- with_file(Count, Ending, File, once(phrase_from_file(Grammar, File))).

skip(0) --> !.
skip(Count) --> [_], { Left is Count - 1 }, skip(Left).

rest(Codes, Codes, []).

here(Codes, Codes, Codes).

last_word(Word) --> string(_), "end ", remainder(Codes), { atom_codes(Word, Codes) }.

test(empty) :- parse(0, '', eos), \+ parse(0, '', [_]).
test(bytes, Bytes == [0xC3, 0xA9]) :-
    with_file(0, '\xE9\', File, phrase_from_file(rest(Bytes), File, [type(binary)])).
test(must_cover_the_file, fail) :- parse(0, ab, "a").
test(reads_on_demand) :-
    with_file(50, '', File,
              setup_call_cleanup(open(File, read, In),
                                 \+ \+ phrase_from_stream(( [_], { character_count(In, N), N < 5000 }, rest(_) ), In),
                                 close(In))).
test(closes_the_file, fail) :-
    with_file(50, '', File, ( \+ phrase_from_file("x", File), stream_property(_, file_name(File)) )).
test(backtracks_across_blocks, N == 42) :-
    parse(50, 42, ( skip(5000), "x" ; skip(2500), "x" ; skip(5000), integer(N) )).
test(every_answer, all(C == [0'a, 0'b])) :-
    with_file(50, ab, File, phrase_from_file(( skip(5000), string(_), [C], remainder(_) ), File)).
test(remainder_is_a_proper_list, Word == here) :- parse(50, 'end here', last_word(Word)).
test(remainder_after_looking_ahead, Length == 4999) :-
    parse(50, '', ( \+ \+ skip(4500), [_], remainder(Codes), { proper_length(Codes, Length) } )).
test(skipped_part_is_a_proper_list, Length == 4999) :-
    parse(50, '', ( \+ \+ skip(4500), [_], rest(Codes) )),
    proper_length(Codes, Length).
test(a_copy_reads_for_itself, A-B == 42-42) :-
    parse(50, 42, ( here(List),
                    { findall(List, true, [Copy]), phrase(( skip(5000), integer(A) ), Copy) },
                    skip(5000), integer(B) )).
test(nested, Word-N == inner-42) :-
    parse(50, 42, ( skip(2500), { parse(50, 'end inner', last_word(Word)) }, skip(2500), integer(N) )).
test(a_constraint_on_the_tail_wakes, Woken == yes) :-
    parse(50, '', ( here(List), { when(ground(List), Woken = yes) }, remainder(_) )).
test(syntax_error, error(syntax_error(digit_expected))) :- phrase(syntax_error(digit_expected), `a`).

:- end_tests(pure_input).
