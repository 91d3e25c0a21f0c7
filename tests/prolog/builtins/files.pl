% Files, their names, and the environment.

:- begin_tests(files).

test(name, [forall(name_gives(Goal, Result, Expected)), true(Result == Expected)]) :- call(Goal).

test(no_such_extension, [forall(member(Extension-Name, [pl-'a.b', pl-a, ''-'a.b'])), fail]) :-
    file_name_extension(_, Extension, Name).

test(on_disk, [forall(holds(Goal))]) :- in_tree(_, Goal).

test(error, [forall(raises(Goal, Expected)), true(Error == Expected)]) :-
    in_tree(_, catch(Goal, error(Error, _), true)).

test(wildcards, [forall(expands(Pattern, Expected)), true(Names == Expected)]) :-
    in_tree(_, expand_file_name(Pattern, Names)).

test(absolute, [forall(resolves(Spec, Options, Relative)), true(Paths == Expected)]) :-
    in_tree(Root, findall(Path, absolute_file_name(Spec, Path, Options), Paths)),
    maplist(atom_concat(Root), Relative, Expected).

test(absolute_without_options, true(Path == Expected)) :-
    in_tree(Root, absolute_file_name('d/./e/../x', Path)),
    atom_concat(Root, 'd/x', Expected).

test(search_path, [ setup(assertz(user:file_search_path(files_test, d))),
                    cleanup(retract(user:file_search_path(files_test, d))),
                    true(Path == Expected)
                  ]) :-
    in_tree(Root, absolute_file_name(files_test(a), Path, [file_type(prolog), access(read)])),
    atom_concat(Root, 'd/a.pl', Expected).

test(environment, true(Value-Names == '1'-['1/1x'])) :-
    setenv('MINILOG_TEST', 1),
    getenv('MINILOG_TEST', Value),
    expand_file_name('$MINILOG_TEST/${MINILOG_TEST}x', Names),
    unsetenv('MINILOG_TEST'),
    \+ getenv('MINILOG_TEST', _).

test(temporary_names_differ, true(One \== Other)) :- tmp_file(a, One), tmp_file(a, Other).

test(temporary_stream, true(Size-Extension == 2-pl)) :-
    tmp_file_stream(utf8, File, S), put_code(S, 233), close(S),
    size_file(File, Size),
    tmp_file_stream(Named, Other, [extension(pl)]), close(Other),
    file_name_extension(_, Extension, Named).

name_gives(file_base_name(Name, Base), Base, Expected) :-
    member(Name-Expected, ['/a/b/'-b, (/)-(/), ''-'', "a/b.c"-'b.c']).
name_gives(file_directory_name(Name, Directory), Directory, Expected) :-
    member(Name-Expected, ['/a/b/'-'/a', a-'.', '/a'-(/), (/)-(/), ''-'.', 'a//b'-a]).
name_gives(file_name_extension(Base, Extension, Name), Base-Extension, Expected) :-
    member(Name-Expected, ['a.b/c'-('a.b/c'-''), 'a.b.c'-('a.b'-c), '.rc'-(''-rc), 'a.'-(a-'')]).
name_gives(file_name_extension(Base, Extension, Name), Name, 'a.pl') :-
    member(Base-Extension, [a-pl, a-'.pl', 'a.pl'-pl, 'a.pl'-'']).
name_gives(file_name_extension(Base, '.pl', 'a.pl'), Base, a).

holds((exists_file('d/a.pl'), \+ exists_file(d), \+ exists_file(no), \+ exists_file(''))).
holds((exists_directory("d/e"), \+ exists_directory('d/a.pl'))).
holds((rename_file('d/a.pl', moved), \+ exists_file('d/a.pl'), size_file(moved, 3))).
holds((delete_file('d/a.pl'), \+ exists_file('d/a.pl'))).
holds((delete_directory('d/e'), \+ exists_directory('d/e'))).
holds((directory_files(d, Names), msort(Names, ['.', '..', '.h', 'a.pl', 'b.txt', e]))).
holds((same_file(d, 'd/e/..'), same_file(no, no), \+ same_file(d, 'd/e'), \+ same_file(no, other))).
holds((access_file('d/a.pl', read), access_file(no, write), access_file(no, none))).
holds((\+ access_file(no, read), \+ access_file(no, exist), \+ access_file('no/x', write))).
holds((time_file('d/a.pl', Then), float(Then), get_time(Now), abs(Now - Then) < 3600)).
holds((working_directory(Old, d), exists_file('a.pl'), working_directory(_, Old), exists_directory(d))).
holds((working_directory(Here, Here), is_absolute_file_name(Here), \+ is_absolute_file_name(d))).

raises(exists_file(_), instantiation_error).
raises(exists_file(1), type_error(text, 1)).
raises(delete_file(no), existence_error(file, no)).
raises(delete_file(d), permission_error(delete, file, d)).
raises(delete_directory(d), permission_error(delete, directory, d)).
raises(make_directory(d), permission_error(create, directory, d)).
raises(make_directory('no/x'), existence_error(directory, 'no/x')).
raises(rename_file(no, other), existence_error(file, no)).
raises(directory_files('d/a.pl', _), existence_error(directory, 'd/a.pl')).
raises(working_directory(_, no), existence_error(directory, no)).
raises(size_file(no, _), existence_error(file, no)).
raises(access_file(d, foo), domain_error(io_mode, foo)).
raises(expand_file_name('$MINILOG_UNSET', _), existence_error(variable, 'MINILOG_UNSET')).
raises(absolute_file_name(d, _, [access(read)]), existence_error(source_sink, d)).
raises(absolute_file_name(foo(x), _, []), existence_error(source_sink, foo(x))).
raises(absolute_file_name(_, _), instantiation_error).

expands('d/*', ['d/a.pl', 'd/b.txt', 'd/e']).
expands('d/*.{txt,pl}', ['d/a.pl', 'd/b.txt']).
expands('*/[a-b].?l', ['d/a.pl']).
expands('d/*t*t', ['d/b.txt']).
expands('d/{x,y}', []).
expands('no*', []).
expands(no, [no]).

resolves(d/a, [extensions([txt, pl]), access(read)], ['d/a.pl']).
resolves('d/a', [extensions([txt, pl]), solutions(all)], ['d/a.txt', 'd/a.pl']).
resolves("d/a", [file_type(prolog)], ['d/a.pl']).
resolves(d, [file_type(directory)], [d]).
resolves(no, [access(read), file_errors(fail)], []).
resolves(x, [relative_to('d/a.pl')], ['d/x']).
resolves(x, [relative_to(d)], ['d/x']).
resolves('d/*.pl', [expand(true)], ['d/a.pl']).

% Runs Goal in a new directory, Root, that holds d/a.pl, d/b.txt, d/.h and d/e/.
in_tree(Root, Goal) :-
    tmp_file(files, Directory),
    make_directory(Directory),
    setup_call_cleanup(working_directory(Old, Directory),
                       ( working_directory(Root, Root), make_tree, once(Goal) ),
                       ( working_directory(_, Old), delete_directory_and_contents(Directory) )).

make_tree :-
    make_directory(d),
    make_directory('d/e'),
    forall(member(File, ['d/a.pl', 'd/b.txt', 'd/.h']),
           ( open(File, write, S), write(S, abc), close(S) )).

:- end_tests(files).
