% SICStus Prolog's names for working with files and directories.
% delete_file/1, rename_file/2, make_directory/1 and delete_directory/1 are built in.
% A Mode is exist, read, write, append, execute or search, or a list of these.
:- module(file_systems,
          [ current_directory/1, current_directory/2, delete_directory/2, directory_exists/1,
            directory_exists/2, directory_member_of_directory/2, directory_member_of_directory/3,
            directory_member_of_directory/4, directory_members_of_directory/1,
            directory_members_of_directory/2, directory_members_of_directory/3,
            directory_must_exist/1, directory_must_exist/2, file_exists/1, file_exists/2,
            file_member_of_directory/2, file_member_of_directory/3, file_member_of_directory/4,
            file_members_of_directory/1, file_members_of_directory/2, file_members_of_directory/3,
            file_must_exist/1, file_must_exist/2, file_property/3, rename_directory/2
          ]).

% current_directory(-Directory), current_directory(-Old, +New): reads, and changes, it.
current_directory(Directory) :- working_directory(Directory, Directory).
current_directory(Old, New) :- working_directory(Old, New).

% file_exists(+File), file_exists(+File, +Mode): File is a regular file that allows Mode.
file_exists(File) :- exists_file(File).
file_exists(File, Mode) :- exists_file(File), allows(File, Mode).

% directory_exists(+Directory), directory_exists(+Directory, +Mode): a directory that allows Mode.
directory_exists(Directory) :- exists_directory(Directory).
directory_exists(Directory, Mode) :- exists_directory(Directory), allows(Directory, Mode).

allows(Path, Mode) :-
    (   is_list(Mode) -> maplist(allows(Path), Mode)
    ;   Mode == exists -> true
    ;   Mode == search -> access_file(Path, execute)
    ;   access_file(Path, Mode)
    ).

% file_must_exist(+File), file_must_exist(+File, +Mode): throws where file_exists would fail.
file_must_exist(File) :- file_must_exist(File, []).
file_must_exist(File, Mode) :- must_exist(file, File, Mode).

% directory_must_exist(+Directory), directory_must_exist(+Directory, +Mode): throws where
% directory_exists would fail.
directory_must_exist(Directory) :- directory_must_exist(Directory, []).
directory_must_exist(Directory, Mode) :- must_exist(directory, Directory, Mode).

must_exist(Kind, Path, Mode) :-
    (   \+ is_a(Kind, Path) -> existence_error(Kind, Path)
    ;   allows(Path, Mode) -> true
    ;   permission_error(access, Kind, Path)
    ).

is_a(file, Path) :- exists_file(Path).
is_a(directory, Path) :- exists_directory(Path).

% rename_directory(+Old, +New): gives a directory a new name.
rename_directory(Old, New) :-
    directory_must_exist(Old),
    rename_file(Old, New).

% delete_directory(+Directory, +Options): if_nonempty(Action) takes error (the default),
% delete, ignore or fail.
delete_directory(Directory, Options) :-
    option(if_nonempty(Action), Options, error),
    must_be(oneof([delete, error, fail, ignore]), Action),
    (   ( Action == error ; entry_names(Directory, []) ) -> delete_directory(Directory)
    ;   Action == delete -> delete_directory_and_contents(Directory)
    ;   Action == ignore
    ).

entry_names(Directory, Names) :-
    directory_files(Directory, Entries),
    sort(Entries, Sorted),
    subtract(Sorted, ['.', '..'], Names).

% file_property(+File, ?Name, ?Value): Name is size_in_bytes, readable, writable or executable.
file_property(File, Name, Value) :-
    file_must_exist(File),
    property(Name, File, Value).

property(size_in_bytes, File, Size) :- size_file(File, Size).
property(readable, File, Truth) :- truth(File, read, Truth).
property(writable, File, Truth) :- truth(File, write, Truth).
property(executable, File, Truth) :- truth(File, execute, Truth).

truth(File, Mode, Truth) :- ( allows(File, Mode) -> Truth = true ; Truth = false ).

% file_members_of_directory([+Directory, [+Pattern,]] -Set): the files as Name-AbsolutePath.
% Directory defaults to the current one. In Pattern, * is any text and ? any one character.
file_members_of_directory(Set) :- members(file, '.', *, Set).
file_members_of_directory(Directory, Set) :- members(file, Directory, *, Set).
file_members_of_directory(Directory, Pattern, Set) :- members(file, Directory, Pattern, Set).

% directory_members_of_directory([+Directory, [+Pattern,]] -Set): as
% file_members_of_directory, for the subdirectories.
directory_members_of_directory(Set) :- members(directory, '.', *, Set).
directory_members_of_directory(Directory, Set) :- members(directory, Directory, *, Set).
directory_members_of_directory(Directory, Pattern, Set) :-
    members(directory, Directory, Pattern, Set).

% file_member_of_directory([+Directory, [+Pattern,]] ?Name, ?Path): one file at a time.
file_member_of_directory(Name, Path) :- entry(file, '.', *, Name, Path).
file_member_of_directory(Directory, Name, Path) :- entry(file, Directory, *, Name, Path).
file_member_of_directory(Directory, Pattern, Name, Path) :-
    entry(file, Directory, Pattern, Name, Path).

% directory_member_of_directory([+Directory, [+Pattern,]] ?Name, ?Path): one subdirectory at a time.
directory_member_of_directory(Name, Path) :- entry(directory, '.', *, Name, Path).
directory_member_of_directory(Directory, Name, Path) :- entry(directory, Directory, *, Name, Path).
directory_member_of_directory(Directory, Pattern, Name, Path) :-
    entry(directory, Directory, Pattern, Name, Path).

members(Kind, Directory, Pattern, Set) :-
    findall(Name-Path, entry(Kind, Directory, Pattern, Name, Path), Set).

entry(Kind, Directory, Pattern, Name, Path) :-
    absolute_file_name(Directory, Absolute),
    entry_names(Absolute, Names),
    atom_chars(Pattern, Wanted),
    member(Name, Names),
    atom_chars(Name, Chars),
    once(matches(Wanted, Chars)),
    directory_file_path(Absolute, Name, Path),
    is_a(Kind, Path).

matches([], []).
matches([Wanted|Pattern], Chars) :-
    (   Wanted == (*) -> append(_, Rest, Chars)
    ;   Wanted == (?) -> Chars = [_|Rest]
    ;   Chars = [Wanted|Rest]
    ),
    matches(Pattern, Rest).
