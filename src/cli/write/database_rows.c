/* The rows of a table of a SQLite database, each with the rows of its child tables. Every table is
 * read once, in the order of the records, and they are merged. */
#include <inttypes.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "src/cli/write/rows.h"
#include "src/core/base/os.h"
#include "src/query/engine.h"
#include "src/query/schema/key_parts.h"
#include "src/query/schema/loaded.h"

/* Its query gives the `_id` of the record, the `_index` at each level, and then the cells. */
typedef struct {
    const Table *table;
    const SchemaTable *stored;
    sqlite3_stmt *query;
    bool has_row;
    const Column **columns;
    Value *values;
    size_t count;
} Feed;

typedef struct {
    Engine *engine;
    List feeds; /* the record's own table, and then its descendants */
} DatabaseRows;

static const Feed *feed_of(const DatabaseRows *self, const Table *table) {
    for (size_t i = 0; i < self->feeds.count; i++)
        if (((const Feed *)self->feeds.items[i])->table == table)
            return self->feeds.items[i];
    return self->feeds.items[0];
}

static void add_id(Buffer *sql, size_t depth, const SchemaTable *table) {
    const SchemaColumn *id = schema_column(table, ID_COLUMN);
    if (id)
        buffer_printf(sql, "t%zu.%s", depth, name_in_sqlite(id));
    else
        buffer_add_string(sql, "NULL");
}

/* A row without a parent has no `_id` to sort by, and so comes first. */
static sqlite3_stmt *prepare_feed(const DatabaseRows *self, const Feed *feed, Error *error) {
    size_t depth = feed->table->levels.count;
    const SchemaTable *root = feed_of(self, NULL)->stored;
    Buffer sql = {0};
    buffer_add_string(&sql, "SELECT ");
    add_id(&sql, 0, root);
    for (size_t level = 1; level <= depth; level++)
        buffer_printf(&sql, ", t%zu._index", level);
    buffer_printf(&sql, ", t%zu.* FROM ", depth);
    for (size_t level = depth + 1; level-- > 0; feed = feed_of(self, feed->table->parent)) {
        buffer_add_string(&sql, level < depth ? " LEFT JOIN " : "");
        buffer_add_quoted(&sql, feed->stored->name, '"');
        buffer_printf(&sql, " AS t%zu", level);
        if (level < depth) {
            buffer_printf(&sql, " ON t%zu._parent = ", level + 1);
            add_id(&sql, level, feed->stored);
        }
    }
    for (size_t level = 0; schema_column(root, ID_COLUMN) && level <= depth; level++)
        buffer_printf(&sql, "%s %zu", level ? "," : " ORDER BY", level + 1);
    sqlite3_stmt *query = buffer_ok(&sql, error)
                              ? sql_prepare(engine_schema(self->engine)->db, error, "%s", sql.bytes)
                              : NULL;
    buffer_free(&sql);
    return query;
}

static bool advance(Feed *feed, Error *error) {
    int code = sqlite3_step(feed->query);
    feed->has_row = code == SQLITE_ROW;
    return feed->has_row || code == SQLITE_DONE || sql_fail(sqlite3_db_handle(feed->query), error);
}

/* `load` keeps the bytes of unreadable values apart, and their columns have NULL. */
static bool warn_of_problems(Rows *rows, sqlite3 *db, const char *table, Error *error) {
    int64_t count = 0;
    Error ignored;
    return rows->has_records ||
           !sql_integer(db, &count, &ignored,
                        "SELECT count(*) FROM _cobolsql_problems WHERE table_name = %Q", table) ||
           count == 0 ||
           rows_tell(rows, &rows->warnings, error,
                     "%s was loaded with %" PRId64
                     " unreadable value%s, whose bytes are lost where NULL is written; change the "
                     "data file with UPDATE to keep them, or else empty _cobolsql_problems",
                     table, count, count == 1 ? "" : "s");
}

static void recall_findings(Rows *rows, sqlite3 *db, const char *table) {
    Error ignored; /* a finding need not be an option's value, nor the database one of ours */
    sqlite3_stmt *row =
        sql_prepare(db, &ignored,
                    "SELECT name, value FROM _cobolsql_sources JOIN _cobolsql_loads USING (load_id)"
                    " WHERE kind = 'finding' AND table_name = %Q ORDER BY load_id",
                    table);
    while (row && sqlite3_step(row) == SQLITE_ROW) {
        const char *name = (const char *)sqlite3_column_text(row, 0);
        const char *value = (const char *)sqlite3_column_text(row, 1);
        if (name && value)
            (void)options_set(&rows->loaded_as, name, value, &ignored);
    }
    sqlite3_finalize(row);
}

