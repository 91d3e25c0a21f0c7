% Names from XSB, for the tabled programs that were written for it.
:- module(tables, [abolish_table_call/1, abolish_table_pred/1, tfindall/3]).

:- meta_predicate abolish_table_call(:), abolish_table_pred(:), tfindall(?, 0, -).

% abolish_table_call(:Goal): as abolish_table_subgoals/1.
abolish_table_call(Goal) :- abolish_table_subgoals(Goal).

% abolish_table_pred(:Predicate): drops the tables of a predicate, given by its indicator or a goal.
abolish_table_pred(Qualified) :-
    strip_module(Qualified, Module, Given),
    must_be(callable, Given),
    ( is_predicate_indicator(Given) -> pi_head(Given, Head) ; most_general_goal(Given, Head) ),
    abolish_table_subgoals(Module:Head).

% tfindall(?Template, :Goal, -Answers): as findall/3.
tfindall(Template, Goal, Answers) :- findall(Template, Goal, Answers).
