% make/0 follows included files and new exports, and leaves an unchanged file alone.
save(File, Text) :- open(File, write, S), write(S, Text), close(S).
main :-
    save('m.pl', ':- module(m, [a/1]). a(1).'), save('i.pl', 'b(1).'), save('o.pl', ':- include(i).'),
    save('same.pl', ':- writeln(loaded).'),
    use_module(m), consult(o), consult(same), sleep(1.1),
    save('m.pl', ':- module(m, [a/1, c/1]). a(2). c(3).'), save('i.pl', 'b(2).'),
    make,
    forall(member(Goal, [a(_), b(_), c(_)]), ( Goal, writeln(Goal) )).
