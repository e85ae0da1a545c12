/* The column loop for dates that are stored as numbers: the storage's own loop reads some, and
 * each is then taken apart. */
#include "src/core/field/digit_word.h"
#include "src/core/field/storage.h"

enum { FEWEST_AT_ONCE = 8, MOST_AT_ONCE = 256 };

typedef struct {
    const Field *field;
    ColumnLoop *read_numbers;
    int64_t no_date; /* a number that has been found to mean none, or else -1 */
} DateLoop;

/* Many files have far too many of these to stop at each. */
static bool is_no_date(DateLoop *self, int64_t number, const uint8_t *bytes) {
    if (number < 0 || number == self->no_date)
        return number >= 0;
    char scratch[MAX_BINARY_SIZE * UTF8_MAX + 2 * DECIMAL_TEXT_SIZE];
    Value value;
    self->field->read_slowly(self->field, bytes, scratch, &value);
    self->no_date = value.kind == VALUE_NULL ? number : self->no_date;
    return value.kind == VALUE_NULL;
}

static size_t take_dates(DateLoop *self, Cells cells, Vector *vector) {
    int64_t numbers[MOST_AT_ONCE] = {0};
    uint8_t validity[MOST_AT_ONCE / 8] = {0};
    Vector stored = {.validity = validity, .integers = numbers};
    size_t count = self->read_numbers(self->field, cells, &stored);
    int32_t *days = vector->days + vector->count;
    size_t taken = 0;
    for (; taken < count; taken++) {
        const uint8_t *record = cells.records[taken];
        Date date;
        days[taken] = 0;
        if (record && (uint64_t)numbers[taken] <= LAST_DATE_DIGITS &&
            self->field->date_of_number(self->field->date, (uint32_t)numbers[taken], &date))
            days[taken] = date_day_number(date) - DAY_NUMBER_OF_1970;
        else if (!record || is_no_date(self, numbers[taken], record + cells.offset))
            vector_mark_null(vector, vector->count + taken);
        else
            break;
    }
    vector->count += taken;
    return taken;
}

static size_t loop_of_dates(const Field *field, Cells cells, Vector *vector) {
    DateLoop self = {field, stored_loop(field), -1};
    size_t taken = 0;
    for (size_t step = FEWEST_AT_ONCE; taken < cells.count;
         step = min_size(4 * step, MOST_AT_ONCE)) {
        Cells some = {cells.records + taken, min_size(step, cells.count - taken), cells.offset};
        size_t count = take_dates(&self, some, vector);
        taken += count;
        if (count < some.count)
            break;
    }
    return taken;
}

ColumnLoop *date_loop(const Field *field) {
    return field->date_of_number && !field->date_group && stored_loop(field) ? loop_of_dates : NULL;
}
