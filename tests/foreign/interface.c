/* Predicates that exercise the interface, for interface.pl. */
#include <SWI-Prolog.h>
#include <string.h>

static atom_t kept_atom;
static functor_t point;
static int prunings;

static int add_atom(term_t list, const char *name) {
    term_t head = PL_new_term_ref();
    return PL_put_atom_chars(head, name) && PL_cons_list(list, head, list);
}

static foreign_t types(term_t t, term_t names) {
    term_t list = PL_new_term_ref();
    PL_put_nil(list);
#define TEST(type) (!PL_is_##type(t) || add_atom(list, #type))
    return TEST(variable) && TEST(atom) && TEST(integer) && TEST(float) && TEST(number) &&
           TEST(string) && TEST(atomic) && TEST(compound) && TEST(callable) && TEST(list) &&
           TEST(pair) && TEST(ground) && TEST(acyclic) && PL_unify(names, list);
}

static foreign_t term_type(term_t t, term_t name) {
    switch (PL_term_type(t)) {
#define CASE(type) case type: return PL_unify_atom_chars(name, #type)
        CASE(PL_VARIABLE); CASE(PL_ATOM); CASE(PL_NIL); CASE(PL_STRING);
        CASE(PL_INTEGER); CASE(PL_FLOAT); CASE(PL_TERM); CASE(PL_LIST_PAIR);
    }
    PL_fail;
}

/* Each reads a value into C, and gives it back. */
#define THROUGH(name, type, get, unify) \
    static foreign_t name(term_t in, term_t out) { type value; return get(in, &value) && unify(out, value); }
THROUGH(as_int, int, PL_get_integer, PL_unify_integer)
THROUGH(as_int_ex, int, PL_get_integer_ex, PL_unify_integer)
THROUGH(as_long, long, PL_get_long, PL_unify_integer)
THROUGH(as_int64_ex, int64_t, PL_get_int64_ex, PL_unify_int64)
THROUGH(as_size_ex, size_t, PL_get_size_ex, PL_unify_uint64)
THROUGH(as_float, double, PL_get_float, PL_unify_float)
THROUGH(as_float_ex, double, PL_get_float_ex, PL_unify_float)
THROUGH(as_bool_ex, int, PL_get_bool_ex, PL_unify_bool)
THROUGH(as_atom_ex, atom_t, PL_get_atom_ex, PL_unify_atom)
THROUGH(as_atom_chars, char *, PL_get_atom_chars, PL_unify_string_chars)

/* bytes(+Flags, +Term, -Bytes) */
static foreign_t bytes(term_t names, term_t t, term_t out) {
    static const struct { const char *name; unsigned flag; } known[] = {
        {"atom", CVT_ATOM}, {"string", CVT_STRING}, {"list", CVT_LIST}, {"integer", CVT_INTEGER},
        {"all", CVT_ALL}, {"write", CVT_WRITE}, {"writeq", CVT_WRITEQ}, {"utf8", REP_UTF8},
        {"exception", CVT_EXCEPTION},
    };
    term_t head = PL_new_term_ref(), tail = PL_copy_term_ref(names);
    unsigned flags = BUF_STACK;
    size_t length, i;
    char *text;
    while (PL_get_list(tail, head, tail) && PL_get_atom_chars(head, &text))
        for (i = 0; i < sizeof known / sizeof *known; i++)
            if (strcmp(known[i].name, text) == 0)
                flags |= known[i].flag;
    return PL_get_nil(tail) && PL_get_nchars(t, &length, &text, flags) && text[length] == 0 &&
           PL_unify_list_ncodes(out, length, text);
}

static foreign_t texts(term_t out) {
    term_t args = PL_new_term_refs(6), all = PL_new_term_ref();
    return PL_put_atom_nchars(args, 2, "abc") && PL_put_string_chars(args + 1, "abc") &&
           PL_put_list_chars(args + 2, "ab") && PL_put_list_codes(args + 3, "a\xe9") &&
           PL_put_chars(args + 4, PL_CODE_LIST | REP_UTF8, (size_t)-1, "\xce\xbb") &&
           PL_chars_to_term("f(X, 1 + 2, X)", args + 5) &&
           PL_cons_functor_v(all, PL_new_functor(PL_new_atom("texts"), 6), args) && PL_unify(out, all);
}

/* univ(+Term, ?List) */
static foreign_t univ(term_t t, term_t list) {
    term_t head = PL_new_term_ref(), tail = PL_copy_term_ref(list), arg = PL_new_term_ref();
    atom_t name;
    size_t arity, i;
    if (!PL_get_name_arity(t, &name, &arity) || !PL_unify_list(tail, head, tail) || !PL_unify_atom(head, name))
        PL_fail;
    for (i = 1; PL_get_arg(i, t, arg); i++)
        if (!PL_unify_list(tail, head, tail) || !PL_unify(head, arg))
            PL_fail;
    return i == arity + 1 && PL_unify_nil(tail);
}

