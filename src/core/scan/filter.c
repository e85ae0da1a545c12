#include "src/core/scan/filter.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/field/digit_word.h"

bool filter_suits(const Column *column) {
    return column->role == COLUMN_FIELD && column->type.kind != TYPE_BLOB;
}

Filter filter_open(const Column *column) {
    return (Filter){.column = column, .last_digits = UINT64_MAX};
}

/* `side` is 1 for a lower bound and -1 for an upper one. */
static inline bool is_within(const Value *value, const Bound *bound, int side) {
    if (bound->value.kind == VALUE_NULL)
        return true;
    int order = value_compare(value, &bound->value);
    return order == 0 ? !bound->is_strict : (order > 0) == (side > 0);
}

static void tighten(Bound *bound, Bound other, int side, uint64_t *digits) {
    if (other.value.kind == VALUE_NULL || !is_within(&other.value, bound, side))
        return;
    *bound = other;
    if (other.value.kind == VALUE_MOMENT) {
        Date date = other.value.moment.date;
        *digits = digit_word_of((uint32_t)(date.year * 10000 + date.month * 100 + date.day));
    }
}

void filter_narrow(Filter *filter, Bound lower, Bound upper) {
    tighten(&filter->lower, lower, 1, &filter->first_digits);
    tighten(&filter->upper, upper, -1, &filter->last_digits);
}

static int compare_values(const void *a, const void *b) {
    return value_compare(a, b);
}

void filter_restrict(Filter *filter, Value *members, size_t count) {
    static const Value NONE = {.kind = VALUE_NULL};
    filter->members = count ? members : &NONE;
    filter->member_count = count;
    if (count == 0)
        return;
    qsort(members, count, sizeof *members, compare_values);
    filter_narrow(filter, (Bound){.value = members[0]}, (Bound){.value = members[count - 1]});
}

static bool is_wide(const Value *value) {
    const int64_t limit = INT64_C(1000000000000000);
    return value->kind == VALUE_WIDE ||
           (value->kind == VALUE_SCALED && value->scaled.scale > 0 &&
            (value->scaled.units >= limit || value->scaled.units <= -limit));
}

bool filter_passes(const Filter *filter, const Value *value) {
    if (value->kind == VALUE_NULL)
        return filter->keeps_null;
    if (value->kind == VALUE_INVALID || (filter->keeps_wide && is_wide(value)))
        return true;
    bool matches = is_within(value, &filter->lower, 1) && is_within(value, &filter->upper, -1) &&
                   (!filter->members || bsearch(value, filter->members, filter->member_count,
                                                sizeof *value, compare_values));
    return matches != filter->is_negated;
}

/* The commonest filter of all: a range of dates, stored as YYYYMMDD in eight digits. They are
 * compared as stored, with the first digit as the most significant byte. */
typedef struct {
    uint64_t first, last, zeros;
} StoredRange;

static bool find_stored_range(const Filter *filter, StoredRange *range) {
    const Field *field = &filter->column->field;
    /* Under NO-DATE, digits outside the range may be a NULL that the filter keeps. */
    if (!field->is_yyyymmdd_text || filter->is_negated ||
        (filter->keeps_null && field->date->no_dates))
        return false;
    *range = (StoredRange){filter->first_digits, filter->last_digits,
                           word_of(code_page_byte(field->code_page, '0'))};
    return true;
}

static inline bool is_surely_outside(StoredRange range, const uint8_t *bytes) {
    uint64_t digits = word_at(bytes) ^ range.zeros;
    uint64_t date = __builtin_bswap64(digits);
    return ((date < range.first) | (date > range.last)) & is_sure_date(digits);
}

size_t filter_skip(const Filter *filter, const uint8_t *records, size_t stride, size_t count,
                   Scratch *scratch, Value *passed) {
    const uint8_t *bytes = records + filter->column->offset;
    StoredRange range = {0};
    bool has_range = find_stored_range(filter, &range);
    for (size_t skipped = 0; skipped < count; skipped++) {
        if (has_range && is_surely_outside(range, bytes + skipped * stride))
            continue;
        field_read(&filter->column->field, bytes + skipped * stride, scratch, passed);
        if (filter_passes(filter, passed))
            return skipped;
    }
    return count;
}

