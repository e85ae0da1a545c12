/* The file that a load writes, and its one transaction. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/os.h"
#include "xfd/source.h"

enum { DATABASE_FILES = 4 };

/* A zeroed one may be closed. */
typedef struct {
    sqlite3 *db;
    const char *paths[DATABASE_FILES]; /* its own, then those that SQLite keeps beside it */
    /* The same file, or NULL. Closing it would release SQLite's locks, so it outlives `db`. */
    OsFile *file;
    bool created;      /* there was no such file, and nobody else has filled it */
    uint64_t deadline; /* for getting the lock */
} Database;

/* Refuses a path that would overwrite one of the source's files. `arena` holds the names. */
bool database_name(Database *database, const char *path, const Options *options,
                   const Source *source, Arena *arena, Error *error);

/* Opens or creates it, and takes the lock. It waits a few seconds for others, or until an interrupt
 * is pending. The database must stay where it is in memory until it is closed. */
bool database_begin(Database *database, size_t table_count, Error *error);

/* Unless `is_committed`, it leaves the file as it was, or removes one that it created. */
void database_close(Database *database, bool is_committed);
