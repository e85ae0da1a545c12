/* Queries. */
#include <string.h>

#include "src/query/bind/padding.h"
#include "src/query/plan/join_plan.h"
#include "src/query/runtime/runtime.h"

/* A collation leaves the value as it is, to be shown. But a value can have only one. */
static void write_padded_key(Writer *w, const Node *node) {
    const char *collation = collation_of(node);
    emit(w, collation ? "(" RUNTIME_PREFIX "unpadded(%e) COLLATE %w)" : "(%e COLLATE RTRIM)", node,
         collation);
}

void write_key(Writer *w, const Node *node) {
    if (may_be_padded(node))
        write_padded_key(w, node);
    else
        emit(w, "%e", node);
}

static void write_ordinal(Writer *w, size_t ordinal, const Node *column) {
    bool is_padded = column && may_be_padded(column);
    if (is_padded && collation_of(column))
        write_padded_key(w, column);
    else
        emit(w, is_padded ? "%d COLLATE RTRIM" : "%d", (int)ordinal);
}

/* An alias may stand for a whole number, which SQLite would take for a column's place. */
static void write_term(Writer *w, const BoundTerm *term, const List *columns) {
    size_t start = w->sql.length;
    if (!term->value) {
        write_ordinal(w, term->ordinal,
                      columns ? named_column(columns, term->ordinal - 1)->value : NULL);
        return;
    }
    write_key(w, term->value);
    if (start + strspn(buffer_string(&w->sql) + start, "0123456789()- ") == w->sql.length) {
        buffer_truncate(&w->sql, start);
        emit(w, "''");
    }
}

/* `columns` is NULL after a set operation, whose columns are keys already. */
static void write_terms(Writer *w, const char *keywords, const List *terms, const List *columns) {
    for (size_t i = 0; i < terms->count; i++) {
        const BoundTerm *term = terms->items[i];
        emit(w, "%s", i ? ", " : keywords);
        write_term(w, term, columns);
        emit(w, "%s", term->direction);
    }
}

static bool compares_arms(const BoundQuery *query) {
    for (size_t i = 1; i < query->arm_count; i++)
        if (query->order.count || strcmp(query->arms[i].operation, "UNION ALL") != 0)
            return true;
    return false;
}

/* SQLite compares the rows of every arm by the collations of the first. */
static void write_results(Writer *w, const BoundQuery *query, const BoundSelect *select) {
    bool is_compared = compares_arms(query);
    for (size_t i = 0; i < select->columns.count; i++) {
        const Node *value = named_column(&select->columns, i)->value;
        bool is_padded = is_compared ? result_may_be_padded(query, i)
                                     : select->is_distinct && may_be_padded(value);
        emit(w, i ? ", " : "");
        if (is_padded)
            write_padded_key(w, value);
        else
            emit(w, "%e", value);
        emit(w, " AS c%d", (int)i + 1);
    }
}

/* The order is written here, where the columns of any groups are in scope. */
static void write_select(Writer *w, const BoundQuery *query, const BoundSelect *select) {
    const JoinPlan *joins = plan_joins(w, select);
    if (!joins)
        return;
    w->joins = joins;
    const GroupsInScope *outer = w->groups;
    const GroupsInScope own = {select->sets, outer};
    w->groups = select->sets ? &own : outer;
    emit(w, select->is_distinct ? "SELECT DISTINCT " : "SELECT ");
    write_results(w, query, select);
    if (select->sets) {
        w->groups = outer;
        write_groups(w, select);
        w->groups = &own;
    } else {
        write_rows(w, select);
        write_terms(w, " GROUP BY ", &select->group, &select->columns);
    }
    if (select->having)
        emit(w, select->sets ? " WHERE %c" : " HAVING %c", select->having);
    if (query->arm_count == 1)
        write_terms(w, " ORDER BY ", &query->order, &select->columns);
    w->groups = outer;
    w->joins = joins->outer;
}

static void write_column_names(Writer *w, const BoundSelect *select) {
    for (size_t i = 0; i < select->columns.count; i++)
        emit(w, "%sc%d", i ? ", " : "", (int)i + 1);
}

/* SQLite has no EXCEPT ALL or INTERSECT ALL. Once each copy of a row has its number, the plain
 * operation does the same. */
static bool counts_copies(const BoundSelect *arm) {
    return arm->operation && arm->operation[0] != 'U' && strchr(arm->operation, ' ');
}

static void begin_numbered_copies(Writer *w, const BoundSelect *arm) {
    emit(w, "SELECT *, row_number() OVER (PARTITION BY ");
    write_column_names(w, arm);
    emit(w, ") FROM (");
}

static void write_compound(Writer *w, const BoundQuery *query) {
    const BoundSelect *end = query->arms + query->arm_count;
    for (const BoundSelect *arm = query->arms; arm < end; arm++)
        if (counts_copies(arm)) {
            emit(w, "SELECT ");
            write_column_names(w, arm);
            emit(w, " FROM (");
            begin_numbered_copies(w, arm);
        }
    for (const BoundSelect *arm = query->arms; arm < end; arm++) {
        if (counts_copies(arm)) {
            emit(w, ") %s ", arm->operation[0] == 'E' ? "EXCEPT" : "INTERSECT");
            begin_numbered_copies(w, arm);
        } else if (arm->operation) {
            emit(w, " %s ", arm->operation);
        }
        write_select(w, query, arm);
        emit(w, counts_copies(arm) ? "))" : "");
    }
    write_terms(w, " ORDER BY ", &query->order, NULL);
}

void write_query(Writer *w, const BoundQuery *query) {
    for (size_t i = 0; i < query->with.count; i++) {
        const BoundCommonTable *table = query->with.items[i];
        size_t start = w->sql.length + w->unfolded;
        emit(w, "%s\"with %d\" AS %s %Q", i ? ", " : "WITH RECURSIVE ", table->number, table->hint,
             table->query);
        CommonLength written = {table, w->sql.length + w->unfolded - start};
        scratch_add(w, &w->common_lengths, scratch_copy(w, &written, sizeof written));
    }
    emit(w, query->with.count ? " " : "");
    if (query->arm_count == 1)
        write_select(w, query, query->arms);
    else
        write_compound(w, query);
    if (query->limit || query->offset) {
        emit(w, query->limit ? " LIMIT %e" : " LIMIT -1", query->limit);
        emit(w, query->offset ? " OFFSET %e" : " OFFSET 0", query->offset);
    }
}
