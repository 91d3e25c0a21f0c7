/* The operand stack of loop.c. It is a file of its own so that the library has two that call Prolog. */
#include <SWI-Prolog.h>

struct stack {
    term_t operands[64];
    int height;
};

void push(struct stack *stack, term_t operand);
term_t pop(struct stack *stack);

/* Moves `count` operands into new consecutive handles, which one more follows for a result. */
term_t pop_arguments(struct stack *stack, int count);
