#include "src/query/plan/join_graph.h"

#include <string.h>

#include "src/query/plan/fallible.h"

/* Shared nodes can make a small tree long and deep to walk. And each split doubles the joins below
 * it.
 */
enum { MOST_STEPS = 100000, MOST_DEPTH = 1000, MOST_NESTED_SPLITS = 6 };

/* It doubles the common tables that they read, too, and so stops at this much of their SQL. */
enum { MOST_UNFOLDED = 256 << 10 };

/* Finds the equalities and filters in tests. Without a writer it only judges the equalities. */
typedef struct {
    Writer *w;
    JoinGraph *graph;
    const JoinSource *sources;
    size_t source_count;
    int steps, depth;
    bool has_equality, lacks_index;
} Survey;

typedef struct {
    SourceSet sources;
    bool has_outer;
    bool is_opaque; /* it cannot be moved, or computed twice */
} Reads;

bool has_source(const BoundFrom *from, const BoundFrom *source) {
    for (; from->left; from = from->left)
        if (has_source(from->right, source))
            return true;
    return from == source;
}

static bool is_opaque(const Node *node) {
    if (node->kind == NODE_CALL)
        return node->call->is_random || node->call->is_aggregate || node->call->window;
    return node->kind == NODE_SUBQUERY || node->kind == NODE_EXISTS ||
           node->kind == NODE_QUANTIFIED || node->kind == NODE_GROUPING;
}

static void add_column(const Survey *s, const Node *column, Reads *reads) {
    for (size_t i = 0; i < s->source_count; i++)
        if (has_source(s->sources[i].from, column->column.from)) {
            reads->sources |= source_bit(i);
            return;
        }
    reads->has_outer = true;
}

static bool is_exhausted(Survey *s) {
    return ++s->steps > MOST_STEPS || s->depth > MOST_DEPTH;
}

/* What SQLite would compute in place of a subquery's column, if it merged the queries; or NULL. */
static const Node *merged_value(const Node *column) {
    const BoundFrom *from = column->column.from;
    const BoundQuery *query = from->common ? from->common->query : from->query;
    if (!query || query->arm_count > 1 || query->limit || query->arms->is_distinct ||
        query->arms->group.count || query->arms->sets)
        return NULL;
    return named_column(result_columns(query), column->column.index)->value;
}

static bool may_fail(Survey *s, const Node *node) {
    s->depth++;
    bool fails = is_exhausted(s) || is_fallible(node);
    const Node *inner = node->kind == NODE_COLUMN ? merged_value(node) : NULL;
    inner = node->kind == NODE_CASE ? node->subject : inner;
    fails = fails || (inner && may_fail(s, inner));
    for (size_t i = 0; i < node->count && !fails; i++)
        fails = may_fail(s, node->operands[i]);
    s->depth--;
    return fails;
}

static void add_reads(Survey *s, const Node *node, Reads *reads) {
    s->depth++;
    reads->is_opaque |= is_exhausted(s) || is_opaque(node);
    if (node->kind == NODE_COLUMN)
        add_column(s, node, reads);
    if (node->kind == NODE_CASE && node->subject && !reads->is_opaque)
        add_reads(s, node->subject, reads);
    for (size_t i = 0; i < node->count && !reads->is_opaque; i++)
        add_reads(s, node->operands[i], reads);
    s->depth--;
}

static Reads reads_of(Survey *s, const Node *node) {
    Reads reads = {0};
    add_reads(s, node, &reads);
    return reads;
}

/* False unless it reads just one of these sources, and nothing else. */
static bool find_sole_source(Reads reads, SourceSet among, size_t *index) {
    if (reads.is_opaque || reads.has_outer || !(reads.sources & among))
        return false;
    *index = (size_t)__builtin_ctzll(reads.sources);
    return reads.sources == source_bit(*index);
}

const SchemaColumn *bare_column(const Node *node) {
    while (node->kind == NODE_COLLATE || is_idle_conversion(node))
        node = node->operands[0];
    const SchemaColumn *stored = node->kind == NODE_COLUMN ? node->column.stored : NULL;
    return stored && !is_wide(stored->type) && !stored->is_decimal_text ? stored : NULL;
}

static void add_equality(Survey *s, const Node *test, size_t side, SourceSet open) {
    Equality equality = {test, test->operands[side], .sought = test->operands[!side]};
    Reads sought = reads_of(s, equality.sought);
    if (sought.is_opaque || !(sought.sources || sought.has_outer) ||
        !find_sole_source(reads_of(s, equality.key), open & ~sought.sources, &equality.source))
        return;
    const SchemaColumn *column = bare_column(equality.key);
    s->has_equality = true;
    s->lacks_index |= !column || !(column->live || column->is_indexed);
    equality.needs = sought.sources;
    equality.may_fail = may_fail(s, equality.key);
    if (s->w)
        scratch_add(s->w, &s->graph->equalities, scratch_copy(s->w, &equality, sizeof equality));
}

