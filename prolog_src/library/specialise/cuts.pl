% Cuts that have nothing to cut.
%
% Code before a cut is normally specialised apart, which hides from the rest what it has found out.
% But most cuts are there in case, and if no clause follows, such a cut can only discard choices
% made since its clause began. So the driver bets that the residual code will make none. It goes
% straight through, with a frame bet(Name) among those that follow. Whatever might leave a choice
% point loses the bets that it finds there, and the next attempt keeps those cuts.
:- module(specialise_cuts, [bets_in/2, is_worth_a_bet/1, lose_bets/1, place_bet/3]).

:- use_module(library(specialise/division)).

% A goal that wakes on a binding might leave a choice point too.
is_worth_a_bet(Name) :-
    \+ lost_bet(Name),
    \+ is_careful.

% place_bet(+Name, +Frames0, -Frames): a recursive call does not pile the same bet up.
place_bet(Name, Frames0, Frames) :-
    ( is_leading(Name, Frames0) -> Frames = Frames0 ; Frames = [bet(Name)|Frames0] ).

is_leading(Name, [bet(Own)|Frames]) :- ( Own == Name -> true ; is_leading(Name, Frames) ).

bets_in(Frames, Bets) :-
    findall(bet(Name), member(bet(Name), Frames), All),
    sort(All, Bets).

lose_bets(Frames) :-
    findall(lost_bet(Name), member(bet(Name), Frames), Lessons),
    learn(Lessons).
