% Corners of library(specialise), one a test.

:- ensure_loaded(agreement).

% same(+Goal, +Laters): the residual agrees with Goal after each of Laters, and Goal ends.
same(Goal, Laters) :- same(Goal, Laters, _).

same(Goal, Laters, Left) :-
    specialise(Goal, Residual, [left(Left)]),
    forall(member(Later, Laters),
           ( \+ behaviour(Goal, Goal, Later, 20000, too_long), agrees(Goal, Residual, Later) )).

% compiled(+Goal, +Laters): and nothing is left to the original program.
compiled(Goal, Laters) :- same(Goal, Laters, []).

colour(red).
colour(green).
colour(blue).

first_colour(X) :- colour(X), !.

sign(N, negative) :- N < 0, !.
sign(0, zero) :- !.
sign(_, positive).

compared(X, Y, less) :- X < Y.
compared(X, Y, at_most) :- X =< Y.
compared(X, Y, more) :- X > Y.

countdown(N) :- N - 1 >= 0, Left is N - 1, countdown(Left).
countdown(N) :- N - 1 < 0.

accepts([], State, _, State).
accepts([Symbol|Symbols], State, Moves, Final) :-
    memberchk(move(State, Symbol, Next), Moves),
    accepts(Symbols, Next, Moves, Final).

late_binding(X, Y) :- say(X-Y), X = Y, say(X-Y), Y = a.

risky(Test, X) :- ( Test == true -> X is 1 // 0 ; X = safe ).

branch_cut(X, Y) :- ( member(X, [1, 2, 3]), X > 1, ! ; X = none ), member(Y, [a, b]).

early_branch_cut(X) :- ( X == 1 -> ! ; true ).
early_branch_cut(_).

greeting(Name) --> [hello, Name].
greeting(_) --> [hi].

counter(Term, N) :- setarg(1, Term, N), say(Term).

delayed(X, Y) :- freeze(X, say(Y)), X = 1, Y = 2.

run_then(Goal, X, Y) :- call(Goal), bind_a(X), bind_a(Y).
bind_a(a).

forever(N) :- Next is N + 1, forever(Next).
deeper(X) :- deeper(f(X)).
doubling(X) :- doubling(f(X, X)).
piling(X) :- piling(X), say(X).

count_up(N, N, Seen) :- !, say(Seen).
count_up(I, N, Seen) :- Next is I + 1, count_up(Next, N, [I|Seen]).

ring(step(Label, Next), N, [Label|Labels]) :- N > 0, !, Left is N - 1, ring(Next, Left, Labels).
ring(_, _, []).

% The recursion returns to a bare unification, and a condition's result is used by its branch.
descent(N, Floor) :- ( N =< 0 -> Floor is N ; descend(N, Floor, _) ).
descend(N, Floor, Inner) :- M is N - 1, descent(M, Inner), Floor = Inner.
descents(N, Floor, Result) :-
    descent(N, _),
    ( descend(N, Floor, Inner) -> Result = reached(Inner) ; Result = none ).

:- dynamic(setting/2).
setting(scale, 2).
scaled(X, Y) :- setting(scale, Scale), Y is X * Scale.
bumped(Y) :- retract(setting(bump, Old)), New is Old + 1, assertz(setting(bump, New)), setting(bump, Y).

:- table path/2.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, X).
edge(a, b).
edge(b, a).

:- meta_predicate qualifies(:, -).
qualifies(Qualified, Qualified).

:- module_transparent(elsewhere:caller/1).
elsewhere:(caller(Module) :- context_module(Module)).

% A stack machine with calls, so that return addresses pile up in its data.
machine(Code, Counter, Stack, Returns, Result) :-
    nth0(Counter, Code, Instruction),
    Next is Counter + 1,
    execute(Instruction, Code, Next, Stack, Returns, Result).

execute(push(N), Code, Next, Stack, Returns, Result) :- machine(Code, Next, [N|Stack], Returns, Result).
execute(copy, Code, Next, [X|Stack], Returns, Result) :- machine(Code, Next, [X, X|Stack], Returns, Result).
execute(add, Code, Next, [X, Y|Stack], Returns, Result) :-
    Z is X + Y,
    machine(Code, Next, [Z|Stack], Returns, Result).