static foreign_t make_point(term_t x, term_t y, term_t out) {
    term_t made = PL_new_term_ref();
    return PL_unify_functor(out, point) && PL_is_functor(out, point) && PL_unify_arg(1, out, x) &&
           PL_cons_functor(made, point, x, y) && PL_unify(out, made);
}

static foreign_t described(term_t inner, term_t out) {
    return PL_unify_term(out, PL_FUNCTOR_CHARS, "all", 4,
                         PL_FUNCTOR, point, PL_INT, -1, PL_DOUBLE, 2.5,
                         PL_LIST, 3, PL_CHARS, "a", PL_STRING, "b", PL_BOOL, 1,
                         PL_TERM, inner,
                         PL_ATOM, kept_atom);
}

static foreign_t list_shape(term_t list, term_t shape) {
    size_t length;
    int kind = PL_skip_list(list, 0, &length);
    if (kind == PL_CYCLIC_TERM)
        return PL_unify_atom_chars(shape, "cyclic");
    return PL_unify_term(shape, PL_FUNCTOR_CHARS,
                         kind == PL_LIST ? "proper" : kind == PL_PARTIAL_LIST ? "partial" : "improper", 1,
                         PL_INT, (int)length);
}

static foreign_t order(term_t left, term_t right, term_t sign) {
    return PL_unify_integer(sign, PL_compare(left, right));
}

/* first_match(+List, ?Term): a failed unification leaves no binding. */
static foreign_t first_match(term_t list, term_t t) {
    term_t head = PL_new_term_ref(), tail = PL_copy_term_ref(list);
    fid_t frame = PL_open_foreign_frame();
    while (PL_get_list(tail, head, tail)) {
        if (PL_unify(head, t)) {
            PL_close_foreign_frame(frame);
            PL_succeed;
        }
        PL_rewind_foreign_frame(frame);
    }
    PL_discard_foreign_frame(frame);
    PL_fail;
}

/* would_hold(+Goal): as \+ \+ Goal. */
static foreign_t would_hold(term_t goal) {
    fid_t frame = PL_open_foreign_frame();
    int holds = PL_call(goal, NULL);
    PL_discard_foreign_frame(frame);
    return holds;
}

/* sum_of(+Goal, ?Number, +Most, -Sum): the sum over at most Most solutions. It keeps the bindings of the last. */
static foreign_t sum_of(term_t goal, term_t number, term_t most, term_t sum) {
    qid_t query;
    long total = 0, value, left;
    if (!PL_get_long_ex(most, &left))
        PL_fail;
    query = PL_open_query(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("call", 1, "system"), goal);
    while (left-- > 0 && PL_next_solution(query) && PL_get_long(number, &value))
        total += value;
    return PL_cut_query(query) && !PL_exception(0) && PL_unify_integer(sum, total);
}

/* statuses(+Goal, -List): what each search for a solution gives. It keeps no binding. */
static foreign_t statuses(term_t goal, term_t out) {
    int flags = PL_Q_CATCH_EXCEPTION | PL_Q_EXT_STATUS, seen[8], count = 0;
    term_t list = PL_new_term_ref(), head = PL_new_term_ref();
    qid_t query = PL_open_query(NULL, flags, PL_predicate("call", 1, NULL), goal);
    record_t ball = 0;
    while ((seen[count++] = PL_next_solution(query)) == PL_S_TRUE && count < 8) {}
    if (PL_exception(query))
        ball = PL_record(PL_exception(query));
    PL_close_query(query);
    PL_put_nil(list);
    if (ball) {
        if (!PL_recorded(ball, head) || !PL_cons_list(list, head, list))
            PL_fail;
        PL_erase(ball);
    }
    while (count-- > 0)
        add_atom(list, seen[count] == PL_S_TRUE ? "true" : seen[count] == PL_S_LAST ? "last" :
                       seen[count] == PL_S_FALSE ? "false" : "exception");
    return PL_unify(out, list);
}

/* call_with(+Mode, +Goal, -Outcome): Outcome is true, false, or pending(Ball) for an exception that C could see. */
static foreign_t call_with(term_t mode, term_t goal, term_t outcome) {
    term_t ball = PL_new_term_ref();
    char *name;
    int flags, holds;
    if (!PL_get_atom_chars(mode, &name))
        PL_fail;
    flags = name[0] == 'p' ? PL_Q_PASS_EXCEPTION : name[0] == 'c' ? PL_Q_CATCH_EXCEPTION : PL_Q_NORMAL;
    holds = PL_call_predicate(NULL, flags, PL_predicate("call", 1, NULL), goal);
    if (!PL_exception(0))
        return PL_unify_bool(outcome, holds);
    PL_put_term(ball, PL_exception(0));
    PL_clear_exception();
    return PL_unify_term(outcome, PL_FUNCTOR_CHARS, "pending", 1, PL_TERM, ball);
}

