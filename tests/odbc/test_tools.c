/* The kinds of calls that Windows reporting tools are reported to make. None of them runs here. */
#include "tests/odbc/client.h"

/* Asks for each type, up to a 0. `size` is that of a number, or 0 for text. */
static void expect_information(Client *c, SQLSMALLINT size, const SQLUSMALLINT *ids) {
    for (; *ids; ids++) {
        _Alignas(SQLUINTEGER) char value[TEXT_SIZE] = "";
        SQLSMALLINT length = -1;
        SQLRETURN outcome = odbc.GetInfo(c->dbc, *ids, value, sizeof value, &length);
        if (outcome != SQL_SUCCESS || length != (size ? size : (SQLSMALLINT)strlen(value)))
            report_msg("information of type %d gave %d, length %d", *ids, outcome, length);
    }
}

#define EXPECT_INFORMATION(c, size, ...)                                                           \
    expect_information(c, size, (const SQLUSMALLINT[]){__VA_ARGS__, 0})

static void all_information_that_tools_ask_for_has_its_length(Client *c) {
    EXPECT_INFORMATION(
        c, 0, SQL_DRIVER_ODBC_VER, SQL_DRIVER_NAME, SQL_DRIVER_VER, SQL_DBMS_NAME, SQL_DBMS_VER,
        SQL_DATABASE_NAME, SQL_SERVER_NAME, SQL_USER_NAME, SQL_DATA_SOURCE_READ_ONLY,
        SQL_IDENTIFIER_QUOTE_CHAR, SQL_SEARCH_PATTERN_ESCAPE, SQL_SPECIAL_CHARACTERS,
        SQL_CATALOG_NAME, SQL_CATALOG_TERM, SQL_SCHEMA_TERM, SQL_CATALOG_NAME_SEPARATOR,
        SQL_TABLE_TERM, SQL_COLUMN_ALIAS, SQL_ORDER_BY_COLUMNS_IN_SELECT, SQL_MULT_RESULT_SETS,
        SQL_NEED_LONG_DATA_LEN, SQL_DESCRIBE_PARAMETER, SQL_KEYWORDS);
    EXPECT_INFORMATION(c, 2, SQL_ODBC_API_CONFORMANCE, SQL_CATALOG_LOCATION, SQL_FILE_USAGE,
                       SQL_MAX_IDENTIFIER_LEN, SQL_MAX_COLUMN_NAME_LEN, SQL_MAX_TABLE_NAME_LEN,
                       SQL_MAX_CATALOG_NAME_LEN, SQL_MAX_SCHEMA_NAME_LEN, SQL_MAX_COLUMNS_IN_SELECT,
                       SQL_MAX_COLUMNS_IN_GROUP_BY, SQL_MAX_COLUMNS_IN_ORDER_BY,
                       SQL_MAX_TABLES_IN_SELECT, SQL_ACTIVE_STATEMENTS, SQL_CORRELATION_NAME,
                       SQL_GROUP_BY, SQL_CONCAT_NULL_BEHAVIOR, SQL_NON_NULLABLE_COLUMNS,
                       SQL_TXN_CAPABLE, SQL_CURSOR_COMMIT_BEHAVIOR, SQL_CURSOR_ROLLBACK_BEHAVIOR,
                       SQL_QUOTED_IDENTIFIER_CASE);
    EXPECT_INFORMATION(
        c, 4, SQL_ODBC_INTERFACE_CONFORMANCE, SQL_SQL_CONFORMANCE, SQL_CATALOG_USAGE,
        SQL_SCHEMA_USAGE, SQL_GETDATA_EXTENSIONS, SQL_SCROLL_OPTIONS, SQL_SCROLL_CONCURRENCY,
        SQL_FETCH_DIRECTION, SQL_FORWARD_ONLY_CURSOR_ATTRIBUTES1, SQL_STATIC_CURSOR_ATTRIBUTES2,
        SQL_KEYSET_CURSOR_ATTRIBUTES1, SQL_DYNAMIC_CURSOR_ATTRIBUTES1, SQL_POS_OPERATIONS,
        SQL_LOCK_TYPES, SQL_STATIC_SENSITIVITY, SQL_BOOKMARK_PERSISTENCE, SQL_TXN_ISOLATION_OPTION,
        SQL_DEFAULT_TXN_ISOLATION, SQL_ALTER_TABLE);
}

