#include "odbc-shim/setup/windows/fields.h"

#include <string.h>

#include "odbc-shim/dsn/keywords.h"
#include "odbc-shim/setup/windows/controls.h"
#include "src/core/base/ascii.h"
#include "src/core/base/windows/win32.h"

typedef struct {
    int control;
    const char *key;
} KeyField;

static const KeyField FIELDS[] = {
    {DESCRIPTION_FIELD, "Description"}, {FOLDER_FIELD, "Catalog"},
    {DATABASE_FIELD, "Database"},       {JULIAN_BASE_FIELD, "julian_base"},
    {YEAR_WINDOW_FIELD, "year_window"}, {ENCODING_FIELD, "encoding"},
};

static const KeyField *field_for(const char *key) {
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if (same_word(FIELDS[i].key, key))
            return &FIELDS[i];
    return NULL;
}

bool field_set(HWND dialog, int control, const char *text, Error *error) {
    Buffer utf16 = {0};
    const wchar_t *units = utf16_from_string(text, &utf16);
    bool ok = have_memory(units && SetDlgItemTextW(dialog, control, units), error);
    buffer_free(&utf16);
    return ok;
}

bool fields_fill(HWND dialog, const Form *form, Error *error) {
    Buffer more = {0};
    bool ok = field_set(dialog, NAME_FIELD, form->name ? form->name : "", error);
    for (size_t i = 0; ok && i < form->keys.count; i++) {
        const Option *pair = form->keys.items[i];
        const KeyField *field = field_for(pair->key);
        if (field) {
            ok = field_set(dialog, field->control, pair->value, error);
        } else if (same_word(pair->key, "sql_mode")) {
            CheckDlgButton(dialog, STANDARD_BOX,
                           same_word(pair->value, "standard") ? BST_CHECKED : BST_UNCHECKED);
        } else if (!keyword_is_foreign(pair->key)) {
            key_write(pair, &more);
            buffer_add_string(&more, "\r\n");
        }
    }
    ok =
        ok && buffer_ok(&more, error) && field_set(dialog, MORE_FIELD, buffer_string(&more), error);
    buffer_free(&more);
    return ok;
}

static char *field_text(HWND dialog, int control, Arena *arena, Error *error) {
    int size = GetWindowTextLengthW(GetDlgItem(dialog, control)) + 1;
    wchar_t *utf16 = arena_array(arena, (size_t)size, sizeof *utf16, error);
    if (!utf16)
        return NULL;
    GetDlgItemTextW(dialog, control, utf16, size);
    const char *text = win32_text(arena, utf16, error);
    if (!text)
        return NULL;
    size_t length = strlen(text);
    trim_span(&text, &length);
    return arena_text(arena, text, length, error);
}

static bool add_field(HWND dialog, const KeyField *field, List *keys, Arena *arena, Error *error) {
    const char *value = field_text(dialog, field->control, arena, error);
    return value && (!*value || keywords_add(keys, arena, field->key, value, error));
}

/* A source that never named a mode still names none, and so follows its catalog's. */
static bool add_sql_mode(HWND dialog, const Form *form, List *keys, Error *error) {
    bool is_standard = IsDlgButtonChecked(dialog, STANDARD_BOX) == BST_CHECKED;
    return (!is_standard && !keywords_value(&form->keys, "sql_mode")) ||
           keywords_add(keys, form->arena, "sql_mode", is_standard ? "standard" : "compatible",
                        error);
}

static bool add_more(HWND dialog, List *keys, Arena *arena, Error *error) {
    char *line = field_text(dialog, MORE_FIELD, arena, error);
    List more = {0};
    bool ok = line != NULL;
    while (ok && *line) {
        char *end = line + strcspn(line, "\n");
        if (*end)
            *end++ = '\0';
        ok = keywords_parse(&more, arena, line, error);
        line = end;
    }
    for (size_t i = 0; ok && i < more.count; i++) {
        const Option *pair = more.items[i];
        ok = keywords_add_numbered(keys, arena, pair->key, pair->value, error);
    }
    return ok;
}

bool fields_read(HWND dialog, Form *form, Error *error) {
    Form read = *form;
    read.keys = (List){0};
    bool ok = !form->name || (read.name = field_text(dialog, NAME_FIELD, form->arena, error));
    for (size_t i = 0; ok && i < form->keys.count; i++) {
        const Option *pair = form->keys.items[i];
        if (keyword_is_foreign(pair->key) && !field_for(pair->key))
            ok = list_add(&read.keys, form->arena, pair, error);
    }
    for (size_t i = 0; ok && i < COUNT_OF(FIELDS); i++)
        ok = add_field(dialog, &FIELDS[i], &read.keys, form->arena, error);
    ok = ok && add_sql_mode(dialog, form, &read.keys, error) &&
         add_more(dialog, &read.keys, form->arena, error);
    if (ok)
        *form = read;
    return ok;
}
