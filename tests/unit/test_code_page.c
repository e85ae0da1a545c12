#include "tests/unit/unit.h"

#include <string.h>

#include "src/core/base/utf8.h"
#include "src/core/field/field.h"

static void spellings_lead_to_one_page(void **state) {
    (void)state;
    static const struct {
        const char *given, *name;
        bool is_ebcdic;
        uint8_t byte;
        uint32_t character;
    } cases[] = {
        {"cp037", "cp037", true, 0xC0, '{'},
        {"cp37", "cp037", true, 0x4A, 0xA2},
        {"IBM-037", "cp037", true, 0x5B, '$'},
        {"ibm273", "cp273", true, 0xC0, 0xE4},
        {"cp277", "cp277", true, 0x5B, 0xC5},
        {"cp1140", "cp1140", true, 0x9F, 0x20AC},
        {"Windows-1252", "cp1252", false, 0x80, 0x20AC},
        {"cp1255", "cp1255", false, 0xE0, 0x5D0},
        {"ISO-8859-1", "latin1", false, 0xEA, 0xEA},
        {"iso8859_15", "iso-8859-15", false, 0xA4, 0x20AC},
        {"KOI8-R", "koi8-r", false, 0xC1, 0x430},
        {"US-ASCII", "ascii", false, 0x80, UNICODE_REPLACEMENT},
        {"UTF-16LE", "utf-8", false, 0x41, 'A'},
        {"Shift_JIS", "cp932", false, 0xB1, 0xFF71},
        {"UTF8", "utf-8", false, 0xC3, UNICODE_REPLACEMENT},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        CodePage *page = code_page_open(cases[i].given, &error);
        assert_done(page, error);
        assert_string_equal(code_page_name(page), cases[i].name);
        assert_int_equal(code_page_is_ebcdic(page), cases[i].is_ebcdic);
        assert_int_equal(code_page_character(page, cases[i].byte), cases[i].character);
        assert_int_equal(code_page_byte(page, 'A'), cases[i].is_ebcdic ? 0xC1 : 0x41);
        code_page_close(page);
    }
}

static void other_names_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"latim1", "did you mean 'latin1'"},
        {"", "unknown encoding"},
        {"cp037//IGNORE", "unknown encoding"},
        {"utf-7", "not a single- or double-byte"},
        {"iso-2022-jp", "not a single- or double-byte"},
        {"utf-32", "not a single- or double-byte"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_false(code_page_exists(cases[i][0], &error));
        assert_null(code_page_open(cases[i][0], &error));
        assert_error(error, STATUS_BAD_OPTION, cases[i][1]);
    }
}

static void the_unsure_page_lets_each_value_decide(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"caf\xC3\xA9", "caf\xC3\xA9"},
        {"caf\xE9", "caf\xC3\xA9"},
        {"\x80 5", "\xE2\x82\xAC 5"},
        {"\xC3\xA9t\xC3", NULL},
        {"\x81", NULL},
    };
    Error error;
    CodePage *page = code_page_open_unsure(&error);
    assert_done(page, error);
    assert_true(code_page_is_utf8(page));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Field field = {.storage = STORAGE_TEXT, .size = strlen(cases[i][0])};
        Scratch scratch = {0};
        Value value;
        field_bind(&field, page);
        field_read(&field, (const uint8_t *)cases[i][0], &scratch, &value);
        assert_int_equal(value.kind, cases[i][1] ? VALUE_TEXT : VALUE_INVALID);
        if (cases[i][1]) {
            assert_int_equal(value.text.length, strlen(cases[i][1]));
            assert_memory_equal(value.text.bytes, cases[i][1], value.text.length);
        }
        scratch_free(&scratch);
    }
    code_page_close(page);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_lead_to_one_page),
        cmocka_unit_test(other_names_are_refused),
        cmocka_unit_test(the_unsure_page_lets_each_value_decide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
