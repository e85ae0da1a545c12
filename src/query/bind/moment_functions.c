/* The functions of dates and times whose type follows from their arguments. */
#include "src/core/base/ascii.h"
#include "src/query/bind/functions.h"
#include "src/query/runtime/runtime.h"

static const char *time_unit(const CallSite *call) {
    static const char *const UNITS[] = {"FRAC_SECOND", "SECOND", "MINUTE",  "HOUR", "DAY",
                                        "WEEK",        "MONTH",  "QUARTER", "YEAR"};
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (same_name(literal_text(call->values[0]), UNITS[i]))
            return UNITS[i];
    refuse(call->b, "42000", call->expr->source, "%s takes a unit such as SQL_TSI_DAY first",
           call->function->name);
    return "";
}

static const Node *rule_add_time(const CallSite *call) {
    return add_time(call->b, time_unit(call), call->values[1], call->values[2], call->expr->source);
}

static const Node *rule_time_between(const CallSite *call) {
    return time_between(call->b, time_unit(call), call->values[1], call->values[2], BIGINT_TYPE);
}

static const Node *rule_now(const CallSite *call) {
    const char *places = call->count ? literal_text(call->values[0]) : "0";
    if (!places || !ascii_is_digit(places[0]) || places[1])
        return refuse(call->b, "42000", call->expr->source, "%s takes 0 to 9 places",
                      call->function->name);
    SqlType type = moment_type(moment_kind_named(call->function->target), places[0] - '0');
    return new_call(call->b, RUNTIME_PREFIX "now", type, NULL, 0,
                    (CallDetails){.takes_result_type = true});
}

const SqlFunction MOMENT_FUNCTIONS[] = {
    {"curdate", "", .rule = rule_now, .target = "DATE"},
    {"current_date", "", .rule = rule_now, .target = "DATE"},
    {"curtime", "", .rule = rule_now, .target = "TIME"},
    {"current_time", "?a", .rule = rule_now, .target = "TIME"},
    {"now", "", .rule = rule_now, .target = "TIMESTAMP"},
    {"current_timestamp", "?a", .rule = rule_now, .target = "TIMESTAMP"},
    {"timestampadd", "aaa", .rule = rule_add_time},
    {"timestampdiff", "amm", .rule = rule_time_between},
    {0},
};
