#include "src/table/settings.h"

#include "src/table/option_rules.h"

bool settings_apply(Settings *settings, Arena *arena, const char *key, const char *value,
                    Error *error) {
    const OptionRule *rule = option_rule_required(key, error);
    return rule && (rule->apply(&(Assignment){settings, arena, value}, error) ||
                    FAIL_AT(error, "bad value '%.80s' for option %s", value, key));
}

static bool apply_options(Settings *settings, Arena *arena, const Options *options, Error *error) {
    for (size_t i = 0; options && i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        const char *value = arena_string(arena, option->value, error);
        if (!value || !settings_apply(settings, arena, option->key, value, error))
            return false;
    }
    return true;
}

bool settings_resolve(Settings *settings, Arena *arena, const Options *table,
                      const Options *connection, Error *error) {
    *settings = (Settings){.dates = date_settings_default()};
    return apply_options(settings, arena, connection, error) &&
           apply_options(settings, arena, table, error);
}
