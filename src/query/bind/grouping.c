/* After GROUP BY a row stands for many, so a column has a value only as a key or in an aggregate.
 */
#include "src/query/bind/binder.h"

typedef struct {
    Binder *b;
    List keys; /* of Node */
    SourceNumbers sources;
    GroupingSets *sets;
    int depth; /* of subqueries */
} GroupCheck;

static void check_node(GroupCheck *g, const Node *node);
static void check_query(GroupCheck *g, const BoundQuery *query);

static bool is_own_column(const GroupCheck *g, const Node *node) {
    return node->kind == NODE_COLUMN && node->column.from->number >= g->sources.first &&
           node->column.from->number <= g->sources.last;
}

/* A constant key stands only for its own column, not for every literal like it. */
static const Node *find_key(const GroupCheck *g, const Node *node, size_t *index) {
    bool is_literal = node->kind < NODE_PARAMETER;
    for (*index = 0; *index < g->keys.count; ++*index) {
        const Node *key = g->keys.items[*index];
        if (is_literal ? key == node : same_node(g->b, key, node))
            return key;
    }
    return NULL;
}

static void note_use(const GroupCheck *g, GroupUse use) {
    if (g->sets)
        keep_copy(g->b, &g->sets->uses, &use, sizeof use);
}

static void note_aggregate(const GroupCheck *g, const Node *mention, const Node *aggregate) {
    if (!g->sets)
        return;
    note_use(g, (GroupUse){mention, .index = g->sets->aggregates.count});
    keep(g->b, &g->sets->aggregates, aggregate);
}

static void check_grouping_call(const GroupCheck *g, const Node *call) {
    Node *of_keys = new_node(g->b, NODE_GROUPING, call->type, NULL, call->operands, call->count);
    const Node **keys = new_operands(g->b, call->count);
    for (size_t i = 0; keys && i < call->count; i++) {
        size_t index;
        keys[i] = find_key(g, call->operands[i], &index);
        if (!keys[i])
            refuse(g->b, "42000", call->written->source,
                   "GROUPING takes only keys of the GROUP BY");
    }
    of_keys->operands = keys;
    note_aggregate(g, call, of_keys);
}

typedef struct {
    bool own, other;
} ColumnsRead;

static void find_columns(const GroupCheck *g, const Node *node, ColumnsRead *read) {
    if (node->kind == NODE_COLUMN)
        *(is_own_column(g, node) ? &read->own : &read->other) = true;
    for (size_t i = 0; i < node->count && take_step(g->b); i++)
        find_columns(g, node->operands[i], read);
}

/* An aggregate in a subquery belongs to the outer query if it reads only that one's columns. */
static bool is_own_aggregate(const GroupCheck *g, const Node *node) {
    if (node->kind != NODE_CALL || !node->call->is_aggregate)
        return false;
    ColumnsRead read = {0};
    if (g->depth > 0)
        find_columns(g, node, &read);
    return g->depth == 0 || (read.own && !read.other);
}

static void object_to_column(const GroupCheck *g, const Node *column) {
    const Expr *written = column->written;
    const char *name = column->column.stored ? column->column.stored->name : "a column";
    const char *fault = bound_text(
        g->b,
        "%.100s is neither grouped nor aggregated, so a group has no one value for it; add it to "
        "GROUP BY, or put it in an aggregate such as MAX",
        written && written->kind == EXPR_COLUMN ? written->name : name);
    const char *at = written ? written->source : NULL;
    if (g->sets)
        refuse(g->b, "42000", at, "%s", fault);
    else
        tolerate(g->b, at, fault);
}

static void check_terms(GroupCheck *g, const List *terms) {
    for (size_t i = 0; i < terms->count; i++)
        check_node(g, ((const BoundTerm *)terms->items[i])->value);
}

static void check_from(GroupCheck *g, const BoundFrom *from) {
    if (!from)
        return;
    check_query(g, from->query);
    check_from(g, from->left);
    check_from(g, from->right);
    for (size_t i = 0; i < from->tests.count; i++)
        check_node(g, from->tests.items[i]);
}

static void check_results(GroupCheck *g, const BoundSelect *select) {
    for (size_t i = 0; i < select->columns.count; i++)
        check_node(g, named_column(&select->columns, i)->value);
    check_node(g, select->having);
}

static void check_query(GroupCheck *g, const BoundQuery *query) {
    if (!query)
        return;
    g->depth++;
    for (size_t i = 0; i < query->with.count; i++)
        check_query(g, ((const BoundCommonTable *)query->with.items[i])->query);
    for (const BoundSelect *arm = query->arms; arm < query->arms + query->arm_count; arm++) {
        check_results(g, arm);
        check_from(g, arm->from);
        check_node(g, arm->where);
        check_terms(g, &arm->group);
        for (size_t i = 0; arm->sets && i < arm->sets->keys.count; i++)
            check_node(g, arm->sets->keys.items[i]);
    }
    check_terms(g, &query->order);
    g->depth--;
}

static void check_parts(GroupCheck *g, const Node *node) {
    for (size_t i = 0; i < node->count; i++)
        check_node(g, node->operands[i]);
    if (node->kind == NODE_CASE) {
        check_node(g, node->subject);
    } else if (node->kind == NODE_SUBQUERY || node->kind == NODE_EXISTS) {
        check_query(g, node->subquery.query);
    } else if (node->kind == NODE_QUANTIFIED) {
        check_from(g, node->quantified.rows);
    } else if (node->kind == NODE_CALL) {
        check_node(g, node->call->filter);
        if (node->call->window) {
            check_terms(g, &node->call->window->partition);
            check_terms(g, &node->call->window->order);
        }
    }
}

static void check_node(GroupCheck *g, const Node *node) {
    size_t key;
    if (!node || !take_step(g->b))
        return;
    if (find_key(g, node, &key))
        note_use(g, (GroupUse){node, true, key});
    else if (is_own_aggregate(g, node))
        note_aggregate(g, node, node);
    else if (node->kind == NODE_GROUPING && g->depth == 0)
        check_grouping_call(g, node);
    else if (is_own_column(g, node))
        object_to_column(g, node);
    else
        check_parts(g, node);
}

void check_grouping(Binder *b, const BoundSelect *select, const List *order, SourceNumbers sources,
                    GroupingSets *sets) {
    GroupCheck g = {b, sets ? sets->keys : (List){0}, sources, sets, 0};
    for (size_t i = 0; i < select->group.count; i++)
        keep(b, &g.keys, term_value(select->group.items[i], &select->columns));
    check_results(&g, select);
    check_terms(&g, order);
}
