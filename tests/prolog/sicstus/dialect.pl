% What the sicstus dialect changes, and the libraries that its programs import.
:- use_module(library(avl)).
:- use_module(library(file_systems)).
:- use_module(library(random)).
:- use_module('../builtins/support/scratch').

draws(Seed, Numbers) :-
    setrand(Seed),
    findall(Number, ( between(1, 200, _), random(3, 6, Number) ), Numbers).

:- begin_tests(sicstus).

test(a_loose_prefix_operator_is_a_key, Pairs == [-(mode, fast), -(block, 1), -(block, a)]) :-
    Last = block-a,
    Pairs = [mode-fast, block-1, Last].

test(a_continued_line_keeps_its_blanks, Text == "else  x") :- Text = "else\
  x".

test(dialect, Dialect == sicstus) :- current_prolog_flag(dialect, Dialect).
test(double_quotes_make_codes, Codes == [97, 98]) :- Codes = "ab".
test(print_does_not_quote, Text == 'A b-[C]') :- with_output_to(atom(Text), print('A b'-['C'])).
test(format_takes_codes, Text == 'ab-1') :- format(atom(Text), "~s-~d", ["ab", 1]).

test(the_empty_tree, Tree == empty) :- empty_avl(Tree).
test(a_tree_grows_from_empty, [Value, Size, Keys, Pairs] == [3, 2, [x, y], [x-1, y-3]]) :-
    avl_store(y, empty, 2, One), avl_store(x, One, 1, Two), avl_store(y, Two, 3, Tree),
    avl_fetch(y, Tree, Value), avl_size(Tree, Size), avl_domain(Tree, Keys), avl_to_list(Tree, Pairs).
test(a_missing_key, fail) :- list_to_avl([a-1], Tree), avl_fetch(b, Tree, _).

test(a_seed_fixes_the_numbers, [forall(member(Seed, [42, random(1, 2, 3, 4)])), First == Second]) :-
    draws(Seed, First), draws(Seed, Second).
test(the_upper_bound_is_left_out, Set == [3, 4, 5]) :- draws(1, Numbers), sort(Numbers, Set).

test(file_systems) :-
    in_scratch(( \+ file_exists(made), save(made, []), file_exists(made), \+ directory_exists(made),
                 delete_file(made), \+ file_exists(made) )).

:- end_tests(sicstus).
