% Runs each case(Result, Goal) of the file `cases`, and writes a line of the file `results` for it:
% the list of its results, or its error. Every system under comparison runs this same text.

run :-
    open(cases, read, In),
    open(results, write, Out),
    repeat,
    catch(read(In, Case), error(syntax_error(_), _), Case = unreadable),
    (   Case == end_of_file
    ->  close(Out), halt
    ;   outcome(Case, Outcome), writeq(Out, Outcome), nl(Out), fail
    ).

outcome(unreadable, unreadable).
outcome(case(Result, Goal), Outcome) :-
    catch(findall(Result, Goal, Outcome), error(Formal, _), error_outcome(Formal, Outcome)).

% The argument of a syntax error is each system's own.
error_outcome(syntax_error(_), syntax_error) :- !.
error_outcome(Formal, Formal).

% Which of two faults in one expression is reported is left open.
value_or_fault(Expression, Value) :- catch(Value is Expression, error(_, _), Value = fault).

holds(Goal, Truth) :- ( call(Goal) -> Truth = true ; Truth = false ).

% Text is what writeq/1 makes of Term, and Same tells whether reading it gives Term again.
written(Term, Text, Same) :-
    open(scratch, write, Out), writeq(Out, Term), write(Out, ' .\n'), close(Out),
    open(scratch, read, Raw), line_chars(Raw, Chars), close(Raw),
    atom_chars(Text, Chars),
    open(scratch, read, In),
    holds(( catch(read(In, Back), error(syntax_error(_), _), fail), Back == Term ), Same),
    close(In).

line_chars(In, Chars) :-
    get_char(In, Char),
    ( Char == '\n' -> Chars = [] ; Chars = [Char|Rest], line_chars(In, Rest) ).
