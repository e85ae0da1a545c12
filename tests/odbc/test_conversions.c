/* The tables of "Converting Data from SQL to C Data Types", in Appendix D of the ODBC reference. */
#include "tests/odbc/client.h"

typedef struct {
    const char *expression; /* over the first order */
    SQLSMALLINT c_type;
    const char *state; /* empty for plain success */
    const void *value; /* NULL for an error */
    size_t size;
} Conversion;

#define IS(type, ...) &(const type){__VA_ARGS__}, sizeof(type)
#define SPELLS(text) text, sizeof(text) - sizeof *(text)
#define REFUSED NULL, 0

static const Conversion FROM_NUMBERS[] = {
    {"qty", SQL_C_STINYINT, "", IS(SQLSCHAR, 3)},
    {"' -1.5e300 '", SQL_C_DOUBLE, "", IS(SQLDOUBLE, -1.5e300)},
    {"'1e999'", SQL_C_DOUBLE, "22003", REFUSED},
    {"'1e300x'", SQL_C_DOUBLE, "22018", REFUSED},
    {"'1e300'", SQL_C_LONG, "22003", REFUSED},
    {"'1e-300'", SQL_C_LONG, "01S07", IS(SQLINTEGER, 0)},
    {"1e0 / 3", SQL_C_CHAR, "", SPELLS("0.3333333333333333")},
    {"-128", SQL_C_TINYINT, "", IS(SQLSCHAR, -128)},
    {"128", SQL_C_STINYINT, "22003", REFUSED},
    {"255", SQL_C_UTINYINT, "", IS(SQLCHAR, 255)},
    {"-1", SQL_C_UTINYINT, "22003", REFUSED},
    {"-32768", SQL_C_SHORT, "", IS(SQLSMALLINT, -32768)},
    {"32768", SQL_C_SSHORT, "22003", REFUSED},
    {"65535", SQL_C_USHORT, "", IS(SQLUSMALLINT, 65535)},
    {"price", SQL_C_LONG, "01S07", IS(SQLINTEGER, 19)},
    {"-price", SQL_C_SLONG, "01S07", IS(SQLINTEGER, -19)},
    {"amt", SQL_C_SLONG, "22003", REFUSED},
    {"4294967295", SQL_C_ULONG, "", IS(SQLUINTEGER, 4294967295)},
    {"amt", SQL_C_SBIGINT, "01S07", IS(SQLBIGINT, 1234567890123456)},
    {"9223372036854775808", SQL_C_SBIGINT, "22003", REFUSED},
    {"18446744073709551615", SQL_C_UBIGINT, "", IS(SQLUBIGINT, UINT64_MAX)},
    {"-1", SQL_C_UBIGINT, "22003", REFUSED},
    {"id", SQL_C_BIT, "", IS(SQLCHAR, 1)},
    {"rate", SQL_C_BIT, "01S07", IS(SQLCHAR, 0)},
    {"2", SQL_C_BIT, "22003", REFUSED},
    {"-rate", SQL_C_BIT, "22003", REFUSED},
    {"price", SQL_C_DOUBLE, "", IS(SQLDOUBLE, 19.99)},
    {"price", SQL_C_FLOAT, "", IS(SQLREAL, 19.99F)},
    {"1e300", SQL_C_FLOAT, "22003", REFUSED},
    {"1e300", SQL_C_SBIGINT, "22003", REFUSED},
    {"2.5e0", SQL_C_SLONG, "01S07", IS(SQLINTEGER, 2)},
    {"price", SQL_C_CHAR, "", SPELLS("19.99")},
    {"amt", SQL_C_WCHAR, "", SPELLS(u"1234567890123456.78")},
    {"qty", SQL_C_NUMERIC, "", IS(SQL_NUMERIC_STRUCT, 0, 0, 1, {3})},
    {"qty", SQL_C_TYPE_DATE, "07006", REFUSED},
    {"price", SQL_C_TYPE_TIMESTAMP, "07006", REFUSED},
    {"id", SQL_C_DEFAULT, "", IS(SQLSMALLINT, 1)},
    {"qty", SQL_C_DEFAULT, "", IS(SQLINTEGER, 3)},
    {"price", SQL_C_DEFAULT, "", SPELLS("19.99")},
};

