#include "src/query/bind/functions.h"

#include "sqlite-ext/functions/topics.h"
#include "src/core/base/ascii.h"
#include "src/query/bind/bind.h"
#include "src/query/runtime/runtime.h"

static const SqlFunction FUNCTIONS[] = {
    /* Those that have a rule */
    {"concat", "tt*", .rule = rule_concat},
    {"abs", "n", .rule = rule_abs},
    {"ceiling", "n", .rule = rule_whole},
    {"floor", "n", .rule = rule_whole},
    {"round", "n?i", .rule = rule_round},
    {"truncate", "n?i", .rule = rule_round},
    {"mod", "nn", .rule = rule_mod},
    {"rand", "?i", RETURNS_DOUBLE, rule_random, .target = RUNTIME_PREFIX "rand"},
    {"ifnull", "aa", .rule = rule_common},
    {"user", "", RETURNS_SHORT_TEXT, .rule = rule_empty},
    {"database", "", RETURNS_SHORT_TEXT, .rule = rule_empty},
    {"sum", "n", .rule = rule_sum, .is_aggregate = true},
    {"avg", "n", .rule = rule_average, .is_aggregate = true},
    {"min", "a", .rule = rule_min_max, .is_aggregate = true},
    {"max", "a", .rule = rule_min_max, .is_aggregate = true},
    {"min", "aa*", .rule = rule_common},
    {"max", "aa*", .rule = rule_common},
    {"grouping", "a*", .rule = rule_grouping},
    {"lag", "a?ia", .rule = rule_neighbour},
    {"lead", "a?ia", .rule = rule_neighbour},
    {"first_value", "a", .rule = rule_first},
    {"last_value", "a", .rule = rule_first},
    {"nth_value", "ai", .rule = rule_first},
    {"coalesce", "aa*", .rule = rule_common},
    {"nullif", "aa", .rule = rule_nullif},
    {"iif", "vaa", .rule = rule_iif},
    {"likely", "a", .rule = rule_first},
    {"unlikely", "a", .rule = rule_first},
    {"random", "", RETURNS_BIGINT, .rule = rule_random},
    {"randomblob", "i", RETURNS_BLOB, .rule = rule_random},

    /* SQLite's own, as they are */
    {"ltrim", "t?t", .returns = RETURNS_FIRST_STRING},
    {"rtrim", "t?t", .returns = RETURNS_FIRST_STRING},
    {"replace", "ttt", .returns = RETURNS_TEXT},
    {"char_length", "t", .returns = RETURNS_INTEGER, .target = "length"},
    {"character_length", "t", .returns = RETURNS_INTEGER, .target = "length"},
    {"count", "?a", .returns = RETURNS_BIGINT, .is_aggregate = true},
    {"total", "f", .rule = rule_finite, .is_aggregate = true},
    {"row_number", "", .returns = RETURNS_BIGINT},
    {"rank", "", .returns = RETURNS_BIGINT},
    {"dense_rank", "", .returns = RETURNS_BIGINT},
    {"ntile", "i", .returns = RETURNS_BIGINT},
    {"percent_rank", "", .returns = RETURNS_DOUBLE},
    {"cume_dist", "", .returns = RETURNS_DOUBLE},
    {"trim", "t?t", .returns = RETURNS_FIRST_STRING},
    {"substr", "vi?i", .returns = RETURNS_FIRST_STRING},
    {"instr", "vv", .returns = RETURNS_INTEGER},
    {"unicode", "t", .returns = RETURNS_INTEGER},
    {"like", "tt?t", .returns = RETURNS_INTEGER},
    {"glob", "tt", .returns = RETURNS_INTEGER},
    {"hex", "v", .returns = RETURNS_TEXT},
    {"quote", "v", .returns = RETURNS_TEXT},
    {"typeof", "v", .returns = RETURNS_SHORT_TEXT},
    {"printf", "v*", .returns = RETURNS_TEXT},
    {"format", "v*", .returns = RETURNS_TEXT},
    {"zeroblob", "i", .returns = RETURNS_BLOB},
    {"sqlite_version", "", .returns = RETURNS_SHORT_TEXT},
    {"date", "?v*", .returns = RETURNS_DATE},
    {"time", "?v*", .returns = RETURNS_TIME},
    {"datetime", "?v*", .returns = RETURNS_TIMESTAMP},
    {"julianday", "?v*", .returns = RETURNS_DOUBLE},
    {"unixepoch", "?v*", .returns = RETURNS_BIGINT},
    {"strftime", "v*", .returns = RETURNS_TEXT},
    {"log2", "f", .returns = RETURNS_DOUBLE},
    {"sinh", "f", .rule = rule_finite},
    {"cosh", "f", .rule = rule_finite},
    {"tanh", "f", .returns = RETURNS_DOUBLE},
    {"asinh", "f", .returns = RETURNS_DOUBLE},
    {"acosh", "f", .returns = RETURNS_DOUBLE},
    {"atanh", "f", .rule = rule_finite},
    {"json", "?v*", .returns = RETURNS_TEXT},
    {"json_array", "?v*", .returns = RETURNS_TEXT},
    {"json_object", "?v*", .returns = RETURNS_TEXT},
    {"json_extract", "?v*", .returns = RETURNS_TEXT},
    {"json_quote", "?v*", .returns = RETURNS_TEXT},
    {"json_type", "?v*", .returns = RETURNS_TEXT},
    {"json_group_array", "?v*", .returns = RETURNS_TEXT, .is_aggregate = true,
     .order = ORDER_REFUSED},
    {"json_group_object", "?v*", .returns = RETURNS_TEXT, .is_aggregate = true,
     .order = ORDER_REFUSED},
    {"json_valid", "v", .returns = RETURNS_INTEGER},
    {"json_array_length", "v?t", .returns = RETURNS_INTEGER},
    {0},
};

