/* cobolsql.ini. inih cuts long lines and section names, takes ` ;` for a comment and passes over
 * empty sections, and its switches for these belong to the whole process. So our reader keeps the
 * headings and the values, and inih is given only what it cannot spoil. */
#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "src/base/ascii.h"
#include "src/base/os.h"
#include "src/base/path.h"
#include "src/base/text_file.h"
#include "src/table/catalog.h"
#include "src/table/option_rules.h"

typedef struct {
    Catalog *catalog;
    const char *path;
    TextFile file;
    CatalogEntry *section;  /* NULL at the top */
    char *value;            /* the whole of it, on the current line */
    const OptionRule *last; /* of the previous setting in this section */
    size_t indent;          /* of that setting's line */
    bool failed;
    Error *error;
} IniReader;

/* A mistake in a section spoils that table alone; one at the top would spoil them all. */
static void note_mistake(IniReader *reader, CatalogEntry *section) {
    error_prefix(reader->error, "%s:%d", reader->path, reader->file.line);
    reader->failed = !section || !catalog_blame(reader->catalog, section, reader->error);
}

static bool is_blank_or_comment(const char *text) {
    return strchr(";#", *skip_spaces(text)) != NULL;
}

static bool read_heading(IniReader *reader, const char *line, Error *error) {
    const char *name = line + 1;
    size_t length = strcspn(name, "]");
    bool is_closed = name[length] && is_blank_or_comment(name + length + 1);
    trim_span(&name, &length);
    reader->section = NULL;
    reader->last = NULL;
    CatalogEntry *entry = length ? catalog_entry(reader->catalog, name, length, error) : NULL;
    if (length && !entry)
        return false;
    reader->section = entry;
    if (!entry || !is_closed)
        return FAIL(error, STATUS_BAD_OPTION, "expected [name] but found %.80s", line);
    if (entry->is_section)
        return FAIL(error, STATUS_BAD_OPTION, "there is an earlier [%s]; rename one of the two",
                    entry->name);
    entry->is_section = true;
    return true;
}

/* In place. A doubled quote stands for one. */
static bool unquote(char *value, Error *error) {
    char quote = *value;
    char *to = value;
    for (const char *at = value + 1; *at; at++) {
        if (*at == quote && *++at != quote) {
            *to = '\0';
            return is_blank_or_comment(at) ||
                   FAIL(error, STATUS_BAD_OPTION, "found %.80s after the closing quote", at);
        }
        *to++ = *at;
    }
    return FAIL(error, STATUS_BAD_OPTION, "the value's quote is never closed");
}

/* In `xfd` a semicolon parts the fields. Elsewhere one that stands apart starts a comment. */
static void drop_comment(char *value, const OptionRule *rule) {
    size_t length = strlen(value);
    for (size_t i = 1; i < length && !same_word(rule->info.name, "xfd"); i++)
        if (strchr(";#", value[i]) && ascii_is_space(value[i - 1]) &&
            (!(rule->flags & OPTION_PATH) || ascii_is_space(value[i + 1])))
            length = i;
    while (length > 0 && ascii_is_space(value[length - 1]))
        length--;
    value[length] = '\0';
}

/* A catalog that was written on Windows should serve elsewhere too. */
static bool mend_separators(Catalog *catalog, char *value, Error *error) {
    const char *path = path_join(&catalog->arena, catalog->folder, value, error);
    if (path && strchr(value, '\\') && os_kind(path) == OS_MISSING)
        for (char *at = value; (at = strchr(at, '\\')) != NULL;)
            *at = '/';
    return path != NULL;
}

static bool set_value(IniReader *reader, const OptionRule *rule, char *value, Error *error) {
    Options *options = reader->section ? &reader->section->options : &reader->catalog->top;
    const char *key = rule->info.name;
    if (same_word(key, "catalog"))
        return FAIL(error, STATUS_BAD_OPTION, "a catalog cannot name another; remove this line");
    while (ascii_is_space(*value))
        value++;
    if (*value != '"' && *value != '\'')
        drop_comment(value, rule);
    else if (!unquote(value, error))
        return false;
    if (rule->flags & OPTION_PATH && !mend_separators(reader->catalog, value, error))
        return false;
    if (rule->flags & OPTION_REPEATS)
        return !*value || options_set(options, key, value, error);
    const char *earlier = options_get(options, key);
    if (earlier && strcmp(earlier, value) != 0)
        return FAIL(error, STATUS_BAD_OPTION,
                    "%s was already given as '%.80s'; keep one of the two", key, earlier);
    return options_set(options, key, value, error);
}

static const OptionRule *rule_for(IniReader *reader, const char *key) {
    size_t length = strlen(key);
    if (length > 2 && strchr("\"'", *key) && key[length - 1] == *key)
        key = arena_text(&reader->catalog->arena, key + 1, length - 2, reader->error);
    return key ? option_rule_required(key, reader->error) : NULL;
}

static int take_setting(void *context, const char *section, const char *key, const char *value) {
    (void)section;
    (void)value;
    IniReader *reader = context;
    reader->last = rule_for(reader, key);
    if (!reader->last || !set_value(reader, reader->last, reader->value, reader->error))
        note_mistake(reader, reader->section);
    return 1;
}

/* A line that is indented under a key that may repeat, and has no key itself, is a further value.
 */
static bool continues(const IniReader *reader, char *line, size_t indent) {
    if (!reader->last || !(reader->last->flags & OPTION_REPEATS) || indent <= reader->indent)
        return false;
    char *end = line + strcspn(line, "= \t");
    char saved = *end;
    bool has_equals = *skip_spaces(end) == '=';
    *end = '\0';
    bool has_key = has_equals && option_exists(line);
    *end = saved;
    return !has_key;
}

/* Sets `reader->value` if the line is a setting, and otherwise deals with it. */
static bool read_line(IniReader *reader, char *line, size_t indent, size_t longest_key,
                      Error *error) {
    if (is_blank_or_comment(line))
        return true;
    if (*line == '[')
        return read_heading(reader, line, error);
    if (continues(reader, line, indent))
        return set_value(reader, reader->last, line, error);
    size_t length = strcspn(line, "=:;");
    if (length == 0 || length > longest_key || !line[length] || line[length] == ';')
        return FAIL(error, STATUS_BAD_OPTION, "expected key = value or [name] but found %.80s",
                    line);
    line[length] = '\0';
    reader->value = line + length + 1;
    reader->indent = indent;
    return true;
}

static char *next_setting(char *out, int size, void *context) {
    IniReader *reader = context;
    reader->value = NULL;
    for (char *line; !reader->failed && (line = text_file_line(&reader->file)) != NULL;) {
        size_t indent = (size_t)(skip_spaces(line) - line);
        if (!read_line(reader, line + indent, indent, (size_t)size / 2, reader->error))
            note_mistake(reader, reader->section);
        if (reader->value) {
            (void)snprintf(out, (size_t)size, "%s=\n", line + indent);
            return out;
        }
    }
    return NULL;
}

bool catalog_read_ini(Catalog *catalog, const char *path, Error *error) {
    IniReader reader = {.catalog = catalog, .path = path, .error = error};
    bool ok =
        text_file_open(&reader.file, path, error) &&
        have_memory(ini_parse_stream(next_setting, &reader, take_setting, &reader) == 0, error) &&
        !reader.failed;
    text_file_close(&reader.file);
    return ok;
}
