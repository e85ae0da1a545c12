#include "odbc-shim/info.h"

#include <stdio.h>
#include <string.h>

#define SAYS(id, value)                                                                            \
    {                                                                                              \
        id, {                                                                                      \
            ANSWER_TEXT, {                                                                         \
                .text = (value)                                                                    \
            }                                                                                      \
        }                                                                                          \
    }
#define SMALL(id, value)                                                                           \
    {                                                                                              \
        id, {                                                                                      \
            ANSWER_16, {                                                                           \
                (value)                                                                            \
            }                                                                                      \
        }                                                                                          \
    }
#define LARGE(id, value)                                                                           \
    {                                                                                              \
        id, {                                                                                      \
            ANSWER_32, {                                                                           \
                (value)                                                                            \
            }                                                                                      \
        }                                                                                          \
    }

static const struct {
    SQLUSMALLINT id;
    Answer answer;
} INFO[] = {
    SAYS(SQL_DRIVER_ODBC_VER, "03.51"),
    SAYS(SQL_DRIVER_NAME, "libcobolsql-odbc.so"),
    SAYS(SQL_DBMS_NAME, "CobolSQL"),
    SAYS(SQL_SERVER_NAME, ""),
    SAYS(SQL_USER_NAME, ""),
    SAYS(SQL_CATALOG_TERM, ""),
    SAYS(SQL_CATALOG_NAME_SEPARATOR, ""),
    SAYS(SQL_SCHEMA_TERM, ""),
    SAYS(SQL_PROCEDURE_TERM, ""),
    SAYS(SQL_SPECIAL_CHARACTERS, ""),
    SAYS(SQL_COLLATION_SEQ, ""),
    SAYS(SQL_TABLE_TERM, "table"),
    SAYS(SQL_KEYWORDS, "AUTOINCREMENT,GLOB,ISNULL,LIMIT,NOTHING,NOTNULL,REGEXP,RETURNING"),
    SAYS(SQL_IDENTIFIER_QUOTE_CHAR, "\""),
    SAYS(SQL_SEARCH_PATTERN_ESCAPE, "\\"),
    SAYS(SQL_XOPEN_CLI_YEAR, "1995"),
    SAYS(SQL_DATA_SOURCE_READ_ONLY, "Y"),
    SAYS(SQL_ACCESSIBLE_TABLES, "Y"),
    SAYS(SQL_COLUMN_ALIAS, "Y"),
    SAYS(SQL_EXPRESSIONS_IN_ORDERBY, "Y"),
    SAYS(SQL_MULTIPLE_ACTIVE_TXN, "Y"),
    SAYS(SQL_MAX_ROW_SIZE_INCLUDES_LONG, "Y"),
    SAYS(SQL_ACCESSIBLE_PROCEDURES, "N"),
    SAYS(SQL_CATALOG_NAME, "N"),
    SAYS(SQL_DESCRIBE_PARAMETER, "Y"),
    SAYS(SQL_INTEGRITY, "N"),
    SAYS(SQL_LIKE_ESCAPE_CLAUSE, "N"),
    SAYS(SQL_MULT_RESULT_SETS, "N"),
    SAYS(SQL_NEED_LONG_DATA_LEN, "N"),
    SAYS(SQL_ORDER_BY_COLUMNS_IN_SELECT, "N"),
    SAYS(SQL_OUTER_JOINS, "N"),
    SAYS(SQL_PROCEDURES, "N"),
    SAYS(SQL_ROW_UPDATES, "N"),

    SMALL(SQL_CONCAT_NULL_BEHAVIOR, SQL_CB_NULL),
    SMALL(SQL_CORRELATION_NAME, SQL_CN_ANY),
    SMALL(SQL_CURSOR_COMMIT_BEHAVIOR, SQL_CB_PRESERVE),
    SMALL(SQL_CURSOR_ROLLBACK_BEHAVIOR, SQL_CB_PRESERVE),
    SMALL(SQL_FILE_USAGE, SQL_FILE_NOT_SUPPORTED),
    SMALL(SQL_GROUP_BY, SQL_GB_GROUP_BY_CONTAINS_SELECT),
    SMALL(SQL_IDENTIFIER_CASE, SQL_IC_MIXED),
    SMALL(SQL_QUOTED_IDENTIFIER_CASE, SQL_IC_MIXED),
    SMALL(SQL_MAX_IDENTIFIER_LEN, 128),
    SMALL(SQL_MAX_COLUMN_NAME_LEN, 128),
    SMALL(SQL_MAX_TABLE_NAME_LEN, 128),
    SMALL(SQL_MAX_COLUMNS_IN_SELECT, 2000),
    SMALL(SQL_MAX_COLUMNS_IN_GROUP_BY, 2000),
    SMALL(SQL_MAX_COLUMNS_IN_ORDER_BY, 2000),
    SMALL(SQL_MAX_COLUMNS_IN_TABLE, 2000),
    SMALL(SQL_MAX_TABLES_IN_SELECT, 64),
    SMALL(SQL_NON_NULLABLE_COLUMNS, SQL_NNC_NON_NULL),
    SMALL(SQL_NULL_COLLATION, SQL_NC_LOW),
    SMALL(SQL_ODBC_API_CONFORMANCE, SQL_OAC_NONE),
    SMALL(SQL_ODBC_SQL_CONFORMANCE, SQL_OSC_MINIMUM),
    SMALL(SQL_TXN_CAPABLE, SQL_TC_NONE),

    LARGE(SQL_AGGREGATE_FUNCTIONS, SQL_AF_ALL | SQL_AF_AVG | SQL_AF_COUNT | SQL_AF_DISTINCT |
                                       SQL_AF_MAX | SQL_AF_MIN | SQL_AF_SUM),
    LARGE(SQL_FETCH_DIRECTION, SQL_FD_FETCH_NEXT),
    LARGE(SQL_FORWARD_ONLY_CURSOR_ATTRIBUTES1, SQL_CA1_NEXT),
    LARGE(SQL_FORWARD_ONLY_CURSOR_ATTRIBUTES2,
          SQL_CA2_READ_ONLY_CONCURRENCY | SQL_CA2_MAX_ROWS_SELECT | SQL_CA2_MAX_ROWS_CATALOG),
    LARGE(SQL_GETDATA_EXTENSIONS, SQL_GD_ANY_COLUMN | SQL_GD_ANY_ORDER | SQL_GD_BOUND),
    LARGE(SQL_SCROLL_CONCURRENCY, SQL_SCCO_READ_ONLY),
    LARGE(SQL_SCROLL_OPTIONS, SQL_SO_FORWARD_ONLY),
    LARGE(SQL_SQL92_PREDICATES, SQL_SP_BETWEEN | SQL_SP_COMPARISON | SQL_SP_EXISTS | SQL_SP_IN |
                                    SQL_SP_ISNOTNULL | SQL_SP_ISNULL | SQL_SP_LIKE),
    LARGE(SQL_SQL92_RELATIONAL_JOIN_OPERATORS,
          SQL_SRJO_CROSS_JOIN | SQL_SRJO_INNER_JOIN | SQL_SRJO_LEFT_OUTER_JOIN),
    LARGE(SQL_SQL92_VALUE_EXPRESSIONS, SQL_SVE_CASE | SQL_SVE_COALESCE | SQL_SVE_NULLIF),
    LARGE(SQL_SUBQUERIES,
          SQL_SQ_COMPARISON | SQL_SQ_CORRELATED_SUBQUERIES | SQL_SQ_EXISTS | SQL_SQ_IN),
    LARGE(SQL_UNION, SQL_U_UNION | SQL_U_UNION_ALL),
};

