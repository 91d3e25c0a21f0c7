% Help at the toplevel. The engine holds docs/builtins.md, whose tables say where a predicate is
% from and whose last section has the built-ins' mode lines. A library's are in its comments.
:- module(help, [help/0, help/1]).

% help: says how to ask.
help :-
    format("help(Name) or help(Name/Arity) shows how a predicate is called.~n\c
            An argument marked + must be bound, - is a result, ? may be either,~n\c
            @ is only inspected, and : is relative to a module.~n").

% help(+Predicate): prints the mode lines of Name, Name/Arity or Name//Arity.
help(Predicate) :-
    wanted(Predicate, Name, Arity),
    findall(Lines, entry(Name, Arity, Lines), Entries),
    (   Entries == []
    ->  unknown(Name, Arity)
    ;   forall(member([Title|Lines], Entries),
               (   format("~w~n", [Title]),
                   forall(member(Line, Lines), format("    ~w~n", [Line]))
               ))
    ).

wanted(Predicate, Name, Arity) :-
    must_be(nonvar, Predicate),
    (   Predicate = _:Plain -> wanted(Plain, Name, Arity)
    ;   Predicate = Name/Arity -> must_be(atom, Name), must_be_arity(Arity)
    ;   Predicate = Name//Shown -> must_be(atom, Name), must_be(nonneg, Shown), Arity is Shown + 2
    ;   atom(Predicate) -> Name = Predicate
    ;   must_be(callable, Predicate), functor(Predicate, Name, Arity)
    ).

must_be_arity(Arity) :- ( var(Arity) -> true ; must_be(nonneg, Arity) ).

unknown(Name, Arity) :-
    (   integer(Arity)
    ->  print_message(warning, error(existence_error(procedure, Name/Arity), _))
    ;   print_message(warning, format("no predicate is named ~q", [Name]))
    ).

% entry(+Name, ?Arity, -Lines): a title, and the lines under it.
entry(Name, Arity, [Title]) :-
    current_predicate(user:Name/Arity),
    functor(Head, Name, Arity),
    once(source_file(user:Head, File)),
    format(string(Title), "~q is defined in ~w", [Name/Arity, File]).
entry(Name, Arity, [Title|Lines]) :-
    '$reference_text'(Text),
    split_string(Text, "\n", "", Reference),
    index_rows(Reference, Rows),
    member(Row, Rows),
    once(sub_string(Row, _, _, _, Name)),
    atomic_list_concat([Start, Listed|Notes], ' | ', Row),
    atom_concat('| ', Topic, Start),
    findall(Span-Arity, listed(Listed, Name, Arity, Span), Found),
    pairs_keys_values(Found, Repeated, Arities),
    list_to_set(Repeated, [First|Others]),
    atomic_list_concat([First|Others], ' and ', Indicators),
    (   atomic_list_concat(['', Library, ''], '`', Topic)
    ->  (   Notes = [Note], sub_atom(Note, 0, _, _, 'Import it')
        ->  How = ", which you must import"
        ;   How = ""
        ),
        format(string(Title), "~w, of library(~w)~w", [Indicators, Library, How]),
        library_lines(Library, Name, Lines)
    ;   format(string(Title), "~w, built in", [Indicators]),
        once(append(_, ["## Mode lines"|Section], Reference)),
        include(is_mode_line(Name, Arities), Section, Lines)
    ).

% The lines up to the end of the table of libraries.
index_rows(Reference, Rows) :-
    append(BuiltIns, ["## Libraries"|Rest], Reference),
    append(Libraries, [Heading|_], Rest),
    string_concat("## ", _, Heading),
    !,
    append(BuiltIns, Libraries, Rows).

% A table lists predicates as `name/1`, `name/1,3`, `name/2-7` or `name//1`.
listed(Cell, Name, Arity, Span) :-
    atomic_list_concat(Spans, '`', Cell),
    member(Span, Spans),
    atom_concat(Name, Rest, Span),
    member(Slashes-Hidden, ['/'-0, '//'-2]),
    atom_concat(Slashes, Ranges, Rest),
    % `#\//2` is `#\/` with two arguments, and no grammar rule.
    ( Hidden == 0 -> true ; sub_atom(Name, _, 1, 0, Last), char_type(Last, csym) ),
    split_string(Ranges, ",", "", Parts),
    member(Part, Parts),
    split_string(Part, "-", "", Ends),
    maplist(number_string, [Low|More], Ends),
    last([Low|More], High),
    between(Low, High, Shown),
    Arity is Shown + Hidden.

is_mode_line(Name, Arities, Line) :-
    split_string(Line, " ", "", Words),
    once(append(Head, ["is", _], Words)),
    (   Head = [Left, Operator, _],
        \+ sub_string(Left, _, _, _, "(")
    ->  atom_string(Name, Operator)
    ;   Head = [Start|_],
        split_string(Start, "(", "'", [Written|Arguments]),
        atom_string(Name, Written),
        ( Arguments == [] -> Count = 0 ; length(Head, Count) ),
        (   last(Head, "...)")
        ->  once(( member(Arity, Arities), Arity >= Count - 1 ))
        ;   memberchk(Count, Arities)
        )
    ).

% The comments that give the predicate's modes.
library_lines(Library, Name, Lines) :-
    '$library_text'(Library, Text),
    split_string(Text, "\n", "", Source),
    comments(Source, Comments),
    include(describes(Name), Comments, Own),
    append(Own, Lines).

% Each run of comment lines, without the percent signs.
comments([], []).
comments([Line|Source], Comments) :-
    comment_lines([Line|Source], Comment, Rest),
    (   Comment == []
    ->  comments(Source, Comments)
    ;   Comments = [Comment|More],
        comments(Rest, More)
    ).

comment_lines(Source, Comment, Rest) :-
    (   Source = [Line|Lines],
        string_concat("% ", Text, Line)
    ->  Comment = [Text|More],
        comment_lines(Lines, More, Rest)
    ;   Comment = [],
        Rest = Source
    ).

% A mode line starts its line, or follows another after a comma.
describes(Name, Comment) :-
    member(Line, Comment),
    string_concat("), ", Line, Padded),
    member(Last, [")", "//"]),
    member(Next, ["(", ":", "//", ","]),
    atomic_list_concat([Last, ", ", Name, Next], Mark),
    sub_atom(Padded, _, _, _, Mark),
    !.
