#include "src/cli/load/destination.h"

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/sql_value.h"
#include "src/cli/load/indexes.h"
#include "src/cli/load/upgrade.h"
#include "src/query/schema/schema.h"

bool layout_has_links(const Layout *layout) {
    for (size_t i = 0; i < layout->tables.count; i++)
        if (((const Table *)layout->tables.items[i])->parent)
            return true;
    return false;
}

/* Its children may be loaded another time, so the layout decides and not the source. A table with
 * no columns of its own needs some column. */
static bool needs_id(const Destination *destination) {
    const List *tables = &destination->source->dataset->layout->tables;
    for (size_t i = 0; i < tables->count; i++)
        if (((const Table *)tables->items[i])->parent == destination->source->table)
            return true;
    return destination->columns.count == 0;
}

static bool add_columns(Destination *destination, Arena *arena, bool hidden, Error *error) {
    const Table *table = destination->source->table;
    bool ok = true;
    for (size_t i = 0; ok && i < table->columns.count; i++)
        if (table_column(table, i)->hidden == hidden)
            ok = list_add(&destination->columns, arena, table_column(table, i), error);
    return ok;
}

static void declare(const Destination *destination, const Column *column,
                    char out[DECLARED_TYPE_SIZE]) {
    sql_type_declare(column->type, destination->source->dataset->settings.decimals_as_text, out);
}

static bool spell_table(const Destination *destination, bool types_moments, Buffer *sql,
                        Error *error) {
    buffer_add_string(sql, "CREATE TABLE ");
    buffer_add_quoted(sql, destination->source->name, '"');
    buffer_add_string(sql, " (");
    for (size_t i = 0; i < destination->columns.count; i++) {
        const Column *column = destination->columns.items[i];
        char type[DECLARED_TYPE_SIZE];
        declare(destination, column, type);
        buffer_add_string(sql, i ? ",\n  " : "\n  ");
        buffer_add_quoted(sql, column->name, '"');
        if (types_moments || !type_is_moment(column->type))
            buffer_printf(sql, " %s", type);
    }
    if (needs_id(destination))
        buffer_printf(sql, "%s\n  " ID_DECLARATION, destination->columns.count ? "," : "");
    bool ok = add_foreign_key_clause(sql, destination->whole, destination->source, error);
    buffer_add_string(sql, "\n)");
    return ok && buffer_ok(sql, error);
}

/* SQLite tries to read each value of a DATE or TIME column as a number, which none is, and that
 * takes a tenth of a load. So a large new table has no such types until it is full. That costs one
 * reading of the whole schema. */
static bool defers_moment_types(const Destination *destination) {
    enum { MANY_ROWS = 100000 };
    const SourceTable *source = destination->source;
    bool has_moments = false;
    for (size_t i = 0; i < destination->columns.count; i++)
        has_moments |= type_is_moment(((const Column *)destination->columns.items[i])->type);
    return destination->is_new && has_moments && !source->table->when &&
           source->dataset->record_estimate >= MANY_ROWS;
}

static bool create_table(const Destination *destination, sqlite3 *db, Error *error) {
    const char *name = destination->source->name;
    Buffer sql = {0};
    bool ok = spell_table(destination, !defers_moment_types(destination), &sql, error) &&
              loaded_forget(db, name, error) && sql_run(db, sql.bytes, error) &&
              (!needs_id(destination) || loaded_record_id(db, name, error));
    buffer_free(&sql);
    return ok;
}

bool destination_finish(const Destination *destination, sqlite3 *db, Error *error) {
    if (!defers_moment_types(destination))
        return true;
    Buffer sql = {0};
    bool ok = spell_table(destination, true, &sql, error) &&
              upgrade_new_table(db, destination->source->name, sql.bytes, error);
    buffer_free(&sql);
    return ok;
}

/* The declared type leaves out some of what was recorded, such as the places of a second. */
static bool matches_record(const Destination *destination, sqlite3 *db, const Column *column) {
    SqlType type;
    bool hidden = false;
    return !loaded_column(db, destination->source->name, column->name, &type, &hidden) ||
           (same_type(type, column->type) && hidden == column->hidden);
}

