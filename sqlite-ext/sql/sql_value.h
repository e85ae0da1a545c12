/* How a column's type is declared to SQLite, and how its numbers are printed and read back. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/value/value.h"

enum { DECLARED_TYPE_SIZE = 32 };

/* VARCHAR(n), INTEGER, DOUBLE, DATE, TIME, TIMESTAMP or BLOB; for a decimal, a name that gives the
 * affinity it needs: DECIMAL_REAL(p,s), DECIMAL_BLOB(p,s) or DECIMAL_TEXT(p,s). */
void sql_type_declare(SqlType type, bool decimals_as_text, char out[DECLARED_TYPE_SIZE]);

/* The reverse, as far as the name tells. False for NULL, and for a name that is not one of ours. */
bool sql_type_parse(const char *declared, SqlType *type);

/* A decimal column marks its result with its places, which a function that is given that value
 * can read; 0 if there is no mark. SQLite drops it when it sorts or stores a value, so it may serve
 * only to add zeros. */
void sql_mark_places(sqlite3_context *context, SqlType type);
int sql_declared_places(sqlite3_value *value);

/* An INTEGER, a REAL, numeric TEXT or a BLOB that is a sort key, as the exact number that it stands
 * for. This is the only place where a SQLite value becomes a decimal. */
bool sql_decimal(sqlite3_value *value, Decimal *decimal);

/* Has SQLite print a REAL with 15 digits, as it did before 3.52, so that every narrow decimal
 * prints back exactly. For our own connections: the extension leaves its host's settings alone. */
void sql_print_decimals_exactly(sqlite3 *db);
