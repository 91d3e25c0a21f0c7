% Text of several lines, and templates.
:- module(strings,
          [dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4, string_lines/2]).

:- meta_predicate indent_lines(1, +, +, -), interpolate_string(:, -, +, +).

% string_lines(?String, ?Lines): each line of String ends in a newline, though the last need not.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        append(Lines, [""], Parts),
        atomics_to_string(Parts, "\n", String)
    ;   split_string(String, "\n", "", Parts),
        ( append(Whole, [""], Parts) -> Lines = Whole ; Lines = Parts )
    ).

% indent_lines(+Prefix, +In, -Out): puts Prefix before each line that is not blank.
indent_lines(Prefix, In, Out) :- indent_lines(has_text, Prefix, In, Out).

has_text(Line) :- \+ split_string(Line, "", " \t", [""]).

% indent_lines(:Filter, +Prefix, +In, -Out): as indent_lines/3, for the lines that pass Filter.
indent_lines(Filter, Prefix, In, Out) :-
    string_lines(In, Lines),
    maplist(indent(Filter, Prefix), Lines, Indented),
    ( sub_string(In, _, 1, 0, "\n") -> append(Indented, [""], Parts) ; Parts = Indented ),
    atomics_to_string(Parts, "\n", Out).

indent(Filter, Prefix, Line, Indented) :-
    ( call(Filter, Line) -> string_concat(Prefix, Line, Indented) ; Indented = Line ).

% dedent_lines(+In, -Out, +Options): removes the indentation that the lines share. The option
% chars(Text) says what indents, and tab(Width) makes a tab equal to the spaces up to its stop.
dedent_lines(In, Out, Options) :-
    option(chars(Text), Options, " \t"),
    option(tab(Tab), Options, 0),
    string_codes(Text, Blanks),
    split_string(In, "\n", "", Lines),
    maplist(margin(Blanks, Tab), Lines, Split),
    convlist(margin_of_text, Split, Margins),
    ( Margins = [First|Rest] -> foldl(common_prefix, Rest, First, Shared) ; Shared = [] ),
    maplist(dedent(Shared), Split, Dedented),
    atomics_to_string(Dedented, "\n", Out).

margin(Blanks, Tab, Line, Margin-Rest) :-
    string_codes(Line, Codes),
    margin(Codes, Blanks, Tab, 0, Margin, Rest).

margin(Codes, Blanks, Tab, Column, Margin, Rest) :-
    (   Codes = [Code|More], memberchk(Code, Blanks)
    ->  (   Code == 0'\t, Tab > 0
        ->  Width is Tab - Column mod Tab,
            findall(32, between(1, Width, _), Margin, Tail)
        ;   Width = 1, Margin = [Code|Tail]
        ),
        Next is Column + Width,
        margin(More, Blanks, Tab, Next, Tail, Rest)
    ;   Margin = [], Rest = Codes
    ).

margin_of_text(Margin-[_|_], Margin).

common_prefix(First, Second, Prefix) :-
    (   First = [Code|Firsts], Second = [Code|Seconds]
    ->  Prefix = [Code|More],
        common_prefix(Firsts, Seconds, More)
    ;   Prefix = []
    ).

dedent(Shared, Margin-Rest, Line) :-
    ( append(Shared, Kept, Margin) -> true ; Kept = [] ),
    append(Kept, Rest, Codes),
    string_codes(Line, Codes).

% interpolate_string(:Template, -String, +Bindings, +Options): fills in {Name} and {Name,Default}
% from the list of Name = Value. With goals(true), {@Goal} is the output of Goal.
interpolate_string(Module:Template, String, Bindings, Options) :-
    string_codes(Template, Codes),
    option(goals(Goals), Options, false),
    with_output_to(string(Text), fill(Codes, Bindings, Goals, Module)),
    String = Text.

fill([], _, _, _).
fill([Code|Codes], Bindings, Goals, Module) :-
    (   Code == 0'{,
        once(append(Inside, [0'}|Rest], Codes)),
        placeholder(Inside, Bindings, Goals, Module)
    ->  fill(Rest, Bindings, Goals, Module)
    ;   put_code(Code),
        fill(Codes, Bindings, Goals, Module)
    ).

placeholder([0'@|Codes], _, true, Module) :-
    term_string(Goal, Codes),
    call(Module:Goal).
placeholder(Codes, Bindings, _, _) :-
    phrase(prolog_var_name(Name), Codes, After),
    ( After == [] -> true ; After = [0',|Default] ),
    (   memberchk(Name = Value, Bindings) -> write(Value)
    ;   After \== [] -> format('~s', [Default])
    ;   existence_error(template_var, Name)
    ).
