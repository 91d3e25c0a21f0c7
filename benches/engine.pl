% The work that engine.rs times.

count_terms(Text, Count) :-
    setup_call_cleanup(open_string(Text, Stream), count_terms(Stream, 0, Count), close(Stream)).

count_terms(Stream, Count0, Count) :-
    read(Stream, Term),
    (   Term == end_of_file
    ->  Count = Count0
    ;   Count1 is Count0 + 1,
        count_terms(Stream, Count1, Count)
    ).

% The call makes sure of the compilation, however late the engine would do it.
compile_rules(Count, Count) :-
    forall(between(1, Count, Key),
           assertz((rule(Key, [X|Xs], tree(Left, Y, Right), Sum) :-
                        Y is X * 2 + Key,
                        (   Y > 10
                        ->  Left = leaf(Xs), length(Xs, Sum)
                        ;   Left = Right, Sum = 0
                        ),
                        \+ Xs = [stop|_]))),
    forall(between(1, Count, Key), rule(Key, [1, 2], _, _)),
    retractall(rule(_, _, _, _)).

tree(0, leaf) :- !.
tree(Depth, node(Left, Depth, Right)) :-
    Below is Depth - 1,
    tree(Below, Left),
    tree(Below, Right).

% Trees that die young.
churn(0, done) :- !.
churn(Count, Done) :-
    tree(6, _),
    Left is Count - 1,
    churn(Left, Done).

% prime.acol, as its parser gives it.
prime_ast([while(lt(id(start), id('V')),
                 [ if(eq(mod(id('V'), id(start)), int(0)),
                      [assign(id(is_prime), int(0))],
                      [assign(id(is_prime), id(is_prime))]),
                   assign(id(start), add(id(start), int(1)))
                 ], _, _)]).

prime_code(Interpreter, Interpreter:Code) :-
    prime_ast(Ast),
    Interpreter:acol_prepare(Ast, Code).

is_prime(Interpreter:Code, V, IsPrime) :-
    list_to_assoc([is_prime-int(1), start-int(2), 'V'-int(V)], Env0),
    Interpreter:acol_run(Code, Env0, Env),
    get_assoc(is_prime, Env, int(IsPrime)).
