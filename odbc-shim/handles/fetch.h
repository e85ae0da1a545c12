/* From a statement's rows into the application's buffers. */
#pragma once

#include "odbc-shim/handles/statement.h"

/* SQLBindCol. */
bool fetch_bind(Statement *statement, SQLLEN number, SQLSMALLINT c_type, void *data,
                SQLLEN capacity, SQLLEN *indicator);

/* How many rows to fetch, and where to say what came of them. The pointers may be NULL. */
typedef struct {
    SQLLEN size;
    SQLULEN *fetched;
    SQLUSMALLINT *statuses;
} Rowset;

/* The rowset that the descriptors ask for. */
Rowset fetch_described_rowset(const Statement *statement);

/* Moves the cursor, as SQLFetchScroll does, and fills the bound columns. */
bool fetch_rowset(Statement *statement, SQLLEN orientation, SQLLEN offset, Rowset rowset);

/* SQLGetData: the next piece of one column of the current row. */
bool fetch_column(Statement *statement, SQLLEN number, SQLSMALLINT c_type, void *data,
                  SQLLEN capacity, SQLLEN *indicator);