execute(if_zero(Target), Code, Next, [X|Stack], Returns, Result) :-
    ( X =:= 0 -> To = Target ; To = Next ),
    machine(Code, To, Stack, Returns, Result).
execute(gosub(Target), Code, Next, Stack, Returns, Result) :-
    machine(Code, Target, Stack, [Next|Returns], Result).
execute(return, Code, _, Stack, [To|Returns], Result) :- machine(Code, To, Stack, Returns, Result).
execute(stop, _, _, [Result|_], _, Result).

triangle([gosub(2), stop, copy, if_zero(9), copy, push(-1), add, gosub(2), add, return]).

:- begin_tests(specialise).

test(answers_keep_their_order) :- compiled(colour(X), [true, X = green, X = black]).
test(a_cut_commits) :- compiled(first_colour(X), [true, X = blue]).
test(an_output_is_unified_before_the_cut) :-
    compiled(sign(N, S), [N = -1, N = 0, N = 1, (N = -1, S = positive), true, N = a, N = S]).
test(tests_that_overlap) :-
    compiled((compared(X, 2, R), R \== none), [X = 1, X = 2, X = 3, X = a]),
    compiled(findall(Each, compared(X, 2, Each), _), [X = 1, X = 2, X = 3, X is nan]).
test(opposite_tests_leave_no_choice_point, Exit == deterministic) :-
    specialise(countdown(N), Residual),
    N = 3,
    call_cleanup(Residual, Exit = deterministic).
test(bindings_wait_for_output) :- same(late_binding(X, Y), [true, X = Y, X = b, Y = a]).
test(an_error_waits_for_its_branch) :- compiled(risky(T, _), [T = true, T = false, true]).
test(a_cut_in_a_branch) :- compiled(branch_cut(X, _), [true, X = 3, X = none, X = 1]).
test(a_cut_in_a_branch_before_other_clauses, Left == [user:early_branch_cut/1-nested_cut]) :-
    same(early_branch_cut(X), [X = 1, X = 2], Left).
test(a_result_of_recursion_in_a_condition) :-
    compiled(descents(N, Floor, _), [N = 0, N = 3, (N = 3, Floor = 1)]).
test(an_unknown_position_in_a_known_term) :-
    compiled(arg(N, f(a, b), _), [N = 2, N = 0, N = 3, N = -1, N = a, true]).
test(many_goals_under_catch) :-
    Names = [ atom_length, succ, number_codes, msort, length, copy_term, atom_chars, sort, sum_list,
              char_code, upcase_atom, atom_number
            ],
    findall(Value-catch(Goal, _, true), ( member(Name, Names), Goal =.. [Name, Value, _] ), Pairs),
    pairs_keys_values(Pairs, Values, Goals),
    maplist(=(X), Values),
    comma_list(All, Goals),
    compiled(All, [X = abc, X = 1, X = [1]]).
test(a_goal_inside_a_built_in, Left == [user:colour/1-inside(setof/3)]) :-
    same(setof(X, Y^( colour(X), Y = X ), _), [true], Left).
test(a_clause_that_is_retracted, Left == [user:setting/2-(dynamic)]) :-
    same(retract(setting(absent, _)), [true], Left).
test(sicstus_control) :-
    compiled(if(colour(X), sign(N, _), raise_exception(X)), [N = 0, X = black]),
    compiled(on_exception(Ball, if(colour(X), fail, raise_exception(X)), sign(Ball, _)), [X = 0, true]).
test(control_in_the_goal) :-
    same((member(X, [1, 2]), G ; X = 3), [G = true, G = !, G = fail, true]).
test(a_grammar_rule_with_an_unknown_argument) :-
    compiled(phrase(greeting(Name), Words), [Words = [hello, you], Words = 1, Name = me]).
test(attributed_inputs) :-
    same(late_binding(X, Y), [freeze(X, say(Y)), dif(X, Y), freeze(Y, fail)]).
test(attributes_from_an_unknown_goal) :-
    same(run_then(G, X, Y), [G = freeze(X, say(Y)), G = dif(X, Y), G = true]).
test(attributes_while_specialising, X == 1) :-
    freeze(X, X == 1),
    specialise(member(X, [0, 1]), Residual),
    attvar(X),
    call(Residual).
