/* Turns a plan's terms, with their values, into the filters of a scan. Where SQLite's rules leave
 * any doubt of what a value equals, the filter is made wider or left out. */
#include <math.h>
#include <string.h>

#include "sqlite-ext/table/plan.h"
#include "src/core/base/ascii.h"
#include "src/core/scan/unreadable.h"

/* The values of a column that could equal a term's. Any below is surely less than it, and any above
 * surely greater. */
typedef struct {
    Value least, most;
} Range;

typedef struct {
    const Edition *edition;
    Arena *arena;
    Error *error;
} Pushdown;

static int64_t clamp(double number) {
    if (number >= 0x1p63)
        return INT64_MAX;
    return number <= -0x1p63 ? INT64_MIN : (int64_t)number;
}

static bool range_of_real(double number, int scale, Range *range) {
    double units = number * pow(10, scale);
    double slack =
        __builtin_isinf(units) ? 0 : fabs(units) * 0x1p-48; /* well beyond any rounding */
    *range = (Range){scaled_value(clamp(ceil(units - slack)), scale),
                     scaled_value(clamp(floor(units + slack)), scale)};
    return !__builtin_isnan(units);
}

static int take_digits(const char **text, size_t count) {
    int number = 0;
    for (size_t i = 0; i < count; i++)
        number = number * 10 + (*text)[i] - '0';
    *text += count + 1;
    return number;
}

/* The first `length` characters of `text` follow `model`, and `filler` stands for each later digit.
 * That is seldom a real day, but it sorts among them as its text would. */
static Value filled_moment(const char *model, const char *text, size_t length, char filler) {
    char iso[MOMENT_TEXT_SIZE];
    memset(iso, filler, sizeof iso);
    memcpy(iso, text, length);
    const char *at = iso;
    Moment moment = {0};
    if (strchr(model, '-')) {
        moment.date.year = (int16_t)take_digits(&at, 4);
        moment.date.month = (uint8_t)take_digits(&at, 2);
        moment.date.day = (uint8_t)take_digits(&at, 2);
    }
    if (strchr(model, ':')) {
        moment.hour = (uint8_t)take_digits(&at, 2);
        moment.minute = (uint8_t)take_digits(&at, 2);
        moment.second = (uint8_t)take_digits(&at, 2);
        moment.fraction_digits = MAX_FRACTION_DIGITS;
        moment.fraction = filler == '0' ? 0 : power_of_ten(MAX_FRACTION_DIGITS) - 1;
    }
    return (Value){.kind = VALUE_MOMENT, .moment = moment};
}

/* Text that starts as the column's own does sorts among the values that share that start. */
static bool range_of_iso_text(TypeKind kind, const char *text, size_t length, Range *range) {
    static const char *const MODELS[] = {[TYPE_DATE] = "0000-00-00",
                                         [TYPE_TIME] = "00:00:00",
                                         [TYPE_TIMESTAMP] = "0000-00-00 00:00:00"};
    const char *model = MODELS[kind];
    size_t matched = 0;
    while (
        model[matched] && matched < length &&
        (model[matched] == '0' ? ascii_is_digit(text[matched]) : text[matched] == model[matched]))
        matched++;
    if (matched <= strspn(model, "0")) /* it could be taken for a number */
        return false;
    *range =
        (Range){filled_moment(model, text, matched, '0'), filled_moment(model, text, matched, '9')};
    return true;
}

/* False where SQLite might convert one side before it compares them. Text is borrowed. */
static bool find_range(const Edition *edition, SqlType type, sqlite3_value *value, Range *range) {
    int storage_class = sqlite3_value_type(value);
    if (storage_class == SQLITE_TEXT) {
        const char *text = (const char *)sqlite3_value_text(value);
        size_t length = (size_t)sqlite3_value_bytes(value);
        range->least = range->most = text_value(text, length);
        return text &&
               (type.kind == TYPE_TEXT ||
                (type_is_moment(type) && range_of_iso_text(type.kind, text, length, range)));
    }
    bool is_numeric = type.kind == TYPE_INTEGER ||
                      (type.kind == TYPE_DECIMAL && !edition->dataset->settings.decimals_as_text);
    if (!is_numeric || storage_class == SQLITE_BLOB)
        return false;
    if (storage_class == SQLITE_FLOAT || type.kind == TYPE_DECIMAL)
        return range_of_real(sqlite3_value_double(value), type.scale, range);
    range->least = range->most = scaled_value(sqlite3_value_int64(value), 0);
    return true;
}

static bool keep_members(const Pushdown *pushdown, Filter *filter, const Buffer *members) {
    Value *kept = members->length ? arena_copy(pushdown->arena, members->bytes, members->length,
                                               pushdown->error)
                                  : NULL;
    if (members->length && !kept)
        return false;
    filter_restrict(filter, kept, members->length / sizeof *kept);
    return true;
}

