#include "src/query/schema/loaded.h"

#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/sql_value.h"

enum { FORMAT_VERSION = 2 }; /* 2 added `_id` and _cobolsql_links */

static const char PREFIX[] = "_cobolsql_";

/* `rowid_offset` is added to the source's rowids, and `parent_offset` to its `_parent`. `digest` is
 * of the records, or 0 if the layout has no `_parent`. A source's `kind` is "option" (as given),
 * "finding" (as settled) or "file" (a layout or data path). A problem's `row_id` is the rowid as
 * loaded, and its `offset` is within the record. */
static const char SCHEMA[] =
    "CREATE TABLE IF NOT EXISTS _cobolsql_format(version INTEGER NOT NULL);"
    "CREATE TABLE IF NOT EXISTS _cobolsql_loads(load_id INTEGER PRIMARY KEY,"
    " table_name TEXT NOT NULL COLLATE NOCASE, loaded_at TEXT NOT NULL,"
    " program_version TEXT NOT NULL, rowid_offset INTEGER NOT NULL, row_count INTEGER,"
    " problem_count INTEGER);"
    "CREATE TABLE IF NOT EXISTS _cobolsql_links(load_id INTEGER PRIMARY KEY,"
    " parent_offset INTEGER NOT NULL, digest INTEGER NOT NULL, last_record INTEGER NOT NULL,"
    " part INTEGER NOT NULL, part_count INTEGER NOT NULL);"
    "CREATE TABLE IF NOT EXISTS _cobolsql_sources(load_id INTEGER NOT NULL, kind TEXT NOT NULL,"
    " name TEXT NOT NULL, value TEXT NOT NULL);"
    "CREATE TABLE IF NOT EXISTS _cobolsql_columns(table_name TEXT NOT NULL COLLATE NOCASE,"
    " column_name TEXT NOT NULL COLLATE NOCASE, declared_type TEXT NOT NULL, kind TEXT NOT NULL,"
    " precision INTEGER NOT NULL, scale INTEGER NOT NULL, hidden INTEGER NOT NULL,"
    " cobol_name TEXT, picture TEXT, PRIMARY KEY(table_name, column_name));"
    "CREATE TABLE IF NOT EXISTS _cobolsql_keys(table_name TEXT NOT NULL COLLATE NOCASE,"
    " key_number INTEGER NOT NULL, position INTEGER NOT NULL, kind TEXT NOT NULL,"
    " column_name TEXT NOT NULL, parent_table TEXT, parent_column TEXT,"
    " PRIMARY KEY(table_name, key_number, position));"
    "CREATE TABLE IF NOT EXISTS _cobolsql_problems(load_id INTEGER NOT NULL,"
    " table_name TEXT NOT NULL COLLATE NOCASE, row_id INTEGER NOT NULL, file TEXT,"
    " record INTEGER NOT NULL, column_name TEXT NOT NULL, offset INTEGER NOT NULL, raw BLOB,"
    " reason TEXT NOT NULL);";

/* Kinds are stored by name, which leaves TypeKind free to change. */
static const char *const KIND_NAMES[] = {
    [TYPE_TEXT] = "text",           [TYPE_INTEGER] = "integer", [TYPE_DECIMAL] = "decimal",
    [TYPE_DOUBLE] = "double",       [TYPE_DATE] = "date",       [TYPE_TIME] = "time",
    [TYPE_TIMESTAMP] = "timestamp", [TYPE_BLOB] = "blob",
};

static const char *const KEY_NAMES[] = {
    [KEY_PRIMARY] = "primary",
    [KEY_UNIQUE] = "unique",
    [KEY_INDEX] = "index",
    [KEY_FOREIGN] = "foreign",
};

bool loaded_check_version(sqlite3 *db, Error *error) {
    int64_t found = 0;
    int64_t version = 0;
    if (!sql_integer(db, &found, error,
                     "SELECT count(*) FROM main.sqlite_master"
                     " WHERE type = 'table' AND name = '_cobolsql_format'"))
        return false;
    if (found &&
        !sql_integer(db, &version, error, "SELECT max(version) FROM main._cobolsql_format"))
        return false;
    return version <= FORMAT_VERSION ||
           FAIL(error, STATUS_REFUSED,
                "the database has format %lld, and cobolsql " COBOLSQL_VERSION
                " knows formats up to %d; use a later release",
                (long long)version, FORMAT_VERSION);
}

