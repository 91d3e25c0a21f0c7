% Paths, and operations on whole directory trees.
:- module(filesex,
          [ copy_file/2, delete_directory_and_contents/1, delete_directory_contents/1,
            directory_file_path/3, make_directory_path/1
          ]).

% directory_file_path(?Directory, ?File, ?Path): Path names File within Directory.
% An absolute File is its own path.
directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory), nonvar(File)
    ->  (   ( sub_atom(File, 0, 1, _, /) ; Directory == '.' ; Directory == '' )
        ->  Path = File
        ;   with_slash(Directory, Prefix),
            atom_concat(Prefix, File, Path)
        )
    ;   nonvar(Directory)
    ->  with_slash(Directory, Prefix),
        atom_concat(Prefix, File, Path)
    ;   file_directory_name(Path, Directory),
        file_base_name(Path, File)
    ).

with_slash(Directory, Prefix) :-
    ( sub_atom(Directory, _, 1, 0, /) -> Prefix = Directory ; atom_concat(Directory, /, Prefix) ).

% make_directory_path(+Directory): creates Directory and its parents, where they are missing.
make_directory_path(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        ( Parent == Directory -> true ; make_directory_path(Parent) ),
        ( exists_directory(Directory) -> true ; make_directory(Directory) )
    ).

% delete_directory_and_contents(+Directory): symbolic links are removed, never followed.
delete_directory_and_contents(Directory) :-
    ( exists_directory(Directory) -> true ; existence_error(directory, Directory) ),
    delete_tree(Directory).

% delete_directory_contents(+Directory): empties Directory and keeps it.
delete_directory_contents(Directory) :-
    directory_files(Directory, Entries),
    subtract(Entries, ['.', '..'], Names),
    with_slash(Directory, Prefix),
    forall(member(Name, Names), ( atom_concat(Prefix, Name, Path), delete_tree(Path) )).

delete_tree(Path) :-
    (   atom_concat(Bare, /, Path), Bare \== ''
    ->  delete_tree(Bare)
    ;   exists_directory(Path), \+ read_link(Path, _, _)
    ->  delete_directory_contents(Path),
        delete_directory(Path)
    ;   delete_file(Path)
    ).

% copy_file(+From, +To): copies the bytes of From to the file, or into the directory, To.
copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Name),
        directory_file_path(To, Name, Target)
    ;   Target = To
    ),
    ( same_file(From, Target) -> permission_error(overwrite, file, Target) ; true ),
    setup_call_cleanup(open(From, read, In, [type(binary)]), copy_to(Target, In), close(In)).

copy_to(Target, In) :-
    setup_call_cleanup(open(Target, write, Out, [type(binary)]), copy_bytes(In, Out), close(Out)).

copy_bytes(In, Out) :-
    get_byte(In, Byte),
    ( Byte =:= -1 -> true ; put_byte(Out, Byte), copy_bytes(In, Out) ).
