/* Grouping sets, which SQLite lacks. Each set is grouped by a SELECT of its own, and the rest of
 * the query reads their union, whose columns are the keys k1, k2 and the aggregates a1, a2. */
#include "src/query/plan/writer.h"

static bool has_key(KeySet set, size_t index) {
    return set >> index & 1;
}

/* The first operand has the highest bit. */
static int grouping_bits(const GroupingSets *sets, KeySet set, const Node *call) {
    int bits = 0;
    for (size_t i = 0; i < call->count; i++) {
        size_t key = 0;
        while (sets->keys.items[key] != call->operands[i])
            key++;
        bits = bits * 2 + !has_key(set, key);
    }
    return bits;
}

/* The count makes the empty set one group, whether or not there is another aggregate. */
static void write_set(Writer *w, const BoundSelect *select, KeySet set) {
    const GroupingSets *sets = select->sets;
    emit(w, "SELECT count(*)");
    for (size_t i = 0; i < sets->keys.count; i++) {
        emit(w, has_key(set, i) ? ", " : ", NULL");
        if (has_key(set, i))
            write_key(w, sets->keys.items[i]);
        emit(w, " AS k%d", (int)i + 1);
    }
    for (size_t i = 0; i < sets->aggregates.count; i++) {
        const Node *aggregate = sets->aggregates.items[i];
        if (aggregate->kind == NODE_GROUPING)
            emit(w, ", %d AS a%d", grouping_bits(sets, set, aggregate), (int)i + 1);
        else
            emit(w, ", %e AS a%d", aggregate, (int)i + 1);
    }
    write_rows(w, select);
    const char *before = " GROUP BY ";
    for (size_t i = 0; i < sets->keys.count; i++)
        if (has_key(set, i)) {
            emit(w, "%s%d", before, (int)i + 2);
            before = ", ";
        }
}

void write_groups(Writer *w, const BoundSelect *select) {
    const List *sets = &select->sets->sets;
    int random_calls = w->random_calls;
    for (size_t i = 0; i < sets->count; i++) {
        emit(w, i ? " UNION ALL " : " FROM (");
        write_set(w, select, *(const KeySet *)sets->items[sets->count - 1 - i]);
    }
    if (sets->count > 1 && w->random_calls > random_calls)
        w->fault = "each grouping set would draw other random values; draw them first, in "
                   "WITH name AS MATERIALIZED (...)";
    /* A limit keeps SQLite from copying the outer tests into the arms. */
    emit(w, " LIMIT -1) AS t%d", select->sets->number);
}

/* NULL if there is none; or else with the number of its groups. */
static const GroupUse *find_use(const Writer *w, const Node *node, int *number) {
    for (const GroupsInScope *groups = w->groups; groups; groups = groups->outer)
        for (size_t i = 0; i < groups->sets->uses.count; i++) {
            const GroupUse *use = groups->sets->uses.items[i];
            if (use->node == node) {
                *number = groups->sets->number;
                return use;
            }
        }
    return NULL;
}

bool is_group_column(const Writer *w, const Node *node) {
    int unused;
    return find_use(w, node, &unused) != NULL;
}

bool write_group_column(Writer *w, const Node *node) {
    int number;
    const GroupUse *use = find_use(w, node, &number);
    if (use)
        emit(w, "t%d.%s%d", number, use->is_key ? "k" : "a", (int)use->index + 1);
    return use != NULL;
}
