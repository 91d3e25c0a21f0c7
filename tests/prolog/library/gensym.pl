:- use_module(library(gensym)).

:- begin_tests(gensym).

test(counts, [A, B, C] == [tmp1, tmp2, tmp1]) :-
    reset_gensym(tmp),
    gensym(tmp, A),
    gensym(tmp, B),
    reset_gensym(tmp),
    gensym(tmp, C).

:- end_tests(gensym).
