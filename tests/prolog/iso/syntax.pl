% ISO 6 and 7.10.5: text to terms and back, through streams. The reader's own tables
% of cases are in src/syntax/tests.

:- begin_tests(iso_syntax).

parsed(Text, Term) :-
    setup_call_cleanup(open_string(Text, In), read(In, Term), close(In)).

rewritten(Text, Written) :-
    parsed(Text, Term),
    with_output_to(atom(Written), writeq(Term)).

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

% The operators of the examples in 6.3.4.3.
with_operators(Goal) :- setup_call_cleanup(declare(100), once(Goal), declare(0)).

declare(Priority) :-
    forall(member(Type, [fx, fy, xfx, xfy, yfx, xf, yf]), op(Priority, Type, Type)).

associates('fx (fx 1).', fx(fx(1))).
associates('(1 xf) xf.', xf(xf(1))).
associates('(1 xfx 2) xfx 3.', xfx(xfx(1, 2), 3)).
associates('1 xfx (2 xfx 3).', xfx(1, xfx(2, 3))).
associates('fy fy 1.', fy(fy(1))).
associates('1 xfy 2 xfy 3.', xfy(1, xfy(2, 3))).
associates('1 xfy 2 yfx 3.', xfy(1, yfx(2, 3))).
associates('fy 2 yf.', fy(yf(2))).
associates('1 yf yf.', yf(yf(1))).
associates('1 yfx 2 yfx 3.', yfx(yfx(1, 2), 3)).

same('[a,b|c].', '.'(a, '.'(b, c))).
same('{a,b}.', '{}'(','(a, b))).
same('- 1.', -1).
same('-(1).', -(1)).
same('f(:-, ;, [:-, :-|:-]).', f((:-), (;), [(:-), (:-)|(:-)])).
same('0''a + 0b11 + 0o17 + 0xfF.', 97 + 3 + 15 + 255).
same('1.5E+2.', 150.0).
same('''a\\\nb\\x41\\\\101\\''.', abAA).
same('a /* . */ + % .\n b.', a + b).

invalid('f(,,a).').
invalid('[a,,|v].').
invalid('[a,b|,].').
invalid('f(a :- b).').
invalid('- = - .').
invalid('f (a).').
invalid('X(a).').
invalid('1e10.').
invalid('1_000.').
invalid('0''''.').
invalid('''\\e''.').
invalid('''a\nb''.').
invalid('a').

% Each is written as it is spelled here.
stable('- (1)').
stable('- -1').
stable('- (1^2)').
stable('-a').
stable('1- -1').
stable('(-)-(-)').
stable('\\+ (a,b)').
stable('f(;,''|'','';;'')').
stable('a:-b,c;d->e').
stable('[a,''B''|c]').
stable('''\\n''').
stable('''''''''').
stable('1 rem 2').
stable('{a,b}').

test(association, [forall(associates(Text, Expected)), Term == Expected]) :-
    with_operators(parsed(Text, Term)).
test(association_reads_back, [forall(associates(_, Term)), Back == Term]) :-
    with_operators(( with_output_to(atom(Text), write_term(Term, [fullstop(true)])),
                     parsed(Text, Back) )).
test(non_associative,
     [forall(member(Text, ['fx fx 1.', '1 xf xf.', '1 xfx 2 xfx 3.'])), error(syntax_error(_))]) :-
    with_operators(parsed(Text, _)).
test(notation, [forall(same(Text, Expected)), Term == Expected]) :- parsed(Text, Term).
test(invalid, [forall(invalid(Text)), error(syntax_error(_))]) :- parsed(Text, _).
test(stable, [forall(stable(Text)), Written == Text]) :-
    atom_concat(Text, ' .', Clause),
    rewritten(Clause, Written).
test(double_quotes,
     [forall(member(Value-Expected, [codes-[97, 34], chars-[a, '"'], atom-'a"'])), Term == Expected]) :-
    with_flag(double_quotes, Value, parsed('"a""".', Term)).
test(variables) :-
    parsed('f(X, _, X, _).', f(A, B, C, D)),
    A == C,
    B \== D.

:- end_tests(iso_syntax).
