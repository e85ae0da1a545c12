/* Every bit of SQL that SQLGetInfo claims must have a query here, and that query must work. */
#include "tests/odbc/client.h"

typedef struct {
    SQLUINTEGER bit;
    const char *select; /* what follows SELECT */
    const char *rows;
} Probe;

#define FN(call) "{fn " call "}"
#define ROUNDED(call) "CAST(" FN(call) " AS DECIMAL(9,3))"
#define HOLDS(condition) "CASE WHEN " condition " THEN 1 ELSE 0 END", "1"
#define IDS(condition) "id FROM orders WHERE " condition " ORDER BY id"
#define DAY "{d '2024-02-29'}"
#define MOMENT "{ts '2024-02-29 13:14:15'}"
#define END                                                                                        \
    { 0, NULL, NULL }

static const Probe STRINGS[] = {{SQL_FN_STR_ASCII, FN("ASCII('A')"), "65"},
                                {SQL_FN_STR_BIT_LENGTH, FN("BIT_LENGTH('ab')"), "16"},
                                {SQL_FN_STR_CHAR, FN("CHAR(65)"), "A"},
                                {SQL_FN_STR_CHAR_LENGTH, FN("CHAR_LENGTH('ab')"), "2"},
                                {SQL_FN_STR_CHARACTER_LENGTH, FN("CHARACTER_LENGTH('ab')"), "2"},
                                {SQL_FN_STR_CONCAT, FN("CONCAT('a', 'b')"), "ab"},
                                {SQL_FN_STR_INSERT, FN("INSERT('abcd', 2, 2, 'x')"), "axd"},
                                {SQL_FN_STR_LCASE, FN("LCASE('AB')"), "ab"},
                                {SQL_FN_STR_LEFT, FN("LEFT('abc', 2)"), "ab"},
                                {SQL_FN_STR_LENGTH, FN("LENGTH('a  ')"), "1"},
                                {SQL_FN_STR_LOCATE, FN("LOCATE('a', 'aba', 2)"), "3"},
                                {SQL_FN_STR_LOCATE_2, FN("LOCATE('b', 'aba')"), "2"},
                                {SQL_FN_STR_LTRIM, FN("LTRIM(' a ')"), "a "},
                                {SQL_FN_STR_OCTET_LENGTH, FN("OCTET_LENGTH('ab')"), "2"},
                                {SQL_FN_STR_POSITION, FN("POSITION('b' IN 'ab')"), "2"},
                                {SQL_FN_STR_REPEAT, FN("REPEAT('ab', 2)"), "abab"},
                                {SQL_FN_STR_REPLACE, FN("REPLACE('aba', 'a', 'x')"), "xbx"},
                                {SQL_FN_STR_RIGHT, FN("RIGHT('abc', 2)"), "bc"},
                                {SQL_FN_STR_RTRIM, FN("RTRIM(' a ')"), " a"},
                                {SQL_FN_STR_SPACE, FN("SPACE(2)"), "  "},
                                {SQL_FN_STR_SUBSTRING, FN("SUBSTRING('abcd', 2, 2)"), "bc"},
                                {SQL_FN_STR_UCASE, FN("UCASE('ab')"), "AB"},
                                END};

