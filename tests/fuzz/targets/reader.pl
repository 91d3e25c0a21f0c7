% The standard table has no postfix operator, and no word that is both prefix and infix.
:- op(200, yf, post), op(700, xf, #), op(200, fy, pre), op(200, yfx, in), op(300, fx, in).

% A reader that makes no progress runs into the inference limit.
check(Text) :-
    setup_call_cleanup(open_string(Text, Stream), check_terms(Stream), close(Stream)).

check_terms(Stream) :-
    repeat,
    catch(read_term(Stream, Term, []), error(syntax_error(_), _), fail),
    (   Term == end_of_file
    ->  !
    ;   reads_back(Term, [quoted(true)]),
        reads_back(Term, [quoted(true), ignore_ops(true)]),
        reads_back(Term, [quoted(true), spacing(next_argument)]),
        fail
    ).

reads_back(Term, Options) :-
    format(string(Text), '~W .', [Term, Options]),
    open_string(Text, Stream),
    catch(read_term(Stream, Again, []), Error, Again = Error),
    close(Stream),
    (   =@=(Again, Term)
    ->  true
    ;   current_prolog_flag(iso, Iso),
        throw(differs(iso(Iso), Options, Text, Again))
    ).
