% The module that a meta-predicate or a transparent predicate is called from.

:- meta_predicate given:argument(:, -), given:goal(0, -).
given:argument(Argument, Argument).
given:goal(Goal, Goal).

:- module_transparent(given:(whose/1)), module_transparent(given:(stores/1)).
:- module_transparent(given:(through/1)), module_transparent(given:(first/1)).
given:(whose(Module) :- context_module(Module)).
given:(stores(Fact) :- assertz(Fact)).
given:(through(Module) :- helper, whose(Module)).
given:(first(X) :- member(X, [1, 2]), !).
given:first(3).
given:helper.

:- begin_tests(contexts).

test(the_innermost_prefix_wins, X == c:x) :- given:argument(a:b:c:x, X).
test(a_goal_too, X == b:g) :- given:goal(a:b:g, X).
test(a_variable_inside_stays, X == b:V) :- given:argument(a:b:V, X).
test(a_qualified_call_sets_the_context, Module == given) :- given:whose(Module).
test(the_caller_is_the_context, Module == asker) :-
    given:export(whose/1), asker:import(given:whose/1), asker:whose(Module).
test(the_context_is_passed_on, Module == asker) :-
    given:export(through/1), asker:import(given:through/1), asker:through(Module).
test(a_built_in_works_in_the_context) :-
    given:export(stores/1), asker:import(given:stores/1), asker:stores(stored),
    asker:stored, \+ current_predicate(given:stored/0).
test(a_cut_commits_to_the_clause, all(X == [1])) :- given:first(X).

:- end_tests(contexts).
