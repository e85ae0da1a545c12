#include "src/core/scan/filter.h"

#include <math.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"
#include "src/core/field/digit_word.h"

bool filter_suits(const Column *column) {
    return column->role == COLUMN_FIELD && column->type.kind != TYPE_DOUBLE &&
           column->type.kind != TYPE_BLOB;
}

static int64_t clamp(double number) {
    if (number >= 0x1p63)
        return INT64_MAX;
    return number <= -0x1p63 ? INT64_MIN : (int64_t)number;
}

void ordinals_of_number(const Column *column, double number, int64_t *least, int64_t *most) {
    double units = number * pow(10, column->type.scale);
    double slack = __builtin_isinf(units)
                       ? 0
                       : fabs(units) * 0x1p-48; /* well beyond any rounding on the way */
    *least = __builtin_isnan(units) ? INT64_MIN : clamp(ceil(units - slack));
    *most = __builtin_isnan(units) ? INT64_MAX : clamp(floor(units + slack));
}

static int64_t text_ordinal(const char *text, size_t length) {
    return (int64_t)(hash_bytes(HASH_START, text, length) >> 1);
}

/* Text that starts as the column's own does sorts among the values that share that start. */
static bool moment_ordinals(const char *model, const char *text, size_t length, int64_t *least,
                            int64_t *most) {
    enum { SHORTEST = 3 }; /* up to its first separator, it could be taken for a number */
    size_t matched = 0;
    while (
        model[matched] && matched < length &&
        (model[matched] == '0' ? ascii_is_digit(text[matched]) : text[matched] == model[matched]))
        matched++;
    if (matched < SHORTEST || matched <= strspn(model, "0"))
        return false;
    *least = *most = 0;
    for (size_t i = 0; model[i]; i++) {
        if (model[i] != '0')
            continue;
        *least = *least * 10 + (i < matched ? text[i] - '0' : 0);
        *most = *most * 10 + (i < matched ? text[i] - '0' : 9);
    }
    return true;
}

bool ordinals_of_text(const Column *column, const char *text, size_t length, int64_t *least,
                      int64_t *most) {
    switch (column->type.kind) {
    case TYPE_TEXT:
        *least = *most = text_ordinal(text, length);
        return true;
    case TYPE_DATE:
        return moment_ordinals("0000-00-00", text, length, least, most);
    case TYPE_TIME:
        return moment_ordinals("00:00:00", text, length, least, most);
    case TYPE_TIMESTAMP:
        return moment_ordinals("0000-00-00 00:00:00", text, length, least, most);
    default:
        return false;
    }
}

static inline bool admits(const Filter *filter, int64_t ordinal) {
    if (ordinal < filter->least || ordinal > filter->most)
        return false;
    size_t low = 0;
    for (size_t high = filter->member_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (filter->members[middle] < ordinal)
            low = middle + 1;
        else
            high = middle;
    }
    return !filter->members || (low < filter->member_count && filter->members[low] == ordinal);
}

bool filter_passes(const Filter *filter, const Value *value) {
    /* SQLite gets a wide number as text, which sorts after every number. */
    const int64_t exact_limit = INT64_C(1000000000000000);
    switch (value->kind) {
    case VALUE_NULL:
        return filter->keeps_null;
    case VALUE_SCALED:
        return (value->scaled.scale > 0 &&
                (value->scaled.units >= exact_limit || value->scaled.units <= -exact_limit)) ||
               admits(filter, value->scaled.units);
    case VALUE_TEXT:
        return admits(filter, text_ordinal(value->text.bytes, value->text.length));
    case VALUE_MOMENT:
        return admits(filter, moment_ordinal(&value->moment));
    default:
        return true;
    }
}

static uint64_t date_word_of(int64_t ordinal) {
    if (ordinal < 0)
        return 0;
    return digit_word_of(ordinal > LAST_DATE_DIGITS ? LAST_DATE_DIGITS : (uint32_t)ordinal);
}

/* The commonest filter of all: a range of dates, stored as YYYYMMDD in eight digits. They are
 * compared as stored, with the first digit as the most significant byte. */
static size_t skip_stored_dates(const Filter *filter, const uint8_t *bytes, size_t stride,
                                size_t count) {
    const Field *field = &filter->column->field;
    uint64_t least = date_word_of(filter->least);
    uint64_t most = date_word_of(filter->most);
    uint64_t zeros = word_of(code_page_byte(field->code_page, '0'));
    size_t skipped = 0;
    for (; skipped < count; skipped++, bytes += stride) {
        uint64_t digits = word_at(bytes) ^ zeros;
        uint64_t key = __builtin_bswap64(digits);
        if ((key >= least && key <= most) || !is_sure_date(digits))
            break;
    }
    return skipped;
}

size_t filter_skip(const Filter *filter, const uint8_t *records, size_t stride, size_t count,
                   Scratch *scratch) {
    const Field *field = &filter->column->field;
    const uint8_t *bytes = records + filter->column->offset;
    for (size_t skipped = 0; skipped < count; skipped++) {
        if (field->is_yyyymmdd_text)
            skipped += skip_stored_dates(filter, bytes + skipped * stride, stride, count - skipped);
        if (skipped == count)
            break;
        Value value;
        field_read(field, bytes + skipped * stride, scratch, &value);
        if (filter_passes(filter, &value))
            return skipped;
    }
    return count;
}
