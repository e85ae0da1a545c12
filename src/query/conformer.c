#include "src/query/conformer.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/core/base/utf8.h"
#include "src/core/value/value_text.h"
#include "src/query/bind/types.h"

enum { MICROSECONDS = 6, NANOSECONDS = 9, QUOTIENT_PLACES = 24, QUOTIENT_DIGITS = 16 };

struct Conformer {
    const ResultColumn *columns;
    Batch copies; /* has the fixed types, and the columns that had to be converted */
    uint64_t rows_done;
    const Vector *given[];
};

/* ---- Values ---- */

/* Before the point. Negative for the zeros after it, in a number below 0.1. */
static int leading_digits(Decimal number) {
    char text[DECIMAL_TEXT_SIZE];
    int places = number.scale;
    number.scale = 0;
    number.negative = false;
    return (int)decimal_text(&number, text) - places;
}

static bool as_decimal(const Value *value, Decimal *number) {
    char text[VALUE_TEXT_SIZE];
    if (value_is_exact(value)) {
        *number = value_decimal(value);
        return true;
    }
    if (value->kind == VALUE_TEXT)
        return decimal_parse(value->text.bytes, value->text.length, number);
    return value->kind == VALUE_DOUBLE && decimal_parse(text, value_text(value, text), number);
}

static bool to_exact(Value *value, SqlType type, bool may_round) {
    Decimal exact;
    if (!as_decimal(value, &exact))
        return false;
    Decimal scaled = exact;
    if (!decimal_rescale(&scaled, type.scale))
        return false;
    int digits = leading_digits(scaled) + type.scale;
    if (decimal_compare(&scaled, &exact) != 0 && !(may_round && digits >= QUOTIENT_DIGITS))
        return false;
    *value = value_of_decimal(&scaled);
    return type.kind == TYPE_INTEGER ? value->kind == VALUE_SCALED : digits <= type.precision;
}

static bool to_double(Value *value) {
    Decimal exact;
    Decimal back;
    if (value->kind == VALUE_DOUBLE)
        return true;
    if (!as_decimal(value, &exact))
        return false;
    *value = (Value){.kind = VALUE_DOUBLE, .real = decimal_to_double(&exact)};
    return as_decimal(value, &back) && decimal_compare(&back, &exact) == 0;
}

static bool to_moment(Value *value, SqlType type) {
    if (value->kind != VALUE_MOMENT ||
        (value->moment.kind == MOMENT_TIME) != (type.kind == TYPE_TIME))
        return false;
    const Moment exact = value->moment;
    Moment *moment = &value->moment;
    if (type.kind == TYPE_DATE)
        *moment = (Moment){.date = exact.date};
    moment->kind = moment_kind(type);
    moment->fraction = moment->fraction *
                       power_of_ten(MAX_FRACTION_DIGITS - exact.fraction_digits) /
                       power_of_ten(MAX_FRACTION_DIGITS - type.scale);
    moment->fraction_digits = (uint8_t)type.scale;
    /* Those are the whole years that 64 bits of nanoseconds reach. */
    return moment_compare(moment, &exact) == 0 &&
           (type.kind != TYPE_TIMESTAMP || type.scale < NANOSECONDS ||
            (exact.date.year >= 1678 && exact.date.year <= 2261));
}

static bool to_string(Value *value, SqlType type, char spelling[VALUE_TEXT_SIZE]) {
    if (!value_is_string(value))
        *value = text_value(spelling, value_text(value, spelling));
    value->kind = type.kind == TYPE_TEXT ? VALUE_TEXT : VALUE_BYTES;
    return type.kind == TYPE_BLOB || utf8_is_valid(value->text.bytes, value->text.length);
}

static bool convert(Value *value, SqlType type, bool may_round, char spelling[VALUE_TEXT_SIZE]) {
    if (value->kind == VALUE_NULL)
        return true;
    if (is_exact(type))
        return to_exact(value, type, may_round);
    if (type_is_moment(type))
        return to_moment(value, type);
    return type.kind == TYPE_DOUBLE ? to_double(value) : to_string(value, type, spelling);
}

/* ---- Types ---- */

/* Whole digits come first, then each place that was seen, and then the usual type. Unless the
 * batch is plainly the only one, there is room left on both sides for the rows to come. */
static int quotient_places(const Batch *first, size_t column) {
    enum { SPARE_DIGITS = 4 };
    int whole = 0;
    int places = 0;
    for (size_t row = 0; first && row < first->row_count; row++) {
        Value value;
        vector_get(&first->columns[column], row, &value);
        if (value_is_exact(&value)) {
            Decimal number = value_decimal(&value);
            whole = larger(whole, leading_digits(number));
            places = larger(places, number.scale);
        }
    }
    bool is_all = !first || (first->row_count < BATCH_ROWS && batch_size(first) < BATCH_BYTES / 2);
    int spare = is_all ? 0 : SPARE_DIGITS;
    int room = MAX_FIELD_DIGITS - whole - spare;
    places = larger(places + spare, QUOTIENT_PLACES);
    return larger(places < room ? places : room, 0);
}

static SqlType fixed_moment_type(SqlType type, const Batch *first, size_t column) {
    bool fits = type.scale <= NANOSECONDS;
    type.scale = type.scale <= MICROSECONDS ? MICROSECONDS : NANOSECONDS;
    for (size_t row = 0; type.scale == NANOSECONDS && first && row < first->row_count; row++) {
        Value value;
        vector_get(&first->columns[column], row, &value);
        fits = fits && (value.kind == VALUE_NULL || to_moment(&value, type));
    }
    return fits ? type : (SqlType){TYPE_TEXT, MOMENT_TEXT_SIZE, 0};
}