static const Probe NUMBERS[] = {{SQL_FN_NUM_ABS, FN("ABS(-1.5)"), "1.5"},
                                {SQL_FN_NUM_ACOS, ROUNDED("ACOS(0)"), "1.571"},
                                {SQL_FN_NUM_ASIN, ROUNDED("ASIN(0.5)"), "0.524"},
                                {SQL_FN_NUM_ATAN, ROUNDED("ATAN(1)"), "0.785"},
                                {SQL_FN_NUM_ATAN2, ROUNDED("ATAN2(-1, -1)"), "-2.356"},
                                {SQL_FN_NUM_CEILING, ROUNDED("CEILING(-1.5)"), "-1.000"},
                                {SQL_FN_NUM_COS, ROUNDED("COS(1)"), "0.540"},
                                {SQL_FN_NUM_COT, ROUNDED("COT(1)"), "0.642"},
                                {SQL_FN_NUM_DEGREES, ROUNDED("DEGREES(1)"), "57.296"},
                                {SQL_FN_NUM_EXP, ROUNDED("EXP(1)"), "2.718"},
                                {SQL_FN_NUM_FLOOR, ROUNDED("FLOOR(-1.5)"), "-2.000"},
                                {SQL_FN_NUM_LOG, ROUNDED("LOG(2)"), "0.693"},
                                {SQL_FN_NUM_LOG10, ROUNDED("LOG10(2)"), "0.301"},
                                {SQL_FN_NUM_MOD, FN("MOD(7, 2)"), "1"},
                                {SQL_FN_NUM_PI, ROUNDED("PI()"), "3.142"},
                                {SQL_FN_NUM_POWER, ROUNDED("POWER(2, 3)"), "8.000"},
                                {SQL_FN_NUM_RADIANS, ROUNDED("RADIANS(90)"), "1.571"},
                                {SQL_FN_NUM_RAND, HOLDS(FN("RAND()") " BETWEEN 0 AND 1")},
                                {SQL_FN_NUM_ROUND, ROUNDED("ROUND(1.25, 1)"), "1.300"},
                                {SQL_FN_NUM_SIGN, FN("SIGN(-2.5)"), "-1"},
                                {SQL_FN_NUM_SIN, ROUNDED("SIN(1)"), "0.841"},
                                {SQL_FN_NUM_SQRT, ROUNDED("SQRT(2)"), "1.414"},
                                {SQL_FN_NUM_TAN, ROUNDED("TAN(1)"), "1.557"},
                                {SQL_FN_NUM_TRUNCATE, ROUNDED("TRUNCATE(1.29, 1)"), "1.200"},
                                END};

#define IS_A_DAY(now) HOLDS(now " > {d '1970-01-01'}")
#define IS_A_TIME(now) HOLDS(now " >= {t '00:00:00'}")

static const Probe MOMENTS[] = {
    {SQL_FN_TD_CURDATE, IS_A_DAY(FN("CURDATE()"))},
    {SQL_FN_TD_CURRENT_DATE, IS_A_DAY(FN("CURRENT_DATE()"))},
    {SQL_FN_TD_CURRENT_TIME, IS_A_TIME(FN("CURRENT_TIME()"))},
    {SQL_FN_TD_CURRENT_TIMESTAMP, IS_A_DAY(FN("CURRENT_TIMESTAMP(0)"))},
    {SQL_FN_TD_CURTIME, IS_A_TIME(FN("CURTIME()"))},
    {SQL_FN_TD_DAYNAME, FN("DAYNAME(" DAY ")"), "Thursday"},
    {SQL_FN_TD_DAYOFMONTH, FN("DAYOFMONTH(" DAY ")"), "29"},
    {SQL_FN_TD_DAYOFWEEK, FN("DAYOFWEEK(" DAY ")"), "5"},
    {SQL_FN_TD_DAYOFYEAR, FN("DAYOFYEAR(" DAY ")"), "60"},
    {SQL_FN_TD_EXTRACT, FN("EXTRACT(MONTH FROM " DAY ")"), "2"},
    {SQL_FN_TD_HOUR, FN("HOUR(" MOMENT ")"), "13"},
    {SQL_FN_TD_MINUTE, FN("MINUTE(" MOMENT ")"), "14"},
    {SQL_FN_TD_MONTH, FN("MONTH(" DAY ")"), "2"},
    {SQL_FN_TD_MONTHNAME, FN("MONTHNAME(" DAY ")"), "February"},
    {SQL_FN_TD_NOW, IS_A_DAY(FN("NOW()"))},
    {SQL_FN_TD_QUARTER, FN("QUARTER(" DAY ")"), "1"},
    {SQL_FN_TD_SECOND, FN("SECOND(" MOMENT ")"), "15"},
    {SQL_FN_TD_TIMESTAMPADD, HOLDS(FN("TIMESTAMPADD(SQL_TSI_DAY, 0, " DAY ")") " = " DAY)},
    {SQL_FN_TD_TIMESTAMPDIFF, FN("TIMESTAMPDIFF(SQL_TSI_HOUR, " DAY ", " MOMENT ")"), "13"},
    {SQL_FN_TD_WEEK, FN("WEEK(" DAY ")"), "9"},
    {SQL_FN_TD_YEAR, FN("YEAR(" DAY ")"), "2024"},
    END};

