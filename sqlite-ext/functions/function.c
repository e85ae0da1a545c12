#include "sqlite-ext/functions/function.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "src/core/base/ascii.h"

enum { LONGEST_NAME = 64, ANY_COUNT = -1 };

typedef struct {
    const Function *function;
    const Aggregate *aggregate; /* NULL for a scalar function */
    Session *session;
} Binding;

static void unbind(void *pointer) {
    Binding *binding = pointer;
    session_release(binding->session);
    free(binding);
}

void result_failure(sqlite3_context *context, Error *error) {
    if (error->status == STATUS_NO_MEMORY) {
        sqlite3_result_error_nomem(context);
        return;
    }
    const Binding *binding = sqlite3_user_data(context);
    binding->session->raised_state = error->state;
    binding->session->raised_position = error->position;
    if (!error->state)
        error_prefix(error, "%s", binding->function->name);
    sqlite3_result_error(context, error->message, -1);
}

int function_variant(sqlite3_context *context) {
    const Binding *binding = sqlite3_user_data(context);
    return binding->function->variant;
}

static void call_body(FunctionBody *body, sqlite3_context *context, int count,
                      sqlite3_value **arguments) {
    const Binding *binding = sqlite3_user_data(context);
    if (!(binding->function->flags & FUNCTION_SEES_NULL))
        for (int i = 0; i < count; i++)
            if (sqlite3_value_type(arguments[i]) == SQLITE_NULL)
                return;
    Call call = {context, binding->session, count, arguments, binding->function->variant};
    Error error;
    if (!body(&call, &error))
        result_failure(context, &error);
}

static void dispatch(sqlite3_context *context, int count, sqlite3_value **arguments) {
    const Binding *binding = sqlite3_user_data(context);
    call_body(binding->function->body, context, count, arguments);
}

/* SQLite lets a function that takes any number of arguments be called with too few. */
static void dispatch_counted(sqlite3_context *context, int count, sqlite3_value **arguments) {
    const Binding *binding = sqlite3_user_data(context);
    if ((size_t)count < fewest_arguments(binding->function->arguments))
        sqlite3_result_error(context, "a function has too few arguments", -1);
    else
        dispatch(context, count, arguments);
}

static void dispatch_removal(sqlite3_context *context, int count, sqlite3_value **arguments) {
    const Binding *binding = sqlite3_user_data(context);
    if (binding->aggregate->remove)
        call_body(binding->aggregate->remove, context, count, arguments);
    else
        sqlite3_result_error(context, "this aggregate takes no window frame that moves", -1);
}

/* SQLite calls this too when a statement is abandoned. */
static void finish(sqlite3_context *context) {
    const Binding *binding = sqlite3_user_data(context);
    binding->aggregate->give(context);
    void *state = sqlite3_aggregate_context(context, 0);
    if (state && binding->aggregate->release)
        binding->aggregate->release(state);
}

/* SQLite owns the binding from here on, even if this fails. */
static int create_function(sqlite3 *db, const char *name, Binding *binding, int count) {
    int flags = SQLITE_UTF8 | (binding->function->flags & ~FUNCTION_SEES_NULL);
    void (*step)(sqlite3_context *, int, sqlite3_value **) =
        count == ANY_COUNT ? dispatch_counted : dispatch;
    if (!binding->aggregate)
        return sqlite3_create_function_v2(db, name, count, flags, binding, step, NULL, NULL,
                                          unbind);
    return sqlite3_create_window_function(db, name, count, flags, binding, step, finish,
                                          binding->aggregate->give, dispatch_removal, unbind);
}

static bool register_function(Session *session, const char *prefix, const Function *function,
                              const Aggregate *aggregate, Error *error) {
    char name[LONGEST_NAME];
    sqlite3_snprintf(sizeof name, name, "%s%s", prefix, function->name);
    bool takes_any = most_arguments(function->arguments) == SIZE_MAX;
    int fewest = takes_any ? ANY_COUNT : (int)fewest_arguments(function->arguments);
    int most = takes_any ? ANY_COUNT : (int)most_arguments(function->arguments);
    for (int count = fewest; count <= most; count++) {
        Binding *binding = malloc(sizeof *binding);
        if (!have_memory(binding != NULL, error))
            return false;
        *binding = (Binding){function, aggregate, session_retain(session)};
        if (create_function(session->db, name, binding, count) != SQLITE_OK)
            return sql_fail(session->db, error);
    }
    return true;
}

bool functions_add(Session *session, const char *prefix, const Function *functions, Error *error) {
    for (const Function *function = functions; function->name; function++)
        if (!register_function(session, prefix, function, NULL, error))
            return false;
    return true;
}

bool aggregates_add(Session *session, const char *prefix, const Aggregate *aggregates,
                    Error *error) {
    for (const Aggregate *aggregate = aggregates; aggregate->function.name; aggregate++)
        if (!register_function(session, prefix, &aggregate->function, aggregate, error))
            return false;
    return true;
}

bool call_string(const Call *call, int index, String *string, Error *error) {
    sqlite3_value *argument = call->arguments[index];
    bool is_empty =
        sqlite3_value_type(argument) == SQLITE_BLOB && sqlite3_value_bytes(argument) == 0;
    string->bytes = is_empty ? "" : (const char *)sqlite3_value_text(argument);
    string->length = (size_t)sqlite3_value_bytes(argument);
    return have_memory(string->bytes != NULL, error);
}

bool call_bytes(const Call *call, int index, String *string, Error *error) {
    sqlite3_value *argument = call->arguments[index];
    if (sqlite3_value_type(argument) != SQLITE_BLOB || sqlite3_value_bytes(argument) == 0)
        return call_string(call, index, string, error);
    string->bytes = sqlite3_value_blob(argument);
    string->length = (size_t)sqlite3_value_bytes(argument);
    return have_memory(string->bytes != NULL, error);
}

const char *call_text(const Call *call, int index, Error *error) {
    String text;
    if (!call_string(call, index, &text, error))
        return NULL;
    if (strlen(text.bytes) == text.length)
        return text.bytes;
    error_set(error, STATUS_BAD_OPTION, "argument %d holds a NUL; give it as plain text",
              index + 1);
    return NULL;
}

bool call_integer(const Call *call, int index, int64_t *integer) {
    sqlite3_value *argument = call->arguments[index];
    int type = sqlite3_value_type(argument);
    if (type == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_value_text(argument);
        size_t length = text ? (size_t)sqlite3_value_bytes(argument) : 0;
        trim_span(&text, &length);
        return parse_integer(text, length, integer);
    }
    if (type == SQLITE_FLOAT) {
        /* Past 2^53 a double no longer says which whole number was meant. */
        double real = sqlite3_value_double(argument);
        if (real != floor(real) || fabs(real) > 0x1p53)
            return false;
    }
    *integer = sqlite3_value_int64(argument);
    return type != SQLITE_BLOB;
}
