% The code memory of interp_facts: bc(Address, Opcode, Argument).
%
% A new program is appended, so programs prepared earlier stay runnable.

:- module(fact_table, [bc/3, first_free_address/1, add_facts/2]).

:- dynamic(bc/3).
:- dynamic(first_free_address/1).

first_free_address(0).

% add_facts(+Facts, +End): End is the address just past the last of Facts.
add_facts(Facts, End) :-
    retractall(first_free_address(_)),
    assertz(first_free_address(End)),
    assert_each(Facts).

assert_each([]).
assert_each([Fact|Facts]) :-
    assertz(Fact),
    assert_each(Facts).
