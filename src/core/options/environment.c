#include "src/core/options/environment.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/text_file.h"
#include "src/core/options/option_rules.h"

#define VENDOR_PREFIX "4GL-"
enum { VENDOR_PREFIX_LENGTH = sizeof VENDOR_PREFIX - 1 };

static bool is_vendor_name(const char *name) {
    return strlen(name) > VENDOR_PREFIX_LENGTH &&
           span_is_word(name, VENDOR_PREFIX_LENGTH, VENDOR_PREFIX);
}

static bool read_variable(Options *options, const char *key, const char *prefix, const char *stem,
                          Error *error) {
    Buffer name = {0};
    Buffer value = {0};
    buffer_add_string(&name, prefix);
    for (; *stem; stem++)
        buffer_add_char(&name, (char)(*stem == '-' ? '_' : ascii_upper(*stem)));
    bool done = buffer_ok(&name, error);
    if (done && os_environment(name.bytes, &value))
        done = buffer_ok(&value, error) && (options_set(options, key, value.bytes, error) ||
                                            FAIL_AT(error, "environment variable %s", name.bytes));
    buffer_free(&name);
    buffer_free(&value);
    return done;
}

/* Shells cannot export a name that starts with a digit, so each has a spelling with our prefix. */
static bool read_spelling(Options *options, const char *key, Error *error) {
    if (!is_vendor_name(key))
        return read_variable(options, key, "COBOLSQL_", key, error);
    return read_variable(options, key, "", key, error) &&
           read_variable(options, key, "COBOLSQL_", key + VENDOR_PREFIX_LENGTH, error);
}

bool options_from_environment(Options *options, Error *error) {
    for (size_t i = 0; option_rule_at(i); i++) {
        const OptionRule *rule = option_rule_at(i);
        if (!(rule->flags & OPTION_OF_DATES))
            continue;
        if ((rule->alias && !read_spelling(options, rule->alias, error)) ||
            !read_spelling(options, rule->info.name, error))
            return false;
    }
    return true;
}

/* A keyword, then blanks or `=`, then the value: the rest of the line, perhaps in quotes. */
static bool read_entry(Options *options, char *line, Error *error) {
    char *key = line + strspn(line, " \t");
    char *key_end = key + strcspn(key, " \t=");
    char *value = key_end + strspn(key_end, " \t=\"");
    *key_end = '\0';
    if (!is_vendor_name(key) || !option_exists(key))
        return true;
    value[strcspn(value, " \t\"#")] = '\0';
    return options_set(options, key, value, error);
}

bool options_from_config(Options *options, const char *path, Error *error) {
    TextFile file;
    bool done = text_file_open(&file, path, error);
    for (char *line; done && (line = text_file_line(&file));)
        done = read_entry(options, line, error) || FAIL_AT(error, "%s:%d", path, file.line);
    text_file_close(&file);
    return done;
}