/* A filter is tested both in a copy and after it, so it may not read a query's random column. */
static void add_filter_or_guard(Survey *s, const Node *test, SourceSet open) {
    Reads reads = reads_of(s, test);
    size_t index;
    if (find_sole_source(reads, open, &index) &&
        (s->sources[index].from->table || !s->w->has_random_call)) {
        scratch_add(s->w, &s->graph->sources[index].filters, test);
        return;
    }
    Guard guard = {test, reads.is_opaque ? open : open & reads.sources, reads.sources};
    scratch_add(s->w, &s->graph->guards, scratch_copy(s->w, &guard, sizeof guard));
}

static bool is_equality(const Node *test) {
    return test->kind == NODE_COMPARE &&
           (strcmp(test->text, "=") == 0 || strcmp(test->text, "IS") == 0);
}

/* `open` are the sources whose rows are of no use unless they pass the test. */
static void add_test(Survey *s, const Node *test, SourceSet open) {
    if (is_exhausted(s))
        return;
    s->depth++;
    if (test->kind == NODE_LOGIC && strcmp(test->text, "AND") == 0) {
        for (size_t i = 0; i < test->count; i++)
            add_test(s, test->operands[i], open);
    } else {
        if (s->w)
            add_filter_or_guard(s, test, open);
        for (size_t side = 0; side < 2 && is_equality(test); side++)
            add_equality(s, test, side, open);
    }
    s->depth--;
}

static bool keeps_right(const BoundFrom *from) {
    return from->left && (from->join == JOIN_RIGHT || from->join == JOIN_FULL);
}

/* Such a table may not be read in a subquery. */
static bool has_recursive_table(const BoundFrom *from) {
    for (; from->left; from = from->left)
        if (has_recursive_table(from->right))
            return true;
    return from->is_recursive;
}

static int count_splits(const BoundFrom *from) {
    int count = 0;
    for (; from->left; from = from->left)
        count += keeps_right(from) + count_splits(from->right);
    return count;
}

bool is_split(const Writer *w, const BoundFrom *from) {
    if (!keeps_right(from) || w->keeps_joins_whole || w->has_random_call ||
        w->unfolded > MOST_UNFOLDED || has_recursive_table(from) ||
        count_splits(from) > MOST_NESTED_SPLITS)
        return false;
    if (!from->left->table)
        return true;
    const JoinSource sides[] = {{.from = from->left}, {.from = from->right}};
    Survey survey = {.sources = sides, .source_count = COUNT_OF(sides)};
    for (size_t i = 0; i < from->tests.count; i++)
        add_test(&survey, from->tests.items[i], source_bit(1));
    return survey.has_equality && (survey.lacks_index || !from->right->table);
}

static bool seals_left(const BoundFrom *join) {
    const BoundFrom *left = join->left;
    return keeps_right(join) && !left->table && !keeps_right(left) && !has_recursive_table(left);
}

/* Both are false if there are too many. */
static bool add_source(JoinGraph *graph, JoinSource source) {
    if (graph->source_count == MOST_SOURCES)
        return false;
    graph->sources[graph->source_count++] = source;
    return true;
}

static bool add_sources(const Writer *w, JoinGraph *graph, const BoundFrom *from, int depth) {
    if (!from->left || is_split(w, from))
        return add_source(graph, (JoinSource){.from = from});
    return depth < MOST_SOURCES &&
           (seals_left(from) ? add_source(graph, (JoinSource){from->left, .is_sealed = true})
                             : add_sources(w, graph, from->left, depth + 1)) &&
           add_sources(w, graph, from->right, depth + 1);
}

/* Gives the sources within it that it never fills with NULLs. */
static SourceSet add_joins(Survey *s, const BoundFrom *from) {
    for (size_t i = 0; i < s->source_count; i++)
        if (s->sources[i].from == from)
            return source_bit(i);
    if (!from->left)
        return 0;
    SourceSet left = add_joins(s, from->left);
    SourceSet right = add_joins(s, from->right);
    s->graph->has_outer_join |= keeps_right(from) || from->join == JOIN_LEFT;
    for (size_t i = 0; i < from->tests.count; i++)
        scratch_add(s->w, &s->graph->tests, from->tests.items[i]);
    if (keeps_right(from))
        return from->join == JOIN_RIGHT ? right : 0;
    for (size_t i = 0; i < from->tests.count; i++)
        add_test(s, from->tests.items[i], from->join == JOIN_LEFT ? right : left | right);
    return from->join == JOIN_LEFT ? left : left | right;
}

const JoinGraph *join_graph(Writer *w, const BoundSelect *select) {
    bool has_tests = select->from && (select->from->left || select->where);
    JoinGraph *graph = has_tests ? scratch_new(w, sizeof *graph) : NULL;
    if (!graph || !add_sources(w, graph, select->from, 0))
        return NULL;
    Survey survey = {w, graph, graph->sources, .source_count = graph->source_count};
    SourceSet required = add_joins(&survey, select->from);
    graph->optional = ~required;
    if (select->where)
        add_test(&survey, select->where, required);
    return graph;
}
