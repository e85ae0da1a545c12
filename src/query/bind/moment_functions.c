/* The functions of dates and times whose type follows from their arguments. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/bind/intervals.h"
#include "src/query/runtime/template.h"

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

static TimePart part_written(const CallSite *call, TimePart last) {
    const char *name = literal_text(call->values[0]);
    TimePart part = name ? part_named(name, strlen(name)) : PART_UNKNOWN;
    if (part > PART_NANOSECOND && part <= last)
        return part;
    refuse(call->b, "42000", call->expr->source, "%s takes a unit such as 'month', but found %.40s",
           call->function->name, name ? name : "an expression");
    return PART_DAY;
}

static const Node *as_moment_or_interval(Binder *b, const Node *value, const char *at) {
    return is_interval(value->type) ? value : as_moment(b, value, at);
}

static bool has_part(SqlType type, TimePart part) {
    if (part < PART_DAY || part == PART_EPOCH)
        return true;
    return is_interval(type) ? part_is_unit(part) && part != PART_WEEK : type.kind != TYPE_TIME;
}

static SqlType part_type(SqlType source, TimePart part) {
    enum { EPOCH_DIGITS = 12, SPAN_DIGITS = 16, JULIAN_DIGITS = 7 };
    switch (part) {
    case PART_MICROSECOND:
        return decimal_type(8, larger(source.scale - 6, 0));
    case PART_MILLISECOND:
        return decimal_type(5, larger(source.scale - 3, 0));
    case PART_SECOND:
        return source.scale ? decimal_type(2, source.scale) : INTEGER_TYPE;
    case PART_EPOCH:
        return decimal_type(is_interval(source) ? SPAN_DIGITS : EPOCH_DIGITS, source.scale);
    case PART_JULIAN:
        return source.kind == TYPE_DATE ? INTEGER_TYPE : decimal_type(JULIAN_DIGITS, 20);
    default:
        return is_interval(source) ? BIGINT_TYPE : INTEGER_TYPE;
    }
}

const Node *extract_part(Binder *b, TimePart part, const Node *value, const char *at) {
    if (!has_part(value->type, part))
        return refuse(b, "22007", at, "%s has no such field",
                      is_interval(value->type) ? "an interval" : "a time");
    return new_call(
        b, is_interval(value->type) ? RUNTIME_PREFIX "interval_extract" : RUNTIME_PREFIX "extract",
        part_type(value->type, part), (const Node *[]){whole_literal(b, part), value}, 2,
        (CallDetails){.takes_result_type = true});
}

static const Node *rule_extract(const CallSite *call) {
    const char *at = call->expr->source;
    TimePart part = part_written(call, PART_EPOCH);
    return extract_part(call->b, part, as_moment_or_interval(call->b, call->values[1], at), at);
}

static const Node *rule_truncate(const CallSite *call) {
    Binder *b = call->b;
    const char *at = call->expr->source;
    TimePart unit = part_written(call, PART_MILLENNIUM);
    const Node *value = as_moment_or_interval(b, call->values[1], at);
    if (value->type.kind == TYPE_TIME)
        value = as_interval(b, value, at);
    if (!has_part(value->type, unit))
        return refuse(b, "22007", at, "an interval cannot be cut to whole weeks");
    const Node *arguments[] = {whole_literal(b, unit), value};
    int scale = unit < PART_SECOND ? value->type.scale : 0;
    if (is_interval(value->type))
        return time_call(b, "interval_trunc", interval_type(unit < PART_DAY, scale), arguments, 2);
    return time_call(b, "date_trunc", moment_type(MOMENT_TIMESTAMP, scale), arguments, 2);
}

/* With one argument it counts to today's midnight. */
static const Node *rule_age(const CallSite *call) {
    const Node *from = call->values[call->count - 1];
    const Node *to =
        call->count > 1 ? call->values[0] : time_call(call->b, "now", DATE_TYPE, NULL, 0);
    if (from->type.kind == TYPE_TIME || to->type.kind == TYPE_TIME)
        return refuse(call->b, "22018", call->expr->source, "AGE takes dates or timestamps");
    return time_call(call->b, "age", interval_type(true, larger(from->type.scale, to->type.scale)),
                     (const Node *[]){to, from}, 2);
}

