:- use_module(library(filesex)).

:- begin_tests(filesex).

touch(File) :- open(File, write, Out), write(Out, x), close(Out).

test(join, all(P == ['a/b', 'a/b', '/b'])) :-
    member(D-F, [a-b, 'a/'-b, a-'/b']),
    directory_file_path(D, F, P).
test(split, D-F == 'a/b'-c) :- directory_file_path(D, F, 'a/b/c').
test(tree, Size == 1) :-
    tmp_file(tree, Root),
    directory_file_path(Root, 'a/b', Deep),
    make_directory_path(Deep),
    directory_file_path(Deep, f, File),
    touch(File),
    copy_file(File, Root),
    directory_file_path(Root, f, Copy),
    size_file(Copy, Size),
    delete_directory_and_contents(Root),
    \+ exists_directory(Root).
test(relative, Relative-Path == '../b/c'-'/a/b/c') :-
    relative_file_name('/a/b/c', '/a/d/e', Relative), relative_file_name(Path, '/a/d/e', Relative).
test(members, [cleanup(delete_directory_and_contents(Top)), Paths == [Deep]]) :-
    tmp_file(members, Top), directory_file_path(Top, 'a/b.d', Deep), make_directory_path(Deep),
    findall(Path, directory_member(Top, Path, [recursive(true), extensions([d])]), Paths).

:- end_tests(filesex).
