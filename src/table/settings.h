/* The options in force, parsed, after every level of precedence has had its say. */
#pragma once

#include "src/date/settings.h"
#include "src/file/reader.h"
#include "src/table/dialect.h"
#include "src/table/options.h"

/* Its strings live in the arena given to settings_resolve(). NULL means unset, or `auto`. */
typedef struct {
    List layouts; /* of paths */
    List xfd;     /* of directive texts */
    const char *data;
    const char *table;
    const Container *format;
    const char *encoding;
    const Dialect *dialect;
    DateSettings dates;
    bool decimals_as_text;
    bool invalid_is_error;
} Settings;

/* Applies one option, whose value must outlive the settings. For a field's own directives. */
bool settings_apply(Settings *settings, Arena *arena, const char *key, const char *value,
                    Error *error);

/* Applies `connection` and then `table` over the defaults; either may be NULL. Without
 * `connection` the result depends on `table` alone. */
bool settings_resolve(Settings *settings, Arena *arena, const Options *table,
                      const Options *connection, Error *error);