/* Those whose answer is 0: "none", or "no limit". */
static const SQLUSMALLINT SMALL_ZEROS[] = {
    SQL_ACTIVE_ENVIRONMENTS,    SQL_CATALOG_LOCATION,          SQL_MAX_CATALOG_NAME_LEN,
    SQL_MAX_COLUMNS_IN_INDEX,   SQL_MAX_CONCURRENT_ACTIVITIES, SQL_MAX_CURSOR_NAME_LEN,
    SQL_MAX_DRIVER_CONNECTIONS, SQL_MAX_PROCEDURE_NAME_LEN,    SQL_MAX_SCHEMA_NAME_LEN,
    SQL_MAX_USER_NAME_LEN,
};

static const SQLUSMALLINT LARGE_ZEROS[] = {
    SQL_ALTER_DOMAIN,
    SQL_ALTER_TABLE,
    SQL_ASYNC_MODE,
    SQL_BATCH_ROW_COUNT,
    SQL_BATCH_SUPPORT,
    SQL_BOOKMARK_PERSISTENCE,
    SQL_CATALOG_USAGE,
    SQL_CONVERT_FUNCTIONS,
    SQL_CONVERT_GUID,
    SQL_CONVERT_INTERVAL_DAY_TIME,
    SQL_CONVERT_INTERVAL_YEAR_MONTH,
    SQL_CONVERT_WCHAR,
    SQL_CONVERT_WLONGVARCHAR,
    SQL_CONVERT_WVARCHAR,
    SQL_CREATE_TABLE,
    SQL_CREATE_VIEW,
    SQL_CURSOR_SENSITIVITY,
    SQL_DATETIME_LITERALS,
    SQL_DDL_INDEX,
    SQL_DEFAULT_TXN_ISOLATION,
    SQL_DROP_TABLE,
    SQL_DROP_VIEW,
    SQL_DYNAMIC_CURSOR_ATTRIBUTES1,
    SQL_DYNAMIC_CURSOR_ATTRIBUTES2,
    SQL_INDEX_KEYWORDS,
    SQL_INFO_SCHEMA_VIEWS,
    SQL_INSERT_STATEMENT,
    SQL_KEYSET_CURSOR_ATTRIBUTES1,
    SQL_KEYSET_CURSOR_ATTRIBUTES2,
    SQL_LOCK_TYPES,
    SQL_MAX_BINARY_LITERAL_LEN,
    SQL_MAX_CHAR_LITERAL_LEN,
    SQL_MAX_INDEX_SIZE,
    SQL_MAX_ROW_SIZE,
    SQL_MAX_STATEMENT_LEN,
    SQL_NUMERIC_FUNCTIONS,
    SQL_ODBC_INTERFACE_CONFORMANCE,
    SQL_OJ_CAPABILITIES,
    SQL_POSITIONED_STATEMENTS,
    SQL_POS_OPERATIONS,
    SQL_SCHEMA_USAGE,
    SQL_SQL92_DATETIME_FUNCTIONS,
    SQL_SQL92_NUMERIC_VALUE_FUNCTIONS,
    SQL_SQL92_STRING_FUNCTIONS,
    SQL_SQL_CONFORMANCE,
    SQL_STATIC_CURSOR_ATTRIBUTES1,
    SQL_STATIC_CURSOR_ATTRIBUTES2,
    SQL_STATIC_SENSITIVITY,
    SQL_STRING_FUNCTIONS,
    SQL_SYSTEM_FUNCTIONS,
    SQL_TIMEDATE_ADD_INTERVALS,
    SQL_TIMEDATE_DIFF_INTERVALS,
    SQL_TIMEDATE_FUNCTIONS,
    SQL_TXN_ISOLATION_OPTION,
};

