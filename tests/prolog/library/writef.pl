:- begin_tests(writef).

test(terms, S == "B c 'B c' +(1,'A')") :- swritef(S, '%w %q %d', ['B c', 'B c', 1+'A']).
test(escapes, S == "a\n\t\\%A1") :- swritef(S, 'a\\n\\t\\\\\\%\\0651').
test(characters, S == "hiAababab") :- swritef(S, "%s%n%r", [[104, 105], 65, ab, 3]).
test(columns, S == "[ab   ][   ab][  ab ]") :- swritef(S, '[%5l][%5R][%5c]', [ab, ab, ab]).
test(overflow, S == "[abc ][ abc]") :- swritef(S, '[%1L][%1r]', [abc, abc]).
test(left_as_written, S == "a %w %z %") :- swritef(S, '%w %w %z %', [a]).
test(spare_arguments, A == a) :- with_output_to(atom(A), writef('%w', [a, b])).
test(only_printable_codes_are_text_in_a_field, S == " [1,2]|ab   |") :- swritef(S, '%4r|%5l|', [[1, 2], [97, 98]]).

:- end_tests(writef).
