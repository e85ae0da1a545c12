/* From values to the bytes of fields. The bytes are those of the compilers' manuals, of the code
 * pages' charts, or of arithmetic. */
#include "tests/unit/unit.h"

#include <stdio.h>

#include "src/core/base/random.h"
#include "src/core/field/encoder.h"
#include "src/core/value/value_text.h"
#include "xfd/source.h"

enum { MOST_BYTES = 64, STEPS = 1500 };

/* Bytes are characters as they stand, or "x" and hex digits. */
typedef struct {
    const char *item;     /* what follows "05 F" */
    const char *options;  /* the encoding is latin1 unless they say otherwise */
    const char *value;    /* or NULL */
    const char *expected; /* the bytes, or "!" and part of the message */
    const char *old;      /* the bytes that are there; NULL for a new field */
} Case;

#define EBCDIC "encoding=cp037"
#define GNU "dialect=gnucobol"
#define ACU "dialect=acucobol"
#define XFD(directives) "xfd='F: " directives "'"
#define DATE(format) XFD("DATE=" format)
#define GROUP(first, second) ". 10 A " first ". 10 B " second

static const Case NUMBERS[] = {
    {"PIC S9(4)", EBCDIC, "1234", "xF1F2F3C4", NULL},
    {"PIC S9(4) LEADING", EBCDIC, "-1234", "xD1F2F3F4", NULL},
    {"PIC S9(4) TRAILING SEPARATE", EBCDIC, "1234", "xF1F2F3F44E", NULL},
    {"PIC S9(3)", EBCDIC, "7", "xF0F0F7", "xF1F2F3"},
    {"PIC S99V99", GNU, "-1.5", "015p", NULL},
    {"PIC S999", ACU, "-120", "12}", NULL},
    {"PIC S999", "", "-121", "12J", "00E"},
    {"PIC S999", "", "120", "12{", "00E"},
    {"PIC S999", "", "5", " 0E", " 0E"},
    {"PIC S999", "signs=mbp", "-121", "12A", NULL},
    {"PIC S999", "signs=realia", "-121", "12!", NULL},
    {"PIC 999 BLANK WHEN ZERO", "", "0", "   ", NULL},
    {"PIC 999 BLANK WHEN ZERO", "", NULL, "x000000", NULL},
    {"PIC 999", "", NULL, "   ", NULL},
    {"PIC 99PP", "", "1200", "12", NULL},
    {"PIC VPP99", "", "0.0012", "12", NULL},
    {"PIC 99PP", "", "1210", "!the 2 zeros", NULL},
    {"PIC VPP99", "", "0.012", "!below 0.01", NULL},
    {"PIC 99V9", "", "1.25", "!1.25 has 2 decimal places, and the field has 1", NULL},
    {"PIC 99V9", "", "100", "!100 has 3 digits before the point, and the field has 2", NULL},
    {"PIC 99", "", "-1", "!no sign", NULL},
    {"PIC 99", "", "1e300", "!301 digits", NULL},
    {"PIC X(3)", XFD("NUMERIC"), "12", "012", NULL},
    {"PIC S9(4) COMP-3", "", "-1234", "x01234D", NULL},
    {"PIC 9(4) COMP-3", "", "1234", "x01234F", NULL},
    {"PIC S9(3) COMP-3", "", "12", "x012F", "x999F"},
    {"PIC S9(3) COMP-3", ACU, "12", "x012F", NULL},
    {"PIC S9(3) COMP-3", XFD("ALPHA"), "-012", "x012D", NULL},
    {"PIC 9(4) COMP-3", "", "12345", "!5 digits", NULL},
    {"PIC S9(36)V99 COMP-3", "", "-1e35", "x010000000000000000000000000000000000000D", NULL},
    {"PIC 9(3) COMP-6", GNU, "123", "x0123", NULL},
    {"PIC S9(3) COMP-6", ACU, "-1", "!sign", NULL},
    {"PIC S9(3) COMP-2", ACU, "123", "x0102030B", NULL},
    {"PIC S9(4) COMP", "", "-1234", "xFB2E", NULL},
    {"PIC S9(4) COMP", "", "12345", "!5 digits", NULL},
    {"PIC S9(4) COMP", "", "12345", "x3039", "x2710"},
    {"PIC S9(4) COMP-5", GNU, "-32768", "x0080", NULL},
    {"PIC S9(4) COMP-5", GNU, "32768", "!a signed binary number of 16 bits", NULL},
    {"PIC S9(4) COMP-5", GNU, "-32769", "!16 bits", NULL},
    {"PIC 9(18) COMP-5", "", "18446744073709551615", "xFFFFFFFFFFFFFFFF", NULL},
    {"PIC X(3) COMP-X", GNU, "16777216", "!an unsigned binary number of 24 bits", NULL},
    {"PIC S9(28) COMP-4", ACU, "-18446744073709551616", "xFFFFFFFF0000000000000000", NULL},
    {"PIC S9(4) COMP-5", "", NULL, "!cannot be NULL", NULL},
    {"COMP-1", "", "-1234", "xC34D2000", NULL},
    {"COMP-1", "", "0.1", "x4019999A", NULL},
    {"COMP-1", "", "0", "x00000000", NULL},
    {"COMP-2", "", "1", "x4110000000000000", NULL},
    {"COMP-2", "", "1e76", "!7.2e75", NULL},
    {"COMP-2", "", "1e-99", "!5.4e-79", NULL},
    {"COMP-1", GNU, "0.1", "xCDCCCC3D", "x295C0F3E"},
    {"COMP-1", GNU, "16777217", "!would be read back as 16777216", NULL},
    {"COMP-1", GNU, "1e39", "!3.4e38", NULL},
    {"COMP-2", GNU, "-2.5", "x00000000000004C0", NULL},
    {"PIC +99.99E+99", "", "1234", "+12.34E+02", NULL},
    {"PIC -9V99E-99", "", "0.00125", " 125E-03", NULL},
    {"PIC +9.9E+99", "", "1.25", "!3 significant digits", NULL},
    {"PIC +9.9E+99", "", "1e100", "!ends at 99", NULL},
    {"PIC $$,$$9.99DB", "", "-123.4", "  $123.40DB", NULL},
    {"PIC £**9", "", "7", "xA32A2A37", NULL},
    {"PIC £**9", "encoding=utf-8", "7", "!not one byte", NULL},
    {"PIC $$$9", "", "70", " F70", "  F1"},
    {"PIC Z.ZZ9,99-", "", "-1234.5", "1.234,50-", NULL},
    {"PIC ZZVZZ", "", "0.05", "  05", NULL},
    {"PIC **.**", "", "0", "**.**", NULL},
    {"PIC ZZ.ZZ", "", NULL, "x0000000000", NULL},
    {"PIC S99.99", GNU, "-1.25", "01.2u", NULL},
    {"PIC S99 NATIONAL LEADING SEPARATE", EBCDIC, "-12", "x002D00310032", NULL},
    {"PIC €Z9 NATIONAL", "", "3", "x20AC00200033", NULL},
    {"PIC 99 NATIONAL", EBCDIC, NULL, "x00200020", NULL},
};