static void power_query_browses_and_filters_by_a_parameter(Client *c) {
    SQLWCHAR text[32];
    SQLLEN length = 0;
    DATE_STRUCT d = {2024, 1, 31};
    if (info_mask(c, SQL_SQL_CONFORMANCE) != SQL_SC_SQL92_FULL)
        report_msg("Power Query writes derived tables only for SQL_SC_SQL92_FULL");
    assert_int_equal(info_mask(c, 180) | info_mask(c, 1750), 0);
    assert_ok(c, odbc.TablesW(c->stmt, WIDE("%"), SQL_NTS, NULL, 0, NULL, 0, NULL, 0));
    assert_columns(c, "4", "TABLE;TABLE;TABLE;TABLE;VIEW");
    assert_ok(c, odbc.ColumnsW(c->stmt, NULL, 0, NULL, 0, WIDE("recent"), SQL_NTS, NULL, 0));
    assert_columns(c, "4 5", "id|5;d|91");

    assert_ok(c, odbc.BindParameter(c->stmt, 1, SQL_PARAM_INPUT, SQL_C_TYPE_DATE, SQL_TYPE_DATE, 10,
                                    0, &d, sizeof d, NULL));
    assert_ok(c, odbc.ExecDirectW(c->stmt,
                                  WIDE("select \"amt\",\r\n    \"d\"\r\nfrom \"orders\"\r\n"
                                       "where \"d\" > ?\r\norder by \"amt\""),
                                  SQL_NTS));
    assert_int_equal(column_number(c, 1, SQL_DESC_CONCISE_TYPE), SQL_DECIMAL);
    assert_int_equal(column_number(c, 1, SQL_DESC_NULLABLE), SQL_NULLABLE);
    assert_int_equal(column_number(c, 1, SQL_DESC_SCALE), 2);
    assert_int_equal(column_number(c, 2, SQL_DESC_LENGTH), 10);
    odbc.ColAttributeW(c->stmt, 1, 32, NULL, 0, NULL, &length); /* Any answer will do. */
    assert_ok(c, odbc.Fetch(c->stmt));
    assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_WCHAR, text, sizeof text, &length));
    assert_same_bytes(text, u"1234567890123456.78");
    assert_ok(c, odbc.GetData(c->stmt, 2, SQL_C_TYPE_DATE, &d, sizeof d, &length));
    assert_true(d.month == 2 && d.day == 29 && length == sizeof d);
    assert_no_data(c, odbc.Fetch(c->stmt));
    assert_no_data(c, odbc.MoreResults(c->stmt));
}

static void ms_query_binds_catalog_columns_by_default_type(Client *c) {
    char name[65];
    SQLSMALLINT types[2] = {0, -7};
    SQLLEN length = 0;
    assert_ok(c, odbc.GetTypeInfo(c->stmt, SQL_ALL_TYPES));
    assert_int_equal(column_number(c, 2, SQL_DESC_CONCISE_TYPE), SQL_SMALLINT);
    close_cursor(c);
    assert_ok(c, odbc.Columns(c->stmt, NULL, SQL_NTS, NULL, SQL_NTS, NARROW("damaged"), SQL_NTS,
                              NULL, SQL_NTS));
    assert_ok(c, odbc.BindCol(c->stmt, 4, SQL_C_DEFAULT, name, sizeof name, &length));
    assert_ok(c, odbc.Fetch(c->stmt));
    assert_string_equal(name, "id");
    assert_ok(c, odbc.BindCol(c->stmt, 5, SQL_C_DEFAULT, types, sizeof *types, &length));
    assert_ok(c, odbc.Fetch(c->stmt));
    assert_string_equal(name, "d");
    assert_true(types[0] == SQL_DATE && types[1] == -7);
}

static void ms_query_prepares_unquoted_sql_and_reads_text(Client *c) {
    char amount[32];
    SQLLEN length = 0;
    TIMESTAMP_STRUCT midnight = {1999, 12, 31, 0, 0, 0, 0};
    prepare(c, "SELECT orders.amt\r\nFROM {oj orders orders LEFT OUTER JOIN sales sales ON "
               "orders.id = sales.weeks}\r\nWHERE (orders.d=?) AND (sales.clerk='ANN')");
    assert_ok(c, odbc.BindParameter(c->stmt, 1, SQL_PARAM_INPUT, SQL_C_TIMESTAMP, SQL_TIMESTAMP, 19,
                                    0, &midnight, 0, NULL));
    assert_ok(c, odbc.Execute(c->stmt));
    SQLLEN room = column_number(c, 1, SQL_COLUMN_DISPLAY_SIZE) + 1;
    assert_true(room <= (SQLLEN)sizeof amount);
    assert_int_equal(column_number(c, 1, SQL_COLUMN_PRECISION), 18);
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_CHAR, amount, room, &length));
    assert_ok(c, odbc.Fetch(c->stmt));
    assert_string_equal(amount, "1234.50");
}

typedef struct {
    SQL_NUMERIC_STRUCT price;
    TIMESTAMP_STRUCT ts;
    SQLLEN price_length, ts_length;
} AdoRow;

static void bind_as_ado(Client *c, AdoRow *row) {
    SQLHDESC ard = descriptor(c, SQL_ATTR_APP_ROW_DESC);
    assert_ok(c, set_attribute(c, SQL_ATTR_ROW_BIND_TYPE, sizeof *row));
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_NUMERIC, &row->price, sizeof row->price,
                              &row->price_length));
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_PRECISION, as_pointer(5), 0));
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_SCALE, as_pointer(2), 0));
    assert_ok(c, odbc.SetDescField(ard, 1, SQL_DESC_DATA_PTR, &row->price, 0));
    assert_ok(c, odbc.BindCol(c->stmt, 2, SQL_C_TIMESTAMP, &row->ts, 0, &row->ts_length));
}