static bool check_column(const Destination *destination, sqlite3_stmt *rows, size_t index,
                         Error *error) {
    const Column *column = destination->columns.items[index];
    char wanted[DECLARED_TYPE_SIZE];
    declare(destination, column, wanted);
    const char *name = sqlite3_column_name(rows, (int)index);
    const char *type = sqlite3_column_decltype(rows, (int)index);
    if (!have_memory(name != NULL, error))
        return false;
    if (sqlite3_stricmp(name, column->name) != 0 || sqlite3_stricmp(type, wanted) != 0)
        return FAIL(error, STATUS_REFUSED, "its column %zu is %s %s, but the layout gives %s %s",
                    index + 1, name, type ? type : "", column->name, wanted);
    return matches_record(destination, sqlite3_db_handle(rows), column) ||
           FAIL(error, STATUS_REFUSED,
                "its column %s was loaded from a field of another size or kind", name);
}

static bool check_shape(const Destination *destination, sqlite3 *db, Error *error) {
    sqlite3_stmt *rows = sql_prepare(db, error, "SELECT * FROM \"%w\"", destination->source->name);
    if (!rows)
        return false;
    size_t count = (size_t)sqlite3_column_count(rows);
    if (same_name(sqlite3_column_name(rows, (int)count - 1), ID_COLUMN))
        count--;
    bool ok = count == destination->columns.count ||
              FAIL(error, STATUS_REFUSED, "it has %zu columns, but the layout gives %zu", count,
                   destination->columns.count);
    for (size_t i = 0; ok && i < count; i++)
        ok = check_column(destination, rows, i, error);
    sqlite3_finalize(rows);
    if (!ok && error->status == STATUS_REFUSED) {
        error_prefix(error, "cannot append to table %s", destination->source->name);
        error_append(error, "; use --replace, or another database");
    }
    return ok;
}

/* A hidden column is only another view of the record. The first release gave none for a record that
 * READ INTO names, and its tables do without them still. */
static void drop_absent_views(Destination *destination, sqlite3 *db) {
    List *columns = &destination->columns;
    size_t kept = 0;
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = columns->items[i];
        if (!column->hidden ||
            sqlite3_table_column_metadata(db, "main", destination->source->name, column->name, NULL,
                                          NULL, NULL, NULL, NULL) == SQLITE_OK)
            columns->items[kept++] = columns->items[i];
    }
    columns->count = kept;
}

static bool widen_integers(const Destination *destination, sqlite3 *db, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < destination->columns.count; i++) {
        const Column *column = destination->columns.items[i];
        char wanted[DECLARED_TYPE_SIZE];
        declare(destination, column, wanted);
        if (column->field.storage == STORAGE_BINARY && column->type.kind == TYPE_DECIMAL &&
            column->field.size == sizeof(uint64_t) && column->type.scale == 0)
            ok = upgrade_integer(db, destination->source->name, column->name, wanted,
                                 destination->source->dataset->settings.decimals_as_text, error);
    }
    return ok;
}

static bool prepare_append(Destination *destination, sqlite3 *db, Error *error) {
    const char *name = destination->source->name;
    drop_absent_views(destination, db);
    return widen_integers(destination, db, error) && check_shape(destination, db, error) &&
           indexes_drop(db, name, error) &&
           (!needs_id(destination) || upgrade_parent(db, name, error)) &&
           sql_integer(db, &destination->last_rowid, error,
                       "SELECT max(max(_rowid_), 0) FROM \"%w\"", name);
}

static bool describe(Destination *destination, Arena *arena, Error *error) {
    const Table *table = destination->source->table;
    destination->parent = parent_in_source(destination->whole, table);
    if (table->parent && !destination->parent)
        destination->parent = table->parent->name;
    destination->totals = arena_array(arena, table->columns.count, sizeof(Total), error);
    destination->has_unreadable = arena_array(arena, table->columns.count, sizeof(bool), error);
    return destination->totals && destination->has_unreadable &&
           add_columns(destination, arena, false, error) &&
           add_columns(destination, arena, true, error);
}

bool destination_prepare(Destination *destination, Arena *arena, sqlite3 *db, const Source *whole,
                         const SourceTable *source, Existing existing, Error *error) {
    *destination = (Destination){.whole = whole, .source = source};
    const char *name = source->name;
    if (loaded_is_bookkeeping(name))
        return FAIL(error, STATUS_REFUSED,
                    "the table name %s is reserved; choose another with a FILE directive", name);
    bool found = false;
    if (!describe(destination, arena, error) || !loaded_has_table(db, name, &found, error))
        return false;
    if (found && existing == EXISTING_APPEND)
        return prepare_append(destination, db, error);
    if (found && existing == EXISTING_REFUSE)
        return FAIL(error, STATUS_REFUSED, "table %s already exists; give --replace or --append",
                    name);
    destination->is_new = true;
    return (!found || sql_execute(db, error, "DROP TABLE \"%w\"", name)) &&
           create_table(destination, db, error);
}
