/* From a value to the C type that an application asks for: appendix D of the ODBC reference. */
#pragma once

#include "odbc-shim/diagnostics.h"
#include "src/field/value.h"

typedef struct {
    SQLLEN c_type; /* of either ODBC version, or SQL_C_DEFAULT */
    void *data;
    size_t capacity;
    SQLLEN *length, *indicator; /* often the same; either may be NULL */
    bool has_scale;             /* for SQL_C_NUMERIC, which otherwise keeps the value's own */
    int scale;
} Target;

/* How far a value that is read in pieces has got. Zeroed, it is at the start. */
typedef struct {
    size_t offset;
    bool finished;
} Progress;

/* Stores the next piece of a value from a column of `type`. Whatever is lost gets a warning
 * (01004, 01S07), and what would change the value is an error. */
bool convert_value(const Value *value, SqlType type, Target target, Progress *progress,
                   Diagnostics *diagnostics);

bool c_type_is_known(SQLLEN c_type);

/* The distance between the elements of an array of such targets. */
size_t target_size(const Target *target, SqlType type);
