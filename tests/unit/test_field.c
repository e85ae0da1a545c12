#include "tests/unit/unit.h"

#include <stdio.h>
#include <stdlib.h>

#include "src/core/field/field.h"

#define BYTES(literal) literal, sizeof(literal) - 1
#define TEXT .storage = STORAGE_TEXT
#define ZONED(n) .storage = STORAGE_ZONED, .digits = (n)
#define PACKED(n) .storage = STORAGE_PACKED, .digits = (n)
#define BINARY(n) .storage = STORAGE_BINARY, .digits = (n)
#define SIGNED .is_signed = true

enum { SHOWN_SIZE = 128 };

typedef struct {
    Field field;
    const char *page, *bytes;
    size_t size;
    const char *expected; /* the value, "NULL", or "!" and the start of the reason */
} Case;

static void assert_value(const Value *value, const char *expected) {
    char shown[SHOWN_SIZE] = "NULL";
    if (value->kind == VALUE_INVALID) {
        (void)snprintf(shown, sizeof shown, "!%.*s", (int)strlen(expected + 1), value->reason);
    } else if (value->kind == VALUE_TEXT) {
        (void)snprintf(shown, sizeof shown, "%.*s", (int)value->text.length, value->text.bytes);
        assert_int_equal(value->text.length, strlen(shown));
    } else if (value->kind == VALUE_MOMENT) {
        moment_text(&value->moment, shown);
    } else if (value->kind != VALUE_NULL) {
        Decimal decimal = value_decimal(value);
        decimal_text(&decimal, shown);
    }
    assert_string_equal(shown, expected);
}

/* The field has `missing` bytes more than the record holds. */
static void check_cut(Case test, size_t missing) {
    Error error;
    CodePage *page = code_page_open(test.page, &error);
    assert_done(page, error);
    test.field.size = test.size + missing;
    field_bind(&test.field, page);
    Scratch scratch = {0};
    Value value;
    if (missing > 0)
        field_read_cut(&test.field, (const uint8_t *)test.bytes, test.size, &scratch, &value);
    else
        field_read(&test.field, (const uint8_t *)test.bytes, &scratch, &value);
    assert_value(&value, test.expected);
    scratch_free(&scratch);
    code_page_close(page);
}

static void check_all(const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++)
        check_cut(cases[i], 0);
}

static void text(void **state) {
    (void)state;
    static const Case cases[] = {
        {{TEXT}, "cp273", BYTES("\xC0\xA1\xD0\x40\0"), "äßü"},
        {{TEXT}, "cp037", BYTES("\x40\xC0\0\xD0\x40"), " { }"},
        {{TEXT}, "cp1252", BYTES("f\xEAte du village  \0\0        "), "fête du village"},
        {{TEXT}, "cp1252", BYTES("one\0two three"), "one two three"},
        {{TEXT}, "cp1252", BYTES("         "), ""},
        {{TEXT}, "cp1252", BYTES("a\x81"), "!the bytes are not text"},
        {{TEXT}, "utf-8", BYTES("ä\0ü "), "ä ü"},
        {{TEXT}, "utf-8", BYTES("a\xC3"), "!the text ends inside a character"},
    };
    check_all(cases, COUNT_OF(cases));
}