static const Conversion FROM_TEXT_AND_BYTES[] = {
    {"' -42 '", SQL_C_SLONG, "", IS(SQLINTEGER, -42)},
    {"'4.2e1'", SQL_C_SSHORT, "", IS(SQLSMALLINT, 42)},
    {"'4.5'", SQL_C_SLONG, "01S07", IS(SQLINTEGER, 4)},
    {"'300'", SQL_C_UTINYINT, "22003", REFUSED},
    {"'0.5'", SQL_C_DOUBLE, "", IS(SQLDOUBLE, 0.5)},
    {"'1'", SQL_C_BIT, "", IS(SQLCHAR, 1)},
    {"'258'", SQL_C_NUMERIC, "", IS(SQL_NUMERIC_STRUCT, 0, 0, 1, {2, 1})},
    {"'4x'", SQL_C_SLONG, "22018", REFUSED},
    {"''", SQL_C_DOUBLE, "22018", REFUSED},
    {"'abc'", SQL_C_BINARY, "", SPELLS("abc")},
    {"'2024-02-29'", SQL_C_TYPE_DATE, "", IS(DATE_STRUCT, 2024, 2, 29)},
    {"'2024-02-29 01:00:00'", SQL_C_TYPE_DATE, "01S07", IS(DATE_STRUCT, 2024, 2, 29)},
    {"'2023-02-29'", SQL_C_TYPE_DATE, "22018", REFUSED},
    {"'01:02:03'", SQL_C_TYPE_TIME, "", IS(TIME_STRUCT, 1, 2, 3)},
    {"'01:02:03'", SQL_C_TYPE_DATE, "22018", REFUSED},
    {"'2024-02-29'", SQL_C_TYPE_TIMESTAMP, "", IS(TIMESTAMP_STRUCT, 2024, 2, 29, 0, 0, 0, 0)},
    {"x'00AB'", SQL_C_CHAR, "", SPELLS("00AB")},
    {"x'00AB'", SQL_C_WCHAR, "", SPELLS(u"00AB")},
    {"x'00AB'", SQL_C_DEFAULT, "", SPELLS("\0\xAB")},
    {"x'31'", SQL_C_SLONG, "07006", REFUSED},
};

static const Conversion FROM_MOMENTS[] = {
    {"d", SQL_C_CHAR, "", SPELLS("2024-02-29")},
    {"d", SQL_C_DEFAULT, "", IS(DATE_STRUCT, 2024, 2, 29)},
    {"d", SQL_C_DATE, "", IS(DATE_STRUCT, 2024, 2, 29)},
    {"d", SQL_C_TYPE_DATE, "", IS(DATE_STRUCT, 2024, 2, 29)},
    {"d", SQL_C_BINARY, "", IS(DATE_STRUCT, 2024, 2, 29)},
    {"d", SQL_C_TYPE_TIMESTAMP, "", IS(TIMESTAMP_STRUCT, 2024, 2, 29, 0, 0, 0, 0)},
    {"d", SQL_C_TYPE_TIME, "07006", REFUSED},
    {"d", SQL_C_SLONG, "07006", REFUSED},
    {"t", SQL_C_WCHAR, "", SPELLS(u"23:59:59")},
    {"t", SQL_C_TIME, "", IS(TIME_STRUCT, 23, 59, 59)},
    {"t", SQL_C_TYPE_TIME, "", IS(TIME_STRUCT, 23, 59, 59)},
    {"t", SQL_C_TYPE_DATE, "07006", REFUSED},
    {"ts", SQL_C_CHAR, "", SPELLS("2024-02-29 23:59:59.12")},
    {"ts", SQL_C_TIMESTAMP, "", IS(TIMESTAMP_STRUCT, 2024, 2, 29, 23, 59, 59, 120000000)},
    {"ts", SQL_C_TYPE_TIMESTAMP, "", IS(TIMESTAMP_STRUCT, 2024, 2, 29, 23, 59, 59, 120000000)},
    {"ts", SQL_C_TYPE_DATE, "01S07", IS(DATE_STRUCT, 2024, 2, 29)},
    {"ts", SQL_C_TYPE_TIME, "01S07", IS(TIME_STRUCT, 23, 59, 59)},
    {"ts", SQL_C_DOUBLE, "07006", REFUSED},
};

static void select_one(Client *c, const char *expression) {
    char sql[TEXT_SIZE];
    snprintf(sql, sizeof sql, "SELECT %s FROM orders WHERE id = 1", expression);
    query(c, sql);
}

static void expect_conversion(Client *c, const Conversion *wanted, bool is_bound) {
    enum { UNTOUCHED = 0x5A };
    _Alignas(SQLBIGINT) unsigned char found[64];
    SQLLEN length = 0;
    memset(found, UNTOUCHED, sizeof found);
    select_one(c, wanted->expression);
    if (is_bound)
        assert_ok(c, odbc.BindCol(c->stmt, 1, wanted->c_type, found, sizeof found, &length));
    SQLRETURN outcome = odbc.Fetch(c->stmt);
    if (!is_bound)
        outcome = odbc.GetData(c->stmt, 1, wanted->c_type, found, sizeof found, &length);
    Diagnostic said = first_diagnostic(SQL_HANDLE_STMT, c->stmt);
    assert_ok(c, odbc.FreeStmt(c->stmt, SQL_UNBIND));
    if (wanted->c_type == SQL_C_NUMERIC) /* The default precision is the driver's choice. */
        found[offsetof(SQL_NUMERIC_STRUCT, precision)] = 0;

    bool is_right = outcome == SQL_ERROR;
    if (wanted->value)
        is_right = outcome == (*wanted->state ? SQL_SUCCESS_WITH_INFO : SQL_SUCCESS) &&
                   length == (SQLLEN)wanted->size &&
                   memcmp(found, wanted->value, wanted->size) == 0 &&
                   found[wanted->size + sizeof(SQLWCHAR)] == UNTOUCHED;
    if (!is_right || strcmp(said.state, wanted->state) != 0)
        report_msg("%s as C type %d gave %d, length %d; expected state '%s', found '%s' %s",
                   wanted->expression, wanted->c_type, outcome, (int)length, wanted->state,
                   said.state, said.message);
}

