#include "src/cli/load/database.h"

#include "sqlite-ext/sql/sql_run.h"
#include "src/cli/inputs.h"
#include "src/core/base/os_program.h"
#include "src/query/schema/loaded.h"
#include "src/query/schema/snapshot.h"

enum { LOCK_WAIT_SECONDS = 5, RETRY_MILLISECONDS = 20 };

static const char *const SUFFIXES[DATABASE_FILES] = {"", "-journal", "-wal", "-shm"};

/* An absolute path cannot be mistaken by SQLite for a URI or for ":memory:". */
static bool name_files(Database *self, const char *given, Arena *arena, Error *error) {
    Buffer path = {0};
    bool ok = os_absolute(given, &path, error);
    for (size_t i = 0; ok && i < DATABASE_FILES; i++) {
        self->paths[i] = arena_printf(arena, error, "%s%s", path.bytes, SUFFIXES[i]);
        ok = self->paths[i] != NULL;
    }
    buffer_free(&path);
    return ok;
}

bool database_name(Database *database, const char *path, const Options *options,
                   const Source *source, Arena *arena, Error *error) {
    Inputs inputs = {0};
    bool ok = name_files(database, path, arena, error) &&
              inputs_add_source(&inputs, options, source, error);
    for (size_t i = 0; ok && i < DATABASE_FILES; i++)
        ok = inputs_spare(&inputs, i == 0 ? path : database->paths[i], error);
    inputs_free(&inputs);
    return ok;
}

/* SQLite's own timeout would start afresh for each lock, and sleep through an interrupt. */
static int keep_waiting(void *database, int tries) {
    (void)tries;
    if (os_interrupt_pending() || os_milliseconds() >= ((const Database *)database)->deadline)
        return false;
    sqlite3_sleep(RETRY_MILLISECONDS);
    return true;
}

static bool fail_to_lock(Error *error) {
    if (os_interrupt_pending())
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    return FAIL(error, STATUS_REFUSED,
                "the database is locked: another program has been reading or writing it for %d "
                "seconds; try again when it has done, or let readers go on during a load with "
                "PRAGMA journal_mode = WAL",
                LOCK_WAIT_SECONDS);
}

/* Every table's last pages are written in turn, and would otherwise drive each other out. */
static bool widen_cache(sqlite3 *db, size_t table_count, Error *error) {
    enum { USUAL_KILOBYTES = 2000, KILOBYTES_FOR_A_TABLE = 48, FEW_TABLES = 8 };
    return table_count <= FEW_TABLES ||
           sql_execute(db, error, "PRAGMA cache_size = -%lld",
                       USUAL_KILOBYTES + (long long)table_count * KILOBYTES_FOR_A_TABLE);
}

/* The lock is exclusive from the start. With a lesser one, a reader would keep SQLite from writing
 * out its cache, which would then grow to hold the whole load. Larger pages take fewer writes; a
 * database that has pages already keeps their size. */
bool database_begin(Database *database, size_t table_count, Error *error) {
    bool was_missing = os_kind(database->paths[0]) == OS_MISSING;
    if (sqlite3_open(database->paths[0], &database->db) != SQLITE_OK)
        return sql_fail(database->db, error);
    sqlite3 *db = database->db;
    Error ignored; /* it only saves time */
    database->file = os_open(database->paths[0], &ignored);
    database->deadline = os_milliseconds() + (uint64_t)LOCK_WAIT_SECONDS * 1000;
    sqlite3_busy_handler(db, keep_waiting, database);
    int64_t objects = 0;
    bool ok = sql_run(db, "PRAGMA page_size = 16384; PRAGMA foreign_keys = OFF; BEGIN EXCLUSIVE",
                      error) &&
              sql_integer(db, &objects, error, "SELECT count(*) FROM sqlite_master");
    if (sqlite3_errcode(db) == SQLITE_BUSY)
        return fail_to_lock(error);
    database->created = was_missing && objects == 0;
    return ok && widen_cache(db, table_count, error) && loaded_prepare(db, error);
}

/* Closing rolls back, but after a failed write SQLite leaves that to the next connection. */
void database_close(Database *database, bool is_committed) {
    bool has_written = database->db && sqlite3_total_changes(database->db) > 0;
    sqlite3_close(database->db);
    database->db = NULL;
    os_close(database->file);
    database->file = NULL;
    if (is_committed)
        return;
    Error ignored; /* whoever opens it next will try again, and tell */
    if (has_written && !database->created && os_kind(database->paths[1]) == OS_FILE)
        (void)roll_back_journal(database->paths[0], &ignored);
    for (size_t i = 0; database->created && i < DATABASE_FILES; i++)
        os_remove(database->paths[i]);
}
