#include "odbc-shim/dsn/trial.h"

#include "odbc-shim/dsn/keys.h"
#include "odbc-shim/dsn/symbols.h"
#include "src/core/base/wide.h"

/* Text is `void *`, as it is narrow or wide with the route. */
typedef SQLRETURN SQL_API Connect(SQLHDBC, SQLHWND, void *, SQLSMALLINT, void *, SQLSMALLINT,
                                  SQLSMALLINT *, SQLUSMALLINT);
typedef SQLRETURN SQL_API Diagnose(SQLSMALLINT, SQLHANDLE, SQLSMALLINT, void *, SQLINTEGER *,
                                   void *, SQLSMALLINT, SQLSMALLINT *);

typedef struct {
    SQLRETURN(SQL_API *allocate)(SQLSMALLINT, SQLHANDLE, SQLHANDLE *);
    SQLRETURN(SQL_API *release)(SQLSMALLINT, SQLHANDLE);
    SQLRETURN(SQL_API *set_environment)(SQLHENV, SQLINTEGER, SQLPOINTER, SQLINTEGER);
    SQLRETURN(SQL_API *disconnect)(SQLHDBC);
    Connect *connect;
    Diagnose *diagnose;
    bool wide;
} Odbc;

static bool load(Odbc *odbc, const Route *route, Error *error) {
    const Symbol symbols[] = {
        {"SQLAllocHandle", offsetof(Odbc, allocate)},
        {"SQLFreeHandle", offsetof(Odbc, release)},
        {"SQLSetEnvAttr", offsetof(Odbc, set_environment)},
        {"SQLDisconnect", offsetof(Odbc, disconnect)},
        {route->wide ? "SQLDriverConnectW" : "SQLDriverConnect", offsetof(Odbc, connect)},
        {route->wide ? "SQLGetDiagRecW" : "SQLGetDiagRec", offsetof(Odbc, diagnose)},
    };
    odbc->wide = route->wide;
    return symbols_load(odbc, route->library, symbols, COUNT_OF(symbols), error);
}

static void add_text(const Odbc *odbc, const WideUnit *text, Buffer *out) {
    if (odbc->wide)
        wide_to_utf8(text, wide_length(text) * sizeof *text, out);
    else
        buffer_add_string(out, (const char *)text);
}

static bool fail_as_diagnosed(const Odbc *odbc, SQLHDBC handle, Error *error) {
    WideUnit state[SQL_SQLSTATE_SIZE + 1] = {0};
    WideUnit message[ERROR_MESSAGE_SIZE] = {0};
    odbc->diagnose(SQL_HANDLE_DBC, handle, 1, state, NULL, message, COUNT_OF(message), NULL);
    Buffer text = {0};
    add_text(odbc, message, &text);
    buffer_add_string(&text, " (");
    add_text(odbc, state, &text);
    error_set(error, STATUS_REFUSED, "cannot connect: %s)", buffer_string(&text));
    buffer_free(&text);
    return false;
}

static bool try_connection(const Odbc *odbc, SQLHDBC handle, const List *keys, Error *error) {
    Arena arena = {0};
    Buffer wide = {0};
    void *text = keys_text(keys, &arena, error);
    if (text && odbc->wide)
        text = wide_from_string(text, &wide);
    bool ok = have_memory(text != NULL, error) &&
              (SQL_SUCCEEDED(odbc->connect(handle, NULL, text, SQL_NTS, NULL, 0, NULL,
                                           SQL_DRIVER_NOPROMPT)) ||
               fail_as_diagnosed(odbc, handle, error));
    if (ok)
        odbc->disconnect(handle);
    buffer_free(&wide);
    arena_free(&arena);
    return ok;
}

bool trial_connect(const Route *route, const List *keys, Error *error) {
    Odbc odbc;
    if (!load(&odbc, route, error))
        return false;
    SQLHANDLE environment = NULL;
    SQLHANDLE handle = NULL;
    bool ready = SQL_SUCCEEDED(odbc.allocate(SQL_HANDLE_ENV, NULL, &environment)) &&
                 SQL_SUCCEEDED(odbc.set_environment(environment, SQL_ATTR_ODBC_VERSION,
                                                    (SQLPOINTER)SQL_OV_ODBC3, 0)) &&
                 SQL_SUCCEEDED(odbc.allocate(SQL_HANDLE_DBC, environment, &handle));
    bool ok = ready ? try_connection(&odbc, handle, keys, error)
                    : FAIL(error, STATUS_IO, "the ODBC driver manager does not start");
    if (handle)
        odbc.release(SQL_HANDLE_DBC, handle);
    if (environment)
        odbc.release(SQL_HANDLE_ENV, environment);
    return ok;
}
