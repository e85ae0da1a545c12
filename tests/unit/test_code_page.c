#include "tests/unit/unit.h"

#include "src/base/utf8.h"
#include "src/field/code_page.h"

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
        {"latim1", "did you mean 'latin1'"},   {"", "unknown encoding"},
        {"cp037//IGNORE", "unknown encoding"}, {"cp930", "more than one byte"},
        {"shift_jis", "more than one byte"},   {"utf-16", "more than one byte"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(code_page_open(cases[i][0], &error));
        assert_error(error, STATUS_BAD_OPTION, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_lead_to_one_page),
        cmocka_unit_test(other_names_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
