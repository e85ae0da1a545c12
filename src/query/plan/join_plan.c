/* The sources are reached one by one, each by the equalities that lead to it from earlier ones.
 * That gives SQLite one linear order to choose; it is free to find a better. */
#include "src/query/plan/join_plan.h"

typedef struct {
    Writer *w;
    const JoinGraph *graph;
    JoinPlan *plan;
    SourceSet reached;
    List order; /* of BoundFrom, as they were reached */
    bool has_pin;
} JoinPlanner;

const StandIn *find_stand_in(const JoinPlan *plan, const Node *column, size_t *place) {
    for (; plan; plan = plan->outer)
        for (size_t i = 0; i < plan->stand_ins.count; i++) {
            const StandIn *stand_in = plan->stand_ins.items[i];
            for (*place = 0; *place < stand_in->columns.count; ++*place)
                if (are_one_column(stand_in->columns.items[*place], column))
                    return stand_in;
        }
    return NULL;
}

static const SchemaColumn *decoded_column(const JoinPlanner *p, const Node *node) {
    size_t unused;
    bool is_direct = node->kind == NODE_COLUMN && node->column.from->table &&
                     !node->column.stored->is_foreign && !find_stand_in(p->plan, node, &unused) &&
                     !is_group_column(p->w, node);
    return is_direct ? node->column.stored : NULL;
}

/* Equal values of one type are stored alike. But a live table's index files a fraction under the
 * nearest double, which a great many wide ones may share. */
static bool are_stored_alike(const JoinPlanner *p, const Equality *equality) {
    const SchemaColumn *key = decoded_column(p, equality->key);
    const SchemaColumn *sought = decoded_column(p, equality->sought);
    return key && sought && same_type(key->type, sought->type) &&
           key->is_decimal_text == sought->is_decimal_text &&
           !(key->live && is_wide(key->type) && key->type.scale > 0);
}

/* The stored column by which SQLite can find the rows without a copy; or NULL. For a correlated
 * subquery it would index a copy, but never a table. */
static const SchemaColumn *searchable_column(const JoinPlanner *p, const Equality *equality) {
    const SchemaColumn *column =
        are_stored_alike(p, equality) ? equality->key->column.stored : bare_column(equality->key);
    if (!column || p->graph->sources[equality->source].from->left)
        return NULL;
    return equality->needs || column->live || column->is_indexed ? column : NULL;
}

static bool leads_on(const Equality *equality, SourceSet reached) {
    return !(equality->needs & ~reached) && !(source_bit(equality->source) & reached);
}

/* NULL if there is none. */
static const Equality *next_equality(const JoinPlanner *p, SourceSet reached, bool may_copy) {
    for (size_t i = 0; i < p->graph->equalities.count; i++) {
        const Equality *equality = p->graph->equalities.items[i];
        if (leads_on(equality, reached) && (may_copy || searchable_column(p, equality)))
            return equality;
    }
    return NULL;
}

static int count_reached_without_copy(const JoinPlanner *p, size_t start) {
    SourceSet reached = p->reached | source_bit(start);
    for (const Equality *next; (next = next_equality(p, reached, false));)
        reached |= source_bit(next->source);
    return __builtin_popcountll(reached);
}

static size_t best_start(const JoinPlanner *p) {
    size_t best = 0;
    int most = -1;
    for (size_t i = 0; i < p->graph->source_count; i++) {
        if (p->reached & source_bit(i))
            continue;
        int count = p->graph->optional & source_bit(i) ? 0 : count_reached_without_copy(p, i);
        if (count > most) {
            best = i;
            most = count;
        }
    }
    return best;
}

static size_t next_source(const JoinPlanner *p) {
    const Equality *next = next_equality(p, p->reached, false);
    next = next ? next : next_equality(p, p->reached, true);
    return next ? next->source : best_start(p);
}

/* Any one equality may be the only selective one. But an index that is there already is trusted. */
static bool needs_copy(const JoinPlanner *p, const List *equalities) {
    bool has_expression = false;
    for (size_t i = 0; i < equalities->count; i++) {
        const SchemaColumn *column = searchable_column(p, equalities->items[i]);
        if (column && column->is_indexed)
            return false;
        has_expression |= !column;
    }
    return has_expression;
}

static void add_lookup(const JoinPlanner *p, Lookup lookup) {
    scratch_add(p->w, &p->plan->lookups, scratch_copy(p->w, &lookup, sizeof lookup));
}

/* Outer joins stay in the order in which they were written, which must then be the planned one so
 * far. A pin takes the place of one more source. */
