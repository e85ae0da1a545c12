/* From a value to the C type that an application asks for: appendix D of the ODBC reference. */
#pragma once

#include "odbc-shim/api/diagnostics.h"
#include "src/core/value/value.h"

typedef struct {
    SQLLEN c_type; /* of either ODBC version, or SQL_C_DEFAULT */
    void *data;    /* NULL if only the length or the indicator is wanted */
    size_t capacity;
    SQLLEN *length, *indicator; /* often the same; either may be NULL */
    bool has_scale;             /* for SQL_C_NUMERIC, which otherwise keeps the value's own */
    int scale;
    int precision;     /* the most digits of a SQL_C_NUMERIC; 0 for all that fit */
    size_t max_length; /* to which text and bytes are cut, without a warning; 0 for no limit */
    SQLLEN version;    /* of ODBC, on which SQL_C_DEFAULT depends */
} AppBuffer;

/* How far a value that is read in pieces has got. Zeroed, it is at the start. */
typedef struct {
    size_t offset;
    bool finished;
} Piece;

/* Stores the next piece of a value from a column of `type`. Whatever is lost gets a warning
 * (01004, 01S07), and what would change the value is an error. */
bool convert_value(const Value *value, SqlType type, AppBuffer buffer, Piece *piece,
                   Diagnostics *diagnostics);

bool c_type_is_known(SQLLEN c_type);
size_t c_type_size(SQLLEN c_type); /* 0 if it varies */

/* Takes a default C type of ODBC 3. ODBC 2 has no 64-bit integer, and uses text instead. */
SQLLEN c_type_default_for(SQLLEN c_type, SQLLEN version);

/* Drops the spaces around the text of a date or time. True if it also dropped a `{d '...'}`,
 * `{t '...'}` or `{ts '...'}`. */
bool moment_unwrap(const char **text, size_t *length);

/* A date becomes its midnight, and a time falls on today's date, as the standard has it. */
void moment_make_timestamp(Moment *moment);

/* The C type that such a buffer is given, in the terms of ODBC 3; 0 if there is none. */
SQLLEN buffer_c_type(const AppBuffer *buffer, SqlType type);

/* The distance between the elements of an array of such buffers. */
size_t buffer_stride(const AppBuffer *buffer, SqlType type);