static const Case TEXTS[] = {
    {"PIC X(4)", "encoding=cp273", "äßü", "xC0A1D040", NULL},
    {"PIC X(4)", "encoding=cp1140", "€     ", "x9F404040", NULL},
    {"PIC X(4)", EBCDIC, "a€", "!cp037 has no '€' (U+20AC)", NULL},
    {"PIC X(4)", "encoding=utf-8", "ééé", "!takes 6 bytes, and the field has 4", NULL},
    {"PIC X(4)", "", "ab", "x61620000", "x61620000"},
    {"PIC X(4)", "", NULL, "    ", "abcd"},
    {"PIC X(4) JUSTIFIED", "", "ab", "  ab", NULL},
    {"PIC X(4) JUSTIFIED", "", " ab", " ab ", NULL},
    {"PIC X(2)", XFD("ENCODING=cp037"), "A", "xC140", NULL},
    {"PIC X(6)", "encoding=cp930", "A一", "xC10E45410F40", NULL},
    {"PIC X(4)", "encoding=cp932", "Aあ", "x4182A020", NULL},
    {"PIC G(2) DISPLAY-1", "encoding=cp930", "一", "x45414040", NULL},
    {"PIC G(2) DISPLAY-1", "encoding=cp932", "あ", "x82A08140", NULL},
    {"PIC G(2) DISPLAY-1", "encoding=cp930", "A", "!no double-byte 'A'", NULL},
    {"PIC N(3)", EBCDIC, "😀", "xD83DDE000020", NULL},
    {"PIC N(2)", "dialect=microfocus", "é", "xE9002000", NULL},
    {"PIC U(1)", EBCDIC, "é", "xC3A92020", NULL},
    {"PIC X(2)", XFD("BINARY"), "ab", "ab", NULL},
    {"PIC X(2)", XFD("BINARY"), "a", "!which has 2", NULL},
};

