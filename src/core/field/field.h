/* How the bytes of one field become a value. This is the only place where that happens. */
#pragma once

#include "src/core/base/utf8.h"
#include "src/core/date/ibm_pattern.h"
#include "src/core/field/code_page.h"
#include "src/core/field/date_number.h"
#include "src/core/field/scratch.h"
#include "src/core/value/value.h"

typedef enum {
    STORAGE_TEXT,
    STORAGE_ZONED,           /* a digit in each character: USAGE DISPLAY */
    STORAGE_PACKED,          /* two digits in each byte, then a sign: COMP-3 */
    STORAGE_BINARY,          /* two's complement, of 1 to 16 bytes */
    STORAGE_SIGNLESS_PACKED, /* two digits in each byte, and no sign: COMP-6 */
    STORAGE_DIGIT_BYTES,     /* 0 to 9 in each byte, then any sign byte: ACUCOBOL's COMP-2 */
    STORAGE_HEX_FLOAT,       /* IBM's, of 4 or 8 bytes */
    STORAGE_IEEE_FLOAT,      /* of 4 or 8 bytes */
    STORAGE_EDITED,          /* a number as it is printed, such as 1,234.50CR */
    STORAGE_NATIONAL,        /* UTF-16 text */
    STORAGE_NATIONAL_ZONED,  /* a zoned number in UTF-16 */
    STORAGE_NATIONAL_EDITED, /* an edited number in UTF-16 */
    STORAGE_DOUBLE_BYTE,     /* PIC G: text in the pairs of a double-byte code page */
    STORAGE_BYTES,           /* given as they are, in a BLOB */
    STORAGE_UTF8,            /* PIC U: UTF-8 text */
    STORAGE_EXTERNAL_FLOAT,  /* characters such as +1.25E-03, as the mask lays them out */
} Storage;

/* The signs that collide with the usual ones, and so must be asked for. */
typedef enum {
    SIGNS_USUAL,
    SIGNS_MBP,    /* a negative zoned digit is 40 to 49 */
    SIGNS_REALIA, /* a negative zoned digit is 20 to 29 */
    SIGNS_NONE,   /* plain digits only: text that is read as a number */
} Signs;

enum { EDIT_MASK_SIZE = 64, MAX_BINARY_SIZE = 16 };

typedef struct Field Field;

/* `bytes` has field->size bytes, and `scratch` has room for field_scratch_size(). Outside this
 * folder, call one only through field_read(), which sees to that. */
typedef void FieldReader(const Field *field, const uint8_t *bytes, char *scratch, Value *value);

/* Hears of values that read without fault and yet cast doubt on the layout or the code page: a
 * binary number that is past its picture or blank, and text beyond ASCII. Readers test for those
 * anyway, so this costs usual values little. `hear` gives false if memory ran out. */
typedef struct FieldListener {
    bool (*hear)(struct FieldListener *listener, const Field *field, const uint8_t *bytes,
                 const Value *value);
} FieldListener;

/* How a stored whole number becomes a value of its column. */
typedef struct {
    int places, zeros;   /* decimal places; zeros added for a trailing P */
    uint64_t multiplier; /* 10^zeros */
    uint64_t safe_limit; /* a stored number up to this is sure to fit the column */
} Scaling;

/* A plain value that owns nothing. The layout fills in the first part; field_bind() the rest. */
struct Field {
    Storage storage;
    size_t size;
    int digits; /* the stored digits of a number, which leaves out any P */
    int scale;  /* the stored whole number is divided by 10^scale; negative for a trailing P */
    bool is_signed;
    bool sign_leading, sign_separate; /* zoned only */
    bool little_endian;               /* of binary numbers, IEEE floats and UTF-16 */
    bool b_is_plus;                   /* the packed sign B, as in ACUCOBOL; elsewhere it is minus */
    Signs signs;
    bool fills_bytes;     /* a binary number is not held to its digits: COMP-5, COMP-X */
    bool blank_is_null;   /* so is a binary number that is all spaces, and past its picture */
    bool justified;       /* text is padded on the left */
    bool blank_when_zero; /* spaces are 0 */
    bool as_text;         /* a number is given as its zero-filled digits: the ALPHA directive */
    bool decimal_comma;   /* the point of an edited number is a comma */
    /* An edited number's picture, a symbol for each character: `$` is any currency sign, `CR` is
     * also DB, `S` is a digit with a sign folded in, and `?` is any byte. Empty if only the digits
     * and the scale are known. */
    char mask[EDIT_MASK_SIZE];
    uint32_t currency;      /* the character that is written for `$`; 0 for a dollar */
    bool is_debit;          /* DB is written for `CR` */
    const DateFormat *date; /* if set, the field's digits or characters are a date or a time */
    const struct DateGroup *date_group; /* if set too, they lie in these items of a group */
    const YearExpander *year;           /* if set instead, they are an integer with a year in it */

