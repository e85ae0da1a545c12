/* The functions, types and conversions that the driver claims must be there and work. */
#include "tests/odbc/client.h"

static const struct {
    const char *name;
    SQLUSMALLINT id;
    bool has_wide_twin;
} FUNCTIONS[] = {
    {"SQLAllocHandle", SQL_API_SQLALLOCHANDLE, false},
    {"SQLBindCol", SQL_API_SQLBINDCOL, false},
    {"SQLBindParameter", SQL_API_SQLBINDPARAMETER, false},
    {"SQLBrowseConnect", SQL_API_SQLBROWSECONNECT, true},
    {"SQLBulkOperations", SQL_API_SQLBULKOPERATIONS, false},
    {"SQLCancel", SQL_API_SQLCANCEL, false},
    {"SQLCloseCursor", SQL_API_SQLCLOSECURSOR, false},
    {"SQLColAttribute", SQL_API_SQLCOLATTRIBUTE, true},
    {"SQLColumnPrivileges", SQL_API_SQLCOLUMNPRIVILEGES, true},
    {"SQLColumns", SQL_API_SQLCOLUMNS, true},
    {"SQLConnect", SQL_API_SQLCONNECT, true},
    {"SQLCopyDesc", SQL_API_SQLCOPYDESC, false},
    {"SQLDescribeCol", SQL_API_SQLDESCRIBECOL, true},
    {"SQLDescribeParam", SQL_API_SQLDESCRIBEPARAM, false},
    {"SQLDisconnect", SQL_API_SQLDISCONNECT, false},
    {"SQLDriverConnect", SQL_API_SQLDRIVERCONNECT, true},
    {"SQLEndTran", SQL_API_SQLENDTRAN, false},
    {"SQLExecDirect", SQL_API_SQLEXECDIRECT, true},
    {"SQLExecute", SQL_API_SQLEXECUTE, false},
    {"SQLExtendedFetch", SQL_API_SQLEXTENDEDFETCH, false},
    {"SQLFetch", SQL_API_SQLFETCH, false},
    {"SQLFetchScroll", SQL_API_SQLFETCHSCROLL, false},
    {"SQLForeignKeys", SQL_API_SQLFOREIGNKEYS, true},
    {"SQLFreeHandle", SQL_API_SQLFREEHANDLE, false},
    {"SQLFreeStmt", SQL_API_SQLFREESTMT, false},
    {"SQLGetConnectAttr", SQL_API_SQLGETCONNECTATTR, true},
    {"SQLGetCursorName", SQL_API_SQLGETCURSORNAME, true},
    {"SQLGetData", SQL_API_SQLGETDATA, false},
    {"SQLGetDescField", SQL_API_SQLGETDESCFIELD, true},
    {"SQLGetDescRec", SQL_API_SQLGETDESCREC, true},
    {"SQLGetDiagField", SQL_API_SQLGETDIAGFIELD, true},
    {"SQLGetDiagRec", SQL_API_SQLGETDIAGREC, true},
    {"SQLGetEnvAttr", SQL_API_SQLGETENVATTR, false},
    {"SQLGetFunctions", SQL_API_SQLGETFUNCTIONS, false},
    {"SQLGetInfo", SQL_API_SQLGETINFO, true},
    {"SQLGetStmtAttr", SQL_API_SQLGETSTMTATTR, true},
    {"SQLGetTypeInfo", SQL_API_SQLGETTYPEINFO, true},
    {"SQLMoreResults", SQL_API_SQLMORERESULTS, false},
    {"SQLNativeSql", SQL_API_SQLNATIVESQL, true},
    {"SQLNumParams", SQL_API_SQLNUMPARAMS, false},
    {"SQLNumResultCols", SQL_API_SQLNUMRESULTCOLS, false},
    {"SQLParamData", SQL_API_SQLPARAMDATA, false},
    {"SQLPrepare", SQL_API_SQLPREPARE, true},
    {"SQLPrimaryKeys", SQL_API_SQLPRIMARYKEYS, true},
    {"SQLProcedureColumns", SQL_API_SQLPROCEDURECOLUMNS, true},
    {"SQLProcedures", SQL_API_SQLPROCEDURES, true},
    {"SQLPutData", SQL_API_SQLPUTDATA, false},
    {"SQLRowCount", SQL_API_SQLROWCOUNT, false},
    {"SQLSetConnectAttr", SQL_API_SQLSETCONNECTATTR, true},
    {"SQLSetCursorName", SQL_API_SQLSETCURSORNAME, true},
    {"SQLSetDescField", SQL_API_SQLSETDESCFIELD, true},
    {"SQLSetDescRec", SQL_API_SQLSETDESCREC, false},
    {"SQLSetEnvAttr", SQL_API_SQLSETENVATTR, false},
    {"SQLSetPos", SQL_API_SQLSETPOS, false},
    {"SQLSetStmtAttr", SQL_API_SQLSETSTMTATTR, true},
    {"SQLSpecialColumns", SQL_API_SQLSPECIALCOLUMNS, true},
    {"SQLStatistics", SQL_API_SQLSTATISTICS, true},
    {"SQLTablePrivileges", SQL_API_SQLTABLEPRIVILEGES, true},
    {"SQLTables", SQL_API_SQLTABLES, true},
};