#define LEAP "2024-02-29"
#define LEAP_NOON "2024-02-29 12:00:01"

static const Case DATES[] = {
    {"PIC 9(6)", DATE("YYMMDD"), LEAP, "240229", NULL},
    {"PIC 9(6)", DATE("YYMMDD"), "2050-01-01", "!years 1950 to 2049", NULL},
    {"PIC 9(6)", DATE("YYMMDD"), LEAP_NOON, "!would be read back as 2024-02-29;", NULL},
    {"PIC 9(6)", DATE("YYYYMM"), LEAP, "!would be read back as 2024-02-01", NULL},
    {"PIC 9(6)", DATE("YYMMDD"), NULL, "000000", NULL},
    {"PIC X(6)", DATE("YYMMDD"), NULL, "      ", NULL},
    {"PIC 9(6)", DATE("HHNNSS"), NULL, "999999", NULL},
    {"PIC 9(6)", DATE("YYMMDD") ",high_date=max", "9999-12-31", "999999", NULL},
    {"PIC 9(8)", DATE("YYYYMMDD NO-DATE=19000101"), NULL, "19000101", NULL},
    {"PIC 9(8)", DATE("YYYYMMDD NO-DATE=19000101"), "1900-01-01", "!read back as NULL", NULL},
    {"PIC S9(7) COMP-3", DATE("CYYMMDD"), LEAP, "x1240229C", NULL},
    {"PIC 9(7)", DATE("CYYMMDD"), "1899-12-31", "!cannot be stored", NULL},
    {"PIC 9(7)", DATE("CYYMMDD CENTURIES=\"SPACE=1900,0=2000\""), "1999-12-31", " 991231", NULL},
    {"PIC S9(6)", DATE("AYMMDD") "," EBCDIC, LEAP, "xC3F4F0F2F2C9", NULL},
    {"PIC 9(6) COMP-3", DATE("AYMMDD"), LEAP, "!is not digits", NULL},
    {"PIC X(6)", DATE("FYMMDD"), LEAP, "<40229", NULL},
    {"PIC 9(6)", DATE("RYMMDD"), "1900-01-01", "999898", NULL},
    {"PIC 9(8)", DATE("YYYYMMDD COMPLEMENT"), LEAP, "79759770", NULL},
    {"PIC 9(8)", DATE("YYMMDD COMPLEMENT"), LEAP, "99759770", "99009898"},
    {"PIC 9(6)", DATE("YYMMDD COMPLEMENT") ",high_date=max", NULL, "999999", NULL},
    {"PIC X(12)", DATE("YYYY-MM-DD"), LEAP, "2024-02-29  ", NULL},
    {"PIC X(8)", DATE("YYMMDD"), LEAP, "00240229", "00991231"},
    {"PIC 9(8)", DATE("DD.MM.YYYY"), LEAP, "29022024", NULL},
    {"PIC 99/99/99", DATE("YYMMDD"), LEAP, "24/02/29", NULL},
    {"PIC N(6)", DATE("YYMMDD"), LEAP, "x003200340030003200320039", NULL},
    {"PIC X(9)", DATE("DD-MON-YY"), LEAP, "29-FEB-24", NULL},
    {"PIC X(8)", DATE("\"HH:NN AM\""), "00:05:00", "12:05 AM", NULL},
    {"PIC X(19)", DATE("YYYYMMDDHHNNSSZZZZZ"), LEAP_NOON, "20240229120001+0000", NULL},
    {"PIC X(8)", DATE("YYMMDDXX"), LEAP, "240229ab", "991231ab"},
    {"PIC X(8)", DATE("YYMMDDXX"), NULL, "      ab", "991231ab"},
    {"PIC 9(8) COMP-3", DATE("XXYYMMDD"), LEAP, "x042240229F", "x042991231F"},
    {"PIC 9(8) COMP-3", DATE("XXYYMMDD"), NULL, "x042000000F", "x042991231F"},
    {"PIC 9(7)", DATE("YYYYEEE"), LEAP, "2024060", NULL},
    {"PIC 9(7)", DATE("JJJJJJJ"), "2000-01-01", "2451545", NULL},
    {"PIC 9(4) COMP", DATE("JJJJJ JULIAN-BASE=19000101"), "1999-12-31", "x8EAB", NULL},
    {"PIC 9(5)", DATE("JJJJJ JULIAN-BASE=19000101"), "1900-01-01", "!julian_null", NULL},
    {"PIC S9(5)", DATE("JJJJJ JULIAN-BASE=19000101") ",julian_null=-1", NULL, "0000q", NULL},
    {"PIC S9(9) COMP", DATE("UNIX"), "1969-12-31 23:59:59", "xFFFFFFFF", NULL},
    {"PIC S9(9) COMP", DATE("UNIX"), "2040-01-01 00:00:00", "!32 bits", NULL},
    {"PIC X(6)", DATE("SAS"), "1959-12-30", "-00002", NULL},
    {"COMP-2", DATE("SAS"), "1960-01-02", "x4110000000000000", NULL},
    {"PIC X(8)", DATE("STCK"), "1976-01-01 00:00:00", "x8853BAF0B4000000", NULL},
    {"PIC X(16)", DATE("STCK"), "1976-01-01 00:00:00", "8853BAF0B4000000", NULL},
    {"PIC X(4)", DATE("BINDATE"), LEAP, "x1418021D", NULL},
    {"PIC X(4)", DATE("BINDATE"), NULL, "x00000000", NULL},
    {GROUP("PIC S9(4) COMP", "PIC S9(4) COMP"), XFD("USE GROUP DATE=YYYYEEE"), LEAP, "x07E8003C",
     NULL},
    {GROUP("PIC S9(4) COMP", "PIC S9(4) COMP"), XFD("USE GROUP DATE=YYYYEEE"), NULL, "x00000000",
     NULL},
    {GROUP("PIC 9(6) COMP-3", "PIC XXX"), XFD("USE GROUP DATE=YYMMDDHHX"), "2024-02-29 07:00:00",
     "x0240229F30377A", "x0991231F32337A"},
    {"PIC 99 DATE FORMAT YY", "", "1999", "99", NULL},
    {"PIC 99 DATE FORMAT YY", "", "2050", "!would be read back as 1950", NULL},
    {"PIC XXX DATE FORMAT XYY", "", "32024", "324", NULL},
    {"PIC 9(4) DATE FORMAT YYYY", "", NULL, "0000", NULL},
};

