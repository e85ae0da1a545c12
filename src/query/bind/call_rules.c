/* How each kind of function is written for SQLite, and the type of its result. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/date/format.h"
#include "src/query/bind/functions.h"

/* Integers of up to this many digits are left to SQLite, which reports a sum that passes 64 bits.
 * Longer ones would do so too readily, and are summed as decimals. */
enum { MOST_SUMMED_DIGITS = 12, SHORT_TEXT_SIZE = 32 };

static const char *write_as(const Invocation *call, const char *name, const char *more) {
    List parts = {0};
    for (size_t i = 0; i < call->count; i++)
        keep(call->t, &parts, call->values[i].sql);
    return sql_text(call->t, "%s(%s%s%s)%s", name, call->expr->is_distinct ? "DISTINCT " : "",
                    sql_joined(call->t, &parts, ", "), more, call->suffix);
}

static Typed give(const Invocation *call, SqlType type) {
    const SqlFunction *function = call->function;
    return typed(write_as(call, function->target ? function->target : function->name, ""), type);
}

static Typed give_decimal(const Invocation *call, const char *name, SqlType type) {
    const char *shape =
        sql_text(call->t, ", %d, %d", type.kind == TYPE_INTEGER ? 0 : type.precision, type.scale);
    return typed(write_as(call, sql_text(call->t, "odbc_%s", name), shape), type);
}

Typed gives_text(const Invocation *call) {
    return give(call, TEXT_TYPE);
}

Typed gives_short_text(const Invocation *call) {
    return give(call, (SqlType){TYPE_TEXT, SHORT_TEXT_SIZE, 0});
}

Typed gives_integer(const Invocation *call) {
    return give(call, INTEGER_TYPE);
}

Typed gives_bigint(const Invocation *call) {
    return give(call, BIGINT_TYPE);
}

Typed gives_double(const Invocation *call) {
    return give(call, DOUBLE_TYPE);
}

Typed gives_blob(const Invocation *call) {
    return give(call, (SqlType){TYPE_BLOB, UNKNOWN_TEXT_SIZE, 0});
}

Typed gives_date(const Invocation *call) {
    return give(call, DATE_TYPE);
}

Typed gives_time(const Invocation *call) {
    return give(call, moment_type(MOMENT_TIME, 0));
}

Typed gives_timestamp(const Invocation *call) {
    return give(call, moment_type(MOMENT_TIMESTAMP, 0));
}

Typed rule_same_text(const Invocation *call) {
    if (call->values[0].type.kind != TYPE_BLOB)
        call->values[0] = as_text(call->t, call->values[0]);
    return give(call, call->values[0].type);
}

Typed rule_concat(const Invocation *call) {
    List parts = {0};
    size_t size = 0;
    for (size_t i = 0; i < call->count; i++) {
        keep(call->t, &parts, call->values[i].sql);
        size = min_size(size + (size_t)call->values[i].type.precision, INT32_MAX / 4);
    }
    return typed(sql_text(call->t, "(%s)", sql_joined(call->t, &parts, " || ")),
                 (SqlType){TYPE_TEXT, (int)size, 0});
}

static SqlType unify(Translator *t, Typed *values, size_t count) {
    SqlType type = common_type(values, count);
    for (size_t i = 0; i < count; i++)
        values[i] = coerce(t, values[i], type);
    return type;
}

Typed rule_common(const Invocation *call) {
    return give(call, unify(call->t, call->values, call->count));
}

Typed rule_nullif(const Invocation *call) {
    Typed pair[] = {call->values[0], call->values[1]};
    make_comparable(call->t, pair, 2, call->expr->source);
    if (strcmp(pair[0].sql, call->values[0].sql) == 0)
        return typed(sql_text(call->t, "nullif(%s, %s)", pair[0].sql, pair[1].sql),
                     call->values[0].type);
    return typed(
        sql_text(call->t, "iif(%s = %s, NULL, %s)", pair[0].sql, pair[1].sql, call->values[0].sql),
        call->values[0].type);
}

Typed rule_iif(const Invocation *call) {
    return give(call, unify(call->t, call->values + 1, 2));
}

Typed rule_first(const Invocation *call) {
    return give(call, unify(call->t, call->values, 1));
}

/* LAG and LEAD, whose third argument stands in for the first. */
Typed rule_neighbour(const Invocation *call) {
    size_t last = call->count == 3 ? 2 : 0;
    Typed pair[] = {call->values[0], call->values[last]};
    SqlType type = unify(call->t, pair, 2);
    call->values[0] = pair[0];
    call->values[last] = pair[1];
    return give(call, type);
}

Typed rule_count(const Invocation *call) {
    return typed(write_as(call, "count", call->count ? "" : "*"), BIGINT_TYPE);
}