/* `count` units after MOMENT it is `later`. */
#define INTERVALS(X)                                                                               \
    X(FRAC_SECOND, "1000000000", "2024-02-29 13:14:16"), X(SECOND, "45", "2024-02-29 13:15:00"),   \
        X(MINUTE, "46", "2024-02-29 14:00:15"), X(HOUR, "11", "2024-03-01 00:14:15"),              \
        X(DAY, "2", "2024-03-02 13:14:15"), X(WEEK, "2", "2024-03-14 13:14:15"),                   \
        X(MONTH, "2", "2024-04-29 13:14:15"), X(QUARTER, "2", "2024-08-29 13:14:15"),              \
        X(YEAR, "4", "2028-02-29 13:14:15")
#define ADDS(unit, count, later)                                                                   \
    {                                                                                              \
        SQL_FN_TSI_##unit, HOLDS(FN("TIMESTAMPADD(SQL_TSI_" #unit ", " count ", " MOMENT           \
                                    ")") " = {ts '" later "'}")                                    \
    }
#define COUNTS(unit, count, later)                                                                 \
    {                                                                                              \
        SQL_FN_TSI_##unit, FN("TIMESTAMPDIFF(SQL_TSI_" #unit ", " MOMENT ", {ts '" later "'})"),   \
            count                                                                                  \
    }

static const Probe ADDED_INTERVALS[] = {INTERVALS(ADDS), END};
static const Probe COUNTED_INTERVALS[] = {INTERVALS(COUNTS), END};

static const Probe SYSTEM[] = {
    {SQL_FN_SYS_DBNAME, HOLDS(FN("DATABASE()") " IS NOT NULL")},
    {SQL_FN_SYS_IFNULL, FN("IFNULL(qty, 7)") " FROM orders WHERE id > 2", "300;7"},
    {SQL_FN_SYS_USERNAME, FN("USER()"), ""},
    END};

static const Probe CONVERSIONS[] = {
    {SQL_FN_CVT_CAST, "CAST('12' AS INTEGER) + 1", "13"},
    {SQL_FN_CVT_CONVERT, FN("CONVERT(" MOMENT ", SQL_DATE)"), "2024-02-29"},
    END};

static const Probe AGGREGATES[] = {
    {SQL_AF_ALL, "COUNT(ALL shop) FROM weekly", "4"},
    {SQL_AF_AVG, "CAST(AVG(sold) AS DECIMAL(4,1)) FROM weekly", "25.0"},
    {SQL_AF_COUNT, "COUNT(*), COUNT(d) FROM orders", "4|3"},
    {SQL_AF_DISTINCT, "COUNT(DISTINCT shop) FROM weekly", "2"},
    {SQL_AF_MAX, "MAX(amt) FROM orders", "1234567890123456.78"},
    {SQL_AF_MIN, "MIN(d) FROM orders", "1999-12-31"},
    {SQL_AF_SUM, "SUM(price) FROM orders", "-3.46"},
    END};

#define QUANTIFIED IDS("id > ALL (SELECT weeks FROM sales)"), "4"
#define CORRELATED IDS("EXISTS (SELECT 1 FROM sales WHERE weeks = id)"), "1;3"

static const Probe PREDICATES[] = {
    {SQL_SP_BETWEEN, IDS("price BETWEEN 19.99 AND 100"), "1;3"},
    {SQL_SP_COMPARISON, IDS("d >= {d '2024-01-31'} AND id <> 1"), "2"},
    {SQL_SP_EXISTS, CORRELATED},
    {SQL_SP_IN, IDS("qty IN (3, 300)"), "1;3"},
    {SQL_SP_ISNOTNULL, IDS("d IS NOT NULL"), "1;2;3"},
    {SQL_SP_ISNULL, IDS("d IS NULL"), "4"},
    {SQL_SP_LIKE, IDS("customer LIKE 'O_H%'"), "2"},
    {SQL_SP_OVERLAPS, IDS("(d, d + 2) OVERLAPS (" DAY ", {d '2024-03-09'}) AND id < 4"), "1"},
    {SQL_SP_QUANTIFIED_COMPARISON, QUANTIFIED},
    END};

static const Probe SUBQUERIES[] = {{SQL_SQ_COMPARISON, IDS("d = (SELECT MAX(d) FROM orders)"), "1"},
                                   {SQL_SQ_CORRELATED_SUBQUERIES, CORRELATED},
                                   {SQL_SQ_EXISTS, CORRELATED},
                                   {SQL_SQ_IN, IDS("id IN (SELECT weeks FROM sales)"), "1;3"},
                                   {SQL_SQ_QUANTIFIED, QUANTIFIED},
                                   END};

