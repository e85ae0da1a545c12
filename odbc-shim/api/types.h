/* The ODBC types of our columns. SQLGetTypeInfo, SQLColumns and the row descriptor all draw on the
 * one table here, so they cannot disagree about a type. */
#pragma once

#include "odbc-shim/api/odbc.h"
#include "src/core/value/value.h"

typedef struct {
    const char *name;
    SQLSMALLINT code;   /* concise, and of ODBC 3 */
    SQLSMALLINT c_type; /* what SQL_C_DEFAULT means */
    TypeKind kind;
    int size;   /* the largest column size */
    int octets; /* of the C type, if that has one size */
    int max_scale;
    const char *prefix, *suffix; /* of a literal */
    const char *parameters;
} OdbcType;

/* Every type in turn; NULL past the last. */
const OdbcType *odbc_type(size_t index);

typedef struct {
    const OdbcType *type;
    int size, digits; /* ODBC's "column size" and "decimal digits" */
    int octets, display_size;
} ColumnShape;

ColumnShape column_shape(SqlType type);

bool type_is_number(const OdbcType *type);
bool type_has_digits(const OdbcType *type);

/* ODBC 2 has codes of its own for dates and times. This takes those of either version, of a SQL
 * type or of a C type, and gives those of `version`. */
SQLSMALLINT type_code_for(SQLLEN code, SQLLEN version);

/* SQL_CODE_DATE and its like, or 0; and SQL_DATETIME, or else the code itself. */
SQLSMALLINT type_subcode(SQLLEN code);
SQLSMALLINT type_verbose(SQLLEN code);
