#include "stack.h"

void push(struct stack *stack, term_t operand) {
    stack->operands[stack->height++] = operand;
}

term_t pop(struct stack *stack) {
    return stack->operands[--stack->height];
}

term_t pop_arguments(struct stack *stack, int count) {
    term_t first = PL_new_term_refs(count + 1);
    while (count-- > 0)
        PL_put_term(first + count, pop(stack));
    return first;
}
