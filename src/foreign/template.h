/* minilog's interface for predicates written in C. `minilog c-header` prints this file.
 *
 * It has the names that SWI-Prolog documents, so that one source compiles for either system.
 * A compiled library works only with the system whose header it was compiled with. */

#ifndef MINILOG_SWI_PROLOG_H
#define MINILOG_SWI_PROLOG_H

#include <inttypes.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <sys/types.h>

#ifdef __cplusplus
extern "C" {
#endif

#define __MINILOG__ 1
#define MINILOG_INLINE static __inline__ __attribute__((__unused__))
/* Every file of a library defines such a variable, and the linker keeps one. */
#define MINILOG_SHARED __attribute__((__weak__, __visibility__("default")))

typedef uintptr_t term_t;
typedef uintptr_t atom_t;
typedef uintptr_t functor_t;
typedef uintptr_t fid_t;
typedef uintptr_t foreign_t;
typedef void install_t;
typedef void *pl_function_t;
typedef struct minilog_module *module_t;
typedef struct minilog_predicate *predicate_t;
typedef struct minilog_query *qid_t;
typedef struct minilog_record *record_t;
typedef struct minilog_control { int reason; intptr_t context; } *control_t;
typedef struct PL_extension {
    const char *predicate_name;
    short arity;
    pl_function_t function;
    short flags;
} PL_extension;

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

@CONSTANTS@
#define CVT_RATIONAL CVT_INTEGER
#define CVT_NUMBER (CVT_INTEGER | CVT_FLOAT)
#define CVT_ATOMIC (CVT_NUMBER | CVT_ATOM | CVT_STRING)
#define CVT_ALL (CVT_ATOMIC | CVT_LIST)
#define BUF_DISCARDABLE 0
#define BUF_RING BUF_STACK
#define REP_ISO_LATIN_1 0
#define REP_MB REP_UTF8
#define PL_Q_NORMAL 1
#define PL_Q_NODEBUG 2
#define PL_FA_NOTRACE 1
#define PL_FA_META PL_FA_TRANSPARENT

/* The further types of PL_unify_term(), and those that no term has here. */
enum {
    PL_BOOL = 32, PL_CHARS, PL_NCHARS, PL_UTF8_CHARS, PL_UTF8_STRING, PL_MBCHARS, PL_MBSTRING, PL_MBCODES,
    PL_SHORT, PL_INT, PL_LONG, PL_INT64, PL_INTPTR, PL_DOUBLE, PL_POINTER, PL_FUNCTOR, PL_FUNCTOR_CHARS,
    PL_RATIONAL, PL_BLOB, PL_DICT
};

/* ---- The engine's functions. The loader fills the table, in the order of the names. ---- */

struct minilog_functions {
@ENTRIES@
};
extern struct minilog_functions minilog_table;
extern const char *minilog_names;
MINILOG_SHARED struct minilog_functions minilog_table;
MINILOG_SHARED const char *minilog_names =
@NAMES@
    ;

@CALLERS@

/* ---- Predicates ---- */

#define PL_succeed return TRUE
#define PL_fail return FALSE
#define PL_retry(context) return (foreign_t)minilog_retry((intptr_t)(context))
#define PL_retry_address(context) PL_retry(context)
MINILOG_INLINE int PL_foreign_control(control_t control) { return control->reason; }
MINILOG_INLINE intptr_t PL_foreign_context(control_t control) { return control->context; }
MINILOG_INLINE void *PL_foreign_context_address(control_t control) { return (void *)control->context; }

/* The macros cast the function, so that any prototype will do in any version of C. */
MINILOG_INLINE int minilog_register_any(const char *in, const char *name, int arity, void *function, int flags, ...) {
    return minilog_register(in, name, arity, function, flags);
}
#define PL_register_foreign_in_module(in, name, arity, function, ...) \
    minilog_register_any(in, name, arity, __extension__ (void *)(function), __VA_ARGS__)
#define PL_register_foreign(name, arity, function, ...) \
    PL_register_foreign_in_module(NULL, name, arity, function, __VA_ARGS__)
MINILOG_INLINE void PL_register_extensions_in_module(const char *in, const PL_extension *row) {
    for (; row->predicate_name; row++)
        minilog_register(in, row->predicate_name, row->arity, row->function, row->flags);
}
MINILOG_INLINE void PL_register_extensions(const PL_extension *rows) { PL_register_extensions_in_module(NULL, rows); }

/* ---- Handles, frames and memory ---- */

MINILOG_INLINE term_t PL_new_term_ref(void) { return PL_new_term_refs(1); }
MINILOG_INLINE void PL_discard_foreign_frame(fid_t frame) {
    PL_rewind_foreign_frame(frame);
    PL_close_foreign_frame(frame);
}
MINILOG_INLINE void *PL_malloc(size_t size) { return malloc(size); }
MINILOG_INLINE void *PL_realloc(void *block, size_t size) { return realloc(block, size); }
MINILOG_INLINE void PL_free(void *block) { free(block); }
#define PL_STRINGS_MARK() { size_t minilog_strings = minilog_mark_strings()
#define PL_STRINGS_RELEASE() minilog_release_strings(minilog_strings); }

/* ---- Atoms ---- */

#define MINILOG_TERMINATED ((size_t)-1)
#define ATOM_nil (minilog_nil())
#define ATOM_dot (PL_new_atom("."))
MINILOG_INLINE atom_t PL_new_atom_nchars(size_t length, const char *text) { return PL_new_atom_mbchars(0, length, text); }
MINILOG_INLINE atom_t PL_new_atom(const char *text) { return PL_new_atom_nchars(MINILOG_TERMINATED, text); }
MINILOG_INLINE const char *PL_atom_chars(atom_t atom) { return PL_atom_nchars(atom, NULL); }

/* ---- Testing. The empty list is a list, and no atom. ---- */

#define MINILOG_TEST(name, types) \
    MINILOG_INLINE int name(term_t term) { return (types) >> PL_term_type(term) & 1; }
MINILOG_TEST(PL_is_variable, 1 << PL_VARIABLE)
MINILOG_TEST(PL_is_atom, 1 << PL_ATOM)
MINILOG_TEST(PL_is_string, 1 << PL_STRING)
MINILOG_TEST(PL_is_integer, 1 << PL_INTEGER)
MINILOG_TEST(PL_is_rational, 1 << PL_INTEGER)
MINILOG_TEST(PL_is_float, 1 << PL_FLOAT)
MINILOG_TEST(PL_is_number, 1 << PL_INTEGER | 1 << PL_FLOAT)
MINILOG_TEST(PL_is_atomic, 1 << PL_INTEGER | 1 << PL_FLOAT | 1 << PL_ATOM | 1 << PL_NIL | 1 << PL_STRING)
MINILOG_TEST(PL_is_compound, 1 << PL_TERM | 1 << PL_LIST_PAIR)
MINILOG_TEST(PL_is_callable, 1 << PL_TERM | 1 << PL_LIST_PAIR | 1 << PL_ATOM)
MINILOG_TEST(PL_is_list, 1 << PL_LIST_PAIR | 1 << PL_NIL)
MINILOG_TEST(PL_is_pair, 1 << PL_LIST_PAIR)
MINILOG_TEST(PL_get_nil, 1 << PL_NIL)
MINILOG_INLINE int PL_is_functor(term_t term, functor_t functor) {
    functor_t own;
    return PL_is_compound(term) && PL_get_functor(term, &own) && own == functor;
}

/* ---- Text ---- */

MINILOG_INLINE int PL_get_chars(term_t term, char **text, unsigned flags) { return PL_get_nchars(term, NULL, text, flags); }
MINILOG_INLINE int PL_get_atom_nchars(term_t term, size_t *length, char **text) { return PL_get_nchars(term, length, text, CVT_ATOM); }
MINILOG_INLINE int PL_get_atom_chars(term_t term, char **text) { return PL_get_chars(term, text, CVT_ATOM); }
MINILOG_INLINE int PL_get_string_chars(term_t term, char **text, size_t *length) { return PL_get_nchars(term, length, text, CVT_STRING); }
MINILOG_INLINE int PL_get_string(term_t term, char **text, size_t *length) { return PL_get_string_chars(term, text, length); }
MINILOG_INLINE int PL_get_list_nchars(term_t term, size_t *length, char **text, unsigned flags) { return PL_get_nchars(term, length, text, flags | CVT_LIST); }
MINILOG_INLINE int PL_get_list_chars(term_t term, char **text, unsigned flags) { return PL_get_chars(term, text, flags | CVT_LIST); }
MINILOG_INLINE int PL_chars_to_term(const char *text, term_t to) { return PL_put_term_from_chars(to, 0, MINILOG_TERMINATED, text); }

#define MINILOG_TEXT(terminated, counted, general, type) \
    MINILOG_INLINE int counted(term_t term, size_t length, const char *text) { return general(term, type, length, text); } \
    MINILOG_INLINE int terminated(term_t term, const char *text) { return counted(term, MINILOG_TERMINATED, text); }
MINILOG_TEXT(PL_put_atom_chars, PL_put_atom_nchars, PL_put_chars, PL_ATOM)
MINILOG_TEXT(PL_put_string_chars, PL_put_string_nchars, PL_put_chars, PL_STRING)
MINILOG_TEXT(PL_put_list_chars, PL_put_list_nchars, PL_put_chars, PL_CHAR_LIST)
MINILOG_TEXT(PL_put_list_codes, PL_put_list_ncodes, PL_put_chars, PL_CODE_LIST)
MINILOG_TEXT(PL_unify_atom_chars, PL_unify_atom_nchars, PL_unify_chars, PL_ATOM)
MINILOG_TEXT(PL_unify_string_chars, PL_unify_string_nchars, PL_unify_chars, PL_STRING)
MINILOG_TEXT(PL_unify_list_chars, PL_unify_list_nchars, PL_unify_chars, PL_CHAR_LIST)
MINILOG_TEXT(PL_unify_list_codes, PL_unify_list_ncodes, PL_unify_chars, PL_CODE_LIST)

/* ---- Reading ---- */

#define MINILOG_GET(name, type, wide, get) \
    MINILOG_INLINE int name(term_t term, type *value) { \
        wide found; \
        if (!(get) || (wide)(type)found != found) return FALSE; \
        *value = (type)found; \
        return TRUE; \
    }
MINILOG_GET(PL_get_integer, int, int64_t, PL_is_integer(term) && PL_get_int64(term, &found))
MINILOG_GET(PL_get_long, long, int64_t, PL_get_int64(term, &found))
MINILOG_GET(PL_get_intptr, intptr_t, int64_t, PL_get_int64(term, &found))
MINILOG_GET(PL_get_size, size_t, uint64_t, PL_get_uint64(term, &found))
MINILOG_INLINE int PL_get_pointer(term_t term, void **pointer) {
    intptr_t address;
    if (!PL_is_integer(term) || !PL_get_intptr(term, &address)) return FALSE;
    *pointer = (void *)address;
    return TRUE;
}
MINILOG_INLINE int PL_get_bool(term_t term, int *value) {
    static const char *const names[] = {"false", "true", "off", "on", "0", "1"};
    char *text;
    int at;
    if (!PL_get_chars(term, &text, CVT_ATOM | CVT_INTEGER)) return FALSE;
    for (at = 0; at < 6; at++)
        if (__builtin_strcmp(names[at], text) == 0) return *value = at % 2, TRUE;
    return FALSE;
}
MINILOG_INLINE int PL_get_name_arity(term_t term, atom_t *name, size_t *arity) {
    functor_t functor;
    if (!PL_get_functor(term, &functor)) return FALSE;
    if (name) *name = PL_functor_name(functor);
    if (arity) *arity = PL_functor_arity(functor);
    return TRUE;
}
MINILOG_INLINE int PL_get_compound_name_arity(term_t term, atom_t *name, size_t *arity) {
    return PL_is_compound(term) && PL_get_name_arity(term, name, arity);
}
MINILOG_INLINE int PL_get_module(term_t term, module_t *found) {
    atom_t name;
    return PL_get_atom(term, &name) && (*found = PL_new_module(name)) != NULL;
}
MINILOG_INLINE int _PL_get_arg(size_t place, term_t term, term_t arg) { return PL_get_arg(place, term, arg); }
MINILOG_INLINE int PL_get_head(term_t list, term_t head) { return PL_is_pair(list) && PL_get_arg(1, list, head); }
MINILOG_INLINE int PL_get_tail(term_t list, term_t tail) { return PL_is_pair(list) && PL_get_arg(2, list, tail); }

/* ---- Building and unifying. A pointer is an integer. ---- */

MINILOG_INLINE int PL_put_integer(term_t to, long value) { return PL_put_int64(to, value); }
MINILOG_INLINE int PL_put_pointer(term_t to, void *pointer) { return PL_put_int64(to, (intptr_t)pointer); }
MINILOG_INLINE int PL_put_bool(term_t to, int value) { return PL_put_atom_chars(to, value ? "true" : "false"); }
MINILOG_INLINE int PL_put_nil(term_t to) { return PL_put_atom(to, ATOM_nil); }
MINILOG_INLINE int PL_put_list(term_t to) { return PL_put_functor(to, PL_new_functor(ATOM_dot, 2)); }
MINILOG_INLINE int PL_unify_integer(term_t term, intptr_t value) { return PL_unify_int64(term, value); }
MINILOG_INLINE int PL_unify_pointer(term_t term, void *pointer) { return PL_unify_int64(term, (intptr_t)pointer); }
MINILOG_INLINE int PL_unify_nil(term_t term) { return PL_unify_atom(term, ATOM_nil); }
MINILOG_INLINE int PL_unify_compound(term_t term, functor_t functor) { return PL_unify_functor(term, functor); }
MINILOG_INLINE int PL_unify_bool(term_t term, int value) {
    int own;
    return PL_get_bool(term, &own) ? own == !!value : PL_unify_atom_chars(term, value ? "true" : "false");
}

MINILOG_INLINE int PL_cons_functor(term_t to, functor_t functor, ...) {
    size_t arity = PL_functor_arity(functor), at;
    term_t args = PL_new_term_refs(arity + 1);
    int ok = args != 0;
    va_list rest;
    va_start(rest, functor);
    for (at = 0; ok && at < arity; at++) ok = PL_put_term(args + at, va_arg(rest, term_t));
    va_end(rest);
    ok = ok && PL_cons_functor_v(to, functor, args);
    if (args) PL_reset_term_refs(args);
    return ok;
}

/* Unifies a term with the one that the next arguments of PL_unify_term() describe. */
MINILOG_INLINE int minilog_unify_next(term_t term, va_list *rest) {
    int type = va_arg(*rest, int), text = PL_ATOM, ok;
    size_t count = MINILOG_TERMINATED, at;
    functor_t functor;
    atom_t name;
    term_t part;
    switch (type) {
    case PL_VARIABLE: return TRUE;
    case PL_NIL: return PL_unify_nil(term);
    case PL_TERM: return PL_unify(term, va_arg(*rest, term_t));
    case PL_ATOM: return PL_unify_atom(term, va_arg(*rest, atom_t));
    case PL_BOOL: return PL_unify_bool(term, va_arg(*rest, int));
    case PL_SHORT: case PL_INT: return PL_unify_int64(term, va_arg(*rest, int));
    case PL_INTEGER: case PL_LONG: return PL_unify_int64(term, va_arg(*rest, long));
    case PL_INT64: return PL_unify_int64(term, va_arg(*rest, int64_t));
    case PL_INTPTR: return PL_unify_int64(term, va_arg(*rest, intptr_t));
    case PL_POINTER: return PL_unify_pointer(term, va_arg(*rest, void *));
    case PL_FLOAT: case PL_DOUBLE: return PL_unify_float(term, va_arg(*rest, double));
    case PL_LIST:
        count = (size_t)va_arg(*rest, int);
        if (!(part = PL_new_term_refs(2))) return FALSE;
        for (ok = PL_put_term(part + 1, term), at = 0; ok && at < count; at++)
            ok = PL_unify_list(part + 1, part, part + 1) && minilog_unify_next(part, rest);
        ok = ok && PL_unify_nil(part + 1);
        PL_reset_term_refs(part);
        return ok;
    case PL_FUNCTOR: case PL_FUNCTOR_CHARS:
        if (type == PL_FUNCTOR) {
            functor = va_arg(*rest, functor_t);
        } else {
            name = PL_new_atom(va_arg(*rest, const char *));
            functor = PL_new_functor(name, (size_t)va_arg(*rest, int));
        }
        if (!(part = PL_new_term_ref())) return FALSE;
        for (ok = PL_unify_functor(term, functor), at = 1; ok && PL_get_arg(at, term, part); at++)
            ok = minilog_unify_next(part, rest);
        PL_reset_term_refs(part);
        return ok;
    case PL_CHARS: break;
    case PL_NCHARS: count = va_arg(*rest, size_t); break;
    case PL_UTF8_CHARS: case PL_MBCHARS: text = PL_ATOM | REP_UTF8; break;
    case PL_UTF8_STRING: case PL_MBSTRING: text = PL_STRING | REP_UTF8; break;
    case PL_MBCODES: text = PL_CODE_LIST | REP_UTF8; break;
    case PL_STRING: case PL_CODE_LIST: case PL_CHAR_LIST: text = type; break;
    default: return PL_representation_error("PL_unify_term_type");
    }
    return PL_unify_chars(term, text, count, va_arg(*rest, const char *));
}

MINILOG_INLINE int PL_unify_term(term_t term, ...) {
    va_list rest;
    int ok;
    va_start(rest, term);
    ok = minilog_unify_next(term, &rest);
    va_end(rest);
    return ok;
}

/* ---- Reading, with an error for a term of the wrong type ---- */

MINILOG_INLINE int minilog_signed_error(term_t term, const char *type) {
    return PL_is_integer(term) ? PL_representation_error(type) : PL_type_error("integer", term);
}
MINILOG_INLINE int minilog_unsigned_error(term_t term, const char *type) {
    double value;
    if (PL_is_integer(term) && PL_get_float(term, &value) && value < 0)
        return PL_domain_error("not_less_than_zero", term);
    return minilog_signed_error(term, type);
}
#define MINILOG_EX(get, type, otherwise) \
    MINILOG_INLINE int get##_ex(term_t term, type *value) { return get(term, value) || (otherwise, FALSE); }
MINILOG_EX(PL_get_integer, int, minilog_signed_error(term, "int"))
MINILOG_EX(PL_get_long, long, minilog_signed_error(term, "long"))
MINILOG_EX(PL_get_int64, int64_t, minilog_signed_error(term, "int64_t"))
MINILOG_EX(PL_get_intptr, intptr_t, minilog_signed_error(term, "intptr_t"))
MINILOG_EX(PL_get_uint64, uint64_t, minilog_unsigned_error(term, "uint64_t"))
MINILOG_EX(PL_get_size, size_t, minilog_unsigned_error(term, "size_t"))
MINILOG_EX(PL_get_atom, atom_t, PL_type_error("atom", term))
MINILOG_EX(PL_get_bool, int, PL_type_error("bool", term))
MINILOG_EX(PL_get_float, double, PL_type_error("float", term))
MINILOG_EX(PL_get_pointer, void *, PL_type_error("address", term))

/* A list of the other shape fails without an error. */
MINILOG_INLINE int minilog_list_error(term_t term) { return !PL_is_list(term) && PL_type_error("list", term); }
MINILOG_INLINE int PL_get_list_ex(term_t list, term_t head, term_t tail) { return PL_get_list(list, head, tail) || minilog_list_error(list); }
MINILOG_INLINE int PL_get_nil_ex(term_t list) { return PL_get_nil(list) || (!PL_exception(0) && minilog_list_error(list)); }
MINILOG_INLINE int PL_unify_list_ex(term_t list, term_t head, term_t tail) { return PL_unify_list(list, head, tail) || minilog_list_error(list); }
MINILOG_INLINE int PL_unify_nil_ex(term_t list) { return PL_unify_nil(list) || (!PL_exception(0) && minilog_list_error(list)); }
MINILOG_INLINE int PL_unify_bool_ex(term_t term, int value) {
    int own;
    return (PL_is_variable(term) || PL_get_bool_ex(term, &own)) && PL_unify_bool(term, value);
}

#ifdef __cplusplus
}
#endif

#endif
