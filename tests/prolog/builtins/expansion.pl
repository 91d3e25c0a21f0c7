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

test(a_hook_of_user_gathers_clauses_from_every_file,
     [ forall(member(Hook, [ user:term_expansion(from(X), _), user:goal_expansion(from(X), _),
                             user:portray(from(X)), user:file_search_path(from, X),
                             user:message_hook(from(X), _, _), prolog:message(from(X), _, _) ])),
       cleanup(( unload_file(first), unload_file(second) )),
       true(Xs == [second, first])
     ]) :-
    forall(member(X, [first, second, first]),
           ( format(atom(Clause), '~k.', [Hook]), load_text(X, [Clause]) )),
    findall(X, Hook, Xs).
test(a_hook_without_clauses_fails, fail) :- user:library_directory(_).
test(a_hook_from_a_file_is_dynamic, [Xs == [a, b], cleanup(retractall(user:prolog_file_type(_, own)))]) :-
    load_text(types, ['user:prolog_file_type(a, own).']),
    assertz(user:prolog_file_type(b, own)),
    findall(X, user:prolog_file_type(X, own), Xs).

test(closures_and_goal_arguments,
     [ forall(member(Goal-Expected,
                     [ call(old, 1)-call(new, 1), maplist(old, [])-maplist(new, []),
                       foldl(old(a), [], 0, 0)-foldl(new(a), [], 0, 0),
                       maplist(maplist(old), [])-maplist(maplist(new), []),
                       call(renaming:old, 1)-call(renaming:new, 1), later(old)-later(new),
                       call([a]>>old(a), a)-call([a]>>new(a), a), call([]>>old, a)-call([]>>new, a),
                       with_output_to(a, old(1))-with_output_to(a, new(1)),
                       call(old, 1, 2)-call(old, 1, 2), call(only, 1)-call(only, 1), call(1, 2)-call(1, 2) ])),
       true(Body == Expected)
     ]) :-
    format(atom(Clause), 'p :- ~q.', [Goal]),
    load_text(renaming, [ 'goal_expansion(old(X), new(X)).', 'goal_expansion(old(A, B, C, D), new(A, B, C, D)).',
                          'goal_expansion(only(1), one).', ':- meta_predicate later(1).', Clause ]),
    clause(renaming:p, Body).
test(a_closure_may_expand_to_any_goal, Results == [[3, 6], [a, b], [1-x, 2-x]]) :-
    load_text(inlining, [ 'pair(V, K-V, K).', 'goal_expansion(times(K, X, Y), Y is K * X).',
                          'goal_expansion(key(P, K), pair(_, P, K)).',
                          'goal_expansion(tag(X, P), (member(T, [x, y]), !, P = X-T)).',
                          'p(K, [A, B, C]) :- maplist(times(K), [1, 2], A), maplist(key, [a-1, b-2], B),',
                          '    maplist(tag, [1, 2], C).' ]),
    findall(Found, inlining:p(3, Found), [Results]).
test(reloading_reuses_a_wrapped_closure, Second =@= First) :-
    Lines = ['goal_expansion(small(X), X < 3).', 'p(L) :- maplist(small, L).'],
    load_text(rewrapping, Lines), clause(rewrapping:p(_), First),
    load_text(rewrapping, Lines), clause(rewrapping:p(_), Second).
test(a_disjunction_stays_one, Answers == [[a, c], [a, b, c], [z, a, c], [a]]) :-
    load_text(branching, [ 'goal_expansion(first(G), (G -> true)).', 'goal_expansion(each(G), (G *-> true)).',
                           'p(1, X) :- ( first(member(X, [a, b])) ; X = c ).',
                           'p(2, X) :- ( each(member(X, [a, b])) ; X = c ).',
                           'p(3, X) :- ( X = z ; branching:first(X = a) ; X = c ).',
                           'p(4, X) :- ( first(X = a) -> true ; X = c ).' ]),
    findall(Xs, ( between(1, 4, N), solutions(branching:p(N), Xs) ), Answers).

:- end_tests(expansion).
