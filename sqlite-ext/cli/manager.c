#include "sqlite-ext/cli/manager.h"

#include <stddef.h>
#include <string.h>

#include "src/base/ascii.h"
#include "src/base/os.h"

#include <odbcinst.h>
#include <sqlext.h>

enum { PROFILE_SIZE = 8192 };

static const char SOURCES[] = "odbc.ini";

struct Manager {
    Arena *arena;
    BOOL(INSTAPI *set_mode)(UWORD);
    BOOL(INSTAPI *is_valid)(LPCSTR);
    BOOL(INSTAPI *create)(LPCSTR, LPCSTR);
    BOOL(INSTAPI *remove)(LPCSTR);
    BOOL(INSTAPI *put)(LPCSTR, LPCSTR, LPCSTR, LPCSTR);
    int(INSTAPI *get)(LPCSTR, LPCSTR, LPCSTR, LPSTR, int, LPCSTR);
    SQLRETURN(SQL_API *allocate)(SQLSMALLINT, SQLHANDLE, SQLHANDLE *);
    SQLRETURN(SQL_API *release)(SQLSMALLINT, SQLHANDLE);
    SQLRETURN(SQL_API *set_environment)(SQLHENV, SQLINTEGER, SQLPOINTER, SQLINTEGER);
    SQLRETURN(SQL_API *connect)
    (SQLHDBC, SQLHWND, SQLCHAR *, SQLSMALLINT, SQLCHAR *, SQLSMALLINT, SQLSMALLINT *, SQLUSMALLINT);
    SQLRETURN(SQL_API *disconnect)(SQLHDBC);
    SQLRETURN(SQL_API *diagnose)
    (SQLSMALLINT, SQLHANDLE, SQLSMALLINT, SQLCHAR *, SQLINTEGER *, SQLCHAR *, SQLSMALLINT,
     SQLSMALLINT *);
};

static const struct {
    const char *library, *name;
    size_t offset;
} FUNCTIONS[] = {
    {OS_ODBC_INSTALLER, "SQLSetConfigMode", offsetof(Manager, set_mode)},
    {OS_ODBC_INSTALLER, "SQLValidDSN", offsetof(Manager, is_valid)},
    {OS_ODBC_INSTALLER, "SQLWriteDSNToIni", offsetof(Manager, create)},
    {OS_ODBC_INSTALLER, "SQLRemoveDSNFromIni", offsetof(Manager, remove)},
    {OS_ODBC_INSTALLER, "SQLWritePrivateProfileString", offsetof(Manager, put)},
    {OS_ODBC_INSTALLER, "SQLGetPrivateProfileString", offsetof(Manager, get)},
    {OS_ODBC_MANAGER, "SQLAllocHandle", offsetof(Manager, allocate)},
    {OS_ODBC_MANAGER, "SQLFreeHandle", offsetof(Manager, release)},
    {OS_ODBC_MANAGER, "SQLSetEnvAttr", offsetof(Manager, set_environment)},
    {OS_ODBC_MANAGER, "SQLDriverConnect", offsetof(Manager, connect)},
    {OS_ODBC_MANAGER, "SQLDisconnect", offsetof(Manager, disconnect)},
    {OS_ODBC_MANAGER, "SQLGetDiagRec", offsetof(Manager, diagnose)},
};

const char *pair_value(const List *pairs, const char *key) {
    for (size_t i = 0; i < pairs->count; i++) {
        const Option *pair = pairs->items[i];
        if (same_word(pair->key, key))
            return pair->value;
    }
    return NULL;
}

bool pair_add(List *pairs, Arena *arena, const char *key, const char *value, Error *error) {
    Option pair = {arena_string(arena, key, error), arena_string(arena, value, error)};
    void *copy = pair.key && pair.value ? arena_copy(arena, &pair, sizeof pair, error) : NULL;
    return copy && list_add(pairs, arena, copy, error);
}