static void zoned(void **state) {
    (void)state;
    static const Case cases[] = {
        {{ZONED(3), SIGNED}, "cp037", BYTES("\xF1\xF2\xD3"), "-123"},
        {{ZONED(3)}, "cp037", BYTES("\x40\xF2\xC3"), "23"},
        {{ZONED(3)}, "cp037", BYTES("\xF1\xF2\xD3"), "!the sign is negative"},
        {{ZONED(3), SIGNED}, "cp037", BYTES("\xF1\xF2\x40"), "!the sign is not"},
        {{ZONED(7), SIGNED, .scale = 7}, "ascii", BYTES("000456J"), "-0.0004561"},
        {{ZONED(5), SIGNED}, "ascii", BYTES("0000}"), "0"},
        {{ZONED(4), SIGNED}, "ascii", BYTES("045v"), "-456"},
        {{ZONED(3), .scale = -2}, "ascii", BYTES("123"), "12300"},
        {{ZONED(3), .scale = -20}, "ascii", BYTES("123"), "12300000000000000000000"},
        {{ZONED(6)}, "ascii", BYTES("9 0000"), "!a digit"},
        {{ZONED(9)}, "ascii", BYTES("1234:6789"), "!a digit"},
        {{ZONED(4)}, "ascii", BYTES("    "), "NULL"},
        {{ZONED(4)}, "cp037", BYTES("\0\0\0\0"), "NULL"},
        {{ZONED(3), SIGNED, .sign_leading = true}, "ascii", BYTES("J23"), "-123"},
        {{ZONED(3), SIGNED, .sign_separate = true}, "ascii", BYTES(" 12-"), "-12"},
        {{ZONED(3), SIGNED, .sign_separate = true}, "ascii", BYTES("1234"), "!the sign"},
        {{ZONED(1), SIGNED, .sign_leading = true, .sign_separate = true},
         "cp037",
         BYTES("\x60\xF7"),
         "-7"},
    };
    check_all(cases, COUNT_OF(cases));
}

static void packed(void **state) {
    (void)state;
    static const Case cases[] = {
        {{PACKED(5), SIGNED, .scale = 7}, "cp037", BYTES("\x06\x54\x7C"), "0.0006547"},
        {{PACKED(3), SIGNED}, "cp037", BYTES("\x12\x3B"), "-123"},
        {{PACKED(3)}, "cp037", BYTES("\x12\x3D"), "!the sign is negative"},
        {{PACKED(2)}, "cp037", BYTES("\x12\x3F"), "!there is a digit more"},
        {{PACKED(3)}, "cp037", BYTES("\x12\x34"), "!the sign is not"},
        {{PACKED(5)}, "cp037", BYTES("\xEF\xBF\xBD"), "!a digit"},
        {{PACKED(5)}, "cp037", BYTES("\x40\x40\x40"), "NULL"},
    };
    check_all(cases, COUNT_OF(cases));
}

static void binary(void **state) {
    (void)state;
    static const Case cases[] = {
        {{BINARY(9), SIGNED}, "cp037", BYTES("\x40\x40\x40\x40"), "1077952576"},
        {{BINARY(4), SIGNED, .little_endian = true}, "ascii", BYTES("\x85\xFF"), "-123"},
        {{BINARY(4), .scale = 2}, "ascii", BYTES("\xFF\xFF"), "655.35"},
        {{BINARY(18), SIGNED}, "ascii", BYTES("\x80\0\0\0\0\0\0\0"), "-9223372036854775808"},
        {{BINARY(18)}, "ascii", BYTES("\x80\0\0\0\0\0\0\0"), "!the number has more digits"},
        {{BINARY(18), .scale = 2}, "ascii", BYTES("\x80\0\0\0\0\0\0\0"), "92233720368547758.08"},
        {{BINARY(15), .scale = 2}, "ascii", BYTES("\x01\0\0\0\0\0\0\0"), "!the number has more"},
        {{BINARY(38), SIGNED},
         "ascii",
         BYTES("\x80\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"),
         "-170141183460469231731687303715884105728"},
    };
    check_all(cases, COUNT_OF(cases));
}

/* The quick readers and the general ones take over from each other at different widths. */
static void every_width(void **state) {
    (void)state;
    static const char digits[] = "98765432109876543210987654321098765432";
    for (int count = 1; count <= MAX_FIELD_DIGITS; count++) {
        char expected[SHOWN_SIZE];
        (void)snprintf(expected, sizeof expected, "-%.*s", count, digits);
        size_t length = (size_t)count;
        check_cut((Case){{ZONED(count)}, "ascii", digits, length, expected + 1}, 0);

        size_t size = length / 2 + 1;
        uint8_t bytes[MAX_FIELD_DIGITS] = {0};
        bytes[size - 1] = 0xD;
        for (size_t i = 1; i <= length; i++)
            bytes[size - 1 - i / 2] |= (uint8_t)((digits[length - i] - '0') << (i % 2 * 4));
        check_cut((Case){{PACKED(count), SIGNED}, "ascii", (char *)bytes, size, expected}, 0);
    }
}

