/* Any bytes are a binary number, so a wrong one never fails. But it may be past its picture, or its
 * bytes may make far better sense in another order or usage. */
#include <stdio.h>
#include <string.h>

#include "src/core/evidence/signs.h"
#include "src/core/field/word.h"
#include "src/core/table/fit.h"
#include "src/core/value/value_text.h"

typedef struct {
    FieldListener listener;
    const Dataset *dataset;
    const Column *column;
    bool minds_size; /* the number is held to its picture */
    bool has_told_of_size, has_told_of_blank;
} BinaryListener;

/* The occurrences of an item share one warning. */
static Topic size_topic(const Column *column) {
    return (Topic){"binary", column->cobol_name};
}

typedef struct {
    char text[192];
} Cure;

/* The option that reads the same bytes, with the same places, in a usage that may fill them. */
static Cure storage_cure(const Column *column, const char *usage) {
    const Field *field = &column->field;
    int digits = (int)((8 * field->size - 1) * 301 / 1000); /* a bit holds 0.301 of a digit */
    int places = field->scale > 0 && field->scale < digits ? field->scale : 0;
    char fraction[24] = "";
    if (places)
        snprintf(fraction, sizeof fraction, "V9(%d)", places);
    Cure cure;
    snprintf(cure.text, sizeof cure.text, "xfd='%.100s: STORAGE=\"%s9(%d)%s %s\"'",
             column->cobol_name, field->is_signed ? "S" : "", digits - places, fraction, usage);
    return cure;
}

static bool tell_of_blank(const BinaryListener *self, const char *number, Error *error) {
    return warn_of_file(
        self->dataset, ANY_FILE, (Topic){"blank binary", self->column->cobol_name}, error,
        "the binary item %s is all spaces in some records, and so reads as %s, which is too large "
        "for its picture, %s; set blank_binary=null to read those as NULL",
        self->column->cobol_name, number, self->column->picture);
}

/* blank_binary leaves alone a number that fits its picture. */
static bool tell_of_fitting_blank(const BinaryListener *self, const char *number, Error *error) {
    const char *name = self->column->cobol_name;
    return warn_of_file(self->dataset, ANY_FILE, (Topic){"blank binary", name}, error,
                        "the binary item %s is all spaces in some records, and so reads as %s; set "
                        "xfd='%s: NULL-IF=\"%s = %s\"' to read those as NULL",
                        name, number, name, name, number);
}

static bool tell_of_size(const BinaryListener *self, const char *number, Error *error) {
    const Column *column = self->column;
    return warn_of_file(
        self->dataset, ANY_FILE, size_topic(column), error,
        "%s, at offset %zu, holds %s, which is too large for its picture, %s; check its usage and "
        "the lengths of the items before it, or set %s if its numbers may fill their bytes",
        column->cobol_name, column->offset, number, column->picture,
        storage_cure(column, "COMP-X").text);
}

static bool hear_large_number(FieldListener *listener, const Field *field, const uint8_t *bytes,
                              const Value *value) {
    BinaryListener *self = (BinaryListener *)listener;
    bool is_blank = is_filled_with(bytes, field->size, code_page_byte(field->code_page, ' '));
    bool *has_told = is_blank ? &self->has_told_of_blank : &self->has_told_of_size;
    if (*has_told || !(is_blank || self->minds_size))
        return true;
    *has_told = true;
    char number[VALUE_TEXT_SIZE];
    value_text(value, number);
    Error unused;
    if (!is_blank)
        return tell_of_size(self, number, &unused);
    bool fits =
        field->size <= WORD_SIZE && short_big_endian(bytes, field->size) < field->picture_limit;
    return (fits ? tell_of_fitting_blank : tell_of_blank)(self, number, &unused);
}

/* Micro Focus lets any binary item fill its bytes. A guess at that dialect is no excuse, though. */
static bool dialect_fills_bytes(const Dataset *dataset) {
    const Dialect *given = dataset->settings.dialect;
    const char *name = given ? given->name : dataset->framing.container->dialect;
    return name && strcmp(name, "microfocus") == 0;
}

static bool is_binary_number(const Column *column) {
    const Field *field = &column->field;
    return field->storage == STORAGE_BINARY && !field_is_date(field) && !field->as_text;
}

/* Db2 declares S9(4) for a length of up to 32,767. */
static bool is_varchar_length(const Layout *layout, const Column *column) {
    for (size_t i = 0; layout->varchar && i < layout->operands.count; i++)
        if (((const Column *)layout->operands.items[i])->offset == column->offset)
            return true;
    return false;
}

static bool listen_to(Dataset *dataset, Column *column, void *context, Error *error) {
    (void)context;
    if (!is_binary_number(column))
        return true;
    BinaryListener listener = {.listener = {hear_large_number},
                               .dataset = dataset,
                               .column = column,
                               .minds_size = !column->field.fills_bytes &&
                                             !dialect_fills_bytes(dataset) &&
                                             !is_varchar_length(dataset->layout, column)};
    column->field.listener = arena_copy(&dataset->arena, &listener, sizeof listener, error);
    return column->field.listener != NULL;
}

bool listen_for_large_binaries(Dataset *dataset, Error *error) {
    return visit_columns(dataset, listen_to, NULL, error);
}

/* ---- Another order, or another usage ---- */

