/* The usual date and time formats, read without interpreting the format for each value. They take
 * only what is plainly valid, and leave all else to the general reader. */
#include <string.h>

#include "src/core/field/digit_word.h"
#include "src/core/field/storage.h"

static inline void set_date(Value *value, Date date) {
    value->kind = VALUE_MOMENT;
    value->moment = (Moment){.kind = MOMENT_DATE, .date = date};
}

static inline bool set_sure_date(uint64_t digits, Value *value) {
    uint64_t pairs = digit_pairs(digits);
    if (!is_sure_date(digits))
        return false;
    set_date(value, (Date){(int16_t)((uint8_t)pairs * 100 + (uint8_t)(pairs >> 16)),
                           (uint8_t)(pairs >> 32), (uint8_t)(pairs >> 48)});
    return true;
}

static void read_date_word(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    if (!set_sure_date(word_at(bytes) ^ word_of(field->code_page->zero), value))
        field->read_slowly(field, bytes, scratch, value);
}

/* The digits of YYYY-MM-DD, whatever its separators. */
static inline uint64_t separated_date(const Field *field, const uint8_t *bytes) {
    uint64_t first = word_at(bytes);
    uint64_t stored =
        (first & UINT32_MAX) | (first >> 40 & 0xFFFF) << 32 | word_at(bytes + 2) >> 48 << 48;
    return stored ^ word_of(field->code_page->zero);
}

static void read_iso_text(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    const CodePage *page = field->code_page;
    if (page->ascii[bytes[4]] != '-' || page->ascii[bytes[7]] != '-' ||
        !set_sure_date(separated_date(field, bytes), value))
        field->read_slowly(field, bytes, scratch, value);
}

/* From three pairs of digits that are `step` apart. */
static inline bool set_sure_time(const Field *field, const uint8_t *bytes, size_t step,
                                 Moment *moment) {
    uint64_t stored = 0;
    for (size_t i = 0; i < 3; i++)
        stored |= ((uint64_t)bytes[i * step] | (uint64_t)bytes[i * step + 1] << 8) << 16 * i;
    uint64_t digits = stored ^ word_of(field->code_page->zero) >> 16;
    uint64_t pairs = digit_pairs(digits);
    moment->hour = (uint8_t)pairs;
    moment->minute = (uint8_t)(pairs >> 16);
    moment->second = (uint8_t)(pairs >> 32);
    return are_word_digits(digits) && moment->hour < 24 && moment->minute < 60 &&
           moment->second < 60;
}

static void read_time_digits(const Field *field, const uint8_t *bytes, char *scratch,
                             Value *value) {
    value->kind = VALUE_MOMENT;
    value->moment = (Moment){.kind = MOMENT_TIME};
    if (!set_sure_time(field, bytes, 2, &value->moment))
        field->read_slowly(field, bytes, scratch, value);
}

enum { TIME_START = sizeof "YYYY-MM-DD", FRACTION_START = sizeof "YYYY-MM-DD HH:NN:SS" };

static inline bool has_its_separators(const Field *field, const uint8_t *bytes) {
    unsigned differences = 0;
    for (size_t at = strlen("YYYY"); at < FRACTION_START && at < field->size; at += 3)
        differences |=
            (uint8_t)(date_character(field->code_page, bytes[at]) ^ field->date->text[at]);
    return differences == 0;
}

static inline bool set_sure_fraction(const Field *field, const uint8_t *bytes, Moment *moment) {
    uint64_t fraction = 0;
    bool are_digits = true;
    for (size_t at = FRACTION_START; at < field->size; at++) {
        unsigned digit = bytes[at] ^ field->code_page->zero;
        are_digits &= digit <= 9;
        fraction = fraction * 10 + digit;
    }
    moment->fraction = fraction;
    moment->fraction_digits = (uint8_t)field->date->fraction_digits;
    return are_digits;
}

static void read_timestamp_text(const Field *field, const uint8_t *bytes, char *scratch,
                                Value *value) {
    if (has_its_separators(field, bytes) && set_sure_date(separated_date(field, bytes), value) &&
        set_sure_time(field, bytes + TIME_START, 3, &value->moment) &&
        set_sure_fraction(field, bytes, &value->moment))
        value->moment.kind = MOMENT_TIMESTAMP;
    else
        field->read_slowly(field, bytes, scratch, value);
}

static inline bool is_date_number(DateNumber form, int64_t number, Date *date) {
    uint32_t full = date_number_in_full(form, number);
    return form.is_ordinal ? date_from_day_of_year(full / 1000, full % 1000, date)
                           : date_from_parts(full / 10000, full / 100 % 100, full % 100, date);
}

static void read_date_number(const Field *field, const uint8_t *bytes, char *scratch,
                             Value *value) {
    Date date;
    field->read_stored(field, bytes, scratch, value);
    if (value->kind == VALUE_SCALED &&
        is_date_number(field->date_number, value->scaled.units, &date))
        set_date(value, date);
    else
        field->read_slowly(field, bytes, scratch, value);
}

static bool has_just_the_characters(const Field *field) {
    return has_a_character_for_each_digit(field) && field->size == field->date->width;
}

static bool is_just_the_text(const Field *field) {
    return field->storage == STORAGE_TEXT && field->size == field->date->width;
}

static bool is_number(const Field *field) {
    return field->storage == STORAGE_ZONED || field->storage == STORAGE_PACKED ||
           field->storage == STORAGE_BINARY;
}

static const struct {
    const char *format;
    bool (*suits)(const Field *field);
    FieldReader *read;
} QUICK_READERS[] = {
    {"YYYYMMDD", has_just_the_characters, read_date_word},
    {"HHNNSS", has_just_the_characters, read_time_digits},
    {"YYYY-MM-DD", is_just_the_text, read_iso_text},
    {"YYYY-MM-DD HH:NN:SS", is_just_the_text, read_timestamp_text},
    {"YYYY-MM-DD HH:NN:SS.TTTTTT", is_just_the_text, read_timestamp_text},
    {"YYYY-MM-DD-HH.NN.SS.TTTTTT", is_just_the_text, read_timestamp_text},
};

DateNumber quick_date_number(const Field *field) {
    return field->date && is_number(field) ? date_number_of(field->date) : (DateNumber){0};
}

FieldReader *quick_date_reader(const Field *field) {
    for (size_t i = 0; i < COUNT_OF(QUICK_READERS) && date_format_is_literal(field->date); i++)
        if (strcmp(field->date->text, QUICK_READERS[i].format) == 0 &&
            QUICK_READERS[i].suits(field))
            return QUICK_READERS[i].read;
    return field->date_number.end ? read_date_number : field->read_slowly;
}
