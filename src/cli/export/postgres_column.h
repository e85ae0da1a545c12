/* A column of a PostgreSQL table: its type, and its values in the text format of COPY. */
#pragma once

#include "src/core/value/total.h"
#include "src/query/schema/result_column.h"

#include "src/core/base/buffer.h"

/* A value can pass its column's type, as a binary field can its picture. The column then moves
 * down this list. */
typedef enum { WIDTH_DECLARED, WIDTH_ANY_NUMBER, WIDTH_ANY_TEXT } Width;

typedef struct {
    const char *name; /* quoted */
    SqlType type;
    Width width;
    bool has_total;
    Total total;
} PostgresColumn;

PostgresColumn postgres_column(const char *name, const ResultColumn *result);

void postgres_add_type(Buffer *out, const PostgresColumn *column);

/* The least width, from the column's own on, that holds the value exactly. A number that SQLite
 * kept as text becomes a number. */
Width postgres_width_for(const PostgresColumn *column, Value *value);

/* Fails for text that PostgreSQL cannot hold. */
bool postgres_add_value(Buffer *out, const PostgresColumn *column, const Value *value,
                        Error *error);
