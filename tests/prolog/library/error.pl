:- use_module(library(error)).

:- begin_tests(error).

:- multifile error:has_type/2.
error:has_type(even_number, X) :- integer(X), X mod 2 =:= 0.
fitting(atom, a).
fitting(between(1, inf), 5).
fitting(between(0.0, 1.0), 1).
fitting(boolean, false).
fitting(chars, [a]).
fitting(even_number, 2).
fitting(list(nonneg), [0, 1]).
fitting(list_or_partial_list, [a|_]).
fitting(text, [0'a]).
misfit(between(1, 3), 2.0, type_error(between(1, 3), 2.0)).
misfit(codes, [a], type_error(code, a)).
misfit(even_number, 1, type_error(even_number, 1)).
misfit(ground, f(_), instantiation_error).
misfit(integer, _, instantiation_error).
misfit(list, [a|_], instantiation_error).
misfit(list, [a|b], type_error(list, [a|b])).
misfit(list(integer), [1, a], type_error(integer, a)).
misfit(no_such_type, a, existence_error(type, no_such_type)).
misfit(oneof([a]), b, type_error(oneof([a]), b)).
misfit(positive_integer, 0, type_error(positive_integer, 0)).
misfit(var, a, uninstantiation_error(a)).

test(accepts, forall(fitting(Type, Value))) :- must_be(Type, Value), is_of_type(Type, Value).
test(rejects, [forall(misfit(Type, Value, Want)), true(Got == Want)]) :-
    catch(must_be(Type, Value), error(Got, _), true).
test(is_of_type, fail) :- is_of_type(integer, a).
test(domain_error, error(domain_error(d, x))) :- domain_error(d, x).
test(permission_error, error(permission_error(a, k, x))) :- permission_error(a, k, x).

:- end_tests(error).