static void expect_conversions(Client *c, const Conversion *table, size_t count) {
    for (size_t i = 0; i < count; i++) {
        expect_conversion(c, &table[i], false);
        expect_conversion(c, &table[i], true);
    }
}

static void numbers_convert(Client *c) {
    expect_conversions(c, FROM_NUMBERS, COUNT_OF(FROM_NUMBERS));
}

static void text_and_bytes_convert(Client *c) {
    expect_conversions(c, FROM_TEXT_AND_BYTES, COUNT_OF(FROM_TEXT_AND_BYTES));
}

static void dates_and_times_convert(Client *c) {
    expect_conversions(c, FROM_MOMENTS, COUNT_OF(FROM_MOMENTS));
}

static void a_time_reads_as_a_timestamp_of_today(Client *c) {
    TIMESTAMP_STRUCT ts = {0};
    query_first_row(c, "SELECT t FROM orders");
    assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_TYPE_TIMESTAMP, &ts, 0, NULL));
    assert_true(ts.hour == 23 && ts.minute == 59 && ts.second == 59 && ts.fraction == 0);
    assert_true(ts.year >= 1970 && ts.month >= 1 && ts.day >= 1);
}

static void only_a_fraction_may_be_cut_from_text(Client *c) {
    char text[32];
    SQLLEN length = 0;
    query_first_row(c, "SELECT price, price, d, ts, ts FROM orders");
    assert_warns(c, odbc.GetData(c->stmt, 1, SQL_C_CHAR, text, 5, &length), "01004");
    assert_string_equal(text, "19.9");
    assert_int_equal(length, 5);
    assert_refused(c, odbc.GetData(c->stmt, 2, SQL_C_CHAR, text, 2, &length), "22003");
    assert_refused(c, odbc.GetData(c->stmt, 3, SQL_C_CHAR, text, 10, &length), "22003");
    assert_warns(c, odbc.GetData(c->stmt, 4, SQL_C_CHAR, text, 20, &length), "01004");
    assert_string_equal(text, "2024-02-29 23:59:59");
    assert_refused(c, odbc.GetData(c->stmt, 5, SQL_C_CHAR, text, 19, &length), "22003");
}

static SQLRETURN read_numeric(Client *c, const char *expression, SQLLEN precision, SQLLEN scale,
                              SQL_NUMERIC_STRUCT *number) {
    SQLHDESC ard = descriptor(c, SQL_ATTR_APP_ROW_DESC);
    select_one(c, expression);
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_TYPE, as_pointer(SQL_C_NUMERIC), 0));
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_PRECISION, as_pointer(precision), 0));
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_SCALE, as_pointer(scale), 0));
    assert_ok(c, odbc.Fetch(c->stmt));
    return odbc.GetData(c->stmt, 1, SQL_ARD_TYPE, number, sizeof *number, NULL);
}

static void a_numeric_structure_has_its_sign_and_all_38_digits(Client *c) {
    static const SQL_NUMERIC_STRUCT POSITIVE = {5, 2, 1, {0xCF, 0x07}};
    static const SQL_NUMERIC_STRUCT NEGATIVE = {5, 2, 0, {0xCF, 0x07}};
    static const SQL_NUMERIC_STRUCT CUT = {5, 1, 1, {199}};
    static const SQL_NUMERIC_STRUCT LARGEST = {38,
                                               0,
                                               1,
                                               {0xFF, 0xFF, 0xFF, 0xFF, 0x3F, 0x22, 0x8A, 0x09,
                                                0x7A, 0xC4, 0x86, 0x5A, 0xA8, 0x4C, 0x3B, 0x4B}};
    SQL_NUMERIC_STRUCT number;
    assert_ok(c, read_numeric(c, "price", 5, 2, &number));
    assert_same_bytes(&number, POSITIVE);
    assert_ok(c, read_numeric(c, "-price", 5, 2, &number));
    assert_same_bytes(&number, NEGATIVE);
    assert_warns(c, read_numeric(c, "price", 5, 1, &number), "01S07");
    assert_same_bytes(&number, CUT);
    assert_ok(c, read_numeric(c, "99999999999999999999999999999999999999", 38, 0, &number));
    assert_same_bytes(&number, LARGEST);
    assert_refused(c, read_numeric(c, "amt", 5, 2, &number), "22003");
}

RUN_TESTS(TEST(numbers_convert), TEST(text_and_bytes_convert), TEST(dates_and_times_convert),
          TEST(a_time_reads_as_a_timestamp_of_today), TEST(only_a_fraction_may_be_cut_from_text),
          TEST(a_numeric_structure_has_its_sign_and_all_38_digits))
