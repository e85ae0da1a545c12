/* The table of options: for each, its spellings and what its value does to the Settings. */
#pragma once

#include "src/core/options/settings.h"

enum {
    OPTION_PATH = 1 << 0,     /* names a file or a folder */
    OPTION_REPEATS = 1 << 1,  /* each value adds to the earlier ones */
    OPTION_OF_TABLE = 1 << 2, /* makes no sense as a setting for a whole connection */
    OPTION_OF_DATES = 1 << 3, /* may also come from the environment */
};

/* What a rule works on. The value outlives the settings. */
typedef struct {
    Settings *settings;
    Arena *arena;
    const char *value;
} Assignment;

typedef struct {
    OptionInfo info;
    bool (*apply)(const Assignment *assignment, Error *error);
    int flags;
    const char *alias; /* ACUCOBOL's name for it */
    const char *usual; /* the default, where that has a spelling */
    /* Set for an option that only restates another, whose value is this one's plus `shift`. */
    const char *restates;
    int shift;
} OptionRule;

/* Every rule in turn; NULL past the last. */
const OptionRule *option_rule_at(size_t index);

/* NULL if `key` is no option's name or alias. */
const OptionRule *option_rule(const char *key);

/* The same, but a miss is an error that suggests the nearest name. */
const OptionRule *option_rule_required(const char *key, Error *error);

/* Adds the value that `options` give the rule, or else its default. False if there is neither. */
bool option_value(const Options *options, const OptionRule *rule, Buffer *value);
