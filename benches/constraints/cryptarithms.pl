% Sums of words, in which each letter stands for a different digit: all solutions of each.
:- use_module(library(clpfd)).

main :- forall(puzzle(Words, Total), solve(Words, Total)).
check :- solve([send, more], money).

puzzle([send, more], money).
puzzle([donald, gerald], robert).
puzzle([cross, roads], danger).
puzzle([forty, ten, ten], sixty).
puzzle([saturn, uranus, neptune, pluto], planets).
puzzle([earth, air, fire, water], nature).
puzzle([three, three, two, two, one], eleven).
puzzle([this, is, very], easy).

solve(Words, Total) :-
    atomic_list_concat([Total|Words], Text),
    atom_chars(Text, Chars),
    sort(Chars, Letters),
    pairs_keys_values(Key, Letters, Digits),
    Digits ins 0..9,
    all_different(Digits),
    foldl(add_word(Key), Words, 0, Sum),
    add_word(Key, Total, 0, Value),
    Sum #= Value,
    findall(Digits, label(Digits), [First|Others]),
    length([First|Others], Count),
    write(Total-Count-First), nl.

add_word(Key, Word, Sum, Sum + Value) :-
    atom_chars(Word, [Initial|Letters]),
    memberchk(Initial-Digit, Key),
    Digit #\= 0,
    foldl(add_letter(Key), Letters, Digit, Value).

add_letter(Key, Letter, Value, 10 * Value + Digit) :- memberchk(Letter-Digit, Key).
