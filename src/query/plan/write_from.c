/* Sources of rows, and their joins. */
#include "src/query/bind/padding.h"
#include "src/query/plan/join_plan.h"

/* SQLite indexes a copy only if it expects many lookups, and a filter can make it expect far too
 * few. This source has one row, but being recursive is taken to have billions. */
#define PIN                                                                                        \
    "(WITH RECURSIVE pin(one) AS MATERIALIZED (SELECT 1 UNION ALL SELECT 1 FROM pin WHERE 0) "     \
    "SELECT 1 FROM pin)"

static const StandIn *stand_in_for(const Writer *w, const BoundFrom *from) {
    for (size_t i = 0; w->joins && i < w->joins->stand_ins.count; i++) {
        const StandIn *stand_in = w->joins->stand_ins.items[i];
        if (stand_in->from == from)
            return stand_in;
    }
    return NULL;
}

/* Within it, the source is itself again. */
static void write_stand_in(Writer *w, const StandIn *stand_in) {
    const JoinPlan *plan = w->joins;
    w->joins = plan->outer;
    emit(w, "%Q AS t%d", stand_in->query, stand_in->number);
    w->joins = plan;
}

static void write_join(Writer *w, const BoundFrom *join) {
    static const char *const WORDS[] = {
        [JOIN_COMMA] = ",",         [JOIN_CROSS] = ",",           [JOIN_INNER] = " JOIN",
        [JOIN_LEFT] = " LEFT JOIN", [JOIN_RIGHT] = " RIGHT JOIN", [JOIN_FULL] = " FULL JOIN"};
    const StandIn *right = stand_in_for(w, join->right);
    const char *word = WORDS[join->join];
    emit(w, "%F", join->left);
    if (right && right->is_pinned) {
        bool is_outer =
            join->join == JOIN_LEFT || join->join == JOIN_RIGHT || join->join == JOIN_FULL;
        emit(w, ", " PIN "%s ", is_outer ? word : " CROSS JOIN");
        write_stand_in(w, right);
    } else {
        emit(w, join->right->left && !right ? "%s (%F)" : "%s %F", word, join->right);
    }
    for (size_t i = 0; i < join->tests.count; i++)
        emit(w, "%s%c", i ? " AND " : " ON ", join->tests.items[i]);
}

static void write_common_table(Writer *w, const BoundFrom *from) {
    emit(w, "\"with %d\" AS t%d", from->common->number, from->number);
    for (size_t i = w->common_lengths.count; i > 0 && !from->is_recursive; i--) {
        const CommonLength *common = w->common_lengths.items[i - 1];
        if (common->table == from->common) {
            w->unfolded += common->length;
            return;
        }
    }
}

void write_from(Writer *w, const BoundFrom *from) {
    const StandIn *stand_in = stand_in_for(w, from);
    if (stand_in && stand_in->is_pinned)
        emit(w, PIN " CROSS JOIN ");
    if (stand_in)
        write_stand_in(w, stand_in);
    else if (from->argument)
        emit(w, "%w(%q) AS t%d", from->table->name, from->argument, from->number);
    else if (from->table)
        emit(w, "%w AS t%d", from->table->name, from->number);
    else if (from->query)
        emit(w, "%Q AS t%d", from->query, from->number);
    else if (from->common)
        write_common_table(w, from);
    else
        write_join(w, from);
}

void write_rows(Writer *w, const BoundSelect *select) {
    if (w->totals && write_partial_rows(w, select))
        return;
    if (select->from)
        emit(w, " FROM %F", w->joins->from);
    if (select->where)
        emit(w, " WHERE %c", select->where);
}

/* The stored columns find the rows, but may be compared as doubles. So the exact test stays. */
static void write_stored_equality(Writer *w, const Equality *equality) {
    const Node *key = equality->key;
    const Node *sought = equality->sought;
    const char *sign = equality->test->text;
    emit(w, "(t%d.%w %s t%d.%w AND %e %s %e)", key->column.from->number,
         name_in_sqlite(key->column.stored), sign, sought->column.from->number,
         name_in_sqlite(sought->column.stored), key, sign, sought);
}

/* The plus takes away any affinity, which would keep SQLite from indexing a column that has none.
 * And a column on the left would impose its collation, even the default. */
static void write_keyed_equality(Writer *w, const Lookup *lookup) {
    const Equality *equality = lookup->equality;
    const char *collation = collation_of(equality->key);
    emit(w, "(+ %e %s t%d.c%d", equality->sought, equality->test->text, lookup->copy->number,
         (int)lookup->column + 1);
    emit(w, collation ? " COLLATE %w)" : ")", collation);
}

static const Lookup *find_lookup(const JoinPlan *plan, const Node *test) {
    for (size_t i = 0; plan && i < plan->lookups.count; i++) {
        const Lookup *lookup = plan->lookups.items[i];
        if (lookup->equality->test == test)
            return lookup;
    }
    return NULL;
}

bool write_join_part(Writer *w, const Node *node) {
    size_t place;
    const StandIn *stand_in =
        node->kind == NODE_COLUMN ? find_stand_in(w->joins, node, &place) : NULL;
    const Lookup *lookup = node->kind == NODE_COMPARE ? find_lookup(w->joins, node) : NULL;
    if (stand_in)
        emit(w, "t%d.c%d", stand_in->number, (int)place + 1);
    else if (lookup && lookup->copy)
        write_keyed_equality(w, lookup);
    else if (lookup)
        write_stored_equality(w, lookup->equality);
    return stand_in || lookup;
}