static const SQLUSMALLINT FUNCTIONS[] = {
    SQL_API_SQLALLOCHANDLE,   SQL_API_SQLBINDCOL,       SQL_API_SQLCLOSECURSOR,
    SQL_API_SQLCOLATTRIBUTE,  SQL_API_SQLCOLUMNS,       SQL_API_SQLCONNECT,
    SQL_API_SQLDESCRIBECOL,   SQL_API_SQLDISCONNECT,    SQL_API_SQLDRIVERCONNECT,
    SQL_API_SQLENDTRAN,       SQL_API_SQLEXECDIRECT,    SQL_API_SQLEXECUTE,
    SQL_API_SQLEXTENDEDFETCH, SQL_API_SQLFETCH,         SQL_API_SQLFETCHSCROLL,
    SQL_API_SQLFREEHANDLE,    SQL_API_SQLFREESTMT,      SQL_API_SQLGETCONNECTATTR,
    SQL_API_SQLGETDATA,       SQL_API_SQLGETDESCFIELD,  SQL_API_SQLGETDIAGFIELD,
    SQL_API_SQLGETDIAGREC,    SQL_API_SQLGETENVATTR,    SQL_API_SQLGETFUNCTIONS,
    SQL_API_SQLGETINFO,       SQL_API_SQLGETSTMTATTR,   SQL_API_SQLGETTYPEINFO,
    SQL_API_SQLMORERESULTS,   SQL_API_SQLNUMPARAMS,     SQL_API_SQLNUMRESULTCOLS,
    SQL_API_SQLPREPARE,       SQL_API_SQLROWCOUNT,      SQL_API_SQLSETCONNECTATTR,
    SQL_API_SQLSETDESCFIELD,  SQL_API_SQLSETENVATTR,    SQL_API_SQLSETSTMTATTR,
    SQL_API_SQLTABLES,        SQL_API_SQLBINDPARAMETER, SQL_API_SQLCANCEL,
    SQL_API_SQLCOPYDESC,      SQL_API_SQLDESCRIBEPARAM, SQL_API_SQLGETCURSORNAME,
    SQL_API_SQLGETDESCREC,    SQL_API_SQLNATIVESQL,     SQL_API_SQLPARAMDATA,
    SQL_API_SQLPUTDATA,       SQL_API_SQLSETCURSORNAME, SQL_API_SQLSETDESCREC,
};