static const Probe JOINS[] = {
    {SQL_SRJO_CROSS_JOIN, "COUNT(*) FROM orders CROSS JOIN sales", "8"},
    {SQL_SRJO_EXCEPT_JOIN, "id FROM orders EXCEPT SELECT weeks FROM sales ORDER BY 1", "2;4"},
    {SQL_SRJO_FULL_OUTER_JOIN, "COUNT(*) FROM recent FULL OUTER JOIN sales ON id = weeks", "3"},
    {SQL_SRJO_INNER_JOIN, "clerk FROM recent INNER JOIN sales ON id = weeks", "BOB"},
    {SQL_SRJO_INTERSECT_JOIN, "id FROM recent INTERSECT SELECT weeks FROM sales", "1"},
    {SQL_SRJO_LEFT_OUTER_JOIN, "SUM(id) FROM recent LEFT OUTER JOIN sales ON id = weeks", "3"},
    {SQL_SRJO_NATURAL_JOIN, "SUM(sold) FROM sales NATURAL JOIN weekly WHERE clerk = 'ANN'", "60"},
    {SQL_SRJO_RIGHT_OUTER_JOIN, "SUM(weeks) FROM recent RIGHT OUTER JOIN sales ON id = weeks", "4"},
    END};

#define OUTER(join) "COUNT(*) FROM {oj " join "}"

static const Probe OUTER_JOINS[] = {
    {SQL_OJ_LEFT, OUTER("orders LEFT OUTER JOIN sales ON id = weeks"), "4"},
    {SQL_OJ_RIGHT, OUTER("sales RIGHT OUTER JOIN orders ON weeks = id"), "4"},
    {SQL_OJ_FULL, OUTER("recent FULL OUTER JOIN sales ON id = weeks"), "3"},
    {SQL_OJ_NESTED,
     OUTER("recent LEFT OUTER JOIN (sales s LEFT OUTER JOIN weekly w ON s.shop = w.shop) "
           "ON id < weeks"),
     "6"},
    {SQL_OJ_NOT_ORDERED, OUTER("orders LEFT OUTER JOIN sales ON weeks = id"), "4"},
    {SQL_OJ_INNER,
     OUTER("orders LEFT OUTER JOIN sales s ON id = weeks INNER JOIN weekly w ON s.shop = w.shop"),
     "4"},
    {SQL_OJ_ALL_COMPARISON_OPS, OUTER("orders LEFT OUTER JOIN sales ON id > weeks"), "5"},
    END};

static const Probe UNIONS[] = {
    {SQL_U_UNION, "1 UNION SELECT 1", "1"}, {SQL_U_UNION_ALL, "1 UNION ALL SELECT 1", "1;1"}, END};

static const Probe VALUES[] = {{SQL_SVE_CASE, "CASE 2 WHEN 1 THEN 'a' ELSE 'b' END", "b"},
                               {SQL_SVE_CAST, "CAST(1 AS DECIMAL(3,2))", "1.00"},
                               {SQL_SVE_COALESCE, "COALESCE(NULL, 2)", "2"},
                               {SQL_SVE_NULLIF, "NULLIF(2, 2)", "NULL"},
                               END};

static const Probe ROW_VALUES[] = {
    {SQL_SRVC_VALUE_EXPRESSION, IDS("(id, qty) = (1 + 2, 300)"), "3"},
    {SQL_SRVC_NULL, IDS("(id, qty) = (4, NULL)"), ""},
    {SQL_SRVC_ROW_SUBQUERY, IDS("(id, qty) = (SELECT 3, 300)"), "3"},
    END};

#define LEADS_TO(interval, later)                                                                  \
    HOLDS("{ts '2024-01-01 00:00:00'} + INTERVAL " interval " = {ts '" later "'}")