test(coroutines, Left == [everything-uses(freeze)]) :- same(delayed(_, _), [true], Left).
test(changing_a_term_in_place, Left == [everything-uses(setarg)]) :-
    same((T = count(_), counter(T, N), say(T)), [N = 1], Left).
test(no_side_effect_while_specialising, Output-Rows == ""-[]) :-
    with_output_to(string(Output), specialise((write(a), assertz(user:setting(new, 1)), throw(b)), _)),
    findall(X, setting(new, X), Rows).
test(random_numbers_are_drawn_late) :-
    specialise(X is random(1 << 60), Residual),
    findall(X, ( between(1, 2, _), call(Residual) ), [A, B]),
    A \== B.
test(an_undefined_predicate, Left == [user:missing/1-undefined]) :-
    same(user:missing(_), [true], Left).
test(a_table, Left == [user:path/2-tabled]) :- same(path(a, _), [true], Left).
test(a_meta_argument) :- same(qualifies(X, _), [X = a, X = m:a]), compiled(qualifies(a, _), [true]).
test(a_transparent_predicate, Left == [elsewhere:caller/1-transparent]) :-
    same(elsewhere:caller(_), [true], Left).
test(a_term_that_the_specialiser_uses) :- same(colour('$node'(_, 1)), [true]).

test(a_dynamic_predicate_is_read_late, [Y == 15, cleanup(retract(user:setting(scale, 5)))]) :-
    specialise(scaled(X, Y), Residual),
    asserta(user:setting(scale, 5)),
    X = 3,
    once(Residual).
test(a_constant_predicate_is_read_now, [Y == 6, cleanup(retract(user:setting(scale, 5)))]) :-
    specialise(scaled(X, Y), Residual, [constant([setting/2])]),
    asserta(user:setting(scale, 5)),
    X = 3,
    once(Residual).
test(a_constant_that_the_program_changes, [Y == 1, cleanup(retractall(user:setting(bump, _)))]) :-
    assertz(user:setting(bump, 0)),
    specialise(bumped(Y), Residual, [constant(setting/2)]),
    once(Residual).

test(endless_programs_are_specialised) :-
    forall(member(Goal, [forever(0), deeper(a), doubling(_), piling(a)]),
           ( specialise(Goal, Residual),
             call_with_inference_limit(Residual, 1000, inference_limit_exceeded)
           )).
test(an_accumulator, Left == [user:say/1-(dynamic)]) :- same(count_up(0, N, []), [N = 0, N = 30], Left).
test(an_automaton) :-
    Moves = [move(even, a, odd), move(odd, a, even), move(odd, b, odd)],
    compiled(accepts(Word, even, Moves, _), [Word = [a, b, a], Word = [b], Word = [_, _]]).
test(a_cyclic_program) :-
    Ring = step(a, step(b, Ring)),
    compiled(ring(Ring, N, _), [N = 0, N = 5]).
test(a_cycle_made_by_the_program) :-
    same((X = f(X), X = f(f(Y)), Y = f(_), Z = 1), [true, Z = 2]).
test(variables_deep_in_a_large_input) :-
    length(List, 300),
    last(List, Last),
    same(( last(List, X), nth1(1, List, X) ), [true, Last = a]).
test(return_addresses_in_the_data) :-
    triangle(Code),
    compiled(machine(Code, 0, [N], [], _), [N = 0, N = 1, N = 40, N = a]).
test(the_limits_hold, Result == inference_limit_exceeded) :-
    specialise(true, _),
    call_with_inference_limit(specialise(forever(0), _), 2000, Result).

test(an_unbound_goal, error(instantiation_error)) :- specialise(_, _).
test(a_goal_that_is_not_callable, error(type_error(callable, 1))) :- specialise(1, _).
test(an_unknown_option, error(domain_error(specialise_option, fast))) :- specialise(true, _, [fast]).
test(a_bad_indicator, error(type_error(predicate_indicator, setting))) :-
    specialise(true, _, [constant([setting])]).
test(an_unknown_constant, error(existence_error(procedure, _))) :-
    specialise(true, _, [constant([absent/9])]).

:- end_tests(specialise).
