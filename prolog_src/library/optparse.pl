% Command lines, parsed by a specification. Each option is specified by a list of opt(Key),
% type(Type), default(Value), shortflags(Names), longflags(Names), meta(Name) and help(Text).
:- module(optparse, [opt_arguments/3, opt_help/2, opt_parse/4, opt_parse/5]).

:- multifile parse_type/3.

% opt_arguments(+Specs, -Options, -Positional): parses the flag `argv`.
opt_arguments(Specs, Options, Positional) :-
    current_prolog_flag(argv, Arguments),
    opt_parse(Specs, Arguments, Options, Positional).

% opt_parse(+Specs, +Arguments, -Options, -Positional): Options holds the defaults that were not
% overridden, then those given.
opt_parse(Specs, Arguments, Options, Positional) :- opt_parse(Specs, Arguments, Options, Positional, []).

% opt_parse(+Specs, +Arguments, -Options, -Positional, +Settings): the settings are
% output_functor(Name) and duplicated_flags(Keep).
opt_parse(Specs, Arguments, Options, Positional, Settings) :-
    must_be(list(list), Specs),
    must_be(list(atom), Arguments),
    maplist(default, Specs, Defaults),
    parse(Arguments, Specs, Given, Others),
    option(duplicated_flags(Keep), Settings, keeplast),
    must_be(oneof([keepall, keepfirst, keeplast]), Keep),
    keep(Keep, Given, Kept),
    exclude(has_key_in(Given), Defaults, Unchanged),
    append(Unchanged, Kept, Pairs),
    option(output_functor(Functor), Settings, 'OPTION'),
    maplist(output(Functor), Pairs, Options),
    Positional = Others.

default(Spec, Key-Value) :-
    ( memberchk(opt(Key), Spec) -> true ; domain_error(option_spec, Spec) ),
    ( memberchk(default(Given), Spec), Given \== '_' -> Value = Given ; true ).

has_key_in(Pairs, Key-_) :- memberchk(Key-_, Pairs).

keep(keepall, Pairs, Pairs).
keep(keepfirst, Pairs, Kept) :- reverse(Pairs, Back), keep(keeplast, Back, Last), reverse(Last, Kept).
keep(keeplast, Pairs, Kept) :-
    findall(Pair, ( append(_, [Pair|Later], Pairs), \+ has_key_in(Later, Pair) ), Kept).

output(Functor, Key-Value, Option) :-
    ( Functor == 'OPTION' -> Option =.. [Key, Value] ; Option =.. [Functor, Key, Value] ).

parse([], _, [], []).
parse([Argument|Arguments], Specs, Given, Positional) :-
    (   flag_parts(Argument, Name, Attached)
    ->  flag_value(Name, Attached, Specs, Pair, Arguments, Rest),
        Given = [Pair|More],
        parse(Rest, Specs, More, Positional)
    ;   Positional = [Argument|More],
        parse(Arguments, Specs, Given, More)
    ).

% Attached is a list of the value that is written in the flag itself, if any.
flag_parts(Argument, Name, Attached) :-
    (   atom_concat(--, Long, Argument), Long \== ''
    ->  (   sub_atom(Long, Before, 1, After, =)
        ->  sub_atom(Long, 0, Before, _, Name), sub_atom(Long, _, After, 0, Value), Attached = [Value]
        ;   Name = Long, Attached = []
        )
    ;   atom_chars(Argument, [-, Name|Chars]),
        char_type(Name, csymf),
        (   Chars == [] -> Attached = []
        ;   Chars = [=|_] -> syntax_error('disallowed: <shortflag>=<value>')
        ;   atom_chars(Value, Chars), Attached = [Value]
        )
    ).

flag_value(Name, Attached, Specs, Key-Value, Arguments, Rest) :-
    (   spec_of(Name, Specs, Key, Type)
    ->  (   Attached = [Text] -> Rest = Arguments
        ;   Arguments = [Text|Rest], ( Type \== boolean ; memberchk(Text, [true, false]) ) -> true
        ;   Rest = Arguments, ( Type == boolean -> Text = true ; Text = '' )
        ),
        ( convert(Type, Text, Value) -> true ; type_error(flag_value, Type) )
    ;   atom_concat('no-', Negated, Name), spec_of(Negated, Specs, Key, boolean), Attached == []
    ->  Value = false, Rest = Arguments
    ;   existence_error(commandline_option, Name)
    ).

spec_of(Name, Specs, Key, Type) :-
    member(Spec, Specs),
    ( memberchk(shortflags(Names), Spec) ; memberchk(longflags(Names), Spec) ),
    memberchk(Name, Names),
    !,
    memberchk(opt(Key), Spec),
    option(type(Type), Spec, term).

convert(Type, Text, Value) :- atom_codes(Text, Codes), parse_type(Type, Codes, Value).
convert(atom, Text, Text).
convert(boolean, Text, Text) :- memberchk(Text, [true, false]).
convert(float, Text, Value) :- atom_number(Text, Value), float(Value).
convert(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
convert(term, Text, Value) :- term_to_atom(Value, Text).

% opt_help(+Specs, -Help): a table of the options that have flags.
opt_help(Specs, Help) :-
    convlist(help_row, Specs, Rows),
    foldl(widen, Rows, [0, 0, 0], Widths),
    with_output_to(atom(Help), maplist(write_row(Widths), Rows)).

help_row(Spec, [Long, Short, Typed]-Lines) :-
    flags_text(longflags, --, ', ', Spec, Long),
    flags_text(shortflags, -, ',', Spec, Short),
    Long-Short \== ''-'',
    ( memberchk(meta(Meta), Spec) -> atom_concat(Meta, :, Label) ; Label = '' ),
    option(type(Type), Spec, term),
    option(default(Default), Spec, '_'),
    format(atom(Typed), '~w~w=~w', [Label, Type, Default]),
    option(help(Text), Spec, ''),
    ( is_list(Text) -> Lines = Text ; Lines = [Text] ).

flags_text(Kind, Dashes, Separator, Spec, Text) :-
    Option =.. [Kind, Names],
    option(Option, Spec, []),
    maplist(atom_concat(Dashes), Names, Flags),
    atomic_list_concat(Flags, Separator, Text).

widen(Cells-_, Widths0, Widths) :- maplist(fit, Cells, Widths0, Widths).

fit(Cell, Width0, Width) :- atom_length(Cell, Length), Width is max(Width0, Length + 2).

write_row(Widths, Cells-Lines) :-
    maplist(write_cell, Cells, Widths),
    sum_list(Widths, Indent),
    format(atom(Break), '~n~*c', [Indent, 32]),
    atomic_list_concat(Lines, Break, Text),
    writeln(Text).

write_cell(Cell, Width) :- format('~|~w~t~*+', [Cell, Width]).