/* What the sampled values of one item would be otherwise. Zeros show nothing, and are left out. */
typedef struct {
    size_t values, past_picture;
    uint64_t varieties; /* a bit for each hash of a value, so roughly one for each that differs */
    size_t smaller, bits_saved; /* in the other order */
    size_t misfits;             /* past the picture in the other order */
    size_t packed;              /* valid as COMP-3 */
} Readings;

static uint64_t magnitude(const Field *field, const uint8_t *bytes, bool little_endian) {
    uint64_t bits = short_big_endian(bytes, field->size);
    if (little_endian)
        bits = __builtin_bswap64(bits) >> 8 * (WORD_SIZE - field->size);
    uint64_t sign = UINT64_C(1) << (8 * field->size - 1);
    return field->is_signed && bits & sign ? 2 * sign - bits : bits;
}

static bool is_packed(const uint8_t *bytes, size_t size) {
    uint64_t nibbles = short_big_endian(bytes, size);
    uint64_t sign = nibbles & 0xF;
    while ((nibbles >>= 4) && (nibbles & 0xF) <= 9)
        continue;
    return nibbles == 0 && (sign == 0xC || sign == 0xD || sign == 0xF);
}

static void weigh(Readings *readings, const Field *field, const uint8_t *bytes) {
    enum { HASH_PRIME = 61 };
    uint64_t own = magnitude(field, bytes, field->little_endian);
    uint64_t other = magnitude(field, bytes, !field->little_endian);
    if (own == other && (own <= 1 || field->size > 1))
        return;
    readings->values++;
    readings->varieties |= UINT64_C(1) << own % HASH_PRIME;
    readings->past_picture += own >= field->picture_limit;
    readings->misfits += other >= field->picture_limit;
    readings->smaller += other < own;
    readings->bits_saved += other < own ? bit_length(own) - bit_length(other) : 0;
    readings->packed += is_packed(bytes, field->size);
}

static Readings weigh_column(Specimens *specimens, const Column *column) {
    Readings readings = {0};
    for (size_t i = 0; i < specimen_count(specimens); i++) {
        Row *row = specimen_row(specimens, i);
        size_t length;
        const uint8_t *bytes = row_bytes(row, column, &length);
        if (length == column->field.size && row_verdict(row, column->when) == VERDICT_TRUE)
            weigh(&readings, &column->field, bytes);
    }
    return readings;
}

static int variety(const Readings *readings) {
    return __builtin_popcountll(readings->varieties);
}

/* Round numbers such as 256 and 512 are smaller the other way too, but only by 8 bits. One value
 * that fits its picture proves nothing, however often it comes. */
static bool has_other_order(const Readings *readings, const Field *field) {
    enum { FEWEST_BITS = 24 };
    bool saves_much =
        readings->bits_saved >= FEWEST_BITS && readings->bits_saved >= 3 * readings->values;
    bool never_fits =
        readings->past_picture == readings->values && readings->values > 1 && field->size > 2;
    return readings->misfits == 0 && readings->smaller * 10 >= readings->values * 8 &&
           (saves_much || never_fits) && (variety(readings) > 1 || never_fits);
}

/* One small number in six is valid COMP-3 by chance, so it takes many different ones. */
static bool looks_packed(const Readings *readings) {
    enum { MANY = 8 };
    return readings->packed == readings->values &&
           variety(readings) >= (readings->past_picture > 0 ? 2 : MANY);
}

static bool tell_of_order(const Specimens *specimens, const Column *column, Error *error) {
    const Field *field = &column->field;
    Cure cure = field->little_endian ? (Cure){"dialect=ibm"} : (Cure){"dialect=gnucobol"};
    if (!field->fills_bytes || strstr(column->picture, "-X"))
        cure = storage_cure(column, "COMP-5");
    return warn_of_file(specimens->dataset, specimens->file, size_topic(column), error,
                        "the values of %s, at offset %zu, are far smaller in the other byte order, "
                        "and then all fit "
                        "its picture, %s; if it is %s-endian, set %s",
                        column->cobol_name, column->offset, column->picture,
                        field->little_endian ? "big" : "little", cure.text);
}

static bool tell_of_usage(const Specimens *specimens, const Column *column, Error *error) {
    return warn_of_file(
        specimens->dataset, specimens->file, size_topic(column), error,
        "every sampled value of %s, at offset %zu, has the digits and the sign of a packed number, "
        "though its picture is %s; check whether its usage should be COMP-3",
        column->cobol_name, column->offset, column->picture);
}

static bool judge_column(Specimens *specimens, const Column *column, Error *error) {
    Readings readings = weigh_column(specimens, column);
    bool is_packed_number = looks_packed(&readings);
    if (!is_packed_number && !has_other_order(&readings, &column->field))
        return true;
    ((BinaryListener *)column->field.listener)->has_told_of_size = true;
    return (is_packed_number ? tell_of_usage : tell_of_order)(specimens, column, error);
}

bool warn_of_misread_binaries(Specimens *specimens, Error *error) {
    const Table *table = base_table(specimens->dataset);
    for (size_t c = 0; c < table->columns.count; c++) {
        const Column *column = table_column(table, c);
        if (column->field.listener && is_binary_number(column) && column->field.size <= WORD_SIZE &&
            !judge_column(specimens, column, error))
            return false;
    }
    return true;
}
