/* SQL functions are data: each topic has a table of them, and this registers and calls them. */
#pragma once

#include "sqlite-ext/functions/signature.h"
#include "sqlite-ext/state/session_state.h"

/* One call of a SQL function. */
typedef struct {
    sqlite3_context *context;
    Session *session;
    int count;
    sqlite3_value **arguments;
    int variant; /* from the function's row, so that one body can serve several names */
} Call;

/* Sets the result, or fails; the caller then raises the message, with the function's name in front
 * unless the failure has a SQLSTATE. A NULL argument gives NULL without a call, unless the function
 * is FUNCTION_SEES_NULL. */
typedef bool FunctionBody(const Call *call, Error *error);

enum {
    FUNCTION_PURE = SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, /* may serve an index */
    FUNCTION_VARYING = SQLITE_INNOCUOUS, /* follows the clock or the connection's settings */
    FUNCTION_DIRECT = SQLITE_DIRECTONLY, /* changes settings or opens a path */
    FUNCTION_SEES_NULL = 1 << 30,        /* added to one of those; the bit is not SQLite's */
};

/* A name has several rows when its flags depend on the number of arguments. */
typedef struct {
    const char *name;      /* NULL ends a table */
    const char *arguments; /* see signature.h */
    Returns returns;
    int flags;
    FunctionBody *body;
    int variant;
} Function;

/* An aggregate that is also a window function. Its bodies skip NULLs as any other does. */
typedef struct {
    Function function;    /* its body takes a row in */
    FunctionBody *remove; /* takes out a row that has left the window; NULL if none may leave */
    void (*give)(sqlite3_context *context); /* the result so far */
    void (*release)(void *state);           /* frees what its aggregate context owns; may be NULL */
} Aggregate;

/* Each registers one table, with `prefix` before its names. */
bool functions_add(Session *session, const char *prefix, const Function *functions, Error *error);
bool aggregates_add(Session *session, const char *prefix, const Aggregate *aggregates,
                    Error *error);

/* The variant of the function's row. For an aggregate's give(). */
int function_variant(sqlite3_context *context);

/* Raises the error as that of a body is raised. For an aggregate's give(). */
void result_failure(sqlite3_context *context, Error *error);

typedef struct {
    const char *bytes; /* SQLite's, until the call returns; never NULL */
    size_t length;
} String;

/* An argument as UTF-8 with a NUL after it; or, for call_bytes(), a BLOB just as it is. They fail
 * only if memory runs out. */
bool call_string(const Call *call, int index, String *string, Error *error);
bool call_bytes(const Call *call, int index, String *string, Error *error);

/* An argument as text. Fails if it holds a NUL, or if memory runs out. */
const char *call_text(const Call *call, int index, Error *error);

/* An argument that is a whole number, or text that spells one. False for anything else. */
bool call_integer(const Call *call, int index, int64_t *integer);
