% Every parse of an ambiguous sentence: a definite clause grammar with deep backtracking.
% Each prepositional phrase may attach to any open phrase, so the counts are Catalan numbers.

main :- run(100, 8).
check :- run(1, 3).

run(Times, Phrases) :-
    places(Phrases, Places),
    Words = [the, old, sailor, saw, a, small, boat|Places],
    forall(between(2, Times, _), parses(Words, _)),
    parses(Words, Count),
    write(parses(Count)), nl.

parses(Words, Count) :-
    findall(parse, phrase(sentence(_), Words), Parses),
    length(Parses, Count).

places(0, []) :- !.
places(N, [Preposition, the, Noun|Words]) :-
    Index is N mod 3,
    place(Index, Preposition, Noun),
    M is N - 1,
    places(M, Words).

place(0, near, harbour).
place(1, with, telescope).
place(2, on, hill).

sentence(s(Subject, Predicate)) -->
    noun_phrase(Number, Subject), verb_phrase(Number, Predicate).

noun_phrase(Number, np(Determiner, Noun, Modifiers)) -->
    determiner(Number, Determiner), nominal(Number, Noun), modifiers(Modifiers).
noun_phrase(plural, np(none, Noun, Modifiers)) -->
    nominal(plural, Noun), modifiers(Modifiers).

nominal(Number, Noun) --> [Noun], { noun(Noun, Number) }.
nominal(Number, adj(Adjective, Noun)) -->
    [Adjective], { adjective(Adjective) }, nominal(Number, Noun).

verb_phrase(Number, vp(Verb, Modifiers)) -->
    verb(Number, Verb), modifiers(Modifiers).
verb_phrase(Number, vp(Verb, Object, Modifiers)) -->
    verb(Number, Verb), noun_phrase(_, Object), modifiers(Modifiers).

modifiers([pp(Preposition, Object)|Modifiers]) -->
    [Preposition], { preposition(Preposition) }, noun_phrase(_, Object), modifiers(Modifiers).
modifiers([rel(Predicate)|Modifiers]) -->
    [that], verb_phrase(_, Predicate), modifiers(Modifiers).
modifiers([]) --> [].

determiner(_, definite) --> [the].
determiner(singular, indefinite) --> [a].

verb(_, see) --> [saw].
verb(singular, see) --> [sees].
verb(plural, see) --> [see].

noun(sailor, singular).
noun(sailors, plural).
noun(boat, singular).
noun(boats, plural).
noun(harbour, singular).
noun(telescope, singular).
noun(hill, singular).

adjective(old).
adjective(small).

preposition(near).
preposition(with).
preposition(on).