bool loaded_is_bookkeeping(const char *table) {
    return sqlite3_strnicmp(table, PREFIX, (int)sizeof PREFIX - 1) == 0;
}

static bool kind_from_name(const char *name, TypeKind *kind) {
    for (size_t i = 0; name && i < COUNT_OF(KIND_NAMES); i++) {
        if (strcmp(name, KIND_NAMES[i]) == 0) {
            *kind = (TypeKind)i;
            return true;
        }
    }
    return false;
}

bool loaded_column(sqlite3 *db, const char *table, const char *column, SqlType *type,
                   bool *hidden) {
    static const char SQL[] =
        "SELECT kind, precision, scale, hidden FROM main._cobolsql_columns"
        " WHERE table_name = ?1 AND column_name = ?2 AND declared_type = ?3 COLLATE NOCASE";
    const char *declared = NULL;
    if (sqlite3_table_column_metadata(db, "main", table, column, &declared, NULL, NULL, NULL,
                                      NULL) != SQLITE_OK)
        return false;
    /* The name lasts only until the next call to SQLite. */
    char kept[DECLARED_TYPE_SIZE];
    sqlite3_snprintf(sizeof kept, kept, "%s", declared ? declared : "");

    sqlite3_stmt *query = NULL;
    bool found = sqlite3_prepare_v2(db, SQL, -1, &query, NULL) == SQLITE_OK &&
                 sqlite3_bind_text(query, 1, table, -1, SQLITE_STATIC) == SQLITE_OK &&
                 sqlite3_bind_text(query, 2, column, -1, SQLITE_STATIC) == SQLITE_OK &&
                 sqlite3_bind_text(query, 3, kept, -1, SQLITE_STATIC) == SQLITE_OK &&
                 sqlite3_step(query) == SQLITE_ROW &&
                 kind_from_name((const char *)sqlite3_column_text(query, 0), &type->kind);
    if (found) {
        type->precision = sqlite3_column_int(query, 1);
        type->scale = sqlite3_column_int(query, 2);
        *hidden = sqlite3_column_int(query, 3) != 0;
    }
    sqlite3_finalize(query);
    return found;
}

static const char *text_at(sqlite3_stmt *row, int column) {
    return (const char *)sqlite3_column_text(row, column);
}

/* A kind that only a later release knows is passed over. */
static bool add_key_part(sqlite3_stmt *row, List *parts, Arena *arena, Error *error) {
    KeyPart part = {KEY_PRIMARY,
                    sqlite3_column_int(row, 1),
                    sqlite3_column_int(row, 2),
                    text_at(row, 3),
                    text_at(row, 4),
                    text_at(row, 5)};
    for (; part.kind < COUNT_OF(KEY_NAMES); part.kind++)
        if (sqlite3_stricmp(text_at(row, 0), KEY_NAMES[part.kind]) == 0)
            return key_part_add(parts, part, arena, error);
    return true;
}

/* Finalizes `rows`, which is NULL if preparing it failed. */
static bool add_key_parts(sqlite3_stmt *rows, List *parts, Arena *arena, Error *error) {
    bool ok = rows != NULL;
    for (int code; ok && (code = sqlite3_step(rows)) != SQLITE_DONE;)
        ok = code == SQLITE_ROW ? add_key_part(rows, parts, arena, error)
                                : sql_fail(sqlite3_db_handle(rows), error);
    sqlite3_finalize(rows);
    return ok;
}

bool loaded_keys(sqlite3 *db, const char *table, List *parts, Arena *arena, Error *error) {
    static const char RECORDED[] =
        "SELECT kind, key_number, position, column_name, parent_table,"
        " iif(column_name = '_parent', '_id', parent_column)" /* format 1 says rowid */
        " FROM main._cobolsql_keys WHERE table_name = %Q ORDER BY key_number, position";
    static const char DECLARED[] = "SELECT 'primary', 1, pk, name, NULL, NULL"
                                   " FROM pragma_table_info(%Q, 'main') WHERE pk"
                                   " AND name <> '_id' ORDER BY pk";
    bool has_records = sqlite3_table_column_metadata(db, "main", "_cobolsql_keys", NULL, NULL, NULL,
                                                     NULL, NULL, NULL) == SQLITE_OK;
    size_t before = parts->count;
    if (has_records && !add_key_parts(sql_prepare(db, error, RECORDED, table), parts, arena, error))
        return false;
    return parts->count > before ||
           add_key_parts(sql_prepare(db, error, DECLARED, table), parts, arena, error);
}

