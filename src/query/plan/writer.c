#include "src/query/plan/writer.h"

#include <string.h>

#include "src/query/runtime/runtime.h"

/* An alias stands for its whole expression, so the SQL can be far longer and deeper than the
 * statement. SQLite takes no deeper expression either. */
enum { LONGEST_SQL = 32 << 20, MOST_DEPTH = 1000 };

static bool has_failed(const Writer *w) {
    return w->sql.failed || w->is_too_deep || w->fault || w->sql.length + w->unfolded > LONGEST_SQL;
}

const char *writer_sql(Writer *w, Arena *arena, Error *error) {
    arena_free(&w->scratch);
    if (w->sql.failed || !has_failed(w))
        return arena_take(arena, &w->sql, error);
    const char *limit = w->is_too_deep ? "the statement is nested too deeply; make it simpler"
                                       : STATEMENT_TOO_LARGE;
    error_set_state(error, "42000", "%s", w->fault ? w->fault : limit);
    buffer_free(&w->sql);
    return NULL;
}

void *scratch_new(Writer *w, size_t size) {
    Error unused;
    void *item = has_failed(w) ? NULL : arena_alloc(&w->scratch, size, &unused);
    w->sql.failed |= !item && !has_failed(w);
    return item;
}

void *scratch_copy(Writer *w, const void *item, size_t size) {
    void *copy = scratch_new(w, size);
    return copy ? memcpy(copy, item, size) : NULL;
}

void scratch_add(Writer *w, List *list, const void *item) {
    Error unused;
    if (!has_failed(w) && !list_add(list, &w->scratch, item, &unused))
        w->sql.failed = true;
}

/* A sort key is a BLOB, which SQLite would take for false. */
static void write_condition(Writer *w, const Node *node) {
    if (is_wide(node->type))
        emit(w, RUNTIME_PREFIX "sign(%e)", node);
    else
        write_node(w, node);
}

static void write_argument(Writer *w, char letter, const void *argument) {
    if (letter == 's') {
        buffer_add_string(&w->sql, argument);
    } else if (letter == 'q' || letter == 'w') {
        buffer_add_quoted(&w->sql, argument, letter == 'q' ? '\'' : '"');
    } else if (letter == 'e') {
        write_node(w, argument);
    } else if (letter == 'c') {
        write_condition(w, argument);
    } else if (letter == 'F') {
        write_from(w, argument);
    } else {
        buffer_add_char(&w->sql, '(');
        write_query(w, argument);
        buffer_add_char(&w->sql, ')');
    }
}

void emit(Writer *w, const char *format, ...) {
    w->is_too_deep |= ++w->depth > MOST_DEPTH;
    va_list arguments;
    va_start(arguments, format);
    while (*format && !has_failed(w)) {
        size_t length = strcspn(format, "%");
        buffer_add(&w->sql, format, length);
        format += length;
        if (!*format)
            break;
        if (format[1] == 'd')
            buffer_printf(&w->sql, "%d", va_arg(arguments, int));
        else
            write_argument(w, format[1], va_arg(arguments, const void *));
        format += 2;
    }
    va_end(arguments);
    w->depth--;
}

void emit_all(Writer *w, const Node *const *nodes, size_t count, const char *separator) {
    for (size_t i = 0; i < count; i++)
        emit(w, "%s%e", i ? separator : "", nodes[i]);
}
