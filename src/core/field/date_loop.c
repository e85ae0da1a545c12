/* The column loop for dates that are stored as numbers: the storage's own loop reads some, and
 * each is then taken apart. */
#include "src/core/field/column_steps.h"
#include "src/core/field/storage.h"

enum { FEWEST_AT_ONCE = 16, SCRATCH_SIZE = 256 };

typedef struct {
    const Field *field;
    ColumnLoop *read_numbers;
    int64_t no_date; /* a number that has been found to mean none, or else -1 */
} DateLoop;

/* Many files have far too many of these to stop at each. */
static bool is_no_date(DateLoop *self, int64_t number, const uint8_t *bytes) {
    if (number < 0 || number == self->no_date)
        return number >= 0;
    char scratch[SCRATCH_SIZE];
    Value value;
    self->field->read_slowly(self->field, bytes, scratch, &value);
    self->no_date = value.kind == VALUE_NULL ? number : self->no_date;
    return value.kind == VALUE_NULL;
}

static size_t take_dates(void *loop, Cells cells, Vector *vector) {
    DateLoop *self = loop;
    DateNumber form = self->field->date_number;
    int64_t numbers[MOST_AT_ONCE] = {0};
    uint32_t dates[MOST_AT_ONCE];
    uint8_t validity[MOST_AT_ONCE / 8] = {0};
    Vector stored = {.validity = validity, .integers = numbers};
    size_t count = self->read_numbers(self->field, cells, &stored);
    for (size_t i = 0; i < count; i++)
        dates[i] = date_number_in_full(form, numbers[i]);
    int32_t *days = vector->days + vector->count;
    (form.is_ordinal ? day_numbers_of_ordinal_dates : day_numbers_of_calendar_dates)(dates, count,
                                                                                     days);
    size_t taken = 0;
    for (; taken < count; taken++) {
        const uint8_t *record = cells.records[taken];
        if (days[taken] != NO_DAY) {
            days[taken] -= DAY_NUMBER_OF_1970;
        } else if (!record || is_no_date(self, numbers[taken], record + cells.offset)) {
            days[taken] = 0;
            vector_mark_null(vector, vector->count + taken);
        } else {
            break;
        }
    }
    vector->count += taken;
    return taken;
}

static size_t loop_of_dates(const Field *field, Cells cells, Vector *vector) {
    DateLoop self = {field, stored_loop(field), -1};
    return take_in_steps(take_dates, &self, FEWEST_AT_ONCE, cells, vector);
}

ColumnLoop *date_loop(const Field *field) {
    bool suits = field->date_number.end && !field->date_group && stored_loop(field) &&
                 field_scratch_size(field) <= SCRATCH_SIZE;
    return suits ? loop_of_dates : NULL;
}
