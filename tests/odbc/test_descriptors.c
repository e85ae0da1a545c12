/* Descriptors: the four of a statement, and those that an application allocates. */
#include "tests/odbc/client.h"

static SQLSMALLINT small_field(Client *c, SQLHDESC desc, SQLSMALLINT record, SQLSMALLINT field) {
    SQLSMALLINT value = -1;
    assert_ok(c, odbc.GetDescField(desc, record, field, &value, SQL_IS_SMALLINT, NULL));
    return value;
}

static void the_row_descriptor_describes_and_cannot_be_changed(Client *c) {
    char name[16];
    SQLSMALLINT type = 0;
    SQLSMALLINT subtype = 0;
    SQLSMALLINT precision = 0;
    SQLSMALLINT scale = 0;
    SQLHDESC ird = descriptor(c, SQL_ATTR_IMP_ROW_DESC);
    prepare(c, "SELECT amt, ts FROM orders");
    assert_int_equal(small_field(c, ird, 0, SQL_DESC_COUNT), 2);
    assert_ok(c, odbc.GetDescRec(ird, 1, NARROW(name), sizeof name, NULL, &type, &subtype, NULL,
                                 &precision, &scale, NULL));
    assert_string_equal(name, "amt");
    assert_true(type == SQL_DECIMAL && precision == 18 && scale == 2);
    assert_int_equal(small_field(c, ird, 2, SQL_DESC_TYPE), SQL_DATETIME);
    assert_int_equal(small_field(c, ird, 2, SQL_DESC_DATETIME_INTERVAL_CODE), SQL_CODE_TIMESTAMP);
    assert_int_equal(small_field(c, ird, 2, SQL_DESC_PRECISION), 2);
    assert_no_data(c, odbc.GetDescField(ird, 3, SQL_DESC_TYPE, &type, SQL_IS_SMALLINT, NULL));
    assert_int_equal(odbc.SetDescField(ird, 1, SQL_DESC_SCALE, NULL, 0), SQL_ERROR);
    assert_string_equal(first_diagnostic(SQL_HANDLE_DESC, ird).state, "HY016");
}

static void binding_shows_in_the_descriptors(Client *c) {
    DATE_STRUCT d;
    SQLHDESC ard = descriptor(c, SQL_ATTR_APP_ROW_DESC);
    assert_ok(c, odbc.BindCol(c->stmt, 3, SQL_C_TYPE_DATE, &d, 0, NULL));
    assert_int_equal(small_field(c, ard, 0, SQL_DESC_COUNT), 3);
    assert_int_equal(small_field(c, ard, 3, SQL_DESC_CONCISE_TYPE), SQL_C_TYPE_DATE);
    assert_ok(c, odbc.FreeStmt(c->stmt, SQL_UNBIND));
    assert_int_equal(small_field(c, ard, 0, SQL_DESC_COUNT), 0);

    SQLHDESC apd = descriptor(c, SQL_ATTR_APP_PARAM_DESC);
    SQLHDESC ipd = descriptor(c, SQL_ATTR_IMP_PARAM_DESC);
    assert_ok(c, odbc.BindParameter(c->stmt, 1, SQL_PARAM_INPUT, SQL_C_CHAR, SQL_DECIMAL, 7, 3,
                                    "1.5", 0, NULL));
    assert_int_equal(small_field(c, apd, 1, SQL_DESC_CONCISE_TYPE), SQL_C_CHAR);
    assert_int_equal(small_field(c, ipd, 1, SQL_DESC_CONCISE_TYPE), SQL_DECIMAL);
    assert_int_equal(small_field(c, ipd, 1, SQL_DESC_PRECISION), 7);
    assert_int_equal(small_field(c, ipd, 1, SQL_DESC_SCALE), 3);
}

static void changing_a_field_unbinds_the_column(Client *c) {
    SQLINTEGER id = 0;
    SQLHDESC ard = descriptor(c, SQL_ATTR_APP_ROW_DESC);
    assert_ok(c, odbc.SetDescRec(ard, 1, SQL_C_SLONG, 0, sizeof id, 0, 0, &id, NULL, NULL));
    query_first_row(c, "SELECT id FROM orders");
    assert_int_equal(id, 1);
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_TYPE, as_pointer(SQL_C_DOUBLE), 0));
    assert_ok(c, odbc.Fetch(c->stmt));
    assert_int_equal(id, 1);
}

static void an_allocated_descriptor_serves_several_statements_until_freed(Client *c) {
    SQLINTEGER value = 0;
    SQLHDESC shared = NULL;
    SQLHDESC own = descriptor(c, SQL_ATTR_APP_ROW_DESC);
    Client other = another_statement(c);
    assert_ok(c, odbc.AllocHandle(SQL_HANDLE_DESC, c->dbc, &shared));
    assert_int_equal(small_field(c, shared, 0, SQL_DESC_ALLOC_TYPE), SQL_DESC_ALLOC_USER);
    set_pointer(c, SQL_ATTR_APP_ROW_DESC, shared);
    set_pointer(&other, SQL_ATTR_APP_ROW_DESC, shared);
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_SLONG, &value, 0, NULL));
    query_first_row(&other, "SELECT sold FROM weekly");
    assert_int_equal(value, 10);
    assert_ok(c, odbc.FreeHandle(SQL_HANDLE_DESC, shared));
    assert_true(descriptor(c, SQL_ATTR_APP_ROW_DESC) == own);
    assert_ok(&other, odbc.Fetch(other.stmt));
    assert_int_equal(value, 10);
}

static void a_copy_has_the_same_bindings(Client *c) {
    SQLINTEGER id = 0;
    Client other = another_statement(c);
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_SLONG, &id, 0, NULL));
    assert_ok(c, odbc.CopyDesc(descriptor(c, SQL_ATTR_APP_ROW_DESC),
                               descriptor(&other, SQL_ATTR_APP_ROW_DESC)));
    assert_ok(c, odbc.FreeStmt(c->stmt, SQL_UNBIND));
    query_first_row(&other, "SELECT id FROM orders");
    assert_int_equal(id, 1);
}

RUN_TESTS(TEST(the_row_descriptor_describes_and_cannot_be_changed),
          TEST(binding_shows_in_the_descriptors), TEST(changing_a_field_unbinds_the_column),
          TEST(an_allocated_descriptor_serves_several_statements_until_freed),
          TEST(a_copy_has_the_same_bindings))
