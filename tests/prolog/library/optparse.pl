:- begin_tests(optparse).

specs([ [opt(mode), type(atom), default(scan), shortflags([m]), help(what)],
        [opt(cache), type(boolean), default(true), longflags([cache])],
        [opt(depth), type(integer), default(3), shortflags([d]), longflags([depth])]
      ]).

test(parse, Options-Rest == [mode(scan), depth(7), cache(false)]-[a, b]) :-
    specs(Specs), opt_parse(Specs, ['-d5', a, '--depth', '7', '--no-cache', b], Options, Rest).
test(unknown, error(existence_error(commandline_option, zip))) :- specs(Specs), opt_parse(Specs, ['--zip'], _, _).
test(help, Help == '--cache    boolean=true  \n') :- specs([_, Spec|_]), opt_help([Spec], Help).

:- end_tests(optparse).