static bool can_pin(const JoinPlanner *p, size_t index, const List *equalities) {
    SourceSet before = p->graph->has_outer_join ? source_bit(index) - 1 : p->reached;
    for (size_t i = 0; i < equalities->count; i++)
        if (((const Equality *)equalities->items[i])->needs & ~before)
            return false;
    return !(before & ~p->reached) && p->graph->source_count <= MOST_SOURCES / 2;
}

static void add_copy(JoinPlanner *p, size_t index, const List *equalities) {
    List keys = {0};
    for (size_t i = 0; i < equalities->count; i++)
        scratch_add(p->w, &keys, ((const Equality *)equalities->items[i])->key);
    StandIn *copy = keyed_copy(p->w, &p->graph->sources[index], &keys);
    if (!copy)
        return;
    copy->is_pinned = can_pin(p, index, equalities);
    p->has_pin |= copy->is_pinned;
    scratch_add(p->w, &p->plan->stand_ins, copy);
    for (size_t i = 0; i < keys.count; i++)
        add_lookup(p, (Lookup){equalities->items[i], copy, copy->columns.count - keys.count + i});
}

static bool has_fallible_key(const List *equalities, const Node *test) {
    for (size_t i = 0; i < equalities->count; i++) {
        const Equality *equality = equalities->items[i];
        if (equality->test == test)
            return equality->may_fail;
    }
    return false;
}

static bool is_guarded(const JoinPlanner *p, size_t index, const List *equalities) {
    for (size_t i = 0; i < p->graph->guards.count; i++) {
        const Guard *guard = p->graph->guards.items[i];
        if (guard->rejects & source_bit(index) && !(guard->needs & ~p->reached) &&
            !has_fallible_key(equalities, guard->test))
            return true;
    }
    return false;
}

/* A copy computes its keys for every row. So a key that may fail serves only if no other test could
 * reject a row first. */
static List safe_equalities(const JoinPlanner *p, size_t index, const List *equalities) {
    List safe = {0};
    bool has_guard = is_guarded(p, index, equalities);
    for (size_t i = 0; i < equalities->count; i++) {
        const Equality *equality = equalities->items[i];
        if (!equality->may_fail || !has_guard)
            scratch_add(p->w, &safe, equality);
        has_guard |= equality->may_fail;
    }
    return safe;
}

static void reach(JoinPlanner *p, size_t index) {
    const JoinSource *source = &p->graph->sources[index];
    List equalities = {0};
    for (size_t i = 0; i < p->graph->equalities.count && !source->from->is_recursive; i++) {
        const Equality *equality = p->graph->equalities.items[i];
        if (equality->source == index && leads_on(equality, p->reached))
            scratch_add(p->w, &equalities, equality);
    }
    p->reached |= source_bit(index);
    scratch_add(p->w, &p->order, source->from);
    equalities = safe_equalities(p, index, &equalities);
    if (source->is_sealed) {
        scratch_add(p->w, &p->plan->stand_ins, keyed_copy(p->w, source, &(List){0}));
    } else if (needs_copy(p, &equalities)) {
        add_copy(p, index, &equalities);
    } else if (source->from->left) {
        scratch_add(p->w, &p->plan->stand_ins, split_join(p->w, source->from));
    } else {
        for (size_t i = 0; i < equalities.count; i++) {
            const Equality *equality = equalities.items[i];
            if (!bare_column(equality->key) && are_stored_alike(p, equality))
                add_lookup(p, (Lookup){.equality = equality});
        }
    }
}

static const BoundFrom *join_in_order(const JoinPlanner *p) {
    const BoundFrom *from = p->order.count ? p->order.items[0] : NULL;
    for (size_t i = 1; i < p->order.count; i++) {
        BoundFrom join = {.left = from, .right = p->order.items[i], .join = JOIN_INNER};
        if (i + 1 == p->order.count)
            join.tests = p->graph->tests;
        from = scratch_copy(p->w, &join, sizeof join);
    }
    return from;
}

const JoinPlan *plan_joins(Writer *w, const BoundSelect *select) {
    JoinPlanner p = {w, join_graph(w, select), .plan = scratch_new(w, sizeof(JoinPlan))};
    if (!p.plan)
        return NULL;
    p.plan->outer = w->joins;
    p.plan->from = select->from;
    if (!p.graph)
        return p.plan;
    size_t count = p.graph->source_count;
    for (size_t i = 0; i < count; i++) /* it gives one row at a time, and so must come first */
        if (p.graph->sources[i].from->is_recursive)
            reach(&p, i);
    while ((size_t)__builtin_popcountll(p.reached) < count)
        reach(&p, next_source(&p));
    if (p.has_pin && !p.graph->has_outer_join)
        p.plan->from = join_in_order(&p);
    return p.plan;
}
