% Finding the file that a specification means. The primitives are in src/builtins/system/files.rs.

:- module(system, [absolute_file_name/2, absolute_file_name/3]).

% absolute_file_name(+Spec, -Path)
absolute_file_name(Spec, Path) :-
    (   '$path_text'(Spec, Name)
    ->  '$absolute_name'(Name, '.', Path)
    ;   absolute_file_name(Spec, Path, [file_errors(fail)])
    ).

% absolute_file_name(+Spec, -Path, +Options): Spec is text, Dir/File or Alias(Spec), where
% user:file_search_path(Alias, Dir) gives the directories. The options are extensions(List),
% file_type(Type), access(Mode), relative_to(FileOrDir), expand(Bool), solutions(first or all)
% and file_errors(error or fail). SICStus Prolog's order of arguments works too.
absolute_file_name(Spec, Path, Options) :-
    is_list(Path), \+ is_list(Options), !,
    absolute_file_name(Spec, Options, Path).
absolute_file_name(Spec, Path, Options) :-
    must_be(list, Options),
    must_be(ground, Spec),
    must_be(acyclic, Spec),
    (   '$path_option'(solutions(all), Options, first)
    ->  findall(Each, '$matching_path'(Spec, Options, Each), Found),
        list_to_set(Found, Paths)
    ;   findall(First, once('$matching_path'(Spec, Options, First)), Paths)
    ),
    (   Paths == [], '$path_option'(file_errors(error), Options, error)
    ->  throw(error(existence_error(source_sink, Spec), context(system:absolute_file_name/3, _)))
    ;   member(Path, Paths)
    ).

% '$path_option'(?Option, +Options, +Default): Option's argument is the one given, or Default.
'$path_option'(Option, Options, Default) :-
    Option =.. [Name, Value],
    Given =.. [Name, Own],
    ( memberchk(Given, Options) -> Value = Own ; Value = Default ).

'$matching_path'(Spec, Options, Path) :-
    '$path_option'(file_type(Type), Options, txt),
    '$path_option'(access(Access), Options, none),
    '$path_extensions'(Type, Options, Extensions),
    '$base_directory'(Options, Directory),
    '$spec_name'(Spec, [], Pattern),
    (   '$path_option'(expand(true), Options, false)
    ->  expand_file_name(Pattern, Names), member(Name, Names)
    ;   Name = Pattern
    ),
    '$absolute_name'(Name, Directory, Stem),
    member(Extension, Extensions),
    file_name_extension(Stem, Extension, Path),
    '$path_qualifies'(Type, Access, Path).

'$path_extensions'(Type, Options, Extensions) :-
    (   memberchk(extensions(Given), Options)
    ->  must_be(list, Given),
        ( Given == [] -> Extensions = [''] ; Extensions = Given )
    ;   memberchk(Type, [prolog, source])
    ->  Extensions = [pl, prolog, '']
    ;   Extensions = ['']
    ).

% While a file loads, names are relative to it.
'$base_directory'(Options, Directory) :-
    (   memberchk(relative_to(Place), Options)
    ->  ( exists_directory(Place) -> Directory = Place ; file_directory_name(Place, Directory) )
    ;   prolog_load_context(directory, Loading)
    ->  Directory = Loading
    ;   Directory = '.'
    ).

'$path_qualifies'(directory, Access, Path) :- !,
    exists_directory(Path),
    '$path_allows'(Access, Path).
'$path_qualifies'(_, none, _) :- !.
'$path_qualifies'(_, Access, Path) :-
    \+ exists_directory(Path),
    '$path_allows'(Access, Path).

'$path_allows'(Modes, Path) :-
    (   is_list(Modes)
    ->  forall(member(Mode, Modes), access_file(Path, Mode))
    ;   access_file(Path, Modes)
    ).

% '$spec_name'(+Spec, +Seen, -Name) is nondet. Seen holds the search paths being followed,
% so that one defined by itself ends.
'$spec_name'(Spec, _, Name) :-
    '$path_text'(Spec, Text), !,
    Name = Text.
'$spec_name'(Spec, Seen, Name) :-
    Spec =.. [Alias, Inner],
    '$path_text'(Inner, Relative),
    current_predicate(user:file_search_path/2),
    user:file_search_path(Alias, Place),
    \+ memberchk(Alias-Place, Seen),
    '$spec_name'(Place, [Alias-Place|Seen], Directory),
    atomic_list_concat([Directory, Relative], /, Name).

% Fails on Alias(Spec).
'$path_text'(Spec, Text) :-
    (   nonvar(Spec), Spec = Directory/File
    ->  '$path_text'(Directory, Left),
        '$path_text'(File, Right),
        atomic_list_concat([Left, Right], /, Text)
    ;   is_list(Spec)
    ->  text_to_string(Spec, Text)
    ;   must_be(nonvar, Spec),
        atomic(Spec),
        atom_string(Spec, Text)
    ).