static const Probe LITERALS[] = {
    {SQL_DL_SQL92_DATE, "DATE '2024-02-29'", "2024-02-29"},
    {SQL_DL_SQL92_TIME, "TIME '13:14:15'", "13:14:15"},
    {SQL_DL_SQL92_TIMESTAMP, "TIMESTAMP '2024-02-29 13:14:15'", "2024-02-29 13:14:15"},
    {SQL_DL_SQL92_INTERVAL_YEAR, LEADS_TO("'1' YEAR", "2025-01-01 00:00:00")},
    {SQL_DL_SQL92_INTERVAL_MONTH, LEADS_TO("'1' MONTH", "2024-02-01 00:00:00")},
    {SQL_DL_SQL92_INTERVAL_DAY, LEADS_TO("'1' DAY", "2024-01-02 00:00:00")},
    {SQL_DL_SQL92_INTERVAL_HOUR, LEADS_TO("'1' HOUR", "2024-01-01 01:00:00")},
    {SQL_DL_SQL92_INTERVAL_MINUTE, LEADS_TO("'1' MINUTE", "2024-01-01 00:01:00")},
    {SQL_DL_SQL92_INTERVAL_SECOND, LEADS_TO("'1.5' SECOND", "2024-01-01 00:00:01.5")},
    {SQL_DL_SQL92_INTERVAL_YEAR_TO_MONTH, LEADS_TO("'1-6' YEAR TO MONTH", "2025-07-01 00:00:00")},
    {SQL_DL_SQL92_INTERVAL_DAY_TO_HOUR, LEADS_TO("'1 2' DAY TO HOUR", "2024-01-02 02:00:00")},
    {SQL_DL_SQL92_INTERVAL_DAY_TO_MINUTE,
     LEADS_TO("'1 2:03' DAY TO MINUTE", "2024-01-02 02:03:00")},
    {SQL_DL_SQL92_INTERVAL_DAY_TO_SECOND,
     LEADS_TO("'1 2:03:04' DAY TO SECOND", "2024-01-02 02:03:04")},
    {SQL_DL_SQL92_INTERVAL_HOUR_TO_MINUTE,
     LEADS_TO("'2:03' HOUR TO MINUTE", "2024-01-01 02:03:00")},
    {SQL_DL_SQL92_INTERVAL_HOUR_TO_SECOND,
     LEADS_TO("'2:03:04' HOUR TO SECOND", "2024-01-01 02:03:04")},
    {SQL_DL_SQL92_INTERVAL_MINUTE_TO_SECOND,
     LEADS_TO("'3:04' MINUTE TO SECOND", "2024-01-01 00:03:04")},
    END};

static const Probe SQL92_MOMENTS[] = {{SQL_SDF_CURRENT_DATE, IS_A_DAY("CURRENT_DATE")},
                                      {SQL_SDF_CURRENT_TIME, IS_A_TIME("CURRENT_TIME")},
                                      {SQL_SDF_CURRENT_TIMESTAMP, IS_A_DAY("CURRENT_TIMESTAMP")},
                                      END};

static const Probe SQL92_NUMBERS[] = {{SQL_SNVF_BIT_LENGTH, "BIT_LENGTH('ab')", "16"},
                                      {SQL_SNVF_CHAR_LENGTH, "CHAR_LENGTH('ab')", "2"},
                                      {SQL_SNVF_CHARACTER_LENGTH, "CHARACTER_LENGTH('ab')", "2"},
                                      {SQL_SNVF_EXTRACT, "EXTRACT(DAY FROM " DAY ")", "29"},
                                      {SQL_SNVF_OCTET_LENGTH, "OCTET_LENGTH('ab')", "2"},
                                      {SQL_SNVF_POSITION, "POSITION('b' IN 'ab')", "2"},
                                      END};

static const Probe SQL92_STRINGS[] = {
    {SQL_SSF_LOWER, "LOWER('AB')", "ab"},
    {SQL_SSF_UPPER, "UPPER('ab')", "AB"},
    {SQL_SSF_SUBSTRING, "SUBSTRING('abcd' FROM 2 FOR 2)", "bc"},
    {SQL_SSF_TRIM_BOTH, "TRIM(BOTH 'x' FROM 'xax')", "a"},
    {SQL_SSF_TRIM_LEADING, "TRIM(LEADING 'x' FROM 'xax')", "ax"},
    {SQL_SSF_TRIM_TRAILING, "TRIM(TRAILING 'x' FROM 'xax')", "xa"},
    END};

static const Probe NOTHING[] = {END};

