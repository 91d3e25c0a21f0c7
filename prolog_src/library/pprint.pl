% Writing a large term over several lines.
:- module(pprint, [print_term/2]).

% print_term(+Term, +Options): a list or compound term that does not fit its line gets a line for
% each argument. The options are output(Stream), right_margin(Column), left_margin(Column),
% write_options(List), fullstop(Boolean) and nl(Boolean).
print_term(Term, Options) :-
    current_output(Current),
    option(output(Out), Options, Current),
    option(left_margin(Left), Options, 0),
    option(right_margin(Right), Options, 72),
    option(write_options(Style), Options, [portray(true), numbervars(true), quoted(true)]),
    \+ \+ ( copy_term_nat(Term, Copy),
            numbervars(Copy, 0, _, [singletons(true)]),
            (   acyclic_term(Copy)
            ->  lay_out(Copy, 1200, Left, page(Out, Right, Style))
            ;   write_term(Out, Copy, [cycles(true)|Style])
            )
          ),
    ( option(fullstop(true), Options) -> put_char(Out, '.') ; true ),
    ( option(nl(true), Options) -> nl(Out) ; true ).

lay_out(Term, Priority, Column, Page) :-
    Page = page(Out, Right, Style),
    Flat = [priority(Priority)|Style],
    Room is Right - Column,
    (   ( \+ compound(Term) ; write_length(Term, _, [max_length(Room)|Flat]) )
    ->  write_term(Out, Term, Flat)
    ;   is_list(Term)
    ->  write(Out, '[ '),
        Inner is Column + 2,
        one_a_line(Term, Inner, Page),
        format(Out, '~n~*c]', [Column, 32])
    ;   compound_name_arguments(Term, Name, Arguments),
        Term \= [_|_], Term \= {_}, Term \= '$VAR'(_), \+ current_op(_, _, Name)
    ->  format(string(Opening), '~q(', [Name]),
        write(Out, Opening),
        string_length(Opening, Width),
        Inner is Column + Width,
        one_a_line(Arguments, Inner, Page),
        write(Out, ')')
    ;   write_term(Out, Term, Flat)
    ).

one_a_line([], _, _).
one_a_line([Term|Terms], Column, Page) :-
    lay_out(Term, 999, Column, Page),
    arg(1, Page, Out),
    ( Terms == [] -> true ; format(Out, ',~n~*c', [Column, 32]) ),
    one_a_line(Terms, Column, Page).
