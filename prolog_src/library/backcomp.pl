% Names from old versions of SWI-Prolog, which textbooks still use.
:- module(backcomp,
          [ checklist/2, concat/3, convert_time/2, convert_time/8, display/2, displayq/1, displayq/2,
            feature/2, flush/0, free_variables/2, hash_term/2, merge/3, merge_set/3, proper_list/1,
            set_feature/2, setup_and_call_cleanup/3, sformat/2, sformat/3, sublist/3, substring/4,
            unknown/2, write_ln/1
          ]).

:- meta_predicate
    checklist(1, +), setup_and_call_cleanup(0, 0, 0), sformat(-, +, :), sublist(1, +, -).

% checklist(:Test, ?List): as maplist/2.
checklist(Test, List) :- maplist(Test, List).

% concat(?Front, ?Back, ?Atom): as atom_concat/3.
concat(Front, Back, Atom) :- atom_concat(Front, Back, Atom).

% display(+Stream, @Term): writes Term quoted, ignoring operators.
display(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).

% displayq(@Term), displayq(+Stream, @Term): as display/2.
displayq(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).
displayq(Stream, Term) :- display(Stream, Term).

% feature(?Flag, ?Value): as current_prolog_flag/2.
feature(Flag, Value) :- current_prolog_flag(Flag, Value).

% flush: as flush_output/0.
flush :- flush_output.

% free_variables(@Term, -Variables): as term_variables/2.
free_variables(Term, Variables) :- term_variables(Term, Variables).

% hash_term(@Term, -Hash): as term_hash/2.
hash_term(Term, Hash) :- term_hash(Term, Hash).

% merge_set(+First, +Second, -Union): as ord_union/3.
merge_set(First, Second, Union) :- ord_union(First, Second, Union).

% proper_list(@Term): as is_list/1.
proper_list(Term) :- is_list(Term).

% set_feature(+Flag, +Value): as set_prolog_flag/2.
set_feature(Flag, Value) :- set_prolog_flag(Flag, Value).

% setup_and_call_cleanup(:Setup, :Goal, :Cleanup): as setup_call_cleanup/3.
setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).

% sformat(-String, +Template), sformat(-String, +Template, :Arguments): what format/2 writes.
sformat(String, Template) :- format(string(String), Template, []).
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).

% sublist(:Test, +List, -Passed): as include/3.
sublist(Test, List, Passed) :- include(Test, List, Passed).

% unknown(?Old, +New): reads and sets the flag unknown.
unknown(Old, New) :- prolog_flag(unknown, Old, New).

% write_ln(@Term): as writeln/1.
write_ln(Term) :- writeln(Term).

% merge(+First, +Second, -Merged): of two sorted lists, keeping duplicates.
merge([], Merged, Merged).
merge([A|As], Second, Merged) :-
    (   Second = [B|Bs], B @< A
    ->  Merged = [B|More], merge([A|As], Bs, More)
    ;   Merged = [A|More], merge(As, Second, More)
    ).

% substring(+Text, +Start, ?Length, ?Part): Start counts from 1.
substring(Text, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, Part).

% convert_time(+Stamp, -String), convert_time(+Stamp, -Year, -Month, -Day, -Hour, -Minute,
% -Second, -Millisecond): a time stamp as text or in parts, in UTC.
convert_time(Stamp, String) :- format_time(string(String), '%+', Stamp).

convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Millisecond) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Exact, _, _, _), local),
    Second is truncate(Exact),
    Millisecond is truncate(1000 * (Exact - Second)).
