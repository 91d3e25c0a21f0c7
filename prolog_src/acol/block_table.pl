% The code memory of interp_subbc: sbc(Number, Block).
%
% A new block takes the next number, so programs prepared earlier stay runnable.

:- module(block_table, [sbc/2, add_block/2]).

:- dynamic(sbc/2).
:- dynamic(block_count/1).

block_count(0).

% add_block(+Block, -Number)
add_block(Block, Number) :-
    retract(block_count(Number)),
    !,
    Count is Number + 1,
    assertz(block_count(Count)),
    assertz(sbc(Number, Block)).
