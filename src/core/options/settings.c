#include "src/core/options/settings.h"

#include "src/core/options/environment.h"
#include "src/core/options/option_rules.h"

bool settings_apply(Settings *settings, Arena *arena, const char *key, const char *value,
                    Error *error) {
    const OptionRule *rule = option_rule_required(key, error);
    return rule && (rule->apply(&(Assignment){settings, arena, value}, error) ||
                    FAIL_AT(error, "bad value '%.80s' for option %s", value, key));
}

static bool apply_options(Settings *settings, Arena *arena, const Options *options, Error *error) {
    for (size_t i = 0; i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        const char *value = arena_string(arena, option->value, error);
        if (!value || !settings_apply(settings, arena, option->key, value, error))
            return false;
    }
    return true;
}

bool options_in_force(Options *in_force, const Options *table, const Options *connection,
                      Error *error) {
    const char *config = table ? options_get(table, "config") : NULL;
    if (!config && connection)
        config = options_get(connection, "config");
    return (!config || options_from_config(in_force, config, error)) &&
           (!connection || (options_from_environment(in_force, error) &&
                            options_merge(in_force, connection, error))) &&
           (!table || options_merge(in_force, table, error));
}

bool settings_resolve(Settings *settings, Arena *arena, const Options *table,
                      const Options *connection, Error *error) {
    *settings = (Settings){.dates = date_settings_default()};
    Options in_force = {0};
    bool done = options_in_force(&in_force, table, connection, error) &&
                apply_options(settings, arena, &in_force, error);
    options_free(&in_force);
    return done;
}