Manager *manager_open(Arena *arena, Error *error) {
    Manager *self = arena_copy(arena, &(Manager){.arena = arena}, sizeof *self, error);
    if (!self)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        OsFunction function = os_library_function(FUNCTIONS[i].library, FUNCTIONS[i].name, error);
        if (!function) {
            error_append(error, "; data sources need unixODBC, so install that");
            return NULL;
        }
        memcpy((char *)self + FUNCTIONS[i].offset, (const void *)&function, sizeof function);
    }
    self->set_mode(ODBC_USER_DSN);
    return self;
}

bool manager_has_driver(const Manager *manager, const char *driver) {
    char library[PROFILE_SIZE] = {0};
    manager->set_mode(ODBC_BOTH_DSN);
    manager->get(driver, "Driver", "", library, sizeof library - 1, "odbcinst.ini");
    manager->set_mode(ODBC_USER_DSN);
    return *library != '\0';
}

bool manager_read(const Manager *manager, const char *name, List *pairs, Error *error) {
    char keys[PROFILE_SIZE] = {0}; /* each ends with a NUL, and an empty one ends them all */
    manager->get(name, NULL, "", keys, sizeof keys - 2, SOURCES);
    for (const char *key = keys; *key; key += strlen(key) + 1) {
        char value[PROFILE_SIZE] = {0};
        manager->get(name, key, "", value, sizeof value - 1, SOURCES);
        if (!pair_add(pairs, manager->arena, key, value, error))
            return false;
    }
    return true;
}

bool manager_write(const Manager *manager, const char *name, const List *pairs, Error *error) {
    if (!manager->is_valid(name))
        return FAIL(error, STATUS_BAD_OPTION,
                    "a name has 1 to %d characters, and none of []{}(),;?*=!@\\",
                    SQL_MAX_DSN_LENGTH);
    const char *driver = pair_value(pairs, "Driver");
    bool ok = driver ? manager->create(name, driver) : manager->remove(name);
    for (size_t i = 0; ok && i < pairs->count; i++) {
        const Option *pair = pairs->items[i];
        ok = pair->value == driver || manager->put(name, pair->key, pair->value, SOURCES);
    }
    return ok ||
           FAIL(
               error, STATUS_IO,
               "cannot write your data sources; check ~/.odbc.ini, or the file that ODBCINI names");
}

static bool try_connection(const Manager *self, SQLHDBC handle, const char *text, Error *error) {
    if (SQL_SUCCEEDED(self->connect(handle, NULL, (SQLCHAR *)text, SQL_NTS, NULL, 0, NULL,
                                    SQL_DRIVER_NOPROMPT))) {
        self->disconnect(handle);
        return true;
    }
    SQLCHAR state[SQL_SQLSTATE_SIZE + 1] = {0};
    SQLCHAR message[ERROR_MESSAGE_SIZE] = {0};
    self->diagnose(SQL_HANDLE_DBC, handle, 1, state, NULL, message, sizeof message, NULL);
    return FAIL(error, STATUS_REFUSED, "cannot connect: %s (%s)", (char *)message, (char *)state);
}

bool manager_try(const Manager *manager, const char *connection, Error *error) {
    SQLHANDLE environment = NULL;
    SQLHANDLE handle = NULL;
    bool ready = SQL_SUCCEEDED(manager->allocate(SQL_HANDLE_ENV, NULL, &environment)) &&
                 SQL_SUCCEEDED(manager->set_environment(environment, SQL_ATTR_ODBC_VERSION,
                                                        (SQLPOINTER)SQL_OV_ODBC3, 0)) &&
                 SQL_SUCCEEDED(manager->allocate(SQL_HANDLE_DBC, environment, &handle));
    bool ok = ready ? try_connection(manager, handle, connection, error)
                    : FAIL(error, STATUS_IO, "the ODBC driver manager does not start");
    if (handle)
        manager->release(SQL_HANDLE_DBC, handle);
    if (environment)
        manager->release(SQL_HANDLE_ENV, environment);
    return ok;
}
