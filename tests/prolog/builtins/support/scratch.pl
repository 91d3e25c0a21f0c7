% Source files written and loaded by a test.
:- module(scratch, [in_scratch/1, load_text/2, save/2, solutions/2, unknown/1]).

:- meta_predicate in_scratch(0), solutions(1, -), unknown(0).

% Runs Goal once in a new working directory.
in_scratch(Goal) :-
    tmp_file(scratch, Directory),
    setup_call_cleanup(( make_directory(Directory), working_directory(Old, Directory) ),
                       once(Goal),
                       ( working_directory(_, Old), delete_directory_and_contents(Directory) )).

% Writes a file of lines.
save(File, Lines) :-
    setup_call_cleanup(open(File, write, Out),
                       forall(member(Line, Lines), format(Out, '~w~n', [Line])),
                       close(Out)).

% Loads lines into Module, as a source of the same name.
load_text(Module, Lines) :-
    atomic_list_concat(Lines, '\n', Text),
    setup_call_cleanup(open_string(Text, In), load_files(Module:Module, [stream(In)]), close(In)).

solutions(Closure, List) :- findall(X, call(Closure, X), List).

unknown(Goal) :- catch(( Goal, fail ), error(existence_error(procedure, _), _), true).
