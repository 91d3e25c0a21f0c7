:- begin_tests(broadcast).

test(request, [cleanup(unlisten(me)), all(X == [2, 1])]) :-
    listen(me, ask(A), A = 1), listen(me, ask(B), B = 2), broadcast_request(ask(X)).
test(unlisten, Out == a) :-
    listen(me, tell(X), write(X)),
    with_output_to(atom(Out), ( broadcast(tell(a)), unlisten(me), broadcast(tell(b)) )).

:- end_tests(broadcast).
