#include "src/cli/load/target.h"

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/sql_value.h"
#include "src/cli/load/indexes.h"

static bool add_columns(Target *target, Arena *arena, bool hidden, Error *error) {
    const Table *table = target->source->table;
    bool ok = true;
    for (size_t i = 0; ok && i < table->columns.count; i++)
        if (table_column(table, i)->hidden == hidden)
            ok = list_add(&target->columns, arena, table_column(table, i), error);
    return ok;
}

static void declare(const Target *target, const Column *column, char out[DECLARED_TYPE_SIZE]) {
    sql_type_declare(column->type, target->source->dataset->settings.decimals_as_text, out);
}

static bool create_table(const Target *target, sqlite3 *db, Error *error) {
    Buffer sql = {0};
    buffer_add_string(&sql, "CREATE TABLE ");
    buffer_add_quoted(&sql, target->source->name, '"');
    buffer_add_string(&sql, " (");
    for (size_t i = 0; i < target->columns.count; i++) {
        const Column *column = target->columns.items[i];
        char type[DECLARED_TYPE_SIZE];
        declare(target, column, type);
        buffer_add_string(&sql, i ? ",\n  " : "\n  ");
        buffer_add_quoted(&sql, column->name, '"');
        buffer_printf(&sql, " %s", type);
    }
    bool ok = add_foreign_key_clause(&sql, target->whole, target->source, error);
    buffer_add_string(&sql, "\n)");
    ok = ok && buffer_ok(&sql, error) && loaded_forget(db, target->source->name, error) &&
         sql_run(db, sql.bytes, error);
    buffer_free(&sql);
    return ok;
}

/* The declared type leaves out some of what was recorded, such as the places of a second. */
static bool matches_record(const Target *target, sqlite3 *db, const Column *column) {
    SqlType type;
    bool hidden = false;
    return !loaded_column(db, target->source->name, column->name, &type, &hidden) ||
           (type.kind == column->type.kind && type.precision == column->type.precision &&
            type.scale == column->type.scale && hidden == column->hidden);
}

static bool check_column(const Target *target, sqlite3_stmt *rows, size_t index, Error *error) {
    const Column *column = target->columns.items[index];
    char wanted[DECLARED_TYPE_SIZE];
    declare(target, column, wanted);
    const char *name = sqlite3_column_name(rows, (int)index);
    const char *type = sqlite3_column_decltype(rows, (int)index);
    if (!have_memory(name != NULL, error))
        return false;
    if (sqlite3_stricmp(name, column->name) != 0 || sqlite3_stricmp(type, wanted) != 0)
        return FAIL(error, STATUS_REFUSED, "its column %zu is %s %s, but the layout gives %s %s",
                    index + 1, name, type ? type : "", column->name, wanted);
    return matches_record(target, sqlite3_db_handle(rows), column) ||
           FAIL(error, STATUS_REFUSED,
                "its column %s was loaded from a field of another size or kind", name);
}

static bool check_shape(const Target *target, sqlite3 *db, Error *error) {
    sqlite3_stmt *rows = sql_prepare(db, error, "SELECT * FROM \"%w\"", target->source->name);
    if (!rows)
        return false;
    size_t count = (size_t)sqlite3_column_count(rows);
    bool ok = count == target->columns.count ||
              FAIL(error, STATUS_REFUSED, "it has %zu columns, but the layout gives %zu", count,
                   target->columns.count);
    for (size_t i = 0; ok && i < count; i++)
        ok = check_column(target, rows, i, error);
    sqlite3_finalize(rows);
    if (!ok && error->status == STATUS_REFUSED) {
        error_prefix(error, "cannot append to table %s", target->source->name);
        error_append(error, "; use --replace, or another database");
    }
    return ok;
}

bool target_prepare(Target *target, Arena *arena, sqlite3 *db, const Source *whole,
                    const SourceTable *source, Existing existing, Error *error) {
    *target = (Target){.whole = whole, .source = source};
    const char *name = source->name;
    if (loaded_is_bookkeeping(name))
        return FAIL(error, STATUS_REFUSED,
                    "the table name %s is reserved; choose another with a FILE directive", name);
    int64_t found = 0;
    if (!add_columns(target, arena, false, error) || !add_columns(target, arena, true, error) ||
        !sql_integer(db, &found, error,
                     "SELECT count(*) FROM sqlite_master"
                     " WHERE type = 'table' AND name = %Q COLLATE NOCASE",
                     name))
        return false;
    if (!found)
        return create_table(target, db, error);
    if (existing == EXISTING_REPLACE)
        return sql_execute(db, error, "DROP TABLE \"%w\"", name) && create_table(target, db, error);
    if (existing == EXISTING_APPEND)
        return check_shape(target, db, error) && indexes_drop(db, name, error) &&
               sql_integer(db, &target->last_rowid, error,
                           "SELECT max(max(_rowid_), 0) FROM \"%w\"", name);
    return FAIL(error, STATUS_REFUSED, "table %s already exists; give --replace or --append", name);
}
