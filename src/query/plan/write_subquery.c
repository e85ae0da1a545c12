/* A subquery as a value. Of several rows SQLite would give the first, and say nothing. */
#include "src/query/plan/writer.h"
#include "src/query/runtime/runtime.h"

static bool is_simple(const BoundQuery *query) {
    const BoundSelect *select = query->arms;
    return query->arm_count == 1 && !query->with.count && !query->order.count && !query->limit &&
           !query->offset && !select->is_distinct && !select->group.count && !select->sets &&
           !select->having;
}

static void begin_check(Writer *w, const Node *node, const char *count) {
    emit(w, "(SELECT iif(" RUNTIME_PREFIX "one_row(%s, %d, %d), ", count,
         (int)node->subquery.is_tolerated, (int)node->subquery.position);
}

/* A query around it can stop at the second row. But the parser of SQLite 3.40 takes only a dozen
 * levels of queries, so within another a window counts the rows. */
void write_subquery(Writer *w, const Node *node) {
    const BoundQuery *query = node->subquery.query;
    if (!node->subquery.may_give_several) {
        emit(w, "%Q", query);
    } else if (w->checked_subqueries > 0 && is_simple(query)) {
        begin_check(w, node, "count(*) OVER ()");
        emit(w, "%e, NULL)", named_column(result_columns(query), 0)->value);
        write_rows(w, query->arms);
        emit(w, ")");
    } else {
        begin_check(w, node, "count(*)");
        emit(w, "c1, NULL) FROM (");
        w->checked_subqueries++;
        write_query(w, query);
        w->checked_subqueries--;
        emit(w, query->limit || query->offset ? "))" : " LIMIT 2))");
    }
}
