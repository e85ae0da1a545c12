/* The statements that insert one table's rows. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/cli/load/decoder.h"

/* Start it with the first four members. */
typedef struct {
    sqlite3 *db;
    const char *table;
    const List *columns;         /* of Column, as stored */
    int64_t last_rowid;          /* the largest in the table; 0 if it has no rows */
    sqlite3_stmt *inserts[2][2]; /* by whether they take a group of rows, and their rowids */
} Inserter;

/* Inserts the rows of the table whose main slice that is. */
bool inserter_add(Inserter *inserter, const Decoded *decoded, size_t main_slice, Error *error);
void inserter_close(Inserter *inserter);
