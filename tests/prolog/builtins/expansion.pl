:- use_module(support/scratch).

:- begin_tests(expansion).

test(one_term_to_many_or_none, Ps == [1, 2, 3]) :-
    load_text(many, [ 'term_expansion(both(A, B), [p(A), p(B)]).', 'term_expansion(p(0), []).',
                      'p(0).', 'both(1, 2).', 'p(3).' ]),
    solutions(many:p, Ps).
test(results_may_be_directives_and_grammar_rules) :-
    load_text(mixed, ['term_expansion(go, [(:- dynamic(d/0)), (g --> [x])]).', 'go.']),
    \+ mixed:d,
    phrase(mixed:g, [x]).
test(the_module_then_user, [Ps == [user(module)], cleanup(erase(Hook))]) :-
    assertz(user:term_expansion(staged(X), p(user(X))), Hook),
    load_text(stages, ['term_expansion(start, staged(module)).', 'start.']),
    solutions(stages:p, Ps).
test(a_hook_stays_in_its_module) :-
    load_text(hooked, ['term_expansion(a, b).']),
    load_text(unhooked, ['a.']),
    unhooked:a.
test(the_end_of_the_file_is_expanded) :-
    load_text(closing, ['term_expansion(end_of_file, [closed, end_of_file]).']),
    closing:closed.
test(a_hook_can_end_the_file) :-
    load_text(stopping, ['term_expansion(stop, end_of_file).', 'stop.', 'after.']),
    unknown(stopping:after).
test(a_hook_sees_the_names_and_the_line, Seen == ['Alpha'-1, 3]) :-
    load_text(naming, [ 'term_expansion(t(1, _), seen([Name-Value, Line])) :-',
                        '  prolog_load_context(variable_names, [Name=Value]), source_location(_, Line).',
                        't(Alpha, Alpha).' ]),
    naming:seen(Seen).
test(goals_in_control_and_meta_arguments, Body =@= Expected) :-
    load_text(goals, [ 'goal_expansion(old(X), older(X)).', 'goal_expansion(older(X), new(X)).',
                       ':- dynamic p/0.',
                       'p :- ( old(1) -> \\+ old(2) ; findall(old(3), old(4), _) ), call(old(5)).' ]),
    clause(goals:p, Body),
    Expected = (( new(1) -> \+ new(2) ; findall(old(3), new(4), _) ), call(new(5))).
test(a_goal_may_be_wrapped, Body == (before, work)) :-
    load_text(wrapping, ['goal_expansion(work, (before, work)).', ':- dynamic p/0.', 'p :- work.']),
    clause(wrapping:p, Body).
test(new_variables_do_not_group_solutions, all(Xs == [[1, 2]])) :-
    load_text(grouping, [ 'goal_expansion(key(K), member(K-_, [1-a, 2-b])).',
                          'p(Ks) :- bagof(K, key(K), Ks).' ]),
    grouping:p(Xs).
test(libraries_are_not_expanded, [Xs == [1], cleanup(erase(Hook))]) :-
    assertz(user:term_expansion(_, []), Hook),
    use_module(untouched:library(between)),
    untouched:numlist(1, Xs).
test(expand_term, Results =@= [plain, (a(S0, S) :- b(S0, S)), _]) :-
    maplist(expand_term, [plain, (a --> b), _], Results).
test(expand_goal, [Goal == (new, other), cleanup(erase(Hook))]) :-
    assertz(user:goal_expansion(old, new), Hook),
    expand_goal((old, other), Goal).

:- end_tests(expansion).