static SqlType fixed_type(const ResultColumn *result, const Batch *first, size_t column) {
    SqlType type = result->type;
    if (result->is_floating)
        return (SqlType){TYPE_DECIMAL, MAX_FIELD_DIGITS, quotient_places(first, column)};
    if (type.kind == TYPE_DECIMAL && result->may_pass_type)
        type.precision = type.precision <= INTEGER_DIGITS / 2 ? INTEGER_DIGITS : MAX_FIELD_DIGITS;
    bool has_clock = type.kind == TYPE_TIME || type.kind == TYPE_TIMESTAMP;
    return has_clock ? fixed_moment_type(type, first, column) : type;
}

Conformer *conformer_open(const ResultColumn *columns, size_t count, const Batch *first,
                          Error *error) {
    Conformer *self = calloc(1, sizeof *self + count * sizeof(const Vector *));
    if (!have_memory(self != NULL, error) || !batch_open(&self->copies, count, error)) {
        free(self);
        return NULL;
    }
    self->columns = columns;
    for (size_t i = 0; i < count; i++)
        self->copies.columns[i] = vector_of(fixed_type(&columns[i], first, i));
    return self;
}

void conformer_close(Conformer *conformer) {
    if (conformer)
        batch_free(&conformer->copies);
    free(conformer);
}

SqlType conformer_type(const Conformer *conformer, size_t column) {
    return conformer->copies.columns[column].type;
}

/* ---- Batches ---- */

/* A NULL's cell is zero. Gathering the signs of the distances to both ends takes no branch. */
static bool are_within(const Vector *vector, int digits) {
    uint64_t most = power_of_ten(digits) - 1;
    uint64_t signs = 0;
    for (size_t row = 0; row < vector->count; row++)
        signs |=
            (most - (uint64_t)vector->integers[row]) | (most + (uint64_t)vector->integers[row]);
    return signs <= INT64_MAX;
}

/* A field's reader gives only valid text, and holds a number to its type unless that is binary. */
static bool is_right_already(const Vector *from, const Vector *to, const ResultColumn *column) {
    if (from->layout != to->layout || from->type.scale != to->type.scale)
        return false;
    if (column->is_decoded && to->type.kind != TYPE_DECIMAL)
        return true;
    if (to->layout == VECTOR_INT128)
        return column->is_decoded && !column->may_pass_type;
    return to->type.kind == TYPE_DECIMAL ? are_within(from, to->type.precision)
                                         : to->type.kind != TYPE_TEXT;
}

static bool needs_only_widening(const Vector *from, const Vector *to) {
    if (from->layout == VECTOR_TICKS)
        return to->layout == VECTOR_TICKS && to->type.scale == MICROSECONDS;
    return from->layout == VECTOR_INT64 && to->layout == VECTOR_INT128 &&
           from->type.scale == to->type.scale;
}

static bool refuse(const Conformer *self, const Vector *from, size_t column, size_t row,
                   Error *error) {
    static const char *const NEEDS[] = {
        [TYPE_TEXT] = "UTF-8 text", [TYPE_INTEGER] = "a 64-bit integer",
        [TYPE_DOUBLE] = "a double", [TYPE_DATE] = "a date",
        [TYPE_TIME] = "a time",     [TYPE_TIMESTAMP] = "a 64-bit timestamp",
    };
    Value value;
    char text[VALUE_TEXT_SIZE];
    vector_get(from, row, &value);
    if (value_is_string(&value))
        value.text.length = min_size(value.text.length, 40);
    else
        value = text_value(text, value_text(&value, text));
    SqlType type = conformer_type(self, column);
    error_set_state(error, is_exact(type) ? "22003" : "22018",
                    "row %" PRIu64 ", column %s: '%.*s' cannot be given exactly as ",
                    self->rows_done + row + 1, self->columns[column].name, (int)value.text.length,
                    value.text.bytes);
    if (type.kind == TYPE_DECIMAL)
        error_append(error, "DECIMAL(%d,%d)", type.precision, type.scale);
    else
        error_append(error, "%s", NEEDS[type.kind]);
    error_append(error, "; %s",
                 type.kind == TYPE_TEXT ? "select the HEX of the column"
                                        : "CAST the column to a type that holds it, or to VARCHAR");
    return false;
}

static bool conform(Conformer *self, const Vector *from, size_t column, Error *error) {
    Vector *to = &self->copies.columns[column];
    self->given[column] = is_right_already(from, to, &self->columns[column]) ? from : to;
    vector_truncate(to, 0);
    if (self->given[column] == from)
        return true;
    if (needs_only_widening(from, to)) {
        vector_widen(from, to);
        return true;
    }
    for (size_t row = 0; row < from->count; row++) {
        Value value;
        char spelling[VALUE_TEXT_SIZE];
        vector_get(from, row, &value);
        if (!convert(&value, to->type, self->columns[column].is_floating, spelling))
            return refuse(self, from, column, row, error);
        vector_append(to, &value);
    }
    return to->layout != VECTOR_MIXED ||
           FAIL(error, STATUS_REFUSED, "column %s: its values are too long; cut them with SUBSTR",
                self->columns[column].name);
}

const Vector *const *conformer_apply(Conformer *conformer, const Batch *batch, Error *error) {
    for (size_t i = 0; i < batch->column_count; i++)
        if (!conform(conformer, &batch->columns[i], i, error))
            return NULL;
    conformer->rows_done += batch->row_count;
    return batch_ok(&conformer->copies, error) ? conformer->given : NULL;
}
