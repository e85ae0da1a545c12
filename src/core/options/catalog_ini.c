/* cobolsql.ini. Values are long and hold semicolons, and an empty section declares a table. inih
 * would spoil all three, and its switches belong to the whole process, so the lines are read here.
 */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/core/base/text_file.h"
#include "src/core/options/catalog.h"
#include "src/core/options/option_rules.h"

enum { LONGEST_KEY = 100 };

typedef struct {
    Catalog *catalog;
    const char *path;
    TextFile file;
    CatalogEntry *section;  /* NULL at the top */
    bool had_layout;        /* from an earlier section of the same name */
    const OptionRule *last; /* of the previous setting in this section */
    size_t indent;          /* of that setting's line */
} IniReader;

/* A mistake in a section spoils that table alone; one at the top would spoil them all. */
static bool note_mistake(IniReader *reader, Error *error) {
    error_prefix(error, "%s:%d", reader->path, reader->file.line);
    return reader->section && catalog_blame(reader->catalog, reader->section, error);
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
    reader->had_layout = false;
    CatalogEntry *entry = length ? catalog_entry(reader->catalog, name, length, error) : NULL;
    if (length && !entry)
        return false;
    reader->section = entry;
    if (!entry || !is_closed)
        return FAIL(error, STATUS_BAD_OPTION, "expected [name] but found %.80s", line);
    reader->had_layout = options_get(&entry->options, "layout") != NULL;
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

/* Sections of one name add up, but a second with a layout of its own is meant for another file. */
static bool add_value(const IniReader *reader, Options *options, const char *key, const char *value,
                      Error *error) {
    if (!reader->section || !reader->had_layout || !same_word(key, "layout"))
        return options_set(options, key, value, error);
    for (size_t i = 0; i < options->given.count; i++) {
        const Option *earlier = options->given.items[i];
        if (same_word(earlier->key, key) && strcmp(earlier->value, value) == 0)
            return true;
    }
    return FAIL(error, STATUS_BAD_OPTION,
                "there is an earlier [%s] with another layout; rename one of the two",
                reader->section->name);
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
        return !*value || add_value(reader, options, key, value, error);
    const char *earlier = options_get(options, key);
    if (earlier && strcmp(earlier, value) != 0)
        return FAIL(error, STATUS_BAD_OPTION,
                    "%s was already given as '%.80s'; keep one of the two", key, earlier);
    return options_set(options, key, value, error);
}

static const OptionRule *rule_for(IniReader *reader, const char *key, size_t length, Error *error) {
    trim_span(&key, &length);
    bool is_quoted = length > 2 && strchr("\"'", *key) && key[length - 1] == *key;
    key = arena_text(&reader->catalog->arena, key + is_quoted, length - (is_quoted ? 2 : 0), error);
    return key ? option_rule_required(key, error) : NULL;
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

static bool read_line(IniReader *reader, char *line, Error *error) {
    size_t indent = (size_t)(skip_spaces(line) - line);
    line += indent;
    if (is_blank_or_comment(line))
        return true;
    if (*line == '[')
        return read_heading(reader, line, error);
    if (continues(reader, line, indent))
        return set_value(reader, reader->last, line, error);
    size_t length = strcspn(line, "=:;");
    if (length == 0 || length > LONGEST_KEY || !line[length] || line[length] == ';')
        return FAIL(error, STATUS_BAD_OPTION, "expected key = value or [name] but found %.80s",
                    line);
    reader->indent = indent;
    reader->last = rule_for(reader, line, length, error);
    return reader->last && set_value(reader, reader->last, line + length + 1, error);
}

bool catalog_read_ini(Catalog *catalog, const char *path, Error *error) {
    IniReader reader = {.catalog = catalog, .path = path};
    bool ok = text_file_open(&reader.file, path, error);
    for (char *line; ok && (line = text_file_line(&reader.file)) != NULL;)
        ok = read_line(&reader, line, error) || note_mistake(&reader, error);
    text_file_close(&reader.file);
    return ok;
}