static bool is_among(int id, const SQLUSMALLINT *ids, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (ids[i] == id)
            return true;
    return false;
}

static bool find_constant(SQLUSMALLINT id, Answer *answer) {
    for (size_t i = 0; i < COUNT_OF(INFO); i++)
        if (INFO[i].id == id) {
            *answer = INFO[i].answer;
            return true;
        }
    bool is_small = is_among(id, SMALL_ZEROS, COUNT_OF(SMALL_ZEROS));
    *answer = (Answer){is_small ? ANSWER_16 : ANSWER_32, {0}};
    return is_small || is_among(id, LARGE_ZEROS, COUNT_OF(LARGE_ZEROS)) ||
           (id >= SQL_CONVERT_BIGINT && id <= SQL_CONVERT_LONGVARBINARY);
}

bool info_get(Connection *connection, SQLUSMALLINT id, Output output) {
    Diagnostics *diagnostics = &connection->handle.diagnostics;
    char version[sizeof "##.##.####"];
    Answer answer = {.kind = ANSWER_TEXT};
    switch (id) {
    case SQL_DATA_SOURCE_NAME:
        answer.text = connection->request.dsn;
        break;
    case SQL_DATABASE_NAME:
        answer.text = connection->request.database;
        break;
    case SQL_DRIVER_VER:
    case SQL_DBMS_VER:
        snprintf(version, sizeof version, "%02d.%02d.%04d", VERSION_MAJOR, VERSION_MINOR,
                 VERSION_PATCH);
        answer.text = version;
        break;
    default:
        if (!find_constant(id, &answer))
            return REFUSE(diagnostics, "HY096", "there is no information of type %d", id);
    }
    return output_answer(output, answer, diagnostics);
}

bool info_functions(Connection *connection, SQLUSMALLINT id, SQLUSMALLINT *supported) {
    enum { ODBC2_FUNCTIONS = 100, WORD_BITS = 16 };
    if (!supported)
        return REFUSE(&connection->handle.diagnostics, "HY009", "no buffer was given");
    if (id == SQL_API_ODBC3_ALL_FUNCTIONS) {
        memset(supported, 0, SQL_API_ODBC3_ALL_FUNCTIONS_SIZE * sizeof *supported);
        for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
            supported[FUNCTIONS[i] / WORD_BITS] |= (SQLUSMALLINT)(1U << FUNCTIONS[i] % WORD_BITS);
    } else if (id == SQL_API_ALL_FUNCTIONS) {
        for (int each = 0; each < ODBC2_FUNCTIONS; each++)
            supported[each] = is_among(each, FUNCTIONS, COUNT_OF(FUNCTIONS));
    } else {
        *supported = is_among(id, FUNCTIONS, COUNT_OF(FUNCTIONS));
    }
    return true;
}
