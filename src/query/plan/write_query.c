/* Queries. */
#include <string.h>

#include "src/query/plan/writer.h"

/* An alias may stand for a whole number, which SQLite would take for a column's place. */
static void write_term(Writer *w, const BoundTerm *term) {
    size_t start = w->sql.length;
    if (!term->value) {
        emit(w, "%d", (int)term->ordinal);
        return;
    }
    emit(w, "%e", term->value);
    if (start + strspn(buffer_string(&w->sql) + start, "0123456789()- ") == w->sql.length) {
        buffer_truncate(&w->sql, start);
        emit(w, "''");
    }
}

static void write_terms(Writer *w, const char *keywords, const List *terms) {
    for (size_t i = 0; i < terms->count; i++) {
        const BoundTerm *term = terms->items[i];
        emit(w, "%s", i ? ", " : keywords);
        write_term(w, term);
        emit(w, "%s", term->direction);
    }
}

/* The order is written here, where the columns of any groups are in scope. */
static void write_select(Writer *w, const BoundSelect *select, const List *order) {
    const GroupsInScope *outer = w->groups;
    const GroupsInScope own = {select->sets, outer};
    w->groups = select->sets ? &own : outer;
    emit(w, select->is_distinct ? "SELECT DISTINCT " : "SELECT ");
    for (size_t i = 0; i < select->columns.count; i++)
        emit(w, "%s%e AS c%d", i ? ", " : "", named_column(&select->columns, i)->value, (int)i + 1);
    if (select->sets) {
        w->groups = outer;
        write_groups(w, select);
        w->groups = &own;
    } else {
        write_rows(w, select);
        write_terms(w, " GROUP BY ", &select->group);
    }
    if (select->having)
        emit(w, select->sets ? " WHERE %c" : " HAVING %c", select->having);
    write_terms(w, " ORDER BY ", order);
    w->groups = outer;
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
        write_select(w, arm, &(List){0});
        emit(w, counts_copies(arm) ? "))" : "");
    }
    write_terms(w, " ORDER BY ", &query->order);
}

void write_query(Writer *w, const BoundQuery *query) {
    for (size_t i = 0; i < query->with.count; i++) {
        const BoundCommonTable *table = query->with.items[i];
        emit(w, "%s\"with %d\" AS %s %Q", i ? ", " : "WITH RECURSIVE ", table->number, table->hint,
             table->query);
    }
    emit(w, query->with.count ? " " : "");
    if (query->arm_count == 1)
        write_select(w, query->arms, &query->order);
    else
        write_compound(w, query);
    if (query->limit || query->offset) {
        emit(w, query->limit ? " LIMIT %e" : " LIMIT -1", query->limit);
        emit(w, query->offset ? " OFFSET %e" : " OFFSET 0", query->offset);
    }
}