/* Those that a driver manager claims by itself, or maps to the ones above. */
static const SQLUSMALLINT MANAGERS_FUNCTIONS[] = {SQL_API_SQLALLOCCONNECT,
                                                  SQL_API_SQLALLOCENV,
                                                  SQL_API_SQLALLOCSTMT,
                                                  SQL_API_SQLBINDPARAM,
                                                  SQL_API_SQLDATASOURCES,
                                                  SQL_API_SQLDRIVERS,
                                                  SQL_API_SQLERROR,
                                                  SQL_API_SQLFREECONNECT,
                                                  SQL_API_SQLFREEENV,
                                                  SQL_API_SQLGETCONNECTOPTION,
                                                  SQL_API_SQLGETSTMTOPTION,
                                                  SQL_API_SQLPARAMOPTIONS,
                                                  SQL_API_SQLSETCONNECTOPTION,
                                                  SQL_API_SQLSETPARAM,
                                                  SQL_API_SQLSETSCROLLOPTIONS,
                                                  SQL_API_SQLSETSTMTOPTION,
                                                  SQL_API_SQLTRANSACT,
                                                  SQL_API_SQLALLOCHANDLESTD};

static void forget(SQLUSMALLINT *bitmap, SQLUSMALLINT id) {
    bitmap[id / 16] &= (SQLUSMALLINT) ~(1U << id % 16);
}

static void the_functions_claimed_are_those_exported(Client *c) {
    SQLUSMALLINT claimed[SQL_API_ODBC3_ALL_FUNCTIONS_SIZE];
    SQLHDBC own = NULL;
    /* The driver itself is asked, since a manager drops the claims that it cannot resolve. */
    if (odbc.GetInfo(c->dbc, SQL_DRIVER_HDBC, &own, sizeof own, NULL) != SQL_SUCCESS)
        own = c->dbc;
    __typeof__(odbc.GetFunctions) ask = (__typeof__(ask))api_export("SQLGetFunctions");
    assert_ok(c, ask(own, SQL_API_ODBC3_ALL_FUNCTIONS, claimed));
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        char wide[TEXT_SIZE];
        SQLUSMALLINT is_claimed = 0;
        snprintf(wide, sizeof wide, "%sW", FUNCTIONS[i].name);
        assert_ok(c, ask(own, FUNCTIONS[i].id, &is_claimed));
        assert_int_equal(SQL_FUNC_EXISTS(claimed, FUNCTIONS[i].id), is_claimed);
        if (!api_export(FUNCTIONS[i].name) != !is_claimed ||
            (FUNCTIONS[i].has_wide_twin && !api_export(wide) != !is_claimed))
            report_msg("the claim for %s, %d, differs from the exports", FUNCTIONS[i].name,
                       is_claimed);
        forget(claimed, FUNCTIONS[i].id);
    }
    for (size_t i = 0; i < COUNT_OF(MANAGERS_FUNCTIONS); i++)
        forget(claimed, MANAGERS_FUNCTIONS[i]);
    for (int id = 0; id < 16 * SQL_API_ODBC3_ALL_FUNCTIONS_SIZE; id++)
        if (SQL_FUNC_EXISTS(claimed, id))
            report_msg("function %d is claimed, and unknown to this test", id);
}

/* A value of each family of types. Those that convert to each other share their text. */
typedef struct {
    const char *literal, *text;
} Sample;

static const Sample TEXTS = {"'1'", "1"};
static const Sample NUMBERS = {"1", "1"};
static const Sample BYTES = {"x'31'", "1"};
static const Sample DATES = {"{d '2024-02-29'}", "2024-02-29"};
static const Sample TIMES = {"{t '00:00:00'}", "00:00:00"};
static const Sample TIMESTAMPS = {"{ts '2024-02-29 00:00:00'}", "2024-02-29 00:00:00"};

typedef struct {
    const char *name;
    SQLSMALLINT code;
    SQLUSMALLINT info;
    SQLUINTEGER bit;
    const Sample *family;
} Type;

