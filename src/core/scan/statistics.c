#include "src/core/scan/statistics.h"

#include <stdlib.h>
#include <string.h>

enum { CENTURY = 100, CROWD_IS_ONE_IN = 100 };

/* Two numbers below this can be added without overflow. */
static const int64_t SAFE_UNITS = INT64_MAX / 2;

bool statistics_open(Statistics *statistics, const Column *column, Error *error) {
    *statistics = (Statistics){.detail = calloc(1, sizeof *statistics->detail)};
    if (!have_memory(statistics->detail != NULL, error))
        return false;
    statistics->detail->field = &column->field;
    if (!field_is_date(&column->field) || column->type.kind == TYPE_TIME)
        return true;
    statistics->detail->years = calloc(LAST_YEAR + 1, sizeof *statistics->detail->years);
    return have_memory(statistics->detail->years != NULL, error);
}

void statistics_close(Statistics *statistics) {
    if (!statistics->detail)
        return;
    buffer_free(&statistics->detail->least.bytes);
    buffer_free(&statistics->detail->greatest.bytes);
    free(statistics->detail->years);
    free(statistics->detail);
    statistics->detail = NULL;
}

static bool is_safe(int64_t units) {
    return units > -SAFE_UNITS && units < SAFE_UNITS;
}

/* A Decimal has over 40 digits more than any field, so no count of rows can overflow it. */
static void carry(Decimal *total, Decimal addend) {
    (void)decimal_add(total, &addend);
}

static void add_to_total(Statistics *statistics, const Value *value) {
    if (value->kind == VALUE_WIDE || !is_safe(value->scaled.units)) {
        carry(&statistics->carried, value_decimal(value));
        return;
    }
    statistics->units += value->scaled.units;
    if (!is_safe(statistics->units)) {
        carry(&statistics->carried, decimal_from_scaled(statistics->units, value->scaled.scale));
        statistics->units = 0;
    }
}

static bool has_bytes(const Value *value) {
    return value->kind == VALUE_TEXT || value->kind == VALUE_BYTES;
}

static bool precedes(const Value *a, const Value *b) {
    if (a->kind == VALUE_SCALED && b->kind == VALUE_SCALED)
        return a->scaled.units < b->scaled.units;
    if (has_bytes(a)) {
        int order = memcmp(a->text.bytes, b->text.bytes, min_size(a->text.length, b->text.length));
        return order ? order < 0 : a->text.length < b->text.length;
    }
    if (a->kind == VALUE_MOMENT) {
        int64_t ahead = moment_ordinal(&a->moment) - moment_ordinal(&b->moment);
        return ahead ? ahead < 0 : a->moment.fraction < b->moment.fraction;
    }
    if (a->kind == VALUE_DOUBLE)
        return a->real < b->real;
    Decimal left = value_decimal(a);
    Decimal right = value_decimal(b);
    return decimal_compare(&left, &right) < 0;
}

static void keep(Extreme *extreme, const Value *value) {
    extreme->value = *value;
    if (!has_bytes(value))
        return;
    buffer_truncate(&extreme->bytes, 0);
    buffer_add(&extreme->bytes, value->text.bytes, value->text.length);
    extreme->value.text.bytes = buffer_string(&extreme->bytes);
    extreme->value.text.length = extreme->bytes.length;
}

/* A field of IBM's DATE FORMAT may give an integer, with the year before or after other digits. */
static int64_t year_of(const Field *field, const Value *value) {
    if (value->kind == VALUE_MOMENT)
        return value->moment.date.year;
    if (value->kind != VALUE_SCALED || !field->year)
        return 0;
    int64_t digits = value->scaled.units;
    if (field->year->pattern.year_last)
        return digits % (LAST_YEAR + 1);
    for (int i = 0; i < field->year->pattern.xs; i++)
        digits /= 10;
    return digits;
}

static void add_detail(StatisticsDetail *detail, const Value *value) {
    bool is_first = detail->least.value.kind == VALUE_NULL;
    if (is_first || precedes(value, &detail->least.value))
        keep(&detail->least, value);
    if (is_first || precedes(&detail->greatest.value, value))
        keep(&detail->greatest, value);
    int64_t year = detail->years ? year_of(detail->field, value) : 0;
    if (year >= FIRST_YEAR && year <= LAST_YEAR)
        detail->years[year]++;
}

void statistics_add(Statistics *statistics, const Value *value) {
    if (value->kind == VALUE_INVALID) {
        statistics->unreadable++;
    } else if (value->kind == VALUE_NULL || (has_bytes(value) && value->text.length == 0)) {
        statistics->blanks++;
    } else {
        statistics->values++;
        if (value->kind == VALUE_SCALED || value->kind == VALUE_WIDE)
            add_to_total(statistics, value);
        if (statistics->detail)
            add_detail(statistics->detail, value);
    }
}

void statistics_add_example(Statistics *statistics, Scan *scan, const Column *column,
                            const Value *value) {
    StatisticsDetail *detail = statistics->detail;
    if (detail->example_count == MOST_EXAMPLES)
        return;
    Problem problem = scan_problem(scan, column);
    Example *example = &detail->examples[detail->example_count++];
    *example = (Example){.file = scan_file(scan),
                         .reason = value->reason,
                         .record = problem.record,
                         .offset = problem.offset,
                         .length = problem.length};
    if (problem.length > 0)
        memcpy(example->raw, problem.raw, min_size(problem.length, EXAMPLE_BYTES));
}

bool statistics_ok(const Statistics *statistics, Error *error) {
    return !statistics->detail || (buffer_ok(&statistics->detail->least.bytes, error) &&
                                   buffer_ok(&statistics->detail->greatest.bytes, error));
}

bool column_has_total(const Column *column) {
    return column->role == COLUMN_FIELD && !field_is_date(&column->field) &&
           (column->type.kind == TYPE_INTEGER || column->type.kind == TYPE_DECIMAL);
}

Decimal statistics_total(const Statistics *statistics, SqlType type) {
    Decimal total = statistics->carried;
    carry(&total, decimal_from_scaled(statistics->units, type.scale));
    return total;
}

int64_t statistics_years(const Statistics *statistics, int first, int last) {
    if (!statistics->detail || !statistics->detail->years)
        return 0;
    int64_t count = 0;
    for (int year = first < FIRST_YEAR ? FIRST_YEAR : first; year <= last && year <= LAST_YEAR;
         year++)
        count += statistics->detail->years[year];
    return count;
}

int field_year_window(const Field *field) {
    if (field->date && date_format_is_windowed(field->date))
        return field->date->settings.year_window;
    if (field->year && ibm_is_windowed(field->year->pattern))
        return field->year->window.settings.year_window;
    return 0;
}

int64_t statistics_window_crowd(const Statistics *statistics) {
    int first_year = field_year_window(statistics->detail->field);
    if (first_year == 0)
        return 0;
    const int starts[] = {first_year, first_year + CENTURY - WINDOW_EDGE_YEARS};
    int64_t crowd = 0;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        int64_t count = statistics_years(statistics, starts[i], starts[i] + WINDOW_EDGE_YEARS - 1);
        if (count * CROWD_IS_ONE_IN >= statistics->values)
            crowd += count;
    }
    return crowd;
}
