/* Data sources in the registry, in the layout that the ODBC reference documents. Wine's own
 * installer API writes one half of a data source for the user and the other for the system, so
 * nothing built on it could be tested. Only the mode, and the rule for names, come from that API.
 */
#include "odbc-shim/dsn/installer.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/windows/win32.h"

static const char LIST_OF_SOURCES[] = "ODBC Data Sources";

static HKEY open_under(HKEY root, const char *file, const char *section, REGSAM access) {
    Buffer path = {0};
    Buffer utf16 = {0};
    buffer_printf(&path, "Software\\ODBC\\%s\\%s", file, section);
    const wchar_t *name = path.failed ? NULL : utf16_from_string(path.bytes, &utf16);
    HKEY key = NULL;
    bool ok = name && (access == KEY_READ ? RegOpenKeyExW(root, name, 0, access, &key)
                                          : RegCreateKeyExW(root, name, 0, NULL, 0, access, NULL,
                                                            &key, NULL)) == ERROR_SUCCESS;
    buffer_free(&utf16);
    buffer_free(&path);
    return ok ? key : NULL;
}

static bool holds(HKEY root, const char *name) {
    HKEY key = open_under(root, SOURCES_FILE, name, KEY_READ);
    return key && RegCloseKey(key) == ERROR_SUCCESS;
}

/* Where the mode leaves it open, the user's data source hides the system's, and a new one is the
 * user's. Drivers are always the system's. */
static HKEY root_of(const char *file, const char *section) {
    UWORD mode = ODBC_BOTH_DSN;
    SQLGetConfigMode(&mode);
    bool is_system = strcmp(file, DRIVERS_FILE) == 0 || mode == ODBC_SYSTEM_DSN ||
                     (mode == ODBC_BOTH_DSN && !holds(HKEY_CURRENT_USER, section) &&
                      holds(HKEY_LOCAL_MACHINE, section));
    return is_system ? HKEY_LOCAL_MACHINE : HKEY_CURRENT_USER;
}

static void add_names(HKEY key, Buffer *out) {
    wchar_t name[MAX_PATH];
    for (DWORD i = 0;; i++) {
        DWORD size = COUNT_OF(name);
        LSTATUS status = RegEnumValueW(key, i, name, &size, NULL, NULL, NULL, NULL);
        if (status != ERROR_SUCCESS && status != ERROR_MORE_DATA)
            return;
        if (status == ERROR_SUCCESS && *name) {
            win32_add_text(out, name);
            buffer_add_char(out, '\0');
        }
    }
}

/* Someone may have typed a year in as a number, which must not pass for a missing value. */
static bool add_value(HKEY key, const char *name, Buffer *out) {
    Buffer utf16 = {0};
    Buffer data = {0};
    const wchar_t *utf16_name = utf16_from_string(name, &utf16);
    const DWORD kinds = RRF_RT_REG_SZ | RRF_RT_REG_DWORD;
    DWORD kind = REG_NONE;
    DWORD size = 0;
    bool found = utf16_name &&
                 RegGetValueW(key, NULL, utf16_name, kinds, NULL, NULL, &size) == ERROR_SUCCESS;
    void *value = found ? buffer_extend(&data, size) : NULL;
    found =
        value && RegGetValueW(key, NULL, utf16_name, kinds, &kind, value, &size) == ERROR_SUCCESS;
    if (found && kind == REG_DWORD)
        buffer_printf(out, "%ld", *(const LONG *)value);
    else if (found)
        win32_add_text(out, value);
    buffer_free(&data);
    buffer_free(&utf16);
    return found;
}

static int get(const char *section, const char *name, const char *otherwise, char *value, int size,
               const char *file) {
    HKEY key = open_under(root_of(file, section), file, section, KEY_READ);
    Buffer answer = {0};
    if (key && !name)
        add_names(key, &answer);
    else if (name && !(key && add_value(key, name, &answer)))
        buffer_add_string(&answer, otherwise);
    if (key)
        RegCloseKey(key);
    size_t length = min_size(answer.length, (size_t)size - 1);
    memcpy(value, buffer_string(&answer), length);
    value[length] = '\0';
    buffer_free(&answer);
    return (int)length;
}

/* A `value` of NULL deletes it. */
static bool set_value(HKEY key, const wchar_t *name, const char *value) {
    if (!value) {
        LSTATUS status = RegDeleteValueW(key, name);
        return status == ERROR_SUCCESS || status == ERROR_FILE_NOT_FOUND;
    }
    Buffer utf16 = {0};
    const BYTE *text = (const BYTE *)utf16_from_string(value, &utf16);
    bool ok = text && RegSetValueExW(key, name, 0, REG_SZ, text,
                                     (DWORD)(utf16.length + sizeof(wchar_t))) == ERROR_SUCCESS;
    buffer_free(&utf16);
    return ok;
}

static bool put_under(HKEY root, const char *section, const char *name, const char *value) {
    Buffer utf16 = {0};
    const wchar_t *utf16_name = utf16_from_string(name, &utf16);
    HKEY key = utf16_name ? open_under(root, SOURCES_FILE, section, KEY_WRITE) : NULL;
    bool ok = key && set_value(key, utf16_name, value);
    if (key)
        RegCloseKey(key);
    buffer_free(&utf16);
    return ok;
}

static BOOL put(const char *section, const char *name, const char *value, const char *file) {
    return put_under(root_of(file, section), section, name, value);
}

static bool remove_under(HKEY root, const char *name) {
    Buffer utf16 = {0};
    const wchar_t *utf16_name = utf16_from_string(name, &utf16);
    HKEY sources = utf16_name ? open_under(root, SOURCES_FILE, "", KEY_WRITE) : NULL;
    bool ok =
        sources && (!holds(root, name) || RegDeleteKeyW(sources, utf16_name) == ERROR_SUCCESS);
    if (sources)
        RegCloseKey(sources);
    buffer_free(&utf16);
    return ok && put_under(root, LIST_OF_SOURCES, name, NULL);
}

static BOOL remove_source(const char *name) {
    return remove_under(root_of(SOURCES_FILE, name), name);
}

/* The data source holds the driver's file, so keys that were read back have that for `driver`. */
static BOOL create(const char *name, const char *driver) {
    if (strchr(driver, '\\'))
        driver = DRIVER_NAME;
    char file[PROFILE_SIZE];
    HKEY root = root_of(SOURCES_FILE, name);
    return get(driver, "Driver", "", file, sizeof file, DRIVERS_FILE) > 0 &&
           remove_under(root, name) && put_under(root, name, "Driver", file) &&
           put_under(root, LIST_OF_SOURCES, name, driver);
}

static BOOL set_mode(UWORD mode) {
    return SQLSetConfigMode(mode);
}

/* Windows' installer API is known to reset the mode in some calls. */
static BOOL is_valid(const char *name) {
    Buffer utf16 = {0};
    const wchar_t *utf16_name = utf16_from_string(name, &utf16);
    UWORD mode = ODBC_BOTH_DSN;
    SQLGetConfigMode(&mode);
    bool valid = utf16_name && SQLValidDSNW(utf16_name) && !same_word(name, LIST_OF_SOURCES) &&
                 !same_word(name, "ODBC");
    SQLSetConfigMode(mode);
    buffer_free(&utf16);
    return valid;
}

bool installer_load(Installer *installer, Error *error) {
    (void)error;
    *installer = (Installer){
        set_mode,
        is_valid,
        create,
        remove_source,
        put,
        get,
        .how_to_list = "see User DSN in the ODBC Data Source Administrator",
        .if_unwritable =
            "the driver must be installed, and a system data source needs an administrator"};
    return true;
}
