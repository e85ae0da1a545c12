/* The functions that a query may call: ODBC's, SQLite's and our own. */
#pragma once

#include "src/query/bind/translator.h"

typedef struct SqlFunction SqlFunction;

/* One call, with its arguments already converted as the function's row asks. */
typedef struct {
    Translator *t;
    const SqlFunction *function;
    const Expr *expr;
    Typed *values;
    size_t count;
    const char *suffix; /* its FILTER and OVER */
} Invocation;

typedef Typed CallRule(const Invocation *call);

struct SqlFunction {
    const char *name;
    /* A letter for each argument. Those after `?` may be left out, and `*` repeats the last.
     *   t text, i integer, f double, n number, m date or time, p any but a key, a any at all */
    const char *arguments;
    const char *target; /* the function to call in SQLite; NULL for the same name */
    CallRule *rule;
};

/* NULL if there is none of that name. */
const SqlFunction *sql_function(const char *name);

/* Rules that call the target and give a fixed type. */
CallRule gives_text, gives_short_text, gives_integer, gives_bigint, gives_double, gives_blob,
    gives_date, gives_time, gives_timestamp;

/* Rules whose type follows from the arguments. */
CallRule rule_same_text, rule_concat, rule_common, rule_nullif, rule_iif, rule_first,
    rule_neighbour, rule_count, rule_sum, rule_average, rule_abs, rule_round, rule_whole, rule_mod,
    rule_add_time, rule_time_between, rule_now, rule_constant, rule_xfd_decode, rule_xfd_encode,
    rule_bindate_add;
