#include "src/query/plan/stand_in.h"

static const Node ZERO = {NODE_NUMBER, {TYPE_INTEGER, 1, 0}, .text = "0"};
static const Node NOTHING = {NODE_NULL, {TYPE_INTEGER, 1, 0}, .is_null = true};

static void add_all(Writer *w, List *list, const List *more) {
    for (size_t i = 0; i < more->count; i++)
        scratch_add(w, list, more->items[i]);
}

static void add_read_columns(Writer *w, StandIn *stand_in, const BoundFrom *from) {
    if (from->left) {
        add_read_columns(w, stand_in, from->left);
        add_read_columns(w, stand_in, from->right);
    } else {
        add_all(w, &stand_in->columns, from->read);
        stand_in->number = from->number;
    }
}

static void add_result(Writer *w, BoundSelect *select, const Node *value) {
    NamedColumn named = {.value = value};
    scratch_add(w, &select->columns, scratch_copy(w, &named, sizeof named));
}

static const Node *new_test(Writer *w, Node test) {
    test.type = TRUTH_TYPE;
    return scratch_copy(w, &test, sizeof test);
}

/* NULL if there are none. */
static const Node *all_of(Writer *w, const List *tests) {
    const Node **operands = tests->count ? scratch_new(w, tests->count * sizeof(void *)) : NULL;
    if (!operands)
        return NULL;
    for (size_t i = 0; i < tests->count; i++)
        operands[i] = tests->items[i];
    return new_test(w,
                    (Node){NODE_LOGIC, .text = "AND", .operands = operands, .count = tests->count});
}

static BoundQuery *query_of(Writer *w, const BoundSelect *arms, size_t count) {
    BoundQuery query = {.arms = scratch_copy(w, arms, count * sizeof *arms), .arm_count = count};
    return scratch_copy(w, &query, sizeof query);
}

StandIn *keyed_copy(Writer *w, const JoinSource *source, const List *keys) {
    StandIn copy = {.from = source->from};
    add_read_columns(w, &copy, source->from);
    add_all(w, &copy.columns, keys);
    BoundSelect select = {.from = source->from, .where = all_of(w, &source->filters)};
    for (size_t i = 0; i < copy.columns.count; i++)
        add_result(w, &select, copy.columns.items[i]);
    if (copy.columns.count == 0)
        add_result(w, &select, &NOTHING);
    BoundQuery *query = query_of(w, &select, 1);
    if (query)
        query->offset = &ZERO; /* which keeps SQLite from merging it into the outer query */
    copy.query = query;
    return scratch_copy(w, &copy, sizeof copy);
}

static const Node *lacks_partner(Writer *w, const BoundFrom *join) {
    BoundSelect partners = {.from = join->left, .where = all_of(w, &join->tests)};
    add_result(w, &partners, &ZERO);
    const Node *exists =
        new_test(w, (Node){NODE_EXISTS, .subquery.query = query_of(w, &partners, 1)});
    return new_test(
        w, (Node){NODE_NOT, .operands = scratch_copy(w, &exists, sizeof(void *)), .count = 1});
}

const StandIn *split_join(Writer *w, const BoundFrom *join) {
    StandIn split = {.from = join};
    w->has_split_join = true;
    add_read_columns(w, &split, join);
    BoundFrom first = *join;
    first.join = join->join == JOIN_FULL ? JOIN_LEFT : JOIN_INNER;
    BoundSelect arms[] = {{.from = scratch_copy(w, &first, sizeof first)},
                          {"UNION ALL", .from = join->right, .where = lacks_partner(w, join)}};
    for (size_t i = 0; i < split.columns.count; i++) {
        const Node *column = split.columns.items[i];
        add_result(w, &arms[0], column);
        add_result(w, &arms[1], has_source(join->left, column->column.from) ? &NOTHING : column);
    }
    for (size_t i = 0; split.columns.count == 0 && i < COUNT_OF(arms); i++)
        add_result(w, &arms[i], &NOTHING);
    split.query = query_of(w, arms, COUNT_OF(arms));
    return scratch_copy(w, &split, sizeof split);
}
