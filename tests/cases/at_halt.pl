% halt/0 runs the goals of at_halt/1: the newest first, then those of directives in order.
:- at_halt(writeln(one)).
:- at_halt(writeln(two)).
main :- at_halt(writeln(three)), at_halt(fail), at_halt(writeln(four)), writeln(done).
