/* Whatever a column loop takes, it must read as the general reader does. */
#include "tests/unit/unit.h"

#include "src/core/base/random.h"
#include "src/core/field/text_loop.h"

enum { RECORDS = 600, WIDEST = 70, STRIDE = WIDEST + 2 * COLUMN_LOOP_REACH };

typedef struct {
    uint8_t bytes[RECORDS][STRIDE];
    const uint8_t *records[RECORDS];
} Sample;

static uint8_t usual_byte(const Field *field, size_t place, size_t text_length, uint64_t draw) {
    static const char TEXT[] = "Aaz09 -~";
    static const uint8_t SIGNS[] = {0xC, 0xC, 0xD, 0xF, 0xB};
    const CodePage *page = field->code_page;
    uint8_t digit = (uint8_t)(draw % 10);
    uint8_t sign = SIGNS[draw / 10 % COUNT_OF(SIGNS)];
    bool is_last = place + 1 == field->size;
    if (field->date) { /* small digits make many dates */
        digit %= 2;
        draw = draw / 10 % 2 * 200;
        sign = 0xF;
    }
    switch (field->storage) {
    case STORAGE_TEXT:
        return place < text_length ? code_page_byte(page, TEXT[draw % (sizeof TEXT - 1)])
                                   : (uint8_t)(draw % 4 ? code_page_byte(page, ' ') : 0);
    case STORAGE_PACKED:
        return (uint8_t)((place == 0 && draw / 50 % 4 ? 0U : digit) << 4 |
                         (is_last ? sign : draw / 200 % 10));
    case STORAGE_ZONED:
        if (is_last && sign != 0xF && field->is_signed)
            return (uint8_t)((code_page_is_ebcdic(page) ? sign : 7) << 4 | digit);
        return code_page_byte(page, (char)('0' + digit));
    default:
        return (uint8_t)(draw / 256 % 2 ? draw : 0);
    }
}

/* The bytes around the field are random too, since a loop must not let them count. */
static void fill(Sample *sample, const Field *field, uint64_t *random) {
    for (size_t row = 0; row < RECORDS; row++) {
        uint8_t *bytes = sample->bytes[row];
        size_t text_length = (size_t)(next_random(random) % (field->size + 1));
        for (size_t i = 0; i < field->size + (size_t)2 * COLUMN_LOOP_REACH; i++) {
            size_t place = i - COLUMN_LOOP_REACH;
            uint64_t draw = next_random(random) >> 8;
            bool is_stray =
                place >= field->size || (row % 200 < 40 && draw % (2 * field->size) == 0);
            bytes[i] = is_stray ? (uint8_t)(draw >> 12)
                                : usual_byte(field, place, text_length, draw >> 12);
        }
        sample->records[row] = row % 37 == 5 ? NULL : bytes;
    }
}

static bool hear(FieldListener *listener, const Field *field, const uint8_t *bytes,
                 const Value *value) {
    (void)listener, (void)field, (void)bytes, (void)value;
    fail_msg("a loop took a value that a listener should hear of");
    return true;
}

static void compare_value(const Field *field, const uint8_t *record, const Vector *vector,
                          size_t row) {
    Field heard = *field;
    heard.read = field->read_slowly;
    heard.listener = &(FieldListener){hear};
    Scratch scratch = {0};
    Value quick;
    Value general = {.kind = VALUE_NULL};
    vector_get(vector, row, &quick);
    if (record)
        field_read(&heard, record + COLUMN_LOOP_REACH, &scratch, &general);
    assert_int_equal(quick.kind, general.kind);
    assert_true(quick.kind == VALUE_NULL || value_compare(&quick, &general) == 0);
    scratch_free(&scratch);
}

static void compare_loop(const Field *field, ColumnLoop *loop) {
    static Sample sample;
    uint64_t random = field->size;
    fill(&sample, field, &random);
    Vector vector = vector_of(field_type(field));
    assert_true(vector_reserve(&vector, RECORDS));
    size_t taken = 0;
    for (size_t row = 0; row < RECORDS; row++) {
        size_t count =
            loop(field, (Cells){sample.records + row, RECORDS - row, COLUMN_LOOP_REACH}, &vector);
        assert_int_equal(vector.count, row + count);
        taken += count;
        for (; count > 0; count--, row++)
            compare_value(field, sample.records[row], &vector, row);
        vector_append(&vector, &(Value){.kind = VALUE_NULL});
    }
    assert_in_range(taken, RECORDS / 10, RECORDS);
    vector_free(&vector);
}

static void compare_in_each_page(Field field) {
    static const char *const PAGES[] = {"cp037", "cp273", "cp1252", "utf-8"};
    for (size_t i = 0; i < COUNT_OF(PAGES); i++) {
        Error error;
        CodePage *page = code_page_open(PAGES[i], &error);
        assert_done(page, error);
        field_bind(&field, page);
        Vector model = vector_of(field_type(&field));
        ColumnLoop *loop = field_column_loop(&field, &model);
        assert_non_null(loop);
        compare_loop(&field, loop);
        if (field.storage == STORAGE_TEXT)
            compare_loop(&field, portable_text_loop);
        code_page_close(page);
    }
}

static void text_agrees(void **state) {
    (void)state;
    static const size_t SIZES[] = {1, 7, 8, 9, 31, 32, 33, 64, WIDEST};
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        compare_in_each_page((Field){STORAGE_TEXT, .size = SIZES[i]});
}

static void numbers_agree(void **state) {
    (void)state;
    for (int digits = 1; digits <= 18; digits++)
        for (int variant = 0; variant < 4; variant++) {
            Field field = {.digits = digits,
                           .scale = variant / 2,
                           .is_signed = variant % 2,
                           .b_is_plus = digits % 3 == 0,
                           .little_endian = digits % 2};
            field.storage = STORAGE_PACKED;
            field.size = (size_t)digits / 2 + 1;
            compare_in_each_page(field);
            field.storage = STORAGE_BINARY;
            field.size = (size_t)(digits - 1) * 5 / 12 + 1;
            compare_in_each_page(field);
            field.storage = STORAGE_ZONED;
            field.size = (size_t)digits;
            if (digits <= 16)
                compare_in_each_page(field);
        }
}

static void dates_agree(void **state) {
    (void)state;
    static const char *const FORMATS[] = {"YYYYMMDD", "YYMMDD", "CYYMMDD",
                                          "YYYYEEE",  "YYEEE",  "CYYEEE"};
    DateSettings settings = date_settings_default();
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        DateFormat format;
        Error error;
        assert_done(date_format_compile(&format, FORMATS[i], &settings, &error), error);
        size_t digits = strlen(FORMATS[i]);
        compare_in_each_page((Field){STORAGE_ZONED, digits, (int)digits, .date = &format});
        compare_in_each_page((Field){STORAGE_PACKED, digits / 2 + 1, (int)digits, .date = &format});
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(text_agrees),
                                       cmocka_unit_test(numbers_agree),
                                       cmocka_unit_test(dates_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