#define CODED(name, code, family)                                                                  \
    { "SQL_" #name, code, SQL_CONVERT_##name, SQL_CVT_##name, &(family) }
#define TYPE(name, family) CODED(name, SQL_##name, family)

static const Type TYPES[] = {
    TYPE(CHAR, TEXTS),
    TYPE(VARCHAR, TEXTS),
    TYPE(LONGVARCHAR, TEXTS),
    TYPE(WCHAR, TEXTS),
    TYPE(WVARCHAR, TEXTS),
    TYPE(WLONGVARCHAR, TEXTS),
    TYPE(BIT, NUMBERS),
    TYPE(TINYINT, NUMBERS),
    TYPE(SMALLINT, NUMBERS),
    TYPE(INTEGER, NUMBERS),
    TYPE(BIGINT, NUMBERS),
    TYPE(NUMERIC, NUMBERS),
    TYPE(DECIMAL, NUMBERS),
    TYPE(REAL, NUMBERS),
    TYPE(FLOAT, NUMBERS),
    TYPE(DOUBLE, NUMBERS),
    TYPE(BINARY, BYTES),
    TYPE(VARBINARY, BYTES),
    TYPE(LONGVARBINARY, BYTES),
    CODED(DATE, SQL_TYPE_DATE, DATES),
    CODED(TIME, SQL_TYPE_TIME, TIMES),
    CODED(TIMESTAMP, SQL_TYPE_TIMESTAMP, TIMESTAMPS),
};

static const Sample *family_of(SQLLEN code) {
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        if (TYPES[i].code == code)
            return TYPES[i].family;
    fail_msg("type %d is unknown to this test", (int)code);
}

static void expect_value(Client *c, const char *sql, const Sample *family, const char *part) {
    if (try_first_row(c, sql) != SQL_SUCCESS) {
        report_msg("%s: %s", sql, first_diagnostic(SQL_HANDLE_STMT, c->stmt).message);
        return;
    }
    SQLLEN code = column_number(c, 1, SQL_DESC_CONCISE_TYPE);
    Text value = cell(c, 1);
    if (family_of(code) != family || !strstr(value.text, part))
        report_msg("%s gave %s, of type %d", sql, value.text, (int)code);
}

static void expect_conversion(Client *c, const Type *from, const Type *to) {
    char text[32];
    char sql[TEXT_SIZE];
    bool is_text = from->family == &TEXTS;
    const char *before = is_text ? to->family->text : from->family->text;
    const char *after = to->family == &TEXTS ? before : to->family->text;
    snprintf(text, sizeof text, "'%s'", before);
    snprintf(sql, sizeof sql, "SELECT {fn CONVERT({fn CONVERT(%s, %s)}, %s)}",
             is_text ? text : from->family->literal, from->name, to->name);
    expect_value(c, sql, to->family, strlen(before) < strlen(after) ? before : after);
}

static void every_claimed_conversion_works(Client *c) {
    for (const Type *from = TYPES; from < TYPES + COUNT_OF(TYPES); from++) {
        SQLUINTEGER untried = info_mask(c, from->info);
        for (const Type *to = TYPES; to < TYPES + COUNT_OF(TYPES); to++) {
            if (untried & to->bit)
                expect_conversion(c, from, to);
            untried &= ~to->bit;
        }
        if (untried)
            report_msg("%s claims %#x, which no query tries", from->name, (unsigned)untried);
    }
}

static Text cell_or_nothing(Client *c, int column) {
    Text value = cell(c, column);
    return strcmp(value.text, "NULL") == 0 ? (Text){""} : value;
}

static void every_listed_type_takes_its_literal_and_a_cast(Client *c) {
    Client other = another_statement(c);
    SQLINTEGER last = INT32_MIN;
    assert_ok(c, odbc.GetTypeInfo(c->stmt, SQL_ALL_TYPES));
    while (odbc.Fetch(c->stmt) == SQL_SUCCESS) {
        char sql[5 * TEXT_SIZE];
        char size[32] = "";
        SQLINTEGER code = cell_number(c, 2);
        const Sample *family = family_of(code);
        assert_true(code >= last);
        last = code;
        if (*cell_or_nothing(c, 6).text)
            snprintf(size, sizeof size, "(%d)", family == &NUMBERS ? (int)cell_number(c, 3) : 1);
        snprintf(sql, sizeof sql, "SELECT CAST(%s%s%s AS %s%s)", cell_or_nothing(c, 4).text,
                 family == &BYTES ? "31" : family->text, cell_or_nothing(c, 5).text,
                 cell(c, 1).text, size);
        expect_value(&other, sql, family, family->text);
    }
    assert_int_equal(last, SQL_TYPE_TIMESTAMP);
}

RUN_TESTS(TEST(the_functions_claimed_are_those_exported), TEST(every_claimed_conversion_works),
          TEST(every_listed_type_takes_its_literal_and_a_cast))