static const SqlFunction *const TABLES[] = {FUNCTIONS, AGGREGATE_FUNCTIONS, SCALAR_FUNCTIONS,
                                            MOMENT_FUNCTIONS};

static const struct {
    const char *name, *meaning;
} SYNONYMS[] = {
    {"position", "locate"}, {"day", "dayofmonth"}, {"lower", "lcase"},  {"upper", "ucase"},
    {"ln", "log"},          {"pow", "power"},      {"ceil", "ceiling"}, {"trunc", "truncate"},
    {"cobol_sum", "sum"},   {"chr", "char"},
};

static bool takes(const SqlFunction *function, size_t count) {
    return count >= fewest_arguments(function->arguments) &&
           count <= most_arguments(function->arguments);
}

static bool find_listed(const char *name, size_t count, SqlFunction *found) {
    bool is_found = false;
    for (size_t t = 0; t < COUNT_OF(TABLES); t++)
        for (const SqlFunction *row = TABLES[t]; row->name; row++)
            if (same_name(row->name, name) && !(is_found && takes(found, count))) {
                *found = *row;
                is_found = true;
            }
    return is_found;
}

static bool find_implemented(const Function *const *topics, const char *name, size_t count,
                             SqlFunction *found) {
    bool is_found = false;
    for (; *topics; topics++)
        for (const Function *row = *topics; row->name; row++) {
            if (row->returns == RETURNS_UNTYPED || !same_name(row->name, name) ||
                (is_found && takes(found, count)))
                continue;
            *found = (SqlFunction){row->name, row->arguments, .returns = row->returns};
            is_found = true;
        }
    return is_found;
}

bool find_function(const char *name, size_t count, SqlFunction *found, bool *is_runtime) {
    const char *synonym = NULL;
    for (size_t i = 0; !synonym && i < COUNT_OF(SYNONYMS); i++)
        if (same_name(SYNONYMS[i].name, name)) {
            synonym = SYNONYMS[i].name;
            name = SYNONYMS[i].meaning;
        }
    *is_runtime =
        !find_listed(name, count, found) && !find_implemented(EXTENSION_TOPICS, name, count, found);
    if (*is_runtime && !find_implemented(RUNTIME_TOPICS, name, count, found))
        return false;
    found->target = found->target ? found->target : found->name;
    found->name = synonym ? synonym : found->name;
    return true;
}

static void offer_implemented(Nearest *nearest, const Function *const *topics) {
    for (; *topics; topics++)
        for (const Function *row = *topics; row->name; row++)
            if (row->returns != RETURNS_UNTYPED)
                nearest_offer(nearest, row->name);
}

const char *nearest_function(const char *name) {
    Nearest nearest = {.wanted = name};
    for (size_t t = 0; t < COUNT_OF(TABLES); t++)
        for (const SqlFunction *row = TABLES[t]; row->name; row++)
            nearest_offer(&nearest, row->name);
    for (size_t i = 0; i < COUNT_OF(SYNONYMS); i++)
        nearest_offer(&nearest, SYNONYMS[i].name);
    offer_implemented(&nearest, EXTENSION_TOPICS);
    offer_implemented(&nearest, RUNTIME_TOPICS);
    return nearest.likely;
}

bool sql_function_exists(const char *name) {
    SqlFunction function;
    bool is_runtime;
    return find_function(name, 0, &function, &is_runtime);
}