typedef struct {
    Layout *layout;
    CodePage *page;
    const Field *field;
    Encoder encoder;
    Scratch scratch;
} Bench;

static Bench open_bench(const Case *test) {
    Error error;
    Options options = {0};
    FILE *file = fopen("item.cpy", "w");
    assert_non_null(file);
    assert_true(fprintf(file, "01 R.\n05 F %s.\n", test->item) > 0 && fclose(file) == 0);
    assert_done(options_parse(&options, "layout=item.cpy, encoding=latin1", &error) &&
                    options_parse(&options, test->options, &error),
                error);
    Bench bench = {.layout = layout_open(&options, NULL, &error)};
    assert_done(bench.layout, error);
    assert_done(bench.page = code_page_open(options_get(&options, "encoding"), &error), error);
    options_free(&options);
    layout_bind(bench.layout, bench.page);
    bench.field = &table_column(bench.layout->tables.items[0], 0)->field;
    bench.encoder.habit = bench.layout->dialect->sign_habit;
    return bench;
}

static void close_bench(Bench *bench) {
    encoder_free(&bench->encoder);
    scratch_free(&bench->scratch);
    layout_free(bench->layout);
    code_page_close(bench->page);
}

static size_t parse_bytes(const char *text, uint8_t bytes[MOST_BYTES]) {
    static const char HEX[] = "0123456789ABCDEF";
    size_t count = 0;
    for (const char *at = text + 1; *text == 'x' && *at; at += 2)
        bytes[count++] = (uint8_t)((strchr(HEX, at[0]) - HEX) * 16 + (strchr(HEX, at[1]) - HEX));
    for (; *text != 'x' && text[count]; count++)
        bytes[count] = (uint8_t)text[count];
    return count;
}

