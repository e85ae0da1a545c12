#include "src/core/options/options.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "src/core/options/option_rules.h"

const OptionInfo *option_info(size_t index) {
    const OptionRule *rule = option_rule_at(index);
    return rule ? &rule->info : NULL;
}

bool option_exists(const char *key) {
    return option_rule(key) != NULL;
}

/* A value is good if it can be applied, so checking and parsing cannot drift apart. */
static bool check_value(const OptionRule *rule, const char *key, const char *value, Error *error) {
    if (!*value)
        return FAIL(error, STATUS_BAD_OPTION, "option %s has no value; give it as %s=%s", key, key,
                    rule->info.value);
    Arena arena = {0};
    Settings scratch = {0};
    bool good = rule->apply(&(Assignment){&scratch, &arena, value}, error);
    arena_free(&arena);
    return good || FAIL_AT(error, "bad value '%.80s' for option %s", value, key);
}

static void forget(Options *options, const char *key) {
    List *given = &options->given;
    size_t kept = 0;
    for (size_t i = 0; i < given->count; i++) {
        Option *option = given->items[i];
        if (strcmp(option->key, key) != 0)
            given->items[kept++] = option;
    }
    given->count = kept;
}

static bool store(Options *options, const OptionRule *rule, const char *value, Error *error) {
    Option *option = arena_alloc(&options->arena, sizeof *option, error);
    const char *copy = arena_string(&options->arena, value, error);
    if (!option || !copy)
        return false;
    *option = (Option){rule->info.name, copy};
    int64_t number;
    if (rule->restates && parse_integer(value, strlen(value), &number))
        *option = (Option){rule->restates,
                           arena_printf(&options->arena, error, "%d", (int)number + rule->shift)};
    if (!(rule->flags & OPTION_REPEATS))
        forget(options, option->key);
    return option->value && list_add(&options->given, &options->arena, option, error);
}

bool options_set(Options *options, const char *key, const char *value, Error *error) {
    const OptionRule *rule = option_rule_required(key, error);
    return rule && check_value(rule, key, value, error) && store(options, rule, value, error);
}

static bool read_quoted(const char **text, char closing, Buffer *word, Error *error) {
    for (const char *at = *text + 1; *at; at++) {
        if (*at == closing && *++at != closing) {
            *text = skip_spaces(at);
            return true;
        }
        buffer_add_char(word, *at);
    }
    return FAIL(error, STATUS_BAD_OPTION, "the quote in option text %.80s is never closed", *text);
}

/* A key or a value: quoted in any of SQL's ways, or else bare up to one of `stops`. */
static bool read_word(const char **text, const char *stops, Buffer *word, Error *error) {
    buffer_truncate(word, 0);
    const char *start = *text = skip_spaces(*text);
    if (*start == '\'' || *start == '"' || *start == '`')
        return read_quoted(text, *start, word, error) && buffer_ok(word, error);
    size_t length = strcspn(start, stops);
    *text += length;
    trim_span(&start, &length);
    buffer_add(word, start, length);
    return buffer_ok(word, error);
}

static bool read_option(const char **text, Buffer *key, Buffer *value, Error *error) {
    const char *start = *text;
    if (!read_word(text, "=,", key, error))
        return false;
    if (**text != '=')
        return FAIL(error, STATUS_BAD_OPTION, "expected key='value' but found %.80s", start);
    ++*text;
    if (!read_word(text, ",", value, error))
        return false;
    if (**text && **text != ',')
        return FAIL(error, STATUS_BAD_OPTION, "expected a comma after option %s but found %.80s",
                    buffer_string(key), *text);
    return true;
}

static bool keep_value(Buffer *kept, const Buffer *value, Error *error) {
    buffer_truncate(kept, 0);
    buffer_add_string(kept, buffer_string(value));
    return buffer_ok(kept, error);
}

bool options_parse(Options *options, const char *text, Error *error) {
    return options_parse_beside(options, text, NULL, NULL, error);
}

bool options_parse_beside(Options *options, const char *text, const char *own_key,
                          Buffer *own_value, Error *error) {
    Buffer key = {0};
    Buffer value = {0};
    bool done = true;
    for (text = skip_spaces(text); done && *text; text = skip_spaces(text)) {
        if (*text == ',')
            text++;
        else if (!read_option(&text, &key, &value, error))
            done = false;
        else if (own_key && same_word(buffer_string(&key), own_key))
            done = keep_value(own_value, &value, error);
        else
            done = options_set(options, buffer_string(&key), buffer_string(&value), error);
    }
    buffer_free(&key);
    buffer_free(&value);
    return done;
}

bool options_merge(Options *options, const Options *from, Error *error) {
    for (size_t i = 0; i < from->given.count; i++) {
        const Option *option = from->given.items[i];
        if (!store(options, option_rule(option->key), option->value, error))
            return false;
    }
    return true;
}

bool options_merge_shared(Options *options, const Options *from, Error *error) {
    for (size_t i = 0; i < from->given.count; i++) {
        const Option *option = from->given.items[i];
        const OptionRule *rule = option_rule(option->key);
        if (!(rule->flags & OPTION_OF_TABLE) && !store(options, rule, option->value, error))
            return false;
    }
    return true;
}

const char *options_get(const Options *options, const char *key) {
    const OptionRule *rule = option_rule(key);
    for (size_t i = options->given.count; rule && i > 0; i--) {
        const Option *option = options->given.items[i - 1];
        if (strcmp(option->key, rule->info.name) == 0)
            return option->value;
    }
    return NULL;
}

bool options_refuse_paths(const Options *options, Error *error) {
    for (size_t i = 0; i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        if (option_rule(option->key)->flags & OPTION_PATH)
            return FAIL(error, STATUS_BAD_OPTION,
                        "option %s names a path, which this function may not open; leave it out",
                        option->key);
    }
    return true;
}

bool options_rebase(Options *options, const char *folder, Error *error) {
    for (size_t i = 0; i < options->given.count; i++) {
        Option *option = options->given.items[i];
        if (!(option_rule(option->key)->flags & OPTION_PATH))
            continue;
        const char *joined = path_join(&options->arena, folder, option->value, error);
        const char *path = joined ? path_absolute(&options->arena, joined, error) : NULL;
        if (!path)
            return false;
        option->value = path;
    }
    return true;
}

bool options_make_absolute(Options *options, Error *error) {
    const char *folder = path_absolute(&options->arena, "", error);
    return folder && options_rebase(options, folder, error);
}

void options_write(const Options *options, Buffer *out) {
    for (size_t i = 0; i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        buffer_printf(out, "%s\"%s\"=", i ? ", " : "", option->key);
        buffer_add_quoted(out, option->value, '\'');
    }
}

void options_free(Options *options) {
    arena_free(&options->arena);
    *options = (Options){0};
}