    const CodePage *code_page;
    FieldReader *read;
    FieldReader *read_stored; /* the storage's own reader, which a date's reader calls first */
    FieldReader *read_slowly; /* a date's general reader, behind any quick one */
    DateNumber date_number;
    Scaling scaling;
    uint64_t picture_limit;  /* the least stored number that is past a binary picture */
    FieldListener *listener; /* set after binding, or NULL */
    bool is_yyyymmdd_text;   /* it is YYYYMMDD, a character for each digit */
};

/* Chooses the reader, once, for a file in `code_page`. A field may be bound again. */
void field_bind(Field *field, const CodePage *code_page);

static inline bool field_is_date(const Field *field) {
    return field->date || field->year;
}

/* Whether its bytes are characters of the file's code page. */
static inline bool field_is_display(const Field *field) {
    if (field->date && date_format_is_raw(field->date) && field->size == field->date->width)
        return false;
    return field->storage == STORAGE_TEXT || field->storage == STORAGE_ZONED ||
           field->storage == STORAGE_EDITED;
}

/* Whether it is text, or a number that is just the characters of its digits. */
static inline bool field_is_plain_characters(const Field *field) {
    return field->storage == STORAGE_TEXT || (field->storage == STORAGE_ZONED && !field->is_signed);
}

static inline bool field_is_float(const Field *field) {
    return field->storage == STORAGE_HEX_FLOAT || field->storage == STORAGE_IEEE_FLOAT;
}

/* The digits of the largest number in `size` bytes. A byte holds just under 2.409 of them. */
static inline int binary_digits(size_t size) {
    return (int)(size * 2409 / 1000 + 1);
}

/* Whether the symbol at `at`, within `mask`, stands for a digit. */
bool mask_holds_digit(const char *mask, const char *at);

SqlType field_type(const Field *field);

/* Enough for any reader: every byte as the longest character, or a number spelled out. It is worked
 * out for each read, so it is right even for a field that was copied and given another size. */
static inline size_t field_scratch_size(const Field *field) {
    return field->size * UTF8_MAX + (size_t)field->digits + DECIMAL_TEXT_SIZE;
}

/* Whether the two give the same value for any bytes, leaving dates aside. */
bool field_reads_like(const Field *a, const Field *b);

/* For readers. */
static inline void field_tell_listener(const Field *field, const uint8_t *bytes, Value *value) {
    if (field->listener && !field->listener->hear(field->listener, field, bytes, value))
        value_set_invalid(value, "memory ran out");
}

/* Text is borrowed from `bytes`, or from `scratch` until that is next used. */
static inline void field_read(const Field *field, const uint8_t *bytes, Scratch *scratch,
                              Value *value) {
    if (scratch_reserve(scratch, field_scratch_size(field)))
        field->read(field, bytes, scratch->bytes, value);
    else
        value_set_invalid(value, "memory ran out");
}

/* Reads a field of which a short record holds only the first `length` bytes: text gives the part
 * that is there, and anything else is invalid unless that part is blank. */
void field_read_cut(const Field *field, const uint8_t *bytes, size_t length, Scratch *scratch,
                    Value *value);

/* Reads a field at `offset` in a record of `length` bytes, however much of it is there. */
static inline void field_read_at(const Field *field, const uint8_t *record, size_t length,
                                 size_t offset, Scratch *scratch, Value *value) {
    if (offset + field->size <= length)
        field_read(field, record + offset, scratch, value);
    else if (offset < length)
        field_read_cut(field, record + offset, length - offset, scratch, value);
    else
        value->kind = VALUE_NULL;
}
