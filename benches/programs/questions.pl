% Answers English questions about an invented archipelago. A large program with a flat profile: a tokeniser,
% morphology, a grammar with gaps, quantifier scoping, a query planner, and an evaluator over tables of facts.

main :- run(600, 100).
check :- run(1, 12).

run(Times, Limit) :-
    forall(( between(2, Times, _), question(Number, Text), Number =< Limit ), reply(Text, _)),
    forall(( question(Number, Text), Number =< Limit ),
           ( reply(Text, Reply), write(Number), write(' '), write(Reply), nl )).

reply(Text, Reply) :-
    atom_codes(Text, Codes),
    phrase(tokens(Tokens), Codes),
    analyse_words(Tokens, Words),
    (   phrase(sentence(Tree), Words),
        meaning(Tree, Query0)
    ->  simplify_query(Query0, Query1),
        plan_query(Query1, Query),
        answer(Query, Answer),
        phrase(say(Answer), Phrases),
        join(Phrases, Reply)
    ;   Reply = 'I do not understand.'
    ).

question(1, 'Which islands face Orrin?').
question(2, 'What is the capital of Velmar?').
question(3, 'How many towns are on Kessock?').
question(4, 'Does every island have a harbour?').
question(5, 'Which large town is on the smallest island?').
question(6, 'Which ferries serve the capital of Tarn?').
question(7, 'Is there a mountain whose height exceeds 1500?').
question(8, 'What does the largest island export?').
question(9, 'Which rivers flow through more than 2 towns?').
question(10, 'Which island is Brindle on?').
question(11, 'What is the total population of the towns on Orrin?').
question(12, 'Which ferries do purple?').
question(13, 'Which islands that export wool import no goods that Tarn exports?').
question(14, 'How many islands does the Petrel visit?').
question(15, 'Which towns are served by at least 2 ferries?').
question(16, 'What is the average area of the islands in the north?').
question(17, 'Which islands facing Tarn have a mountain that is higher than Skarth?').
question(18, 'Is the population of Aldwick greater than the population of Corran?').
question(19, 'Which goods are exported by the islands that the Gannet visits?').
question(20, 'Which is the longest river on an island that faces Velmar?').
question(21, 'Which ferries do not visit Kessock?').
question(22, 'What are the capitals of the islands whose area exceeds 600?').
question(23, 'Does some river flow through the capital of every island?').
question(24, 'Which islands export fish and import grain?').
question(25, 'How many small harbours are on islands in the south?').
question(26, 'Which town does the shortest river flow through?').
question(27, 'What is the height of the highest mountain in the west?').
question(28, 'Which islands import goods that Sunder exports?').
question(29, 'Are there more than 3 towns whose population exceeds 20000?').
question(30, 'Which fast ferries serve a town on an island that exports copper or exports salt?').
question(31, 'Which islands have exactly 2 harbours?').
question(32, 'What is Hallin\'s area?').
question(33, 'Which regions contain no volcano?').
question(34, 'Is Ferrow a harbour?').
question(35, 'Which islands are larger than every island that they face?').
question(36, 'Which islands are smaller than Tarn and export some goods that Orrin imports?').
question(37, 'Where is Dunlin?').
question(38, 'How many rivers are longer than the river that flows through Marl?').
question(39, 'Which old towns are not served by a ferry?').
question(40, 'Who governs the island whose capital is Corran?').

% Tokens.