Typed rule_sum(const Invocation *call) {
    SqlType type = call->values[0].type;
    if (type.kind == TYPE_DOUBLE)
        return give(call, type);
    if (type.kind == TYPE_INTEGER && whole_digits(type) <= MOST_SUMMED_DIGITS)
        return give(call, BIGINT_TYPE);
    return typed(write_as(call, "odbc_sum", ""), decimal_type(MAX_FIELD_DIGITS, type.scale));
}

/* SQLite allows DISTINCT only in a call of one argument, so that form divides the sum itself. */
Typed rule_average(const Invocation *call) {
    SqlType from = call->values[0].type;
    if (from.kind == TYPE_DOUBLE)
        return give(call, from);
    SqlType type = decimal_type(MAX_FIELD_DIGITS, quotient_scale(from.scale));
    if (!call->expr->is_distinct)
        return typed(write_as(call, "odbc_avg", sql_text(call->t, ", %d", type.scale)), type);
    return typed(sql_text(call->t, "odbc_divide(%s, %s, %d, %d)", write_as(call, "odbc_sum", ""),
                          write_as(call, "count", ""), type.precision, type.scale),
                 type);
}

Typed rule_abs(const Invocation *call) {
    SqlType type = call->values[0].type;
    return is_wide(type) ? give_decimal(call, "abs", type) : give(call, type);
}

static Typed give_rounded(const Invocation *call, int scale) {
    SqlType type = call->values[0].type;
    if (type.kind == TYPE_DOUBLE)
        return typed(
            write_as(call, sql_text(call->t, "odbc_double_%s", call->function->target), ""), type);
    return give_decimal(call, call->function->target,
                        type.kind == TYPE_INTEGER ? BIGINT_TYPE
                                                  : decimal_type(whole_digits(type) + 1, scale));
}

Typed rule_round(const Invocation *call) {
    Invocation full = *call;
    if (full.count == 1)
        full.values[full.count++] = typed("0", INTEGER_TYPE);
    return give_rounded(&full, call->values[0].type.scale);
}

Typed rule_whole(const Invocation *call) {
    return give_rounded(call, 0);
}

Typed rule_mod(const Invocation *call) {
    return translate_arithmetic(call->t, '%', call->values[0], call->values[1], call->expr->source);
}

static const char *time_unit(const Invocation *call) {
    static const char *const UNITS[] = {"FRAC_SECOND", "SECOND", "MINUTE",  "HOUR", "DAY",
                                        "WEEK",        "MONTH",  "QUARTER", "YEAR"};
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (same_name(call->values[0].literal, UNITS[i]))
            return UNITS[i];
    return refuse(call->t, "42000", call->expr->source, "%s takes a unit such as SQL_TSI_DAY first",
                  call->function->name)
        .sql;
}

Typed rule_add_time(const Invocation *call) {
    return add_time(call->t, time_unit(call), call->values[1], call->values[2], call->expr->source);
}

Typed rule_time_between(const Invocation *call) {
    call->values[0].sql = sql_quoted(call->t, time_unit(call), '\'');
    return give(call, BIGINT_TYPE);
}

Typed rule_now(const Invocation *call) {
    MomentKind kind = moment_kind_named(call->function->target);
    const char *places = call->count ? call->values[0].literal : "0";
    if (!places || !ascii_is_digit(places[0]) || places[1])
        return refuse(call->t, "42000", call->expr->source, "%s takes 0 to 9 places",
                      call->function->name);
    SqlType type = moment_type(kind, places[0] - '0');
    return typed(sql_text(call->t, "odbc_now(%d, %d)", (int)kind, type.scale), type);
}

Typed rule_constant(const Invocation *call) {
    return typed(call->function->target, (SqlType){TYPE_TEXT, SHORT_TEXT_SIZE, 0});
}

/* Any base will do, since only the format's shape matters here. */
static bool compile_format(const Invocation *call, DateFormat *format) {
    DateSettings settings = date_settings_default();
    settings.julian_base = 0;
    Error unused;
    return call->values[1].literal &&
           date_format_compile(format, call->values[1].literal, &settings, &unused);
}

Typed rule_xfd_decode(const Invocation *call) {
    DateFormat format;
    return give(call, compile_format(call, &format)
                          ? moment_type(format.kind, format.fraction_digits)
                          : TEXT_TYPE);
}

Typed rule_xfd_encode(const Invocation *call) {
    DateFormat format;
    bool is_raw = compile_format(call, &format) && date_format_is_raw(&format);
    return give(call, (SqlType){is_raw ? TYPE_BLOB : TYPE_TEXT, MAX_FORMAT_LENGTH, 0});
}

Typed rule_bindate_add(const Invocation *call) {
    return give(call, call->values[0].type.kind == TYPE_BLOB ? call->values[0].type : DATE_TYPE);
}
