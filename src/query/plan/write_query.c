/* Queries, and their sources. */
#include <string.h>

#include "src/query/plan/writer.h"

static void write_join(Writer *w, const BoundFrom *join) {
    static const char *const WORDS[] = {
        [JOIN_COMMA] = ",",         [JOIN_CROSS] = ",",           [JOIN_INNER] = " JOIN",
        [JOIN_LEFT] = " LEFT JOIN", [JOIN_RIGHT] = " RIGHT JOIN", [JOIN_FULL] = " FULL JOIN"};
    emit(w, join->right->left ? "%F%s (%F)" : "%F%s %F", join->left, WORDS[join->join],
         join->right);
    for (size_t i = 0; i < join->tests.count; i++)
        emit(w, "%s%c", i ? " AND " : " ON ", join->tests.items[i]);
}

void write_from(Writer *w, const BoundFrom *from) {
    if (from->table)
        emit(w, "%w AS t%d", from->table->name, from->number);
    else if (from->query)
        emit(w, "%Q AS t%d", from->query, from->number);
    else if (from->common)
        emit(w, "\"with %d\" AS t%d", from->common->number, from->number);
    else
        write_join(w, from);
}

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

static void write_select(Writer *w, const BoundSelect *select) {
    emit(w, select->is_distinct ? "SELECT DISTINCT " : "SELECT ");
    for (size_t i = 0; i < select->columns.count; i++)
        emit(w, "%s%e AS c%d", i ? ", " : "", named_column(&select->columns, i)->value, (int)i + 1);
    if (select->from)
        emit(w, " FROM %F", select->from);
    if (select->where)
        emit(w, " WHERE %c", select->where);
    write_terms(w, " GROUP BY ", &select->group);
    if (select->having)
        emit(w, " HAVING %c", select->having);
}

void write_query(Writer *w, const BoundQuery *query) {
    for (size_t i = 0; i < query->with.count; i++) {
        const BoundCommonTable *table = query->with.items[i];
        emit(w, "%s\"with %d\" AS %s %Q", i ? ", " : "WITH RECURSIVE ", table->number, table->hint,
             table->query);
    }
    emit(w, query->with.count ? " " : "");
    for (size_t i = 0; i < query->arm_count; i++) {
        if (i > 0)
            emit(w, " %s ", query->arms[i].operation);
        write_select(w, &query->arms[i]);
    }
    write_terms(w, " ORDER BY ", &query->order);
    if (query->limit || query->offset) {
        emit(w, query->limit ? " LIMIT %e" : " LIMIT -1", query->limit);
        emit(w, query->offset ? " OFFSET %e" : " OFFSET 0", query->offset);
    }
}
