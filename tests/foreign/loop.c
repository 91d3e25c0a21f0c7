/* A bytecode loop whose values are made and combined by the Prolog predicates of loop.pl.
 * Variables are handles that outlive the frame that each statement opens. */
#include "stack.h"

/* An instruction is an opcode and a two-byte operand, low byte first. */
enum opcode { HALT, CONSTANT, LOAD, STORE, JUMP, JUMP_UNLESS, ADD, MULTIPLY, MODULO, LESS, OPCODES };
enum { WIDTH = 3, VARIABLES = 8 };

static const char *const names[OPCODES] = {
    [CONSTANT] = "constant", [JUMP_UNLESS] = "holds", [ADD] = "add",
    [MULTIPLY] = "multiply", [MODULO] = "modulo",     [LESS] = "less",
};
static const int arities[OPCODES] = {
    [CONSTANT] = 2, [JUMP_UNLESS] = 1, [ADD] = 3, [MULTIPLY] = 3, [MODULO] = 3, [LESS] = 3,
};

/* Runs until HALT, or until an operation fails. */
static int execute(const unsigned char *code, const predicate_t *operations, term_t variables) {
    struct stack stack = {{0}, 0};
    fid_t statement = PL_open_foreign_frame();
    int at = 0;
    for (;;) {
        int opcode = code[at], operand = code[at + 1] | code[at + 2] << 8;
        term_t args;
        at += WIDTH;
        switch (opcode) {
        case HALT:
            PL_close_foreign_frame(statement);
            return TRUE;
        case JUMP:
            at = WIDTH * operand;
            continue;
        case LOAD:
            push(&stack, variables + operand);
            continue;
        case CONSTANT:
            args = PL_new_term_refs(2);
            if (!PL_put_integer(args, operand) ||
                !PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, operations[opcode], args))
                return FALSE;
            push(&stack, args + 1);
            continue;
        case STORE:
            PL_put_term(variables + operand, pop(&stack));
            break;
        case JUMP_UNLESS:
            if (!PL_call_predicate(NULL, PL_Q_NORMAL, operations[opcode], pop(&stack)))
                at = WIDTH * operand;
            break;
        default:
            args = pop_arguments(&stack, 2);
            if (!PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, operations[opcode], args))
                return FALSE;
            push(&stack, args + 2);
            continue;
        }
        PL_close_foreign_frame(statement);
        statement = PL_open_foreign_frame();
    }
}

/* load_code(+Bytes, -Pointer) */
static foreign_t load_code(term_t bytes, term_t pointer) {
    term_t address = PL_new_term_ref();
    char *code;
    return PL_is_list(bytes) && PL_is_variable(pointer) &&
           PL_get_chars(bytes, &code, CVT_LIST | BUF_MALLOC) && PL_put_pointer(address, code) &&
           PL_unify(pointer, address);
}

/* free_code(+Pointer) */
static foreign_t free_code(term_t pointer) {
    void *code;
    if (!PL_is_integer(pointer) || !PL_get_pointer(pointer, &code))
        PL_fail;
    PL_free(code);
    PL_succeed;
}

/* run_code(+Pointer, +Module, +Input, +Count, -Values): Input is variable 0, and Values are the first Count. */
static foreign_t run_code(term_t pointer, term_t module, term_t input, term_t count, term_t values) {
    term_t variables = PL_new_term_refs(VARIABLES), list = PL_new_term_ref();
    predicate_t operations[OPCODES];
    void *code;
    char *module_name;
    int shown, opcode;
    if (!PL_get_pointer(pointer, &code) || !PL_get_integer(count, &shown) || shown > VARIABLES ||
        !PL_is_atom(module) || !PL_get_atom_chars(module, &module_name))
        PL_fail;
    for (opcode = 0; opcode < OPCODES; opcode++)
        if (names[opcode])
            operations[opcode] = PL_predicate(names[opcode], arities[opcode], module_name);
    if (!PL_put_term(variables, input) || !execute(code, operations, variables))
        PL_fail;
    PL_put_nil(list);
    while (shown-- > 0)
        if (!PL_cons_list(list, variables + shown, list))
            PL_fail;
    return PL_unify(values, list);
}

install_t install_loop(void) {
    PL_register_foreign("load_code", 2, load_code, 0);
    PL_register_foreign("free_code", 1, free_code, 0);
    PL_register_foreign("run_code", 5, run_code, 0);
}
