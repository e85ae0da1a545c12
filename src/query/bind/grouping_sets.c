/* ROLLUP, CUBE and GROUPING SETS, as a list of sets of keys. */
#include "src/query/bind/binder.h"

/* Each set is an arm of a compound SELECT, of which SQLite takes 500. */
enum { MOST_KEYS = 64, MOST_SETS = 256 };

typedef struct {
    Binder *b;
    const Scope *scope;
    GroupingSets *grouping;
} Expansion;

static bool is_call_of(const Expr *expr, const char *name) {
    return expr->kind == EXPR_CALL && same_name(expr->name, name);
}

static bool is_plain_key(const Expr *expr) {
    return expr->kind != EXPR_ROW && !is_call_of(expr, "ROLLUP") && !is_call_of(expr, "CUBE") &&
           !is_call_of(expr, "GROUPING SETS");
}

static KeySet key_bit(Binder *b, List *keys, const Node *key, const char *at) {
    size_t index = 0;
    while (index < keys->count && !same_node(b, keys->items[index], key))
        index++;
    if (index == MOST_KEYS) {
        refuse(b, "42000", at, "grouping sets may have %d keys at most", MOST_KEYS);
        return 0;
    }
    if (index == keys->count)
        keep(b, keys, key);
    return (KeySet)1 << index;
}

/* Of one key, or of several in brackets. */
static KeySet bind_keys(const Expansion *x, const Expr *expr) {
    KeySet set = 0;
    if (expr->kind == EXPR_ROW) {
        for (size_t i = 0; i < expr->operands.count; i++)
            set |= bind_keys(x, expr->operands.items[i]);
        return set;
    }
    const List *columns = &x->scope->aliases;
    size_t ordinal = expr->kind == EXPR_NUMBER ? ordinal_of(x->b, columns, expr) : 0;
    const Node *key = ordinal && !x->b->failed ? named_column(columns, ordinal - 1)->value
                                               : bind_expr(x->b, x->scope, expr);
    return key_bit(x->b, &x->grouping->keys, key, expr->source);
}

static void add_set(Binder *b, List *sets, KeySet set, const char *at) {
    if (sets->count == MOST_SETS)
        refuse(b, "42000", at, "this makes over %d grouping sets; name fewer keys", MOST_SETS);
    keep_copy(b, sets, &set, sizeof set);
}

static KeySet set_at(const List *sets, size_t index) {
    return *(const KeySet *)sets->items[index];
}

/* A ROLLUP adds each key to the last set, and a CUBE to every set so far. */
static void add_subtotals(const Expansion *x, const Expr *call, List *sets) {
    size_t first = sets->count;
    add_set(x->b, sets, 0, call->source);
    for (size_t i = 0; i < call->operands.count && !x->b->failed; i++) {
        KeySet keys = bind_keys(x, call->operands.items[i]);
        size_t end = sets->count;
        for (size_t s = is_call_of(call, "CUBE") ? first : end - 1; s < end; s++)
            add_set(x->b, sets, set_at(sets, s) | keys, call->source);
    }
}

static void add_sets(const Expansion *x, const Expr *expr, List *sets) {
    if (is_call_of(expr, "GROUPING SETS"))
        for (size_t i = 0; i < expr->operands.count; i++)
            add_sets(x, expr->operands.items[i], sets);
    else if (expr->kind == EXPR_ROW || is_plain_key(expr))
        add_set(x->b, sets, bind_keys(x, expr), expr->source);
    else
        add_subtotals(x, expr, sets);
}

/* The items of a GROUP BY multiply: each set of one joins each set of the next. */
static void multiply_sets(const Expansion *x, const Expr *item) {
    List own = {0};
    List product = {0};
    const List *sets = &x->grouping->sets;
    add_sets(x, item, &own);
    for (size_t i = 0; i < sets->count; i++)
        for (size_t j = 0; j < own.count; j++)
            add_set(x->b, &product, set_at(sets, i) | set_at(&own, j), item->source);
    x->grouping->sets = product;
}

static GroupingSets *new_grouping(Binder *b) {
    GroupingSets *grouping = allocate(b, 1, sizeof *grouping);
    if (grouping)
        grouping->number = ++b->numbers;
    return grouping;
}

GroupingSets *bind_grouping_sets(Binder *b, const Scope *scope, const List *group) {
    bool is_plain = true;
    for (size_t i = 0; i < group->count; i++)
        is_plain &= is_plain_key(group->items[i]);
    Expansion x = {b, scope, is_plain ? NULL : new_grouping(b)};
    if (!x.grouping)
        return NULL;
    add_set(b, &x.grouping->sets, 0, NULL);
    for (size_t i = 0; i < group->count; i++)
        multiply_sets(&x, group->items[i]);
    return x.grouping;
}

GroupingSets *one_grouping_set(Binder *b, const BoundSelect *select) {
    GroupingSets *grouping = new_grouping(b);
    KeySet set = 0;
    for (size_t i = 0; grouping && i < select->group.count; i++)
        set |=
            key_bit(b, &grouping->keys, term_value(select->group.items[i], &select->columns), NULL);
    if (grouping)
        add_set(b, &grouping->sets, set, NULL);
    return grouping;
}
