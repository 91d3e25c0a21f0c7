% A scripting language with output, exceptions and a log that is kept in the database.

:- dynamic logged/1.

run(Script, Variables0, Variables) :-
    retractall(logged(_)),
    catch(statements(Script, Variables0, Variables),
          raised(Value),
          ( format("stopped by ~w~n", [Value]), Variables = [] )).

statements(Statements, Variables0, Variables) :- foldl(statement, Statements, Variables0, Variables).

statement(Name = Expression, Variables0, Variables) :-
    value(Expression, Variables0, Value),
    assign(Variables0, Name, Value, Variables).
statement(print(Expression), Variables, Variables) :-
    value(Expression, Variables, Value),
    writeln(Value).
statement(log(Expression), Variables, Variables) :-
    value(Expression, Variables, Value),
    assertz(logged(Value)).
statement(raise(Expression), Variables, _) :-
    value(Expression, Variables, Value),
    throw(raised(Value)).
statement(try(Body, Name, Handler), Variables0, Variables) :-
    catch(statements(Body, Variables0, Variables),
          raised(Value),
          ( assign(Variables0, Name, Value, Caught), statements(Handler, Caught, Variables) )).
statement(if(Test, Then, Else), Variables0, Variables) :-
    ( holds(Test, Variables0) -> Branch = Then ; Branch = Else ),
    statements(Branch, Variables0, Variables).
statement(while(Test, Body), Variables0, Variables) :-
    (   holds(Test, Variables0)
    ->  statements(Body, Variables0, Variables1),
        statement(while(Test, Body), Variables1, Variables)
    ;   Variables = Variables0
    ).

holds(A < B, Variables) :- value(A, Variables, X), value(B, Variables, Y), X < Y.
holds(A == B, Variables) :- value(A, Variables, X), value(B, Variables, Y), X =:= Y.

value(Number, _, Number) :- integer(Number), !.
value(Name, Variables, Value) :- atom(Name), !,
    ( memberchk(Name-Found, Variables) -> Value = Found ; throw(raised(unset(Name))) ).
value(A + B, Variables, Z) :- value(A, Variables, X), value(B, Variables, Y), Z is X + Y.
value(A * B, Variables, Z) :- value(A, Variables, X), value(B, Variables, Y), Z is X * Y.
value(A mod B, Variables, Z) :- value(A, Variables, X), value(B, Variables, Y), Z is X mod Y.

assign([], Name, Value, [Name-Value]).
assign([Own-Old|Rest0], Name, Value, [Own-New|Rest]) :-
    (   Own == Name
    ->  New = Value,
        Rest = Rest0
    ;   New = Old,
        assign(Rest0, Name, Value, Rest)
    ).

script([ i = 0, sum = 0, error = 0,
         while(i < n,
               [ try([ sum = (sum * 31 + i) mod 10007,
                       if(sum mod 100 == 0, [raise(sum)], [])
                     ],
                     error,
                     [log(error)]),
                 if(i mod 1000 == 0, [print(sum)], []),
                 i = i + 1
               ])
       ]).

workload(Size, run(Script, [n-N], _), N is 1000 * Size) :- script(Script).
