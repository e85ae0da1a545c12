#include "src/query/plan/formula_plan.h"

#include <string.h>

#include "src/core/scan/filter.h"
#include "src/query/plan/writer.h"

/* Each takes a batch's worth of memory. */
enum { MOST_FORMULAS = 256 };

size_t list_find(const List *list, const void *item) {
    size_t place = 0;
    while (place < list->count && list->items[place] != item)
        place++;
    return place;
}

bool planning_keep(Planning *p, List *list, const void *item) {
    p->failed |= !item || !list_add(list, p->arena, item, p->error);
    return !p->failed;
}

bool planning_keep_copy(Planning *p, List *list, const void *item, size_t size) {
    return planning_keep(p, list, arena_copy(p->arena, item, size, p->error));
}

const Column *shown_column(const Node *node) {
    return node->kind == NODE_COLUMN && node->column.stored ? node->column.stored->live : NULL;
}

const Node *compared_value(const Node *node) {
    return node->kind == NODE_COMPARAND && is_exact(node->type) && is_exact(node->operands[0]->type)
               ? node->operands[0]
               : node;
}

bool is_constant(const Node *node) {
    switch (node->kind) {
    case NODE_COLUMN:
    case NODE_COLLATE:
    case NODE_SUBQUERY:
    case NODE_EXISTS:
    case NODE_QUANTIFIED:
        return false;
    default:
        break;
    }
    if ((node->kind == NODE_CALL &&
         (node->call->is_random || node->call->filter || node->call->window)) ||
        (node->kind == NODE_CASE && node->subject && !is_constant(node->subject)))
        return false;
    for (size_t i = 0; i < node->count; i++)
        if (!is_constant(node->operands[i]))
            return false;
    return true;
}

bool plan_column(Planning *p, Worksheet *sheet, const Column *column, size_t *place) {
    *place = list_find(&sheet->columns, column);
    return column && (*place < sheet->columns.count || planning_keep(p, &sheet->columns, column));
}

static bool is_same(const Formula *a, const Formula *b) {
    return a->kind == b->kind && a->left == b->left && a->right == b->right &&
           a->source == b->source && a->factor == b->factor && a->is_narrow == b->is_narrow;
}

static const Formula *add(Planning *p, Worksheet *sheet, Formula formula) {
    List *all = &sheet->formulas;
    for (formula.place = 0; formula.place < all->count; formula.place++)
        if (is_same(all->items[formula.place], &formula))
            return all->items[formula.place];
    return all->count < MOST_FORMULAS && formula.scale <= INTEGER_DIGITS &&
                   planning_keep_copy(p, all, &formula, sizeof formula)
               ? all->items[formula.place]
               : NULL;
}

static const Formula *times(Planning *p, Worksheet *sheet, const Formula *left, int64_t factor,
                            int scale) {
    return add(p, sheet, (Formula){FORMULA_TIMES, left, .factor = factor, .scale = scale});
}

bool plan_aligned(Planning *p, Worksheet *sheet, const Node *left, const Node *right,
                  const Formula *pair[2]) {
    if (!is_exact(left->type) || !is_exact(right->type) ||
        !(pair[0] = plan_formula(p, sheet, left)) || !(pair[1] = plan_formula(p, sheet, right)))
        return false;
    const Formula **coarser = &pair[pair[1]->scale < pair[0]->scale];
    int scale = larger(pair[0]->scale, pair[1]->scale);
    if ((*coarser)->scale < scale)
        *coarser =
            times(p, sheet, *coarser, (int64_t)power_of_ten(scale - (*coarser)->scale), scale);
    return *coarser != NULL;
}

static const Formula *plan_binary(Planning *p, Worksheet *sheet, const Node *node) {
    const Formula *pair[2];
    Formula formula = {.is_narrow = type_fits_double(node->type)};
    if (node->text[0] == '*') {
        if (!(pair[0] = plan_formula(p, sheet, node->operands[0])) ||
            !(pair[1] = plan_formula(p, sheet, node->operands[1])))
            return NULL;
        formula.kind = FORMULA_MULTIPLY;
        formula.scale = pair[0]->scale + pair[1]->scale;
    } else {
        if (!plan_aligned(p, sheet, node->operands[0], node->operands[1], pair))
            return NULL;
        formula.kind = node->text[0] == '+' ? FORMULA_ADD : FORMULA_SUBTRACT;
        formula.scale = pair[0]->scale;
    }
    formula.left = pair[0];
    formula.right = pair[1];
    return add(p, sheet, formula);
}

static const Formula *plan_arithmetic(Planning *p, Worksheet *sheet, const Node *node) {
    if (!strchr("+-*", node->text[0]) || !is_exact(node->operands[0]->type) ||
        !is_exact(node->operands[node->count - 1]->type))
        return NULL;
    if (node->count == 2)
        return plan_binary(p, sheet, node);
    const Formula *value = plan_formula(p, sheet, node->operands[0]);
    return value ? times(p, sheet, value, -1, value->scale) : NULL;
}

const Formula *plan_formula(Planning *p, Worksheet *sheet, const Node *node) {
    while (is_idle_conversion(node) && node->type.kind == node->operands[0]->type.kind)
        node = node->operands[0];
    const Column *column = shown_column(node);
    Formula leaf = {.scale = node->type.scale, .is_narrow = type_fits_double(node->type)};
    if (column && (is_exact(node->type) || type_is_moment(node->type)))
        return filter_suits(column) && plan_column(p, sheet, column, &leaf.source)
                   ? add(p, sheet, leaf)
                   : NULL;
    if (!is_exact(node->type) || is_floating(node->type))
        return NULL;
    if (!is_constant(node))
        return node->kind == NODE_ARITHMETIC ? plan_arithmetic(p, sheet, node) : NULL;
    leaf.kind = FORMULA_CONSTANT;
    leaf.source = p->constants.count;
    return planning_keep(p, &p->constants, node) ? add(p, sheet, leaf) : NULL;
}
