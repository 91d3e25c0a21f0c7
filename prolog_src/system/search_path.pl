% The directories that a source named Alias(Path) is looked for in.

:- module(system, ['$alias_directories'/2]).

'$alias_directories'(Alias, Directories) :-
    findall(Directory, '$alias_directory'(Alias, [Alias], Directory), Directories).

% One alias may be given in terms of another, but not of itself.
'$alias_directory'(Alias, Seen, Directory) :-
    '$alias_entry'(Alias, Entry),
    (   compound(Entry),
        Entry =.. [Outer, Path]
    ->  \+ memberchk(Outer, Seen),
        '$alias_directory'(Outer, [Outer|Seen], Parent),
        Directory = Parent/Path
    ;   Directory = Entry
    ).

'$alias_entry'(Alias, Entry) :-
    current_predicate(user:file_search_path/2),
    user:file_search_path(Alias, Entry).
'$alias_entry'(library, Entry) :-
    current_predicate(user:library_directory/1),
    user:library_directory(Entry).
