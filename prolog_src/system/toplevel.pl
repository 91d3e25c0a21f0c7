% The toplevel's Prolog half: it reads, solves and answers one query.
% The loop and the terminal are in src/cli/toplevel.

:- module(toplevel, ['$toplevel_completions'/2, '$toplevel_query'/1, '$toplevel_split'/3]).

% '$toplevel_split'(+Typed, -Query, -Rest): fails while Typed lacks its full stop.
% Query is "" if Typed holds only layout and comments.
'$toplevel_split'(Typed, Query, Rest) :-
    % An unfinished query takes in the padding, and so is longer than Typed.
    string_concat(Typed, "\n\n", Padded),
    setup_call_cleanup(open_string(Padded, Stream), query_length(Stream, Found), close(Stream)),
    (   Found == blank
    ->  Query = "", Rest = ""
    ;   sub_string(Typed, 0, Found, _, Query),
        sub_string(Typed, Found, _, 0, Rest)
    ).

query_length(Stream, Length) :-
    catch(read_term(Stream, Term, []), error(syntax_error(_), _), true),
    (   Term == end_of_file,
        at_end_of_stream(Stream)
    ->  Length = blank
    ;   character_count(Stream, Length)
    ).

% '$toplevel_completions'(+Prefix, -Names)
'$toplevel_completions'(Prefix, Names) :-
    findall(Name, ( predicate_name(Name), sub_atom(Name, 0, _, _, Prefix) ), Found),
    sort(Found, Names).

predicate_name(Name) :- current_predicate(user:Name/_).
predicate_name(Name) :- current_predicate(system:Name/_).
predicate_name(Name) :- '$library_names'(Names), member(Name, Names).

% '$toplevel_query'(+Source): fails at the end of the input. Source is piped(Query, Bindings),
% or typed(Text, Ask), where Ask succeeds if the user wants another answer.
'$toplevel_query'(Source) :-
    % The newline after the last term read belongs to that term, not to this query's input.
    '$skip_blank_rest_of_line',
    read_query(Source, Query, Named, Ask),
    Query \== end_of_file,
    shown_bindings(Named, Bindings),
    '$set_source_module'(Module, Module),
    expand_goal(Query, Goal),
    (   solve(Module:Goal, IsLast),
        \+ \+ write_answer(Bindings, IsLast),
        (   IsLast == true
        ->  true
        ;   wants_more(Ask)
        ->  '$resume_debugger', fail
        ;   true
        )
    ->  format(user_output, ".~n~n", [])
    ;   format(user_output, "~Nfalse.~n~n", [])
    ).

read_query(piped(Query, Bindings), Query, Bindings, semicolon_follows).
read_query(typed(Text, Ask), Query, Bindings, Ask) :-
    term_string(Query, Text, [variable_names(Bindings)]).

% Only these bindings outlive the call, so the collector can free the values of the others.
shown_bindings(Named, Bindings) :-
    (   current_prolog_flag(toplevel_print_anon, true)
    ->  Bindings = Named
    ;   exclude(starts_with_underscore, Named, Bindings)
    ).

starts_with_underscore(Name = _) :- sub_atom(Name, 0, _, _, '_').

solve(Goal, IsLast) :-
    '$resume_debugger',
    '$choice'(Before),
    % This notes the goal for the backtrace, which its last call would otherwise hide.
    catch_with_backtrace(Goal, Ball, '$pass_on'(Ball)),
    '$choice'(After),
    '$pause_debugger',
    ( After == Before -> IsLast = true ; IsLast = false ).

wants_more(Ask) :-
    flush_output(user_output),
    call(Ask),
    format(user_output, ";~n", []).

% Anything but a semicolon is the next query, and stays unread.
semicolon_follows :-
    peek_char(user_input, Char),
    (   Char == (;)
    ->  get_char(user_input, _)
    ;   Char \== end_of_file,
        char_type(Char, space),
        get_char(user_input, _),
        semicolon_follows
    ).

% An answer is a list of lines: equal(Names, Value), or a residual goal(Goal).
write_answer(Attributed, IsLast) :-
    copy_term(Attributed, Bindings0, Goals0),
    cut_cycles(Bindings0-Goals0, Bindings-Goals, Definitions0),
    group(Bindings, Groups),
    binding_lines(Groups, Definitions0, Definitions, Names, Names1, Lines, Lines1),
    definition_lines(Definitions, 1, Names1, Lines1, GoalLines),
    maplist(goal_line, Goals, GoalLines),
    name_the_rest(Lines, Names, AllNames),
    Options = [ quoted(true), portray(true), numbervars(true), spacing(next_argument),
                max_depth(100), variable_names(AllNames) ],
    with_output_to(string(Text), write_lines(Lines, Options)),
    format(user_output, "~N~w", [Text]),
    (   IsLast == true, \+ ends_in_symbol(Text)
    ->  true
    ;   put_char(user_output, ' ')
    ).