bool filter_sift_stored(const Filter *filter, const uint8_t *const *records, size_t count,
                        bool *passes) {
    StoredRange range;
    if (!find_stored_range(filter, &range))
        return false;
    size_t offset = filter->column->offset;
    for (size_t i = 0; i < count; i++)
        passes[i] = !is_surely_outside(range, records[i] + offset);
    return true;
}

/* Sets `*cell` to the outermost cell within the bound, if the vector's cells can tell. */
static bool bound_in_cells(const Bound *bound, const Vector *values, int side, int64_t *cell) {
    const Value *value = &bound->value;
    if (value->kind == VALUE_NULL)
        *cell = side > 0 ? INT64_MIN : INT64_MAX;
    else if (values->layout == VECTOR_DAYS && value->kind == VALUE_MOMENT &&
             value->moment.kind == MOMENT_DATE)
        *cell = date_day_number(value->moment.date) - DAY_NUMBER_OF_1970;
    else if (values->layout == VECTOR_INT64 && value->kind == VALUE_SCALED &&
             value->scaled.scale == values->type.scale)
        *cell = value->scaled.units;
    else
        return false;
    return value->kind == VALUE_NULL || !bound->is_strict ||
           !__builtin_add_overflow(*cell, side, cell);
}

static bool sift_cells(const Filter *filter, const Vector *values, bool *passes) {
    int64_t first;
    int64_t last;
    bool is_dates = values->layout == VECTOR_DAYS;
    if ((!is_dates && values->layout != VECTOR_INT64) || filter->members ||
        (filter->keeps_wide && !is_dates && values->type.scale > 0) ||
        !bound_in_cells(&filter->lower, values, 1, &first) ||
        !bound_in_cells(&filter->upper, values, -1, &last))
        return false;
    Vector cells = *values; /* or else each flag that is set might be changing it */
    bool is_negated = filter->is_negated;
    bool keeps_null = filter->keeps_null;
    for (size_t row = 0; row < cells.count; row++) {
        int64_t cell = is_dates ? cells.days[row] : cells.integers[row];
        bool matches = (cell >= first) & (cell <= last);
        passes[row] = vector_is_null(&cells, row) ? keeps_null : matches != is_negated;
    }
    return true;
}

static bool is_text_equality(const Filter *filter) {
    const Bound *lower = &filter->lower;
    const Bound *upper = &filter->upper;
    return lower->value.kind == VALUE_TEXT && upper->value.kind == VALUE_TEXT &&
           !lower->is_strict && !upper->is_strict && !filter->members &&
           lower->value.text.length > 0 && value_compare(&lower->value, &upper->value) == 0;
}

/* Most text differs in its length or its first byte, and then needs no call. */
static void sift_equal_text(const Filter *filter, Vector texts, bool *passes) {
    const char *wanted = filter->lower.value.text.bytes;
    size_t wanted_length = filter->lower.value.text.length;
    for (size_t row = 0; row < texts.count; row++) {
        size_t length;
        const char *text = vector_string(&texts, row, &length);
        bool matches = (length == wanted_length) & (*text == *wanted);
        if (wanted_length > 1 && matches)
            matches = memcmp(text, wanted, length) == 0;
        passes[row] =
            vector_is_null(&texts, row) ? filter->keeps_null : matches != filter->is_negated;
    }
}

void filter_sift(const Filter *filter, const Vector *values, bool *passes) {
    if (sift_cells(filter, values, passes))
        return;
    if (values->layout == VECTOR_STRING && is_text_equality(filter)) {
        sift_equal_text(filter, *values, passes);
        return;
    }
    for (size_t row = 0; row < values->count; row++) {
        Value value;
        vector_get(values, row, &value);
        passes[row] = filter_passes(filter, &value);
    }
}