#define MASK(id, probes)                                                                           \
    { #id, id, probes }

static const struct {
    const char *name;
    SQLUSMALLINT id;
    const Probe *probes;
} MASKS[] = {
    MASK(SQL_STRING_FUNCTIONS, STRINGS),
    MASK(SQL_NUMERIC_FUNCTIONS, NUMBERS),
    MASK(SQL_TIMEDATE_FUNCTIONS, MOMENTS),
    MASK(SQL_TIMEDATE_ADD_INTERVALS, ADDED_INTERVALS),
    MASK(SQL_TIMEDATE_DIFF_INTERVALS, COUNTED_INTERVALS),
    MASK(SQL_SYSTEM_FUNCTIONS, SYSTEM),
    MASK(SQL_CONVERT_FUNCTIONS, CONVERSIONS),
    MASK(SQL_AGGREGATE_FUNCTIONS, AGGREGATES),
    MASK(SQL_SQL92_PREDICATES, PREDICATES),
    MASK(SQL_SUBQUERIES, SUBQUERIES),
    MASK(SQL_SQL92_RELATIONAL_JOIN_OPERATORS, JOINS),
    MASK(SQL_OJ_CAPABILITIES, OUTER_JOINS),
    MASK(SQL_UNION, UNIONS),
    MASK(SQL_SQL92_VALUE_EXPRESSIONS, VALUES),
    MASK(SQL_SQL92_ROW_VALUE_CONSTRUCTOR, ROW_VALUES),
    MASK(SQL_DATETIME_LITERALS, LITERALS),
    MASK(SQL_SQL92_DATETIME_FUNCTIONS, SQL92_MOMENTS),
    MASK(SQL_SQL92_NUMERIC_VALUE_FUNCTIONS, SQL92_NUMBERS),
    MASK(SQL_SQL92_STRING_FUNCTIONS, SQL92_STRINGS),
    MASK(SQL_CONVERT_GUID, NOTHING),
    MASK(SQL_CONVERT_INTERVAL_DAY_TIME, NOTHING),
    MASK(SQL_CONVERT_INTERVAL_YEAR_MONTH, NOTHING),
    MASK(SQL_ALTER_TABLE, NOTHING),
    MASK(SQL_CREATE_TABLE, NOTHING),
    MASK(SQL_INSERT_STATEMENT, NOTHING),
    MASK(SQL_POSITIONED_STATEMENTS, NOTHING),
    MASK(SQL_BATCH_SUPPORT, NOTHING),
    MASK(SQL_CATALOG_USAGE, NOTHING),
    MASK(SQL_SCHEMA_USAGE, NOTHING),
};

static void every_claimed_bit_has_a_query_that_works(Client *c) {
    for (size_t i = 0; i < COUNT_OF(MASKS); i++) {
        SQLUINTEGER untried = info_mask(c, MASKS[i].id);
        for (const Probe *probe = MASKS[i].probes; probe->bit; probe++) {
            char sql[TEXT_SIZE];
            snprintf(sql, sizeof sql, "SELECT %s", probe->select);
            if (untried & probe->bit)
                expect_query(c, sql, probe->rows);
            untried &= ~probe->bit;
        }
        if (untried)
            report_msg("%s claims %#x, which no query tries", MASKS[i].name, (unsigned)untried);
    }
}

static void every_yes_has_a_query_that_works(Client *c) {
    static const struct {
        SQLUSMALLINT id;
        const char *sql, *rows;
    } CLAIMS[] = {
        {SQL_COLUMN_ALIAS, "SELECT weeks AS n FROM sales ORDER BY n", "1;3"},
        {SQL_EXPRESSIONS_IN_ORDERBY, "SELECT id FROM orders ORDER BY -id", "4;3;2;1"},
        {SQL_LIKE_ESCAPE_CLAUSE, "SELECT 1 WHERE 'a_' LIKE 'a!_' {escape '!'}", "1"},
        {SQL_OUTER_JOINS, "SELECT " OUTER("orders LEFT OUTER JOIN sales ON id = weeks"), "4"},
    };
    for (size_t i = 0; i < COUNT_OF(CLAIMS); i++) {
        char answer[2];
        assert_ok(c, odbc.GetInfo(c->dbc, CLAIMS[i].id, answer, sizeof answer, NULL));
        if (*answer != 'N')
            expect_query(c, CLAIMS[i].sql, CLAIMS[i].rows);
    }
}

RUN_TESTS(TEST(every_claimed_bit_has_a_query_that_works), TEST(every_yes_has_a_query_that_works))
