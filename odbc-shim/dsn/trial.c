#include "odbc-shim/dsn/trial.h"

#include "odbc-shim/dsn/keywords.h"
#include "odbc-shim/dsn/symbols.h"
#include "src/core/base/utf16.h"

/* Text is `void *`, as it is UTF-16 or native as the DriverLocation says. */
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
    bool utf16;
} Odbc;

static bool load(Odbc *odbc, const DriverLocation *location, Error *error) {
    const Symbol symbols[] = {
        {"SQLAllocHandle", offsetof(Odbc, allocate)},
        {"SQLFreeHandle", offsetof(Odbc, release)},
        {"SQLSetEnvAttr", offsetof(Odbc, set_environment)},
        {"SQLDisconnect", offsetof(Odbc, disconnect)},
        {location->utf16 ? "SQLDriverConnectW" : "SQLDriverConnect", offsetof(Odbc, connect)},
        {location->utf16 ? "SQLGetDiagRecW" : "SQLGetDiagRec", offsetof(Odbc, diagnose)},
    };
    odbc->utf16 = location->utf16;
    return symbols_load(odbc, location->library, symbols, COUNT_OF(symbols), error);
}

static void add_text(const Odbc *odbc, const Utf16Unit *text, Buffer *out) {
    if (odbc->utf16)
        utf16_to_utf8(text, utf16_length(text) * sizeof *text, out);
    else
        buffer_add_string(out, (const char *)text);
}

static bool fail_as_diagnosed(const Odbc *odbc, SQLHDBC handle, Error *error) {
    Utf16Unit state[SQL_SQLSTATE_SIZE + 1] = {0};
    Utf16Unit message[ERROR_MESSAGE_SIZE] = {0};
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
    Buffer utf16 = {0};
    void *text = keywords_text(keys, &arena, error);
    if (text && odbc->utf16)
        text = utf16_from_string(text, &utf16);
    bool ok = have_memory(text != NULL, error) &&
              (SQL_SUCCEEDED(odbc->connect(handle, NULL, text, SQL_NTS, NULL, 0, NULL,
                                           SQL_DRIVER_NOPROMPT)) ||
               fail_as_diagnosed(odbc, handle, error));
    if (ok)
        odbc->disconnect(handle);
    buffer_free(&utf16);
    arena_free(&arena);
    return ok;
}

bool trial_connect(const DriverLocation *location, const List *keys, Error *error) {
    Odbc odbc;
    if (!load(&odbc, location, error))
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
