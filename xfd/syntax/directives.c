#include "xfd/syntax/directives.h"

#include <string.h>

#include "src/base/ascii.h"

typedef struct {
    Description *description;
    const char *at;
    Place place;
    Directives *directives;
    Error *error;
} Line;

static size_t word_length(const char *at) {
    return strcspn(at, " \t\r\n,=");
}

static bool accept_word(Line *line, const char *word) {
    const char *at = skip_spaces(line->at);
    size_t length = word_length(at);
    if (!span_is_word(at, length, word))
        return false;
    line->at = at + length;
    return true;
}

static bool has_value(const Line *line) {
    return *skip_spaces(line->at) == '=';
}

/* Reads `= value` or `= "value"`. */
static const char *read_value(Line *line, const char *keyword) {
    const char *start = has_value(line) ? skip_spaces(skip_spaces(line->at) + 1) : "";
    bool quoted = *start == '"' || *start == '\'';
    const char *end = quoted ? strchr(start + 1, *start) : start + word_length(start);
    if (!end || end == start + quoted) {
        place_error(line->place, line->error, "expected = and a value after the directive %s",
                    keyword);
        return NULL;
    }
    line->at = end + quoted;
    return arena_text(&line->description->arena, start + quoted, (size_t)(end - start) - quoted,
                      line->error);
}

static bool read_date(Line *line) {
    Directives *directives = line->directives;
    bool has_format = has_value(line);
    directives->is_date = true;
    directives->date_place = line->place;
    directives->date_format = has_format ? read_value(line, "DATE") : NULL;
    return !has_format || directives->date_format;
}

static bool read_date_option(Line *line, const char *keyword, const char *key) {
    Arena *arena = &line->description->arena;
    FieldOption option = {key, read_value(line, keyword), line->place};
    const void *copy = option.value ? arena_copy(arena, &option, sizeof option, line->error) : NULL;
    return copy && list_add(&line->directives->date_options, arena, copy, line->error);
}

static bool read_year_window(Line *line) {
    return read_date_option(line, "YEAR-WINDOW", "year_window");
}

static bool read_julian_base(Line *line) {
    return read_date_option(line, "JULIAN-BASE", "julian_base");
}

static bool read_complement(Line *line) {
    line->directives->complement = true;
    return true;
}

static bool read_name(Line *line) {
    line->directives->name = read_value(line, "NAME");
    return line->directives->name != NULL;
}

static bool read_file(Line *line) {
    line->description->file_name = read_value(line, "FILE");
    return line->description->file_name != NULL;
}

static bool read_use(Line *line) {
    line->directives->use_group = true;
    return accept_word(line, "GROUP") ||
           FAIL_IN(line->place, line->error, "expected GROUP after the directive USE");
}

static const struct {
    const char *keyword;
    bool (*read)(Line *line);
} DIRECTIVES[] = {
    {"DATE", read_date},
    {"FILE", read_file},
    {"NAME", read_name},
    {"USE", read_use},
    {"YEAR-WINDOW", read_year_window},
    {"JULIAN-BASE", read_julian_base},
    {"COMPLEMENT", read_complement},
};

static bool read_directive(Line *line) {
    for (size_t i = 0; i < COUNT_OF(DIRECTIVES); i++)
        if (accept_word(line, DIRECTIVES[i].keyword))
            return DIRECTIVES[i].read(line);
    return FAIL_IN(line->place, line->error,
                   "expected the directive DATE, FILE, NAME, USE GROUP, YEAR-WINDOW, JULIAN-BASE "
                   "or COMPLEMENT but found '%.60s'",
                   line->at);
}

bool parse_directives(Description *description, const char *text, Place place,
                      Directives *directives, Error *error) {
    Line line = {description, text, place, directives, error};
    for (;;) {
        line.at += strspn(line.at, " \t\r\n,");
        if (!*line.at)
            return true;
        if (!read_directive(&line))
            return false;
    }
}