static bool add_feed(Rows *rows, const Table *table, const SchemaTable *stored, Error *error) {
    DatabaseRows *self = rows->state;
    Feed *feed = arena_copy(&rows->arena, &(Feed){table, .stored = stored}, sizeof *feed, error);
    if (!feed || !list_add(&self->feeds, &rows->arena, feed, error) ||
        !(feed->query = prepare_feed(self, feed, error)))
        return false;
    int first = (int)table->levels.count + 1;
    feed->count = (size_t)(sqlite3_column_count(feed->query) - first);
    const char **names = arena_array(&rows->arena, feed->count, sizeof *names, error);
    feed->columns = arena_array(&rows->arena, feed->count, sizeof(void *), error);
    feed->values = arena_array(&rows->arena, feed->count, sizeof(Value), error);
    bool ok = names && feed->columns && feed->values;
    for (size_t i = 0; ok && i < feed->count; i++)
        ok = have_memory((names[i] = sqlite3_column_name(feed->query, first + (int)i)) != NULL,
                         error);
    if (!ok)
        return false;
    match_columns(table, names, feed->count, feed->columns);
    return check_columns(rows, table, names, feed->count, feed->columns, error) &&
           warn_of_problems(rows, sqlite3_db_handle(feed->query), stored->name, error) &&
           advance(feed, error);
}

static size_t count_matches(Rows *rows, const SchemaTable *stored) {
    size_t matches = 0;
    for (size_t i = 1; i < rows->layout->tables.count; i++)
        if (same_name(((const Table *)rows->layout->tables.items[i])->name, stored->name))
            return 0;
    for (size_t i = 0; i < stored->columns.count; i++) {
        const Column *column;
        match_columns(rows->table, &((const SchemaColumn *)stored->columns.items[i])->name, 1,
                      &column);
        matches += column && (column->role == COLUMN_FIELD || column->role == COLUMN_RECORD);
    }
    return matches;
}

/* Without a name it is the layout's own, or else the one that has the most of its columns. */
static const SchemaTable *choose_table(Rows *rows, const Schema *schema, Error *error) {
    const SchemaTable *best =
        schema_table(schema, rows->table_name ? rows->table_name : rows->table->name);
    if (best)
        return best;
    size_t most = 0;
    for (size_t i = 0; !rows->table_name && i < schema->tables.count; i++) {
        const SchemaTable *table = schema->tables.items[i];
        size_t matches = table->is_view ? 0 : count_matches(rows, table);
        if (matches >= most)
            best = matches > most ? table : NULL;
        most = max_size(most, matches);
    }
    if (best)
        return best;
    error_set(error, STATUS_BAD_OPTION, "it has no table %.80s; choose with --table among",
              rows->table_name ? rows->table_name : rows->table->name);
    for (size_t i = 0; i < schema->tables.count; i++)
        error_append(error, "%s %s", i ? "," : "",
                     ((const SchemaTable *)schema->tables.items[i])->name);
    return NULL;
}

static bool read_cells(Rows *rows, Feed *feed, const Occurrence *occurrence, Error *error) {
    int first = (int)feed->table->levels.count + 1;
    for (size_t i = 0; i < feed->count; i++) {
        int at = first + (int)i;
        int kind = sqlite3_column_type(feed->query, at);
        Value *value = &feed->values[i];
        *value = (Value){.kind = VALUE_NULL};
        if (kind == SQLITE_INTEGER) {
            *value = scaled_value(sqlite3_column_int64(feed->query, at), 0);
        } else if (kind == SQLITE_FLOAT) {
            *value = (Value){VALUE_DOUBLE, .real = sqlite3_column_double(feed->query, at)};
        } else if (kind != SQLITE_NULL) {
            const void *bytes = kind == SQLITE_BLOB ? sqlite3_column_blob(feed->query, at)
                                                    : sqlite3_column_text(feed->query, at);
            size_t length = (size_t)sqlite3_column_bytes(feed->query, at);
            const char *copy =
                have_memory(bytes || !length, error)
                    ? arena_text(&rows->row_arena, length ? bytes : "", length, error)
                    : NULL;
            if (!copy)
                return false;
            *value =
                (Value){kind == SQLITE_BLOB ? VALUE_BYTES : VALUE_TEXT, .text = {copy, length}};
        }
    }
    return rows_add_cells(rows, feed->columns, feed->values, feed->count, occurrence, error) &&
           advance(feed, error);
}

