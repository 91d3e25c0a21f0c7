% Grammar rules that take grammar rules as arguments.
:- module(dcg_high_order,
          [foreach//2, foreach//3, optional//2, sequence//2, sequence//3, sequence//5]).

:- meta_predicate
    foreach(0, //, ?, ?), foreach(0, //, //, ?, ?), optional(//, //, ?, ?),
    sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?).

% sequence(:Element, ?Items)//: Element for each item, the longest match first.
sequence(Element, Items) --> repeated(Items, Element).

repeated([Item|Items], Element) --> call(Element, Item), repeated(Items, Element).
repeated([], _) --> [].

% sequence(:Element, :Separator, ?Items)//: an item must follow each Separator.
sequence(Element, Separator, Items) -->
    (   { Items = [Item|Rest] },
        call(Element, Item)
    *-> after_item(Rest, Element, Separator)
    ;   { Items = [] }
    ).

after_item(Items, Element, Separator) -->
    (   { Items = [Item|Rest] },
        phrase(Separator)
    ->  call(Element, Item),
        after_item(Rest, Element, Separator)
    ;   { Items = [] }
    ).

% sequence(:Open, :Element, :Separator, :Close, ?Items)//: sequence//3 within brackets.
sequence(Open, Element, Separator, Close, Items) -->
    phrase(Open),
    sequence(Element, Separator, Items),
    phrase(Close),
    !.

% optional(:Match, :Default)//: the first match of Match, or else Default.
optional(Match, Default) --> ( phrase(Match) -> [] ; phrase(Default) -> [] ).

% foreach(:Generator, :Element)//, foreach(:Generator, :Element, :Separator)//:
% Element for each answer of Generator.
foreach(Generator, Element) --> foreach(Generator, Element, []).

foreach(Generator, Element, Separator) -->
    { free_variables(Element, Generator, [], Shared),
      term_variables(Shared-Element, Variables),
      append(Shared, Own, Variables),
      findall(Own, Generator, Answers),
      copy_term_nat(Own-Shared-Element, Template),
      maplist(element(Template, Shared), Answers, Elements)
    },
    sequence(phrase, Separator, Elements).

% Copying the shared variables with their attributes would post their constraints again.
element(Template, Shared, Answer, Element) :- copy_term(Template, Answer-Shared-Element).