tokens(Tokens) --> [Code], { Code =< 32 }, !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(word(Word)) --> letter(First), letters(Rest), { atom_codes(Word, [First|Rest]) }.
token(number(Number)) --> digit(Digit), digits(Digit, Number).
token(possessive) --> [39, 0's].
token(mark(Mark)) --> [Code], { punctuation(Code, Mark) }.

letters([Letter|Letters]) --> letter(Letter), !, letters(Letters).
letters([]) --> [].

letter(Letter) -->
    [Code],
    (   { Code >= 0'a, Code =< 0'z }
    ->  { Letter = Code }
    ;   { Code >= 0'A, Code =< 0'Z, Letter is Code + 32 }
    ).

digits(Value0, Value) --> digit(Digit), !, { Value1 is Value0 * 10 + Digit }, digits(Value1, Value).
digits(Value, Value) --> [].

digit(Digit) --> [Code], { Code >= 0'0, Code =< 0'9, Digit is Code - 0'0 }.

punctuation(0'?, query).
punctuation(0'., stop).
punctuation(0',, comma).

% Morphology: each word becomes w(Word, Readings).

analyse_words([], []).
analyse_words([Token|Tokens], [Word|Words]) :-
    analyse_word(Token, Word),
    analyse_words(Tokens, Words).

analyse_word(word(Word), w(Word, Readings)) :- findall(Reading, reading(Word, Reading), Readings).
analyse_word(number(Number), w(Number, [numeral(Number)])).
analyse_word(possessive, w(possessive, [])).
analyse_word(mark(Mark), w(Mark, [])).

reading(Word, Reading) :- closed_class(Word, Reading).
reading(Word, name(Word, Type)) :- named(Word, Type).
reading(Word, Reading) :- inflected(Word, none, Reading).
reading(Word, Reading) :-
    atom_codes(Word, Codes),
    reverse(Codes, Backwards),
    ending(Backwards, Ending, StemBackwards),
    reverse(StemBackwards, StemCodes),
    atom_codes(Stem, StemCodes),
    inflected(Stem, Ending, Reading).

ending([0's, 0'e, 0'i|Stem], s, [0'y|Stem]).
ending([0's, 0'e, 0'o|Stem], s, [0'o|Stem]).
ending([0's|Stem], s, Stem).
ending([0'd, 0'e|Rest], ed, Stem) :- silent_e(Rest, Stem).
ending([0'g, 0'n, 0'i|Rest], ing, Stem) :- silent_e(Rest, Stem).
ending([0'r, 0'e|Rest], er, Stem) :- silent_e(Rest, Stem).
ending([0't, 0's, 0'e|Rest], est, Stem) :- silent_e(Rest, Stem).

silent_e(Stem, Stem).
silent_e(Stem, [0'e|Stem]).

inflected(Stem, Ending, noun(Stem, Number)) :- noun_ending(Ending, Number), is_noun(Stem).
inflected(Stem, Ending, verb(Stem, Form)) :- verb_ending(Ending, Form), is_verb(Stem).
inflected(Stem, Ending, adjective(Stem, Degree)) :- adjective_ending(Ending, Degree), scale(Stem, _).

noun_ending(none, singular).
noun_ending(s, plural).

verb_ending(none, finite(plural)).
verb_ending(none, base).
verb_ending(s, finite(singular)).
verb_ending(ed, passive).
verb_ending(ing, progressive).

adjective_ending(none, positive).
adjective_ending(er, comparative).
adjective_ending(est, superlative).

is_noun(Stem) :- ( class(Stem, _, _, _) ; attribute(Stem, _, _, _, _, _) ), !.
is_verb(Stem) :- verb_sense(Stem, _, _, _, _, _, _), !.

closed_class(a, determiner(some, singular)).
closed_class(an, determiner(some, singular)).
closed_class(some, determiner(some, _)).
closed_class(any, determiner(some, _)).
closed_class(the, determiner(the, _)).
closed_class(every, determiner(every, singular)).
closed_class(each, determiner(every, singular)).
closed_class(all, determiner(every, plural)).
closed_class(no, determiner(no, _)).
closed_class(is, be(singular)).
closed_class(are, be(plural)).
closed_class(does, do(singular)).
closed_class(do, do(plural)).
closed_class(has, verb(have, finite(singular))).
closed_class(goods, noun(commodity, plural)).
closed_class(which, wh_determiner).
closed_class(what, wh_determiner).
closed_class(which, wh_pronoun(_)).
closed_class(what, wh_pronoun(_)).
closed_class(who, wh_pronoun(person)).
closed_class(that, relative).
closed_class(which, relative).
closed_class(who, relative).
closed_class(on, preposition(on)).
closed_class(in, preposition(in)).
closed_class(near, preposition(near)).
closed_class(with, preposition(with)).
closed_class(and, conjunction(and)).
closed_class(or, conjunction(or)).
closed_class(total, aggregate(total)).
closed_class(average, aggregate(average)).

% The grammar. A gap is threaded as a pair of arguments: gap(Phrase) until it is used, then none.

word(Word) --> [w(Word, _)].
category(Reading) --> [w(_, Readings)], { member(Reading, Readings) }.

sentence(Tree) --> interrogative(Tree), word(query).

interrogative(count(X, Noun, Clause)) -->
    word(how), word(many), nominal(plural, Noun), questioned(plural, X, Clause).
interrogative(which(X, Noun, Clause)) -->
    category(wh_determiner), nominal(Number, Noun), questioned(Number, X, Clause).
interrogative(which(X, thing(Type), Clause)) -->
    category(wh_pronoun(Type)), questioned(_, X, Clause).
interrogative(which(X, thing(_), clause(Subject, located(in, trace(X))))) -->
    word(where), category(be(Number)), noun_phrase(Number, Subject, none, none).
interrogative(whether(Clause)) --> inverted(Clause, none, none).

questioned(Number, X, clause(trace(X), Predicate)) --> verb_phrases(finite(Number), Predicate, none, none).
questioned(_, X, Clause) --> inverted(Clause, gap(trace(X)), none).

inverted(clause(Subject, exists), Gap, Gap) -->
    category(be(Number)), word(there), noun_phrase(Number, Subject, none, none).
inverted(clause(Subject, Predicate), Gap0, Gap) -->
    category(do(Number)), noun_phrase(Number, Subject, none, none),
    polarity(Positive, Predicate), verb_phrases(base, Positive, Gap0, Gap).
inverted(clause(Subject, Predicate), Gap0, Gap) -->
    category(be(Number)), noun_phrase(Number, Subject, none, none),
    polarity(Positive, Predicate), complement(Positive, Gap0, Gap).

polarity(Predicate, not(Predicate)) --> word(not).
polarity(Predicate, Predicate) --> [].

verb_phrases(Form, Predicate, Gap0, Gap) -->
    verb_phrase(Form, First, Gap0, Gap), more_verb_phrases(Form, First, Predicate).

more_verb_phrases(Form, First, joined(Conjunction, First, Second)) -->
    category(conjunction(Conjunction)), verb_phrases(Form, Second, none, none).
more_verb_phrases(_, Predicate, Predicate) --> [].

verb_phrase(Form, active(Verb, Particle, Object), Gap0, Gap) -->
    category(verb(Verb, Form)), particle(Particle), noun_phrase(_, Object, Gap0, Gap).
verb_phrase(finite(Number), Predicate, Gap0, Gap) -->
    category(be(Number)), polarity(Positive, Predicate), complement(Positive, Gap0, Gap).
verb_phrase(finite(Number), not(Predicate), Gap0, Gap) -->
    category(do(Number)), word(not), verb_phrase(base, Predicate, Gap0, Gap).

particle(through) --> word(through).
particle(none) --> [].

complement(passive(Verb, Agent), Gap0, Gap) -->
    category(verb(Verb, passive)), word(by), noun_phrase(_, Agent, Gap0, Gap).
complement(compared(Adjective, Object), Gap0, Gap) -->
    category(adjective(Adjective, comparative)), word(than), noun_phrase(_, Object, Gap0, Gap).
complement(located(Preposition, Object), Gap0, Gap) -->
    category(preposition(Preposition)), noun_phrase(_, Object, Gap0, Gap).
complement(quality(Adjective), Gap, Gap) --> category(adjective(Adjective, positive)).
complement(same(Object), Gap0, Gap) --> noun_phrase(_, Object, Gap0, Gap).

noun_phrase(Number, quantified(Quantifier, Noun), Gap, Gap) -->
    determiner(Quantifier, Number), nominal(Number, Noun).
noun_phrase(singular, aggregated(Operation, Attribute, Noun), Gap, Gap) -->
    word(the), category(aggregate(Operation)), category(noun(Attribute, singular)),
    word(of), word(the), nominal(plural, Noun).
noun_phrase(Number, Phrase, Gap, Gap) -->
    optional_article, category(name(Name, Type)), possessions(name(Name, Type), Number, Phrase).
noun_phrase(singular, name(Number, number), Gap, Gap) --> category(numeral(Number)).
noun_phrase(plural, quantified(some, Noun), Gap, Gap) --> nominal(plural, Noun).
noun_phrase(plural, pronoun, Gap, Gap) --> word(they).
noun_phrase(_, Phrase, gap(Phrase), none) --> [].

optional_article --> word(the).
optional_article --> [].

possessions(Owner, Number, quantified(the, of(Attribute, Owner))) -->
    word(possessive), category(noun(Attribute, Number)).
possessions(Phrase, singular, Phrase) --> [].

determiner(Quantifier, Number) --> category(determiner(Quantifier, Number)).
determiner(counted(Relation, Bound), plural) --> bound(Relation), category(numeral(Bound)).

bound(>) --> word(more), word(than).
bound(<) --> word(fewer), word(than).
bound(>=) --> word(at), word(least).
bound(=<) --> word(at), word(most).
bound(=:=) --> word(exactly).

nominal(Number, best(Adjective, Noun)) --> category(adjective(Adjective, superlative)), nominal(Number, Noun).
nominal(Number, Noun) --> head(Number, Head), modifiers(Number, Head, Noun).

head(Number, such(Noun, quality(Adjective))) --> category(adjective(Adjective, positive)), head(Number, Noun).
head(Number, of(Attribute, Owner)) -->
    category(noun(Attribute, Number)), word(of), noun_phrase(_, Owner, none, none).
head(Number, kind(Noun)) --> category(noun(Noun, Number)).

modifiers(_, Noun, Noun) --> [].
modifiers(Number, Noun0, Noun) --> modifier(Number, Predicate), modifiers(Number, such(Noun0, Predicate), Noun).

modifier(_, located(Preposition, Object)) -->
    category(preposition(Preposition)), noun_phrase(_, Object, none, none).
modifier(_, Predicate) --> verb_phrase(progressive, Predicate, none, none).
modifier(_, passive(Verb, Agent)) --> category(verb(Verb, passive)), word(by), noun_phrase(_, Agent, none, none).
modifier(Number, Predicate) --> category(relative), verb_phrases(finite(Number), Predicate, none, none).
modifier(_, object_of(X, clause(Subject, Predicate))) -->
    category(relative), noun_phrase(Number, Subject, none, none),
    verb_phrase(finite(Number), Predicate, gap(trace(X)), none).
modifier(_, whose(Attribute, Predicate)) -->
    word(whose), category(noun(Attribute, Number)), verb_phrase(finite(Number), Predicate, none, none).

% Meaning. A referent is Variable:Type, and types reject the senseless readings. Topic is what "they" means.

meaning(which(X, Noun, Clause), which(Value, and(Restriction, Scope))) :-
    X = Value:_,
    noun_meaning(Noun, X, X, Restriction),
    clause_meaning(Clause, X, Scope).
meaning(count(X, Noun, Clause), count(Value, Formula)) :-
    meaning(which(X, Noun, Clause), which(Value, Formula)).
meaning(whether(Clause), whether(Formula)) :-
    clause_meaning(Clause, _, Formula).

clause_meaning(clause(Subject, Predicate), Topic, Formula) :-
    phrase_meaning(Subject, Topic, X, Scope, Formula),
    predicate_meaning(Predicate, Topic, X, Scope).

phrase_meaning(trace(X), _, X, Scope, Scope).
phrase_meaning(pronoun, X, X, Scope, Scope).
phrase_meaning(name(Name, Type), _, Name:Type, Scope, Scope).
phrase_meaning(quantified(Quantifier, Noun), Topic, X:Type, Scope, Formula) :-
    noun_meaning(Noun, Topic, X:Type, Restriction),
    quantify(Quantifier, X, Restriction, Scope, Formula).
phrase_meaning(aggregated(Operation, Attribute, Noun), Topic, Result:number, Scope, Formula) :-
    noun_meaning(Noun, Topic, X:Type, Restriction),
    attribute(Attribute, Type, number, X, Value, Goal),
    Formula = and(aggregate(Operation, X-Value, and(Restriction, fact(Goal)), Result), Scope).

quantify(some, _, Restriction, Scope, and(Restriction, Scope)).
quantify(the, _, Restriction, Scope, and(Restriction, Scope)).
quantify(no, _, Restriction, Scope, not(and(Restriction, Scope))).
quantify(every, _, Restriction, Scope, not(and(Restriction, not(Scope)))).
quantify(counted(Relation, Bound), X, Restriction, Scope, counted(Relation, Bound, X, and(Restriction, Scope))).

noun_meaning(thing(Type), _, _:Type, true).
noun_meaning(kind(Noun), _, X:Type, fact(Goal)) :- class(Noun, Type, X, Goal).
noun_meaning(of(Attribute, Owner), Topic, X:Type, Formula) :-
    phrase_meaning(Owner, Topic, Y:OwnerType, fact(Goal), Formula),
    attribute(Attribute, OwnerType, Type, Y, X, Goal).
noun_meaning(such(Noun, Predicate), Topic, X, and(First, Second)) :-
    noun_meaning(Noun, Topic, X, First),
    predicate_meaning(Predicate, Topic, X, Second).
noun_meaning(best(Adjective, Noun), Topic, X:Type, Formula) :-
    noun_meaning(Noun, Topic, Y:Type, Restriction),
    measure(Adjective, Type, Direction, Y, Value, Goal),
    Formula = aggregate(best(Direction), Value-Y, and(Restriction, fact(Goal)), X).

predicate_meaning(exists, _, _, true).
predicate_meaning(not(Predicate), Topic, X, not(Formula)) :- predicate_meaning(Predicate, Topic, X, Formula).
predicate_meaning(joined(Conjunction, First, Second), Topic, X, Formula) :-
    predicate_meaning(First, Topic, X, Left),
    predicate_meaning(Second, Topic, X, Right),
    Formula =.. [Conjunction, Left, Right].
predicate_meaning(active(Verb, Particle, Object), Topic, X:Type, Formula) :-
    phrase_meaning(Object, Topic, Y:ObjectType, Scope, Formula),
    verb_sense(Verb, Particle, Type, ObjectType, X, Y, Scope).
predicate_meaning(passive(Verb, Agent), Topic, X:Type, Formula) :-
    phrase_meaning(Agent, Topic, Y:AgentType, Scope, Formula),
    verb_sense(Verb, none, AgentType, Type, Y, X, Scope).
predicate_meaning(located(Preposition, Object), Topic, X:Type, Formula) :-
    phrase_meaning(Object, Topic, Y:ObjectType, Scope, Formula),
    preposition_sense(Preposition, Type, ObjectType, X, Y, Scope).
predicate_meaning(same(Object), Topic, X:Type, Formula) :-
    phrase_meaning(Object, Topic, Y:Type, equal(X, Y), Formula).
predicate_meaning(quality(Adjective), _, X:Type, and(fact(Goal), test(Direction, Value, Norm))) :-
    measure(Adjective, Type, Direction, X, Value, Goal),
    functor(Goal, Attribute, _),
    norm(Attribute, Norm).
predicate_meaning(compared(Adjective, Object), Topic, X:Type, Formula) :-
    phrase_meaning(Object, Topic, Y:Type, Scope, Formula),
    comparison(Type, Adjective, X, Y, Scope).
predicate_meaning(object_of(X, Clause), Topic, X, Formula) :- clause_meaning(Clause, Topic, Formula).
predicate_meaning(whose(Attribute, Predicate), Topic, X:Type, and(fact(Goal), Formula)) :-
    attribute(Attribute, Type, ValueType, X, Value, Goal),
    predicate_meaning(Predicate, Topic, Value:ValueType, Formula).

comparison(number, Adjective, X, Y, test(Direction, X, Y)) :- !, scale(Adjective, Direction).
comparison(Type, Adjective, X, Y, and(fact(Left), and(fact(Right), test(Direction, A, B)))) :-
    measure(Adjective, Type, Direction, X, A, Left),
    measure(Adjective, Type, _, Y, B, Right).

measure(Adjective, Type, Direction, X, Value, Goal) :-
    scale(Adjective, Direction),
    dimension(Adjective, Type, Attribute),
    attribute(Attribute, Type, number, X, Value, Goal).

% The lexicon.

class(island, island, X, island(X)).
class(town, town, X, town(X)).
class(harbour, town, X, harbour(X)).
class(river, river, X, river(X)).
class(mountain, mountain, X, mountain(X)).
class(volcano, mountain, X, volcano(X)).
class(ferry, ferry, X, ferry(X)).
class(region, region, X, region(X)).
class(commodity, commodity, X, commodity(X)).

attribute(capital, island, town, X, Y, capital(X, Y)).
attribute(governor, island, person, X, Y, governor(X, Y)).
attribute(area, island, number, X, Y, area(X, Y)).
attribute(population, town, number, X, Y, population(X, Y)).
attribute(age, town, number, X, Y, age(X, Y)).
attribute(height, mountain, number, X, Y, height(X, Y)).
attribute(length, river, number, X, Y, course(X, Y)).
attribute(speed, ferry, number, X, Y, speed(X, Y)).

verb_sense(face, none, island, island, X, Y, fact(faces(X, Y))).
verb_sense(export, none, island, commodity, X, Y, fact(exports(X, Y))).
verb_sense(import, none, island, commodity, X, Y, fact(imports(X, Y))).
verb_sense(serve, none, ferry, town, X, Y, fact(serves(X, Y))).
verb_sense(visit, none, ferry, town, X, Y, fact(serves(X, Y))).
verb_sense(visit, none, ferry, island, X, Y, and(fact(serves(X, Town)), fact(within(Town, Y)))).
verb_sense(flow, through, river, town, X, Y, fact(passes(X, Y))).
verb_sense(govern, none, person, island, X, Y, fact(governor(Y, X))).
verb_sense(exceed, none, number, number, X, Y, test(>, X, Y)).
verb_sense(have, none, island, _, X, Y, fact(within(Y, X))).
verb_sense(contain, none, _, _, X, Y, fact(within(Y, X))).

preposition_sense(on, _, island, X, Y, fact(within(X, Y))).
preposition_sense(in, Type, region, X, Y, fact(within(X, Y))) :- Type \== number.
preposition_sense(near, island, island, X, Y, fact(faces(X, Y))).
preposition_sense(with, island, _, X, Y, fact(within(Y, X))).

scale(large, >).
scale(great, >).
scale(small, <).
scale(high, >).
scale(low, <).
scale(long, >).
scale(short, <).
scale(fast, >).
scale(slow, <).
scale(old, >).
scale(young, <).

dimension(large, island, area).
dimension(large, town, population).
dimension(small, island, area).
dimension(small, town, population).
dimension(high, mountain, height).
dimension(low, mountain, height).
dimension(long, river, length).
dimension(short, river, length).
dimension(fast, ferry, speed).
dimension(slow, ferry, speed).
dimension(old, town, age).
dimension(young, town, age).

norm(area, 500).
norm(population, 8000).
norm(age, 400).
norm(height, 1000).
norm(course, 30).
norm(speed, 18).

named(Name, island) :- island(Name).
named(Name, town) :- town(Name).
named(Name, river) :- river(Name).
named(Name, mountain) :- mountain(Name).
named(Name, ferry) :- ferry(Name).
named(Name, region) :- region(Name).
named(Name, commodity) :- commodity(Name).

% Simplification makes each conjunction a flat list.

simplify_query(which(X, Formula), which(X, Goals)) :- conjuncts(Formula, Goals, []).
simplify_query(count(X, Formula), count(X, Goals)) :- conjuncts(Formula, Goals, []).
simplify_query(whether(Formula), whether(Goals)) :- conjuncts(Formula, Goals, []).

conjuncts(true) --> [].
conjuncts(and(Left, Right)) --> conjuncts(Left), conjuncts(Right).
conjuncts(or(Left, Right)) --> { conjuncts(Left, As, []), conjuncts(Right, Bs, []) }, [or(As, Bs)].
conjuncts(not(Formula)) --> { conjuncts(Formula, Goals, []) }, [not(Goals)].
conjuncts(fact(Goal)) --> [fact(Goal)].
conjuncts(equal(X, Y)) --> [equal(X, Y)].
conjuncts(test(Relation, X, Y)) --> [test(Relation, X, Y)].
conjuncts(counted(Relation, Bound, X, Formula)) -->
    { conjuncts(Formula, Goals, []) }, [counted(Relation, Bound, X, Goals)].
conjuncts(aggregate(Operation, Template, Formula, Result)) -->
    { conjuncts(Formula, Goals, []) }, [aggregate(Operation, Template, Goals, Result)].

% The planner takes the cheapest goal next, given the variables that are bound by then.

plan_query(which(X, Goals), which(X, Plan)) :- plan(Goals, [], Plan).
plan_query(count(X, Goals), count(X, Plan)) :- plan(Goals, [], Plan).
plan_query(whether(Goals), whether(Plan)) :- plan(Goals, [], Plan).

plan([], _, []).
plan([Goal|Goals], Bound0, [Step|Steps]) :-
    cost(Goal, Bound0, Cost),
    cheapest(Goals, Bound0, Cost, Goal, Best, Others),
    plan_step(Best, Bound0, Step, Binds),
    term_variables(Binds-Bound0, Bound),
    plan(Others, Bound, Steps).

cheapest([], _, _, Best, Best, []).
cheapest([Goal|Goals], Bound, Least, Best0, Best, [Other|Others]) :-
    cost(Goal, Bound, Cost),
    (   Cost < Least
    ->  Other = Best0, cheapest(Goals, Bound, Cost, Goal, Best, Others)
    ;   Other = Goal, cheapest(Goals, Bound, Least, Best0, Best, Others)
    ).

plan_step(fact(Goal), _, fact(Goal), Goal).
plan_step(equal(X, Y), _, equal(X, Y), X-Y).
plan_step(test(Relation, X, Y), _, test(Relation, X, Y), []).
plan_step(not(Goals), Bound, not(Plan), []) :- plan(Goals, Bound, Plan).
plan_step(or(As, Bs), Bound, or(Left, Right), []) :- plan(As, Bound, Left), plan(Bs, Bound, Right).
plan_step(counted(Relation, Limit, X, Goals), Bound, counted(Relation, Limit, X, Plan), []) :-
    plan(Goals, Bound, Plan).
plan_step(aggregate(Operation, Template, Goals, Result), Bound, aggregate(Operation, Template, Plan, Result), Result) :-
    plan(Goals, Bound, Plan).

cost(fact(Goal), Bound, Cost) :-
    Goal =.. [Name|Arguments],
    table_size(Name, Size),
    selectivity(Arguments, Bound, Size, Cost).
cost(equal(X, Y), Bound, Cost) :- ( ( is_known(X, Bound) ; is_known(Y, Bound) ) -> Cost = 0 ; Cost = 5000 ).
cost(test(_, X, Y), Bound, Cost) :- ( is_known(X, Bound), is_known(Y, Bound) -> Cost = 0 ; Cost = 9000 ).
cost(aggregate(_, _, _, _), _, 1).
cost(or(_, _), _, 6000).
cost(not(_), _, 7000).
cost(counted(_, _, _, _), _, 8000).

selectivity([], _, Cost, Cost).
selectivity([Argument|Arguments], Bound, Cost0, Cost) :-
    ( is_known(Argument, Bound) -> Cost1 is Cost0 // 8 ; Cost1 = Cost0 ),
    selectivity(Arguments, Bound, Cost1, Cost).

is_known(X, _) :- nonvar(X), !.
is_known(X, [Y|Ys]) :- ( X == Y -> true ; is_known(X, Ys) ).

table_size(Name, Size) :- ( large_table(Name, Large) -> Size = Large ; Size = 80 ).

large_table(town, 240).
large_table(population, 240).
large_table(age, 240).
large_table(within, 900).
large_table(serves, 200).
large_table(faces, 220).
large_table(exports, 160).
large_table(imports, 160).
large_table(passes, 160).

% Evaluation.

answer(which(X, Plan), names(Names)) :- solutions(X, Plan, Names).
answer(count(X, Plan), names([Count])) :- solutions(X, Plan, Names), length(Names, Count).
answer(whether(Plan), Answer) :- ( prove_all(Plan) -> Answer = yes ; Answer = no ).

solutions(Template, Plan, Set) :- findall(Template, prove_all(Plan), Bag), sort(Bag, Set).

prove_all([]).
prove_all([Step|Steps]) :- prove(Step), prove_all(Steps).

prove(fact(Goal)) :- call(Goal).
prove(equal(X, X)).
prove(test(Relation, X, Y)) :- holds(Relation, X, Y).
prove(not(Plan)) :- \+ prove_all(Plan).
prove(or(Left, Right)) :- ( prove_all(Left) ; prove_all(Right) ).
prove(counted(Relation, Bound, X, Plan)) :-
    solutions(X, Plan, Set), length(Set, Count), holds(Relation, Count, Bound).
prove(aggregate(Operation, Template, Plan, Result)) :-
    solutions(Template, Plan, Pairs), summarise(Operation, Pairs, Result).

holds(>, X, Y) :- X > Y.
holds(<, X, Y) :- X < Y.
holds(>=, X, Y) :- X >= Y.
holds(=<, X, Y) :- X =< Y.
holds(=:=, X, Y) :- X =:= Y.

summarise(total, Pairs, Total) :- add_values(Pairs, 0, Total).
summarise(average, Pairs, Average) :-
    length(Pairs, Count), Count > 0, add_values(Pairs, 0, Total), Average is Total // Count.
summarise(best(<), [_-Best|_], Best).
summarise(best(>), Pairs, Best) :- last(Pairs, _-Best).

add_values([], Total, Total).
add_values([_-Value|Pairs], Total0, Total) :- Total1 is Total0 + Value, add_values(Pairs, Total1, Total).

% The reply.

say(yes) --> ['Yes.'].
say(no) --> ['No.'].
say(names([])) --> ['None.'].
say(names([Name|Names])) --> say_name(Name), say_rest(Names).

say_rest([]) --> ['.'].
say_rest([Name]) --> !, [' and '], say_name(Name), ['.'].
say_rest([Name|Names]) --> [', '], say_name(Name), say_rest(Names).

say_name(Number) --> { integer(Number), !, number_codes(Number, Codes), atom_codes(Text, Codes) }, [Text].
say_name(Name) --> { commodity(Name), ! }, [Name].
say_name(Name) --> { atom_codes(Name, [Small|Codes]), Capital is Small - 32, atom_codes(Text, [Capital|Codes]) }, [Text].

join(Phrases, Text) :- phrase_codes(Phrases, Codes), atom_codes(Text, Codes).

phrase_codes([], []).
phrase_codes([Phrase|Phrases], Codes) :-
    atom_codes(Phrase, Front), append(Front, Rest, Codes), phrase_codes(Phrases, Rest).

% The archipelago.

island(X) :- island(X, _, _, _, _).
area(X, Area) :- island(X, _, Area, _, _).
capital(X, Town) :- island(X, _, _, Town, _).
governor(X, Person) :- island(X, _, _, _, Person).
town(X) :- town(X, _, _, _, _).
harbour(X) :- town(X, _, _, _, coast).
population(X, Count) :- town(X, _, Count, _, _).
age(X, Years) :- town(X, _, _, Years, _).
mountain(X) :- mountain(X, _, _, _).
volcano(X) :- mountain(X, _, _, active).
height(X, Metres) :- mountain(X, _, Metres, _).
river(X) :- river(X, _, _, _).
course(X, Kilometres) :- river(X, _, Kilometres, _).
passes(X, Town) :- river(X, _, _, Towns), member(Town, Towns).
ferry(X) :- ferry(X, _, _).
speed(X, Knots) :- ferry(X, Knots, _).
serves(X, Town) :- ferry(X, _, Towns), member(Town, Towns).
exports(X, Commodity) :- trade(X, Commodities, _), member(Commodity, Commodities).
imports(X, Commodity) :- trade(X, _, Commodities), member(Commodity, Commodities).

faces(X, Y) :- strait(X, Y).
faces(X, Y) :- strait(Y, X).

within(X, Region) :- island(X, Region, _, _, _).
within(X, Place) :- stands_on(X, Island), ( Place = Island ; island(Island, Place, _, _, _) ).

stands_on(X, Island) :- town(X, Island, _, _, _).
stands_on(X, Island) :- mountain(X, Island, _, _).
stands_on(X, Island) :- river(X, Island, _, _).

region(north).
region(south).
region(east).
region(west).

commodity(wool).
commodity(fish).
commodity(timber).
commodity(grain).
commodity(copper).
commodity(salt).
commodity(slate).
commodity(cider).

island(orrin, north, 1240, aldwick, ysolde).
island(velmar, north, 860, corran, tamsin).
island(kessock, east, 655, brindle, oswin).
island(tarn, east, 410, ferrow, maren).
island(sunder, south, 720, lathe, edric).
island(hallin, south, 95, pellam, sunniva).
island(morrow, west, 530, quarle, anselm).
island(eyot, west, 180, wick, linnet).

town(aldwick, orrin, 48200, 820, coast).
town(marl, orrin, 9100, 450, inland).
town(thorne, orrin, 3300, 210, inland).
town(gale, orrin, 12750, 390, coast).
town(corran, velmar, 31000, 640, coast).
town(dunlin, velmar, 2100, 505, inland).
town(ness, velmar, 6400, 150, coast).
town(brindle, kessock, 22400, 700, coast).
town(cobb, kessock, 1800, 95, inland).
town(harrow, kessock, 5200, 430, inland).
town(ferrow, tarn, 14900, 360, coast).
town(ember, tarn, 950, 120, inland).
town(lathe, sunder, 26300, 910, inland).
town(saltby, sunder, 7700, 480, coast).
town(reed, sunder, 4100, 260, coast).
town(pellam, hallin, 8600, 330, coast).
town(quarle, morrow, 17200, 560, coast).
town(stannow, morrow, 2900, 610, inland).
town(ashby, morrow, 3600, 180, inland).
town(wick, eyot, 1400, 275, coast).

mountain(skarth, orrin, 1320, extinct).
mountain(greyhorn, orrin, 1785, extinct).
mountain(cinder, tarn, 990, active).
mountain(vell, velmar, 1410, extinct).
mountain(brack, kessock, 760, extinct).
mountain(fume, sunder, 1540, active).
mountain(stann, morrow, 1130, extinct).
mountain(knoll, eyot, 310, extinct).

river(alder, orrin, 64, [thorne, marl, aldwick]).
river(swale, orrin, 22, [gale]).
river(corve, velmar, 47, [dunlin, corran]).
river(brin, kessock, 71, [cobb, harrow, brindle]).
river(ash, morrow, 35, [stannow, ashby, quarle]).
river(lode, sunder, 83, [lathe, reed]).
river(rill, tarn, 9, [ember, ferrow]).

ferry(petrel, 22, [aldwick, corran, brindle, gale]).
ferry(gannet, 16, [brindle, ferrow, saltby]).
ferry(skua, 25, [saltby, pellam, quarle]).
ferry(puffin, 12, [quarle, wick, gale]).
ferry(fulmar, 19, [ness, ferrow, reed, aldwick]).

strait(orrin, velmar).
strait(orrin, morrow).
strait(orrin, eyot).
strait(velmar, kessock).
strait(velmar, tarn).
strait(kessock, tarn).
strait(tarn, sunder).
strait(sunder, hallin).
strait(sunder, morrow).
strait(morrow, eyot).

trade(orrin, [wool, timber, slate], [grain, salt, cider]).
trade(velmar, [fish, wool], [grain, copper]).
trade(kessock, [grain, cider], [timber, fish]).
trade(tarn, [copper], [wool, grain, timber]).
trade(sunder, [salt, grain], [slate, wool]).
trade(hallin, [fish, salt], [grain, timber]).
trade(morrow, [copper, slate, wool], [timber, cider]).
trade(eyot, [fish, cider], [salt]).