bool loaded_prepare(sqlite3 *db, Error *error) {
    return loaded_check_version(db, error) && sql_run(db, SCHEMA, error) &&
           sql_execute(db, error,
                       "DELETE FROM _cobolsql_format; INSERT INTO _cobolsql_format VALUES (%d)",
                       FORMAT_VERSION);
}

bool loaded_forget(sqlite3 *db, const char *table, Error *error) {
    return sql_execute(db, error,
                       "DELETE FROM _cobolsql_sources WHERE load_id IN"
                       " (SELECT load_id FROM _cobolsql_loads WHERE table_name = %Q);"
                       "DELETE FROM _cobolsql_links WHERE load_id IN"
                       " (SELECT load_id FROM _cobolsql_loads WHERE table_name = %Q);"
                       "DELETE FROM _cobolsql_loads WHERE table_name = %Q;"
                       "DELETE FROM _cobolsql_columns WHERE table_name = %Q;"
                       "DELETE FROM _cobolsql_keys WHERE table_name = %Q;"
                       "DELETE FROM _cobolsql_problems WHERE table_name = %Q",
                       table, table, table, table, table, table);
}

bool loaded_has_table(sqlite3 *db, const char *table, bool *found, Error *error) {
    int64_t count = 0;
    bool ok = sql_integer(db, &count, error,
                          "SELECT count(*) FROM sqlite_master"
                          " WHERE type = 'table' AND name = %Q COLLATE NOCASE",
                          table);
    *found = count > 0;
    return ok;
}

bool loaded_record_id(sqlite3 *db, const char *table, Error *error) {
    return sql_execute(db, error,
                       "INSERT OR REPLACE INTO _cobolsql_columns(table_name, column_name,"
                       " declared_type, kind, precision, scale, hidden)"
                       " VALUES (%Q, %Q, 'INTEGER', %Q, %d, 0, 1)",
                       table, ID_COLUMN, KIND_NAMES[TYPE_INTEGER], INTEGER_DIGITS);
}

bool loaded_record_parent(sqlite3 *db, const char *table, const char *parent, Error *error) {
    return sql_execute(
        db, error,
        "INSERT INTO _cobolsql_keys(table_name, key_number, position, kind,"
        " column_name, parent_table, parent_column)"
        " SELECT %Q, coalesce(max(key_number), 0) + 1, 1, 'foreign', '_parent', %Q, %Q"
        " FROM _cobolsql_keys WHERE table_name = %Q",
        table, parent, ID_COLUMN, table);
}

bool loaded_record_keys(sqlite3 *db, const Source *source, const SourceTable *table, Error *error) {
    Arena arena = {0};
    List parts = {0};
    bool ok =
        key_parts_list(source, table, &parts, &arena, error) &&
        sql_execute(db, error, "DELETE FROM _cobolsql_keys WHERE table_name = %Q", table->name);
    for (size_t i = 0; ok && i < parts.count; i++) {
        const KeyPart *part = parts.items[i];
        ok = sql_execute(db, error,
                         "INSERT INTO _cobolsql_keys(table_name, key_number, position, kind,"
                         " column_name, parent_table, parent_column)"
                         " VALUES (%Q, %d, %d, %Q, %Q, %Q, %Q)",
                         table->name, part->number, part->position, KEY_NAMES[part->kind],
                         part->column, part->parent, part->parent_column);
    }
    arena_free(&arena);
    return ok;
}

static bool record_fact(const Ledger *ledger, const char *kind, const char *name, const char *value,
                        Error *error) {
    return sql_execute(ledger->db, error,
                       "INSERT INTO _cobolsql_sources(load_id, kind, name, value)"
                       " VALUES (%lld, %Q, %Q, %Q)",
                       (long long)ledger->id, kind, name, value);
}

static bool record_source(const Ledger *ledger, Error *error) {
    const List *options = &ledger->source->options->given;
    const Dataset *dataset = ledger->source->dataset;
    bool ok = true;
    for (size_t i = 0; ok && i < options->count; i++) {
        const Option *option = options->items[i];
        ok = record_fact(ledger, "option", option->key, option->value, error);
    }
    for (size_t i = 0; ok && i < dataset->findings.count; i++) {
        const Finding *finding = dataset->findings.items[i];
        ok = record_fact(ledger, "finding", finding->option, finding->value, error);
    }
    for (size_t i = 0; ok && i < dataset->layout->paths.count; i++)
        ok = record_fact(ledger, "file", "layout", dataset->layout->paths.items[i], error);
    for (size_t i = 0; ok && i < dataset->files.count; i++)
        ok = record_fact(ledger, "file", "data", dataset->files.items[i], error);
    return ok;
}