static Occurrence *read_occurrence(Rows *rows, const Feed *feed, const Occurrence *previous,
                                   Error *error) {
    Occurrence at = {feed->table, {0}};
    for (size_t i = 0; i < feed->table->levels.count; i++) {
        size_t most = ((const Level *)feed->table->levels.items[i])->most;
        int64_t index = sqlite3_column_int64(feed->query, (int)i + 1);
        if (index < 1 || (uint64_t)index > most) {
            error_set(error, STATUS_REFUSED,
                      "a row of %s has _index %" PRId64 ", and it must be from 1 to %zu",
                      feed->stored->name, index, most);
            return NULL;
        }
        at.indexes[i] = (size_t)index - 1;
    }
    if (!previous || memcmp(previous->indexes, at.indexes, sizeof at.indexes) != 0)
        return arena_copy(&rows->row_arena, &at, sizeof at, error);
    error_set(error, STATUS_REFUSED,
              "two of its rows in %s have the same _index; number them again", feed->stored->name);
    return NULL;
}

static Step read_row(Rows *rows, Error *error) {
    const List *feeds = &((DatabaseRows *)rows->state)->feeds;
    Feed *root = feeds->items[0];
    if (!root->has_row)
        return STEP_END;
    rows->place = sqlite3_column_int64(root->query, 0);
    rows->id = rows->place_name ? scaled_value(rows->place, 0) : rows->id;
    bool ok = read_cells(rows, root, NULL, error);
    for (size_t i = 1; ok && i < feeds->count; i++) {
        Feed *feed = feeds->items[i];
        const Occurrence *at = NULL;
        while (ok && feed->has_row && sqlite3_column_int64(feed->query, 0) == rows->place)
            ok = (at = read_occurrence(rows, feed, at, error)) && read_cells(rows, feed, at, error);
    }
    return ok ? STEP_ROW : STEP_FAILED;
}

static void close_rows(Rows *rows) {
    DatabaseRows *self = rows->state;
    for (size_t i = 0; i < self->feeds.count; i++)
        sqlite3_finalize(((Feed *)self->feeds.items[i])->query);
    engine_close(self->engine);
}

/* In a catalog, a child table whose name is taken has its section's name in front. */
static bool add_child(Rows *rows, const Table *table, const Schema *schema, Error *error) {
    DatabaseRows *self = rows->state;
    const char *prefixed =
        arena_printf(&rows->arena, error, "%s_%s", feed_of(self, NULL)->stored->name, table->name);
    const SchemaTable *stored = schema_table(schema, prefixed);
    stored = stored ? stored : schema_table(schema, table->name);
    if (!prefixed || !stored || feed_of(self, table->parent)->table != table->parent)
        return prefixed != NULL;
    if (!add_feed(rows, table, stored, error) ||
        !list_add(&rows->child_tables, &rows->arena, table, error))
        return FAIL_AT(error, "table %s", stored->name);
    const Feed *feed = feed_of(self, table);
    return !feed->has_row || sqlite3_column_type(feed->query, 0) != SQLITE_NULL ||
           FAIL(error, STATUS_REFUSED,
                "a row of %s has a _parent that leads to no row of %s; delete it, or correct its "
                "_parent",
                stored->name, feed_of(self, NULL)->stored->name);
}

bool open_database_rows(Rows *rows, Error *error) {
    if (strcmp(rows->path, OS_STANDARD_INPUT) == 0)
        return FAIL(error, STATUS_BAD_FILE, "it is a database, which must be named as a file");
    DatabaseRows *self = rows->state = arena_alloc(&rows->arena, sizeof *self, error);
    if (!self)
        return false;
    rows->read = read_row;
    rows->close = close_rows;
    rows->notation = (Notation){.expects_period = true};
    self->engine = engine_open(&(Options){0}, rows->path, LANGUAGE_STANDARD, error);
    const Schema *schema = self->engine ? engine_schema(self->engine) : NULL;
    const SchemaTable *stored = schema ? choose_table(rows, schema, error) : NULL;
    if (!stored)
        return false;
    recall_findings(rows, schema->db, stored->name);
    rows->place_name = schema_column(stored, ID_COLUMN) ? "rowid" : NULL;
    bool ok =
        add_feed(rows, rows->table, stored, error) || FAIL_AT(error, "table %s", stored->name);
    for (size_t i = 1; ok && i < rows->layout->tables.count; i++) {
        const Table *table = rows->layout->tables.items[i];
        if (table->levels.count)
            ok = add_child(rows, table, schema, error);
        else if (!rows->table->when && schema_table(schema, table->name))
            ok = rows_tell(
                rows, &rows->notes, error,
                "the records were taken from %s, and any change to %s alone is not in them",
                stored->name, table->name);
    }
    return ok;
}