static const Node *rule_overlaps(const CallSite *call) {
    Binder *b = call->b;
    const Node **ends = call->values;
    for (size_t i = 1; i < call->count; i += 2)
        if (is_interval(ends[i]->type))
            ends[i] = bind_arithmetic(b, '+', ends[i - 1], ends[i], call->expr->source);
    if (!type_is_moment(unify(b, ends, call->count)))
        return refuse(
            b, "22018", call->expr->source,
            "OVERLAPS takes periods that are all of dates and timestamps, or all of times");
    for (size_t i = 0; i < call->count; i++)
        ends[i] = new_call(b, "ifnull", TEXT_TYPE, (const Node *[]){ends[i], string_literal(b, "")},
                           2, (CallDetails){0});
    return time_call(b, "overlap", TRUTH_TYPE, ends, call->count);
}

/* MAKE_DATE and its like, whose last argument is the day or the second. */
static const Node *rule_make(const CallSite *call) {
    SqlType last = call->values[call->count - 1]->type;
    int scale = is_exact(last) && !is_floating(last) && last.scale < USUAL_SECOND_PLACES
                    ? last.scale
                    : USUAL_SECOND_PLACES;
    return time_call(call->b, call->function->name,
                     moment_type(moment_kind_named(call->function->target), scale), call->values,
                     call->count);
}

static const Node *rule_to_char(const CallSite *call) {
    enum { MOST_GROWTH = 10 }; /* of a pattern into its text */
    Binder *b = call->b;
    bool takes_number = is_number(call->values[0]->type);
    if (!takes_number)
        call->values[0] = as_moment_or_interval(b, call->values[0], call->expr->source);
    size_t size = min_size((size_t)call->values[1]->type.precision * MOST_GROWTH, INT32_MAX / 4);
    SqlType type = literal_text(call->values[1]) ? (SqlType){TYPE_TEXT, (int)size, 0} : TEXT_TYPE;
    return time_call(b, takes_number ? "format_number" : "format_moment", type, call->values, 2);
}

/* A number has lost any zero that it started with, so its digits could be misread. */
static const Node *rule_from_text(const CallSite *call) {
    if (is_number(call->values[0]->type))
        return refuse(call->b, "22018", call->expr->source,
                      "%s takes text; for a date stored as a number use xfd_decode()",
                      call->function->name);
    call->values[0] = as_text(call->b, call->values[0]);
    const char *format = literal_text(call->values[1]);
    return time_call(call->b, "parse_moment",
                     moment_type(moment_kind_named(call->function->target),
                                 format ? template_places(format) : USUAL_SECOND_PLACES),
                     call->values, 2);
}

static const Node *rule_from_epoch(const CallSite *call) {
    Binder *b = call->b;
    const char *at = call->expr->source;
    const Node *second = as_interval(b, string_literal(b, "1 second"), at);
    return shift_moment(b, coerce(b, string_literal(b, "1970-01-01"), DATE_TYPE),
                        scale_interval(b, '*', second, call->values[0], at));
}

/* PostgreSQL's own spelling, whose users expect it to divide with a fraction. */
static const Node *rule_date_part(const CallSite *call) {
    const Node *part = rule_extract(call);
    return part->type.kind == TYPE_INTEGER
               ? coerce(call->b, part, decimal_type(whole_digits(part->type), 0))
               : part;
}

const SqlFunction MOMENT_FUNCTIONS[] = {
    {"curdate", "", .rule = rule_now, .target = "DATE"},
    {"current_date", "", .rule = rule_now, .target = "DATE"},
    {"curtime", "", .rule = rule_now, .target = "TIME"},
    {"current_time", "?a", .rule = rule_now, .target = "TIME"},
    {"now", "", .rule = rule_now, .target = "TIMESTAMP"},
    {"current_timestamp", "?a", .rule = rule_now, .target = "TIMESTAMP"},
    {"localtimestamp", "?a", .rule = rule_now, .target = "TIMESTAMP"},
    {"timestampadd", "aaa", .rule = rule_add_time},
    {"timestampdiff", "amm", .rule = rule_time_between},
    {"extract", "aa", .rule = rule_extract},
    {"date_part", "aa", .rule = rule_date_part},
    {"date_trunc", "aa", .rule = rule_truncate},
    {"age", "m?m", .rule = rule_age},
    {"overlaps", "aaaa", .rule = rule_overlaps},
    {"make_date", "iii", .rule = rule_make, .target = "DATE"},
    {"make_time", "iin", .rule = rule_make, .target = "TIME"},
    {"make_timestamp", "iiiiin", .rule = rule_make, .target = "TIMESTAMP"},
    {"to_char", "at", .rule = rule_to_char},
    {"to_date", "at", .rule = rule_from_text, .target = "DATE"},
    {"to_timestamp", "at", .rule = rule_from_text, .target = "TIMESTAMP"},
    {"to_timestamp", "n", .rule = rule_from_epoch},
    {0},
};