static void dates(void **state) {
    (void)state;
    static const struct {
        const char *format;
        Case test;
    } cases[] = {
        {"YYYYEEE", {{ZONED(7), SIGNED}, "ascii", BYTES("201719D"), "2017-07-13"}},
        {"YYYYEEE", {{ZONED(7), SIGNED}, "ascii", BYTES("000000}"), "NULL"}},
        {"YYYYEEE", {{ZONED(7), SIGNED}, "ascii", BYTES("201719M"), "!it is negative"}},
        {"YYMMDD", {{PACKED(7), .scale = 2}, "cp037", BYTES("\x00\x40\x11\x8C"), "2004-01-18"}},
        {"YYMMDD", {{PACKED(7)}, "cp037", BYTES("\xFF\xFF\xFF\xFF"), "9999-12-31"}},
        {"YYMMDD", {{TEXT}, "cp037", BYTES("\xF9\xF9\xF1\xF2\xF3\xF1"), "1999-12-31"}},
        {"YYMMDD", {{TEXT}, "cp037", BYTES("\xFF\xFF\xFF\xFF\xFF\xFF"), "9999-12-31"}},
        {"YYYYMMDD", {{BINARY(8)}, "cp037", BYTES("\x40\x40\x40\x40"), "NULL"}},
        {"HHNNSS", {{ZONED(6)}, "ascii", BYTES("      "), "NULL"}},
        {"HHNNSS", {{BINARY(6)}, "ascii", BYTES("\0\0\0\0"), "00:00:00"}},
        {"YYYY-MM-DD-HH.NN.SS.TTTTTT",
         {{ZONED(20)}, "ascii", BYTES("20140405094828020005"), "2014-04-05 09:48:28.020005"}},
        {"YYYYMMDD", {{ZONED(20)}, "ascii", BYTES("10000000000020140405"), "!"}},
    };
    DateSettings settings = date_settings_default();
    settings.high_date_is_max = true;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        DateFormat format;
        assert_done(date_format_compile(&format, cases[i].format, &settings, &error), error);
        Case test = cases[i].test;
        test.field.date = &format;
        check_cut(test, 0);
    }
}

static void short_records(void **state) {
    (void)state;
    check_cut((Case){{TEXT}, "ascii", BYTES("ab "), "ab"}, 2);
    check_cut((Case){{TEXT}, "ascii", BYTES(""), "NULL"}, 2);
    check_cut((Case){{ZONED(4)}, "ascii", BYTES("  "), "NULL"}, 2);
    check_cut((Case){{ZONED(4)}, "ascii", BYTES("12"), "!the record ends"}, 2);
}

static void scratch_grows_to_suit_each_field(void **state) {
    (void)state;
    Error error;
    CodePage *page = code_page_open("cp1252", &error);
    assert_done(page, error);
    uint8_t euros[300];
    memset(euros, 0x80, sizeof euros);
    Scratch scratch = {0};
    Field field = {.storage = STORAGE_TEXT, .size = 1};
    field_bind(&field, page);
    for (; field.size <= sizeof euros; field.size++) {
        Value value;
        field_read(&field, euros, &scratch, &value);
        assert_int_equal(value.text.length, field.size * strlen("€"));
        assert_true(value.text.length <= scratch.size);
    }
    scratch_free(&scratch);
    code_page_close(page);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text),          cmocka_unit_test(zoned),
        cmocka_unit_test(packed),        cmocka_unit_test(binary),
        cmocka_unit_test(every_width),   cmocka_unit_test(dates),
        cmocka_unit_test(short_records), cmocka_unit_test(scratch_grows_to_suit_each_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
