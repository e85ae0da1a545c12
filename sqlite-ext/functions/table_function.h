/* Table-valued functions are data too: each says how to make its rows, and table_function.c does
 * the rest. They read files, so a view or trigger stored in a database cannot use them. */
#pragma once

#include "sqlite-ext/functions/function.h"
#include "src/core/file/step.h"

enum { MOST_TABLE_ARGUMENTS = 2 };

/* The `state` of one call starts as `state_size` zeroed bytes. A NULL argument gives no rows. */
typedef struct {
    const char *name;
    const char *columns; /* as in CREATE TABLE; the arguments come last, and only they are HIDDEN */
    int column_count;    /* without the arguments */
    int fewest, most;    /* arguments */
    const char *usage;   /* a call, shown when an argument is missing */
    size_t state_size;

    /* An argument that was left out is NULL. All of them last until finish(). */
    bool (*start)(void *state, Session *session, const char *const *arguments, Error *error);
    Step (*next)(void *state, Error *error);
    void (*give)(void *state, sqlite3_context *context, int column);
    void (*finish)(void *state); /* accepts a state that is zeroed or half started */
} TableFunction;

extern const TableFunction FIELDS_FUNCTION;
extern const TableFunction PROBLEMS_FUNCTION;
extern const TableFunction WARNINGS_FUNCTION;

bool table_functions_register(Session *session, Error *error);

/* Gives a copy of the string, or NULL for a null pointer. */
void give_string(sqlite3_context *context, const char *string);
