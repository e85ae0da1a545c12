#include "odbc-shim/setup/windows/setup.h"

#include <string.h>

#include "odbc-shim/dsn/data_source.h"
#include "odbc-shim/setup/windows/dialog.h"
#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/utf16.h"

typedef struct {
    Arena arena;
    Installer installer;
    WORD request;
    HWND window; /* NULL if nothing may be shown */
    const char *driver;
    const char *old_name; /* of the data source that is being changed, or NULL */
    List given;           /* the caller's keys */
} Setup;

/* One of the caller's `key=value` strings. Braces have no meaning here. */
static bool add_given(Setup *setup, const char *text, Error *error) {
    size_t length = strcspn(text, "=");
    if (!text[length])
        return FAIL(error, STATUS_BAD_OPTION, "expected key=value, found '%s'", text);
    const char *key = arena_text(&setup->arena, text, length, error);
    return key &&
           keywords_add_numbered(&setup->given, &setup->arena, key, text + length + 1, error);
}

static bool add_unless_held(List *keys, const List *others, Arena *arena, Error *error) {
    for (size_t i = 0; i < others->count; i++) {
        const Option *pair = others->items[i];
        if (!same_word(pair->key, "DSN") && !keywords_value(keys, pair->key) &&
            !list_add(keys, arena, pair, error))
            return false;
    }
    return true;
}

static bool check_name_is_free(Setup *setup, const char *name, Error *error) {
    List keys = {0};
    return !*name ||
           (data_source_read(&setup->installer, name, &keys, &setup->arena, error) &&
            (!keys.count || FAIL(error, STATUS_REFUSED,
                                 "there is a data source %s already; choose another name", name)));
}

/* With no window to ask in, the standard has a data source of that name overwritten. */
static bool save(const Form *form, void *context, Error *error) {
    Setup *setup = context;
    bool is_new_name = !setup->old_name || sqlite3_stricmp(setup->old_name, form->name) != 0;
    return (!setup->window || !is_new_name || check_name_is_free(setup, form->name, error)) &&
           data_source_write(&setup->installer, form->name, &form->keys, error) &&
           (!setup->old_name || !is_new_name ||
            data_source_write(&setup->installer, setup->old_name, &(List){0}, error));
}

static bool read_stored(Setup *setup, const char *name, List *stored, Error *error) {
    setup->old_name = name;
    return (!*name || data_source_read(&setup->installer, name, stored, &setup->arena, error)) &&
           (stored->count || FAIL(error, STATUS_BAD_OPTION,
                                  "there is no data source '%s'; name one with DSN=", name));
}

/* Only the dialog proposes it: a script that adds a data source may be older than the option. */
static bool propose_standard_sql(const Setup *setup, Form *form, Error *error) {
    return setup->request != ODBC_ADD_DSN || keywords_value(&form->keys, "sql_mode") ||
           keywords_add(&form->keys, form->arena, "sql_mode", "standard", error);
}

static bool carry_out(Setup *setup, Error *error) {
    const char *name = keywords_value(&setup->given, "DSN");
    Form form = {&setup->arena, name ? name : "", .save = save, .context = setup};
    List stored = {0};
    if (!installer_load(&setup->installer, error) ||
        (setup->request != ODBC_ADD_DSN && !read_stored(setup, form.name, &stored, error)))
        return false;
    if (setup->request == ODBC_REMOVE_DSN)
        return data_source_write(&setup->installer, form.name, &form.keys, error);
    return keywords_add(&form.keys, form.arena, "Driver", setup->driver, error) &&
           add_unless_held(&form.keys, &setup->given, form.arena, error) &&
           add_unless_held(&form.keys, &stored, form.arena, error) &&
           (setup->window ? propose_standard_sql(setup, &form, error) &&
                                dialog_show(setup->window, &form, error)
                          : form_settle_paths(&form, error) && form_check(&form, false, error) &&
                                save(&form, setup, error));
}

static void post_error(DWORD code, const char *message) {
    Buffer utf16 = {0};
    wchar_t *text = utf16_from_string(message, &utf16);
    if (text && utf16_length(text) >= SQL_MAX_MESSAGE_LENGTH)
        text[SQL_MAX_MESSAGE_LENGTH - 1] = L'\0';
    SQLPostInstallerErrorW(code, text);
    buffer_free(&utf16);
}

/* Takes one string from the caller's text, and steps past its NUL. */
static const char *take_string(const char **text, bool utf16, Arena *arena, Error *error) {
    size_t size = utf16 ? utf16_length((const void *)*text) * sizeof(wchar_t) : strlen(*text);
    Buffer utf8 = {0};
    if (utf16)
        utf16_to_utf8(*text, size, &utf8);
    else
        (void)os_native_to_utf8(*text, size, &utf8);
    *text += size + (utf16 ? sizeof(wchar_t) : 1);
    return arena_take(arena, &utf8, error);
}

static bool read_arguments(Setup *setup, const char *driver, const char *attributes, bool utf16,
                           Error *error) {
    setup->driver = driver ? take_string(&driver, utf16, &setup->arena, error) : DRIVER_NAME;
    while (setup->driver && attributes) {
        const char *text = take_string(&attributes, utf16, &setup->arena, error);
        if (text && !*text)
            break;
        if (!text || !add_given(setup, text, error))
            return false;
    }
    return setup->driver != NULL;
}

bool setup_data_source(HWND window, WORD request, const void *driver, const void *attributes,
                       bool utf16) {
    if (request != ODBC_ADD_DSN && request != ODBC_CONFIG_DSN && request != ODBC_REMOVE_DSN) {
        post_error(ODBC_ERROR_INVALID_REQUEST_TYPE, "the request is not to add, change or remove");
        return false;
    }
    Setup setup = {.request = request, .window = window};
    Error error;
    bool ok =
        read_arguments(&setup, driver, attributes, utf16, &error) && carry_out(&setup, &error);
    if (!ok && error.status != STATUS_INTERRUPTED)
        post_error(error.status == STATUS_BAD_OPTION ? ODBC_ERROR_INVALID_KEYWORD_VALUE
                                                     : ODBC_ERROR_REQUEST_FAILED,
                   error.message);
    arena_free(&setup.arena);
    return ok;
}
