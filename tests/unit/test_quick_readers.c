/* The quick date readers and the in-place filter must agree with the general reader. */
#include "tests/unit/unit.h"

#include "src/core/base/random.h"
#include "src/core/scan/filter.h"

enum { TRIALS = 100000, MOST_BYTES = 26 };

static const struct {
    const char *format;
    Storage storage;
    size_t size;
    int digits;
} KINDS[] = {
    {"YYYYMMDD", STORAGE_ZONED, 8, 8},
    {"YYYYMMDD", STORAGE_TEXT, 8, 0},
    {"YYYYMMDD", STORAGE_PACKED, 5, 9},
    {"YYYYEEE", STORAGE_PACKED, 4, 7},
    {"YYYYEEE", STORAGE_ZONED, 7, 7},
    {"HHNNSS", STORAGE_ZONED, 6, 6},
    {"YYMMDD", STORAGE_ZONED, 7, 7},
    {"CYYMMDD", STORAGE_PACKED, 4, 7},
    {"YYEEE", STORAGE_PACKED, 3, 5},
    {"CYYEEE", STORAGE_ZONED, 6, 6},
    {"CYYEEE", STORAGE_PACKED, 4, 7},
    {"YYYY-MM-DD", STORAGE_TEXT, 10, 0},
    {"YYYY-MM-DD HH:NN:SS", STORAGE_TEXT, 19, 0},
    {"YYYY-MM-DD-HH.NN.SS.TTTTTT", STORAGE_TEXT, 26, 0},
};

/* Small digits make many valid dates, and a stray byte now and then makes the rest. */
static void fill(const Field *field, uint8_t *bytes, uint64_t *random) {
    for (size_t i = 0; i < field->size; i++) {
        uint64_t draw = next_random(random);
        unsigned digit = (unsigned)(draw >> 8) % (draw % 4 ? 3 : 10);
        unsigned next = i + 1 == field->size ? 0xC : (unsigned)(draw >> 20) % 2;
        bytes[i] = field->storage == STORAGE_PACKED
                       ? (uint8_t)(digit << 4 | next)
                       : code_page_byte(field->code_page, (char)('0' + digit));
        if (field->storage == STORAGE_TEXT && strchr(DATE_SEPARATORS, field->date->pattern[i]))
            bytes[i] = code_page_byte(field->code_page, field->date->pattern[i]);
        if ((draw >> 30) % 40 == 0)
            bytes[i] = (uint8_t)(draw >> 40);
    }
}

static Bound bound_at(const char *iso) {
    Bound bound = {.value = {.kind = VALUE_MOMENT}};
    assert_true(moment_parse(iso, strlen(iso), &bound.value.moment));
    return bound;
}

static void compare_readers(const Column *column) {
    const Field *field = &column->field;
    Filter filter = filter_open(column);
    bool is_time = field->date->kind == MOMENT_TIME;
    filter_narrow(&filter, bound_at(is_time ? "01:01:01" : "0001-01-01"),
                  bound_at(is_time ? "11:11:01" : "1111-01-01"));
    uint64_t random = 1;
    size_t valid = 0;
    Scratch scratch = {0};
    for (int i = 0; i < TRIALS; i++) {
        uint8_t bytes[MOST_BYTES];
        char texts[2][MOMENT_TEXT_SIZE];
        Value quick;
        Value slow;
        fill(field, bytes, &random);
        field_read(field, bytes, &scratch, &quick);
        field->read_slowly(field, bytes, scratch.bytes, &slow);
        assert_int_equal(quick.kind, slow.kind);
        assert_int_equal(filter_skip(&filter, bytes, field->size, 1, &scratch, &(Value){0}),
                         !filter_passes(&filter, &slow));
        if (slow.kind != VALUE_MOMENT)
            continue;
        valid++;
        moment_text(&quick.moment, texts[0]);
        moment_text(&slow.moment, texts[1]);
        assert_string_equal(texts[0], texts[1]);
    }
    scratch_free(&scratch);
    assert_in_range(valid, TRIALS / 100, TRIALS - TRIALS / 100);
}

static void quick_and_general_readers_agree(void **state) {
    (void)state;
    DateSettings settings = date_settings_default();
    Error error;
    for (size_t i = 0; i < COUNT_OF(KINDS) * 2; i++) {
        CodePage *page = code_page_open(i % 2 ? "cp037" : "latin1", &error);
        DateFormat format;
        assert_done(page && date_format_compile(&format, KINDS[i / 2].format, &settings, &error),
                    error);
        Column column = {.field = {.storage = KINDS[i / 2].storage,
                                   .size = KINDS[i / 2].size,
                                   .digits = KINDS[i / 2].digits,
                                   .is_signed = true,
                                   .date = &format}};
        field_bind(&column.field, page);
        assert_ptr_not_equal(column.field.read, column.field.read_slowly);
        compare_readers(&column);
        code_page_close(page);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(quick_and_general_readers_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
