/* Sources of rows, and their joins. */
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

void write_rows(Writer *w, const BoundSelect *select) {
    if (select->from)
        emit(w, " FROM %F", select->from);
    if (select->where)
        emit(w, " WHERE %c", select->where);
}