static void ado_fetches_rowsets_at_offsets(Client *c) {
    static const SQL_NUMERIC_STRUCT SECOND_PRICE = {5, 2, 0, {0x39, 0x30}};
    AdoRow rows[4] = {0};
    SQLINTEGER limits[2] = {99, 0};
    SQLULEN row_offset = 0;
    SQLULEN parameter_offset = sizeof *limits;
    SQLULEN fetched = 0;
    SQLUSMALLINT status[2];
    assert_ok(c, odbc.SetConnectAttr(c->dbc, SQL_MAX_ROWS, NULL, 0));
    assert_ok(c, odbc.SetConnectAttr(c->dbc, SQL_QUERY_TIMEOUT, as_pointer(600), 0));
    assert_ok(c, set_attribute(c, SQL_ATTR_RETRIEVE_DATA, SQL_RD_ON));
    assert_ok(c, set_attribute(c, SQL_ATTR_PARAM_BIND_TYPE, sizeof *limits));
    set_pointer(c, SQL_ATTR_PARAM_BIND_OFFSET_PTR, &parameter_offset);
    assert_ok(c, odbc.BindParameter(c->stmt, 1, SQL_PARAM_INPUT, SQL_C_SLONG, SQL_INTEGER, 10, 0,
                                    limits, 0, NULL));
    query(c, "SELECT price, ts FROM orders WHERE id > ?");
    assert_int_equal(column_number(c, 1, SQL_DESC_UPDATABLE), SQL_ATTR_READONLY);
    assert_ok(c, set_attribute(c, SQL_ROWSET_SIZE, 2));
    set_pointer(c, SQL_ATTR_ROW_BIND_OFFSET_PTR, &row_offset);
    bind_as_ado(c, rows);
    for (; row_offset < sizeof rows; row_offset += 2 * sizeof *rows) {
        assert_ok(c, odbc.ExtendedFetch(c->stmt, SQL_FETCH_NEXT, 0, &fetched, status));
        assert_true(fetched == 2 && status[1] == SQL_ROW_SUCCESS);
    }
    assert_no_data(c, odbc.ExtendedFetch(c->stmt, SQL_FETCH_NEXT, 0, &fetched, status));
    assert_same_bytes(&rows[1].price, SECOND_PRICE);
    assert_true(rows[0].ts.fraction == 120000000 && rows[2].ts.year == 1999);
    assert_int_equal(rows[3].ts_length, SQL_NULL_DATA);
}

static void access_probes_and_then_rereads_rows_by_key(Client *c) {
    char keys[2][8];
    SQLUSMALLINT level = 0;
    odbc.SetConnectAttr(c->dbc, 30002, NULL, 0); /* Jet's own attribute; any answer will do. */
    assert_ok(c, odbc.GetInfo(c->dbc, SQL_ODBC_API_CONFORMANCE, &level, sizeof level, NULL));
    assert_true(level >= SQL_OAC_LEVEL1);
    assert_refused(c, try_query(c, "SELECT Config, nValue FROM MSysConf"), "42S02");
    assert_true(SQL_SUCCEEDED(set_attribute(c, SQL_ATTR_MAX_LENGTH, INT32_MAX)));
    assert_ok(c, odbc.Statistics(c->stmt, NULL, 0, NULL, 0, NARROW("sales"), SQL_NTS,
                                 SQL_INDEX_UNIQUE, SQL_QUICK));
    assert_true(strstr(fetch_rows(c, "4 8 9").text, "0|1|shop"));

    Client reader = another_statement(c);
    query(c, "SELECT \"sales\".\"shop\" FROM \"sales\"");
    prepare(&reader,
            "SELECT \"shop\", \"clerk\" FROM \"sales\" WHERE \"shop\" = ? OR \"shop\" = ?");
    for (SQLUSMALLINT i = 0; i < 2; i++) {
        assert_ok(c, odbc.Fetch(c->stmt));
        assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_DEFAULT, keys[i], sizeof *keys, NULL));
        assert_ok(&reader, odbc.BindParameter(reader.stmt, i + 1, SQL_PARAM_INPUT, SQL_C_DEFAULT,
                                              SQL_VARCHAR, 2, 0, keys[i], 0, NULL));
    }
    assert_ok(&reader, odbc.Execute(reader.stmt));
    assert_rows(&reader, "N1|ANN;S2|BOB");
}

RUN_TESTS(TEST(all_information_that_tools_ask_for_has_its_length),
          TEST_AS(ODBC3_WIDE, power_query_browses_and_filters_by_a_parameter),
          TEST_AS(ODBC2, ms_query_binds_catalog_columns_by_default_type),
          TEST_AS(ODBC2, ms_query_prepares_unquoted_sql_and_reads_text),
          TEST_AS(ODBC2, ado_fetches_rowsets_at_offsets),
          TEST(access_probes_and_then_rereads_rows_by_key))
