% Small built-ins of SWI-Prolog, in terms of the others.
:- module(swi,
          [ abort/0, ansi_format/3, atomic_concat/3, concat_atom/2, concat_atom/3, det/1,
            garbage_collect_clauses/0, get_flag/2, get_single_char/1, nonground/2, require/1,
            set_flag/2, set_prolog_stack/2, string_to_list/2, succ_or_zero/2, trim_stacks/0,
            var_number/2, with_mutex/2
          ]).

:- meta_predicate with_mutex(+, 0).

% abort: throws '$aborted'.
abort :- throw('$aborted').

% ansi_format(+Attributes, +Format, +Args): as format/2; the text is plain.
ansi_format(_, Format, Args) :- format(Format, Args).

% atomic_concat(+Front, +Back, -Atom)
atomic_concat(Front, Back, Atom) :- atomic_list_concat([Front, Back], Atom).

% concat_atom(+Parts, ?Atom), concat_atom(?Parts, +Separator, ?Atom): as atomic_list_concat/2,3.
concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

% string_to_list(?String, ?Codes): as string_codes/2.
string_to_list(String, Codes) :- string_codes(String, Codes).

% get_flag(+Key, ?Value): reads a value of flag/3.
get_flag(Key, Value) :- flag(Key, Current, Current), Value = Current.

% set_flag(+Key, +Value): sets a value of flag/3.
set_flag(Key, Value) :- flag(Key, _, Value).

% nonground(@Term, -Variable): Variable is the first in Term.
nonground(Term, Variable) :- term_variables(Term, [Variable|_]).

% succ_or_zero(+N, -Before): Before is one less than N, but not below zero.
succ_or_zero(N, Before) :- ( N == 0 -> Before = 0 ; succ(Before, N) ).

% var_number(@Term, ?Number): Term is '$VAR'(Number).
var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Number).

% with_mutex(+Mutex, :Goal): as once/1, since an engine has one thread.
with_mutex(_, Goal) :- once(Goal).

% set_prolog_stack(+Stack, +Setting): does nothing. Benchmark drivers call it.
set_prolog_stack(_, _).

% trim_stacks: does nothing. Benchmark drivers call it.
trim_stacks.

% garbage_collect_clauses: does nothing. Benchmark drivers call it.
garbage_collect_clauses.

% det(+Indicators): does nothing; determinism is not checked.
det(_).

% require(+Indicators): does nothing; libraries load at their first use anyway.
require(_).

% get_single_char(-Code): reads a line of user_input, and gives its first character that is not blank.
get_single_char(Code) :-
    read_line_to_codes(user_input, Line),
    (   Line == end_of_file -> Code = -1
    ;   member(First, Line), \+ code_type(First, space) -> Code = First
    ;   Code = 0'\n
    ).
