#include "src/query/plan/fallible.h"

#include <string.h>

#include "src/query/runtime/runtime.h"

/* A division by what may be zero, or a product of large integers. */
static bool is_fallible_arithmetic(const Node *node) {
    if (!strchr("/%", node->text[0]))
        return node->text[0] == '*' && node->may_overflow;
    const Node *divisor = node->operands[1];
    while (divisor->kind == NODE_CONVERT)
        divisor = divisor->operands[0];
    return divisor->kind != NODE_NUMBER;
}

/* The functions of doubles have domains. And one that makes a moment of no moment must parse it, or
 * check its parts. */
static bool is_fallible_call(const Node *node) {
    if (strncmp(node->text, RUNTIME_PREFIX, strlen(RUNTIME_PREFIX)) != 0 || node->count == 0)
        return false;
    bool takes_moment = false;
    for (size_t i = 0; i < node->count; i++)
        takes_moment |= type_is_moment(node->operands[i]->type);
    return !takes_moment && (node->type.kind == TYPE_DOUBLE || type_is_moment(node->type));
}

bool is_fallible(const Node *node) {
    switch (node->kind) {
    case NODE_CONVERT:
    case NODE_COMPARAND:
    case NODE_CAST:
        return node->operands[0]->type.kind == TYPE_TEXT && node->type.kind != TYPE_TEXT &&
               node->operands[0]->kind > NODE_PARAMETER;
    case NODE_ARITHMETIC:
        return is_fallible_arithmetic(node);
    case NODE_CALL:
        return is_fallible_call(node);
    default:
        return false;
    }
}