static Value parse_value(const Field *field, const char *text) {
    Value value = {.kind = VALUE_NULL};
    SqlType type = field_type(field);
    if (text && type_is_moment(type)) {
        value.kind = VALUE_MOMENT;
        assert_true(moment_parse(text, strlen(text), &value.moment));
    } else if (text && (type.kind == TYPE_TEXT || type.kind == TYPE_BLOB)) {
        value = text_value(text, strlen(text));
        value.kind = type.kind == TYPE_TEXT ? VALUE_TEXT : VALUE_BYTES;
    } else if (text) {
        assert_true(number_parse(text, strlen(text), &value));
    }
    return value;
}

/* Changes one byte after another, and writes each value that can be read. So every value that a
 * field may hold is tried, but for a binary number that is past its picture. */
static void walk(Bench *bench, const Case *test, uint8_t bytes[MOST_BYTES]) {
    const Field *field = bench->field;
    uint8_t written[MOST_BYTES] = {0};
    uint64_t random = 1;
    Scratch other = {0};
    for (int step = 0; step < STEPS; step++) {
        uint64_t draw = next_random(&random);
        uint8_t *at = &bytes[draw % field->size];
        uint8_t kept = *at;
        uint8_t choices[] = {(uint8_t)(draw >> 16),
                             (uint8_t)((draw >> 16) % 10 * 16 + (draw >> 28) % 10),
                             code_page_byte(field->code_page, "0123456789 -"[(draw >> 16) % 12])};
        *at = choices[(draw >> 40) % COUNT_OF(choices)];
        Value value;
        Value again;
        Error error;
        field_read(field, bytes, &bench->scratch, &value);
        if (value.kind == VALUE_INVALID || value.kind == VALUE_NULL) {
            *at = kept;
        } else if (field_write(&bench->encoder, field, &value, written,
                               step % 2 ? BYTES_ARE_OLD : BYTES_ARE_NEW, &error)) {
            field_read(field, written, &other, &again);
            assert_true(field->justified ||
                        (again.kind == value.kind && value_compare(&value, &again) == 0));
        } else if (field->storage != STORAGE_BINARY || field->fills_bytes || field->date) {
            fail_msg("%s with %s: %s", test->item, test->options, error.message);
        }
    }
    scratch_free(&other);
}

static void check(const Case *test) {
    Bench bench = open_bench(test);
    Error error = {.message = "it was written"};
    uint8_t bytes[MOST_BYTES] = {0};
    uint8_t expected[MOST_BYTES] = {0};
    bool is_refused = test->expected[0] == '!';
    const char *result = is_refused ? test->old : test->expected;
    if (test->old)
        parse_bytes(test->old, bytes);
    if (result)
        assert_int_equal(parse_bytes(result, expected), bench.field->size);
    Value value = parse_value(bench.field, test->value);
    bool is_written = field_write(&bench.encoder, bench.field, &value, bytes,
                                  test->old ? BYTES_ARE_OLD : BYTES_ARE_NEW, &error);
    if (is_refused)
        assert_error(error, STATUS_REFUSED, test->expected + 1);
    if (is_written == is_refused || memcmp(bytes, expected, sizeof bytes) != 0)
        print_error("%s with %s: %s\n", test->item, test->options, error.message);
    assert_memory_equal(bytes, expected, sizeof bytes);
    if (is_written && test->value) {
        walk(&bench, test, bytes);
        assert_done(field_initialize(&bench.encoder, bench.field, bytes, &error), error);
        field_read(bench.field, bytes, &bench.scratch, &value);
        assert_int_not_equal(value.kind, VALUE_INVALID);
    }
    close_bench(&bench);
}

static void numbers(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        check(&NUMBERS[i]);
}

static void texts(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        check(&TEXTS[i]);
}

static void dates(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(DATES); i++)
        check(&DATES[i]);
}

static void other_records_show_how_a_minus_is_written(void **state) {
    (void)state;
    Bench bench = open_bench(&(Case){.item = "PIC S99", .options = ""});
    Error error;
    uint8_t bytes[] = "12";
    Value value = scaled_value(-12, 0);
    encoder_observe(&bench.encoder, bench.field, (const uint8_t *)"0R");
    encoder_observe(&bench.encoder, bench.field, (const uint8_t *)"xp");
    assert_done(field_write(&bench.encoder, bench.field, &value, bytes, BYTES_ARE_OLD, &error),
                error);
    assert_string_equal((char *)bytes, "1K");
    close_bench(&bench);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers),
        cmocka_unit_test(texts),
        cmocka_unit_test(dates),
        cmocka_unit_test(other_records_show_how_a_minus_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