% A full stop would join such a token.
ends_in_symbol(Text) :-
    sub_atom(Text, _, 1, 0, Last),
    char_type(Last, prolog_symbol).

% cut_cycles(+Term, -Finite, -Definitions): the writer knows where a term closes on itself.
cut_cycles(Term, Finite, Definitions) :-
    (   cyclic_term(Term),
        term_variables(Term, Variables),
        format(string(Text), "~W", [Variables-Term, [quoted(true), ignore_ops(true)]]),
        catch(term_string(@(Variables-Finite, Definitions), Text, [double_quotes(string)]),
              error(syntax_error(_), _), fail)
    ->  true
    ;   Finite = Term, Definitions = []
    ).

% Variables with identical values share a line.
group([], []).
group([Name = Value|Bindings], [[Name|Names]-Value|Groups]) :-
    partition(has_value(Value), Bindings, Same, Others),
    maplist(arg(1), Same, Names),
    group(Others, Groups).

has_value(Value, _ = Own) :- Own == Value.

% An unbound value takes the last name of its group; if it stands for a cycle, it is defined here.
binding_lines([], Definitions, Definitions, Names, Names, Lines, Lines).
binding_lines([Group-Value|Groups], Definitions0, Definitions, Names0, Names, Lines0, Lines) :-
    (   nonvar(Value)
    ->  Lines0 = [equal(Group, Value)|Lines1], Names0 = Names1, Definitions1 = Definitions0
    ;   once(append(Aliases, [Name], Group)),
        Names0 = [Name = Value|Names1],
        (   select(Variable = Cycle, Definitions0, Definitions1), Variable == Value
        ->  Lines0 = [equal(Group, Cycle)|Lines1]
        ;   Definitions1 = Definitions0,
            ( Aliases == [] -> Lines0 = Lines1 ; Lines0 = [equal(Aliases, Value)|Lines1] )
        )
    ),
    binding_lines(Groups, Definitions1, Definitions, Names1, Names, Lines1, Lines).

definition_lines([], _, [], Lines, Lines).
definition_lines([Variable = Cycle|Definitions], Number, [Name = Variable|Names],
                 [equal([Name], Cycle)|Lines], Tail) :-
    atom_concat('_S', Number, Name),
    Next is Number + 1,
    definition_lines(Definitions, Next, Names, Lines, Tail).

% A goal needs no qualifier if the toplevel's module imports it from there.
goal_line(Goal, goal(Shown)) :-
    (   Goal = Module:Plain,
        atom(Module),
        callable(Plain),
        '$set_source_module'(Current, Current),
        predicate_property(Module:Plain, implementation_module(Home)),
        predicate_property(Current:Plain, imported_from(Home))
    ->  Shown = Plain
    ;   Shown = Goal
    ).

% A nameless variable is _ if it occurs once, and otherwise _A, _B and so on.
name_the_rest(Lines, Names, AllNames) :-
    term_variables(Names, Named),
    (   new_variables(Named, Lines, [_|_]), acyclic_term(Lines)
    ->  occurrences(Lines, Occurrences, [])
    ;   Occurrences = []
    ),
    msort(Occurrences, Sorted),
    clumped(Sorted, Counts),
    convlist(occurs_once, Counts, Once),
    new_variables(Named, Once, Lone),
    maplist(anonymous, Lone, LoneNames),
    append(Named, Lone, Known),
    new_variables(Known, Lines, Shared),
    letter_names(Shared, 0, Names, SharedNames),
    append([Names, LoneNames, SharedNames], AllNames).

occurrences(Term, Variables, Tail) :-
    (   var(Term) -> Variables = [Term|Tail]
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(occurrences, Arguments, Variables, Tail)
    ;   Variables = Tail
    ).

occurs_once(Variable-1, Variable).

new_variables(Known, Term, New) :-
    term_variables(Known-Term, All),
    append(Known, New, All).

anonymous(Variable, '_' = Variable).

letter_names([], _, _, []).
letter_names([Variable|Variables], Number, Taken, Names) :-
    format(atom(Name), "_~W", ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1,
    (   memberchk(Name = _, Taken)
    ->  letter_names([Variable|Variables], Next, Taken, Names)
    ;   Names = [Name = Variable|More],
        letter_names(Variables, Next, Taken, More)
    ).

write_lines([], _) :-
    write(true).
write_lines([First|Lines], Options) :-
    write_line(First, Options),
    forall(member(Line, Lines), ( format(",~n", []), write_line(Line, Options) )).

write_line(goal(Goal), Options) :-
    write_term(Goal, [priority(999)|Options]).
write_line(equal([Name|Names], Value), Options) :-
    (   Names = [Next|_]
    ->  format("~w = ~w, ", [Name, Next]),
        write_line(equal(Names, Value), Options)
    ;   atom(Value), current_op(_, _, user:Value)
    ->  format("~w = (~q)", [Name, Value])
    ;   format("~w = ~W", [Name, Value, [priority(699)|Options]])
    ).