static bool narrow_to_list(const Pushdown *pushdown, Filter *filter, sqlite3_value *list) {
    Buffer members = {0};
    Range whole = {0};
    bool is_exact = true;
    sqlite3_value *value;
    int code = sqlite3_vtab_in_first(list, &value);
    for (; code == SQLITE_OK; code = sqlite3_vtab_in_next(list, &value)) {
        Range range;
        if (sqlite3_value_type(value) == SQLITE_NULL)
            continue;
        /* SQLite does not tell of a collation that comes from the subquery of an IN. */
        if (sqlite3_value_type(value) == SQLITE_TEXT ||
            !find_range(pushdown->edition, filter->column->type, value, &range))
            break;
        if (members.length == 0 || value_compare(&range.least, &whole.least) < 0)
            whole.least = range.least;
        if (members.length == 0 || value_compare(&range.most, &whole.most) > 0)
            whole.most = range.most;
        is_exact &= value_compare(&range.least, &range.most) >= 0;
        buffer_add(&members, &range.least, sizeof range.least);
        if (members.failed)
            break;
    }
    bool done =
        have_memory(code != SQLITE_NOMEM, pushdown->error) && buffer_ok(&members, pushdown->error);
    if (done && code == SQLITE_DONE) {
        filter_narrow(filter, (Bound){.value = whole.least}, (Bound){.value = whole.most});
        done = !is_exact || keep_members(pushdown, filter, &members);
    }
    buffer_free(&members);
    return done;
}

/* Only equality is safe for text: in a range, a number's affinity may reorder it. */
static bool narrow_to_value(const Pushdown *pushdown, Filter *filter, TermKind kind,
                            sqlite3_value *value) {
    SqlType type = filter->column->type;
    Range range;
    if ((type.kind == TYPE_TEXT && kind != TERM_EQUAL) ||
        !find_range(pushdown->edition, type, value, &range))
        return true;
    if (type.kind == TYPE_TEXT) {
        range.least.text.bytes = range.most.text.bytes = arena_text(
            pushdown->arena, range.least.text.bytes, range.least.text.length, pushdown->error);
        if (!range.least.text.bytes)
            return false;
    }
    filter_narrow(filter, kind == TERM_UP_TO ? (Bound){0} : (Bound){.value = range.least},
                  kind == TERM_FROM ? (Bound){0} : (Bound){.value = range.most});
    return true;
}

static bool apply_term(const Pushdown *pushdown, Filter *filter, TermKind kind,
                       sqlite3_value *value) {
    if (kind == TERM_IS)
        kind = sqlite3_value_type(value) == SQLITE_NULL ? TERM_NULL : TERM_EQUAL;
    filter->keeps_null &= kind == TERM_NULL;
    if (kind == TERM_IN)
        return narrow_to_list(pushdown, filter, value);
    if (kind != TERM_NULL && sqlite3_value_type(value) != SQLITE_NULL)
        return narrow_to_value(pushdown, filter, kind, value);
    filter_restrict(filter, NULL, 0);
    return true;
}

/* SQLite may get a wide number as text, which sorts after every number. */
static Filter lenient_filter(const Column *column) {
    Filter filter = filter_open(column);
    filter.keeps_null = filter.keeps_wide = true;
    return filter;
}

/* The column's filter, which is added if need be. NULL if it can have none. */
static Filter *filter_for(const Column *column, Filter *filters, size_t *count) {
    for (size_t i = 0; i < *count; i++)
        if (filters[i].column == column)
            return &filters[i];
    if (!filter_suits(column))
        return NULL;
    filters[*count] = lenient_filter(column);
    return &filters[(*count)++];
}

static void narrow_rowids(Scan *scan, const Filter *rowids) {
    const Value *first = &rowids->lower.value;
    const Value *last = &rowids->upper.value;
    if (rowids->members && rowids->member_count == 0)
        scan_set_rowids(scan, 1, 0);
    else if (!rowids->keeps_null)
        scan_set_rowids(scan, first->kind == VALUE_NULL ? INT64_MIN : first->scaled.units,
                        last->kind == VALUE_NULL ? INT64_MAX : last->scaled.units);
}

bool plan_start_scan(const Plan *plan, const Edition *edition, sqlite3_value **arguments,
                     Scan *scan, Arena *arena, Error *error) {
    const Pushdown pushdown = {edition, arena, error};
    Filter filters[MAX_TERMS];
    size_t count = 0;
    Filter rowids = lenient_filter(pseudo_column(COLUMN_ROWID));
    /* SQLite does not say in which order it tests the terms, or which others there are. */
    size_t term_count = unreadable_is_error(edition->dataset) ? 0 : plan->term_count;
    for (size_t i = 0; i < term_count; i++) {
        Term term = plan->terms[i];
        if (term.is_collated)
            continue;
        Filter *filter =
            term.column == ROWID_COLUMN
                ? &rowids
                : filter_for(numbered_column(edition->table, term.column), filters, &count);
        if (filter && !apply_term(&pushdown, filter, term.kind, arguments[i]))
            return false;
    }
    scan_set_filters(scan, filters, count);
    narrow_rowids(scan, &rowids);
    return true;
}
