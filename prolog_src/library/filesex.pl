% Paths, and operations on whole directory trees.
:- module(filesex,
          [ copy_file/2, delete_directory_and_contents/1, delete_directory_contents/1,
            directory_file_path/3, directory_member/3, make_directory_path/1, relative_file_name/3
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

% directory_member(+Directory, -Path, +Options): enumerates the entries. The options are
% recursive(true), extensions(List), matches(Pattern) and hidden(false). Links are not entered.
directory_member(Directory, Path, Options) :-
    directory_files(Directory, Entries),
    member(Name, Entries),
    \+ memberchk(Name, ['.', '..']),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, 1, _, '.') ),
    directory_file_path(Directory, Name, Entry),
    (   is_wanted(Name, Options),
        Path = Entry
    ;   option(recursive(true), Options),
        exists_directory(Entry),
        \+ read_link(Entry, _, _),
        directory_member(Entry, Path, Options)
    ).

is_wanted(Name, Options) :-
    file_name_extension(_, Extension, Name),
    ( option(extensions(Extensions), Options) -> memberchk(Extension, Extensions) ; true ),
    ( option(matches(Pattern), Options) -> wildcard_match(Pattern, Name) ; true ).

% relative_file_name(?Path, +File, ?Relative): Relative leads to Path from the directory of File.
relative_file_name(Path, File, Relative) :-
    absolute_file_name(File, Origin),
    file_directory_name(Origin, Directory),
    (   var(Path)
    ->  directory_file_path(Directory, Relative, Joined),
        absolute_file_name(Joined, Path)
    ;   absolute_file_name(Path, Target),
        maplist(path_steps, [Directory, Target], [From, To]),
        route(From, To, Steps),
        atomic_list_concat(Steps, /, Relative)
    ).

path_steps(Path, Steps) :-
    atomic_list_concat(Parts, /, Path),
    exclude(==(''), Parts, Steps).

route(From, To, Steps) :-
    (   From = [Same|Up], To = [Same|Down]
    ->  route(Up, Down, Steps)
    ;   findall('..', member(_, From), Steps, To)
    ).