static foreign_t call_normally(term_t goal) {
    return PL_call_predicate(NULL, PL_Q_NORMAL, PL_predicate("call", 1, NULL), goal);
}

static foreign_t raise_ball(term_t ball) {
    return PL_raise_exception(ball);
}

static foreign_t raise_error(term_t kind, term_t culprit) {
    char *name;
    if (!PL_get_atom_chars(kind, &name))
        return PL_instantiation_error(kind);
    switch (name[0]) {
    case 't': return PL_type_error("shape", culprit);
    case 'd': return PL_domain_error("shape", culprit);
    case 'e': return PL_existence_error("shape", culprit);
    case 'p': return PL_permission_error("draw", "shape", culprit);
    case 'u': return PL_uninstantiation_error(culprit);
    default: return PL_representation_error("shape");
    }
}

/* below(+End, ?N) is nondet */
static foreign_t below(term_t end, term_t n, control_t control) {
    long limit, next = PL_foreign_context(control);
    if (PL_foreign_control(control) == PL_PRUNED) {
        prunings++;
        PL_succeed;
    }
    if (!PL_get_long_ex(end, &limit))
        PL_fail;
    while (next < limit && !PL_unify_integer(n, next))
        next++;
    if (next + 1 < limit)
        PL_retry(next + 1);
    return next < limit;
}

static foreign_t count_prunings(term_t count) {
    return PL_unify_integer(count, prunings);
}

static foreign_t last_of(term_t first, int arity, void *context) {
    (void)context;
    return PL_unify(first, first + arity - 1);
}

static foreign_t module_here(term_t name) {
    return PL_unify_atom(name, PL_module_name(PL_context()));
}

/* garbage(+Count, -Last): makes terms without ever calling Prolog. */
static foreign_t garbage(term_t count, term_t last) {
    term_t kept = PL_new_term_ref();
    long turns, turn;
    if (!PL_get_long_ex(count, &turns))
        PL_fail;
    for (turn = 1; turn <= turns; turn++) {
        fid_t frame = PL_open_foreign_frame();
        term_t x = PL_new_term_ref();
        if (!x || !PL_put_float(x, (double)turn) || !PL_cons_functor(kept, point, x, x))
            PL_fail;
        PL_close_foreign_frame(frame);
    }
    return PL_unify(last, kept);
}

/* text_across(+Atom, +Goal, -Same): the text of an atom stays where it is while Prolog runs. */
static foreign_t text_across(term_t atom, term_t goal, term_t same) {
    char *text;
    return PL_get_atom_chars(atom, &text) && PL_call(goal, NULL) && PL_unify_atom_chars(same, text);
}

static foreign_t nothing(void) {
    PL_succeed;
}

#define PLAIN(name, arity) {#name, arity, name, 0}
static PL_extension predicates[] = {
    PLAIN(types, 2), PLAIN(term_type, 2), PLAIN(as_int, 2), PLAIN(as_int_ex, 2), PLAIN(as_long, 2),
    PLAIN(as_int64_ex, 2), PLAIN(as_size_ex, 2), PLAIN(as_float, 2), PLAIN(as_float_ex, 2),
    PLAIN(as_bool_ex, 2), PLAIN(as_atom_ex, 2), PLAIN(as_atom_chars, 2), PLAIN(bytes, 3), PLAIN(texts, 1),
    PLAIN(univ, 2), PLAIN(make_point, 3), PLAIN(described, 2), PLAIN(list_shape, 2), PLAIN(order, 3),
    PLAIN(first_match, 2), PLAIN(would_hold, 1), PLAIN(sum_of, 4), PLAIN(statuses, 2), PLAIN(call_with, 3),
    PLAIN(call_normally, 1), PLAIN(raise_ball, 1), PLAIN(raise_error, 2), PLAIN(count_prunings, 1),
    PLAIN(module_here, 1), PLAIN(garbage, 2), PLAIN(text_across, 3), PLAIN(nothing, 0),
    {NULL, 0, NULL, 0},
};

install_t install(void) {
    kept_atom = PL_new_atom("only known to C");
    point = PL_new_functor(PL_new_atom("point"), 2);
    PL_register_extensions(predicates);
    PL_register_foreign("below", 2, below, PL_FA_NONDETERMINISTIC);
    PL_register_foreign("last_of", 12, last_of, PL_FA_VARARGS);
    PL_register_foreign("caller", 1, module_here, PL_FA_TRANSPARENT);
    PL_register_foreign_in_module("other", "placed", 1, module_here, 0);
}