static bool record_columns(const Ledger *ledger, Error *error) {
    const SourceTable *source = ledger->source;
    bool ok = true;
    for (size_t i = 0; ok && i < source->table->columns.count; i++) {
        const Column *column = table_column(source->table, i);
        char declared[DECLARED_TYPE_SIZE];
        sql_type_declare(column->type, source->dataset->settings.decimals_as_text, declared);
        ok = sql_execute(ledger->db, error,
                         "INSERT OR REPLACE INTO _cobolsql_columns(table_name, column_name,"
                         " declared_type, kind, precision, scale, hidden, cobol_name, picture)"
                         " VALUES (%Q, %Q, %Q, %Q, %d, %d, %d, %Q, %Q)",
                         source->name, column->name, declared, KIND_NAMES[column->type.kind],
                         column->type.precision, column->type.scale, column->hidden,
                         column->cobol_name, column->picture);
    }
    return ok;
}

bool ledger_open(Ledger *ledger, sqlite3 *db, const SourceTable *source, int64_t rowid_offset,
                 Error *error) {
    *ledger = (Ledger){.db = db, .source = source, .rowid_offset = rowid_offset};
    if (!sql_execute(db, error,
                     "INSERT INTO _cobolsql_loads(table_name, loaded_at, program_version,"
                     " rowid_offset) VALUES (%Q, datetime('now'), %Q, %lld)",
                     source->name, COBOLSQL_VERSION, (long long)rowid_offset))
        return false;
    ledger->id = sqlite3_last_insert_rowid(db);
    ledger->add_problem =
        sql_prepare(db, error,
                    "INSERT INTO _cobolsql_problems(load_id, table_name, row_id, file,"
                    " record, column_name, offset, raw, reason)"
                    " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
    return ledger->add_problem && record_source(ledger, error) && record_columns(ledger, error);
}

bool ledger_add_problem(Ledger *ledger, int64_t rowid, const Column *column, const Problem *problem,
                        Error *error) {
    sqlite3_stmt *insert = ledger->add_problem;
    /* Binding borrowed values to places that exist cannot fail. */
    sqlite3_bind_int64(insert, 1, ledger->id);
    sqlite3_bind_text(insert, 2, ledger->source->name, -1, SQLITE_STATIC);
    sqlite3_bind_int64(insert, 3, rowid);
    sqlite3_bind_text(insert, 4, problem->file, -1, SQLITE_STATIC);
    sqlite3_bind_int64(insert, 5, problem->record);
    sqlite3_bind_text(insert, 6, column->name, -1, SQLITE_STATIC);
    sqlite3_bind_int64(insert, 7, (int64_t)problem->offset);
    sqlite3_bind_blob64(insert, 8, problem->raw, problem->length, SQLITE_STATIC);
    sqlite3_bind_text(insert, 9, problem->reason, -1, SQLITE_STATIC);
    bool ok = sqlite3_step(insert) == SQLITE_DONE || sql_fail(ledger->db, error);
    sqlite3_reset(insert);
    ledger->problem_count++;
    return ok;
}

bool ledger_finish(Ledger *ledger, int64_t row_count, Error *error) {
    return sql_execute(ledger->db, error,
                       "UPDATE _cobolsql_loads SET row_count = %lld, problem_count = %lld"
                       " WHERE load_id = %lld",
                       (long long)row_count, (long long)ledger->problem_count,
                       (long long)ledger->id);
}

bool ledger_add_link(Ledger *ledger, int64_t parent_offset, Digest digest, Error *error) {
    const Settings *settings = &ledger->source->dataset->settings;
    return sql_execute(
        ledger->db, error,
        "INSERT OR REPLACE INTO _cobolsql_links(load_id, parent_offset, digest,"
        " last_record, part, part_count) VALUES (%lld, %lld, %lld, %lld, %lld, %lld)",
        (long long)ledger->id, (long long)parent_offset, (long long)digest.hash,
        (long long)digest.last_record, settings->part_count ? (long long)settings->part + 1 : 0,
        (long long)settings->part_count);
}

void ledger_close(Ledger *ledger) {
    sqlite3_finalize(ledger->add_problem);
    ledger->add_problem = NULL;
}
