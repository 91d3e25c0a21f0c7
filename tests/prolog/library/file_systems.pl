:- use_module(library(file_systems)).

:- begin_tests(file_systems).

scratch(Root) :-
    tmp_file(scratch, Root),
    directory_file_path(Root, sub, Sub),
    make_directory_path(Sub),
    forall(member(Name, ['a.pl', 'b.txt']),
           ( directory_file_path(Root, Name, File), open(File, write, Out), close(Out) )).
discard(Root) :- delete_directory(Root, [if_nonempty(delete)]).

test(files, [setup(scratch(D)), cleanup(discard(D)), all(N == ['a.pl', 'b.txt'])]) :-
    file_member_of_directory(D, N, Path),
    file_exists(Path, [read]),
    file_property(Path, size_in_bytes, 0).
test(pattern, [setup(scratch(D)), cleanup(discard(D)), true(S = ['a.pl'-_])]) :-
    file_members_of_directory(D, '*.p?', S).
test(directories, [setup(scratch(D)), cleanup(discard(D)), true(S = [sub-_])]) :-
    directory_members_of_directory(D, S).
test(keeps_nonempty, [setup(scratch(D)), cleanup(discard(D))]) :-
    \+ delete_directory(D, [if_nonempty(fail)]),
    directory_exists(D),
    \+ file_exists(D).
test(must_exist, error(existence_error(file, _))) :- file_must_exist('no such file').

:- end_tests(file_systems).
