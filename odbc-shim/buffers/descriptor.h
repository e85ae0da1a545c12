/* Descriptors: what a result's columns are, and where the application wants them.
 *
 * Every number here is a SQLLEN, whatever its width in the API, so that one table can reach all
 * the fields. */
#pragma once

#include "odbc-shim/api/handle.h"
#include "src/query/schema/result_column.h"

typedef enum { APPLICATION_DESCRIPTOR, ROW_DESCRIPTOR, PARAMETER_DESCRIPTOR } DescriptorRole;

typedef struct {
    SQLLEN concise_type, type, subcode;
    SQLLEN length, octet_length, precision, scale, radix, interval_precision, direction;
    void *data;
    SQLLEN *length_pointer, *indicator;
    bool scale_was_set;
    SQLLEN default_c_type; /* what SQL_C_DEFAULT meant when the column was bound; or 0 */

    /* Only the driver sets the rest. */
    SQLLEN column_size, display_size;
    SQLLEN nullable, searchable, is_unsigned, case_sensitive, unnamed;
    const char *name, *table, *origin, *type_name, *prefix, *suffix;
} DescriptorRecord;

/* A length or an indicator can be bound without a buffer for the data. */
static inline bool record_is_bound(const DescriptorRecord *record) {
    return record->data || record->length_pointer || record->indicator;
}

typedef struct Descriptor {
    Handle handle;
    DescriptorRole role;
    SQLLEN allocation; /* SQL_DESC_ALLOC_AUTO, or SQL_DESC_ALLOC_USER with these two: */
    struct Connection *connection;
    struct Descriptor *next; /* of the same connection */
    SQLLEN array_size, bind_type;
    SQLLEN *bind_offset;
    SQLUSMALLINT *statuses;
    SQLULEN *rows_processed;
    SQLLEN count;
    DescriptorRecord *records; /* that of column 1 is first: there are no bookmarks */
} Descriptor;

void descriptor_init(Descriptor *descriptor, DescriptorRole role, sqlite3_mutex *lock);
void descriptor_free(Descriptor *descriptor);

DescriptorRecord descriptor_record_for(const ResultColumn *column, SQLLEN version);

/* What SQLDescribeCol and SQLDescribeParam say of a record. Any of the outputs may be NULL. */
void descriptor_summarize(const DescriptorRecord *record, SQLSMALLINT *type, SQLULEN *size,
                          SQLSMALLINT *digits, SQLSMALLINT *nullable);

/* Makes a row descriptor describe a result, whose names it borrows. */
bool descriptor_describe(Descriptor *descriptor, const ResultColumn *columns, size_t count,
                         SQLLEN version, Diagnostics *diagnostics);

/* SQLBindCol, and the application's half of SQLBindParameter. */
bool descriptor_bind(Descriptor *descriptor, SQLLEN number, SQLSMALLINT c_type, void *data,
                     SQLLEN capacity, SQLLEN *indicator, Diagnostics *diagnostics);

/* The other half: what the application says of a parameter's SQL type. */
bool descriptor_declare(Descriptor *descriptor, SQLLEN number, SQLSMALLINT sql_type, SQLLEN size,
                        SQLSMALLINT digits, Diagnostics *diagnostics);

/* SQLCopyDesc, which reports to `target`. */
bool descriptor_copy(Descriptor *target, const Descriptor *source);

/* The record of this number, from 1; NULL, with 07009, if there is none. */
const DescriptorRecord *descriptor_record(const Descriptor *descriptor, SQLLEN number,
                                          Diagnostics *diagnostics);

/* One field of the header or of a record. ODBC 2's SQL_COLUMN_ fields can be read too. */
bool descriptor_get(const Descriptor *descriptor, SQLLEN number, int field, Answer *answer,
                    Diagnostics *diagnostics);
bool descriptor_set(Descriptor *descriptor, SQLLEN number, int field, SQLPOINTER value,
                    Diagnostics *diagnostics);
