/* The functions that a query may call. One that we implement is declared by its row in
 * sqlite-ext/functions or in the runtime. functions.c has the rest: those of SQLite, and those for
 * which a rule chooses an implementation by the types of the arguments. */
#pragma once

#include "sqlite-ext/functions/signature.h"
#include "src/query/bind/binder.h"

typedef struct SqlFunction SqlFunction;

/* One call, with its arguments already converted as the function's row asks. */
typedef struct {
    Binder *b;
    const SqlFunction *function;
    const Expr *expr;
    const Node **values;
    size_t count;
    CallDetails details;
    const Node **keys; /* one for each term of the call's own ORDER BY */
} CallSite;

typedef const Node *CallRule(const CallSite *call);

/* What an ORDER BY among an aggregate's arguments means to it. */
typedef enum { ORDER_IDLE, ORDER_USED, ORDER_REFUSED } OrderUse;

struct SqlFunction {
    const char *name;
    const char *arguments; /* see signature.h */
    Returns returns;       /* unless it has a rule */
    CallRule *rule;
    const char *target; /* for SQLite, or for the rule; NULL for the same name */
    bool is_aggregate;
    OrderUse order;
};

extern const SqlFunction MOMENT_FUNCTIONS[]; /* a row without a name ends it */

extern const SqlFunction AGGREGATE_FUNCTIONS[], SCALAR_FUNCTIONS[];

/* Of the rows of that name, the one that takes `count` arguments, or else any. False if there is
 * none. `*is_runtime` tells that SQLite knows its target under the runtime's prefix. */
bool find_function(const char *name, size_t count, SqlFunction *found, bool *is_runtime);

/* The name most like this one, which no function has; or NULL. */
const char *nearest_function(const char *name);

/* Whether the value is a whole number as written, with any minus sign. */
bool written_integer(const Node *value, int64_t *integer);

/* Whether rows leave the frame as it moves. `window` may be NULL. */
bool drops_rows(const BoundWindow *window);

/* Calls the runtime's aggregate of doubles whose name is the prefix and the target. */
const Node *double_statistic(const CallSite *call, const char *prefix);

/* Calls the target, and gives what the row says. */
CallRule rule_as_declared;

/* Rules whose type follows from the arguments. */
CallRule rule_concat, rule_common, rule_nullif, rule_iif, rule_first, rule_neighbour, rule_sum,
    rule_average, rule_abs, rule_round, rule_whole, rule_mod, rule_empty, rule_random,
    rule_grouping, rule_finite, rule_min_max;
