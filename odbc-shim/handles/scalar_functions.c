#include "odbc-shim/handles/scalar_functions.h"

#include "odbc-shim/api/odbc.h"
#include "src/query/bind/bind.h"

#define STRING(bit) SQL_STRING_FUNCTIONS, SQL_FN_STR_##bit
#define NUMERIC(bit) SQL_NUMERIC_FUNCTIONS, SQL_FN_NUM_##bit
#define TIMEDATE(bit) SQL_TIMEDATE_FUNCTIONS, SQL_FN_TD_##bit
#define SYSTEM(bit) SQL_SYSTEM_FUNCTIONS, SQL_FN_SYS_##bit

static const struct {
    const char *name;
    int info_type;
    uint32_t bit;
} FUNCTIONS[] = {
    {"ascii", STRING(ASCII)},
    {"char", STRING(CHAR)},
    {"concat", STRING(CONCAT)},
    {"insert", STRING(INSERT)},
    {"lcase", STRING(LCASE)},
    {"ucase", STRING(UCASE)},
    {"left", STRING(LEFT)},
    {"right", STRING(RIGHT)},
    {"length", STRING(LENGTH)},
    {"locate", STRING(LOCATE | SQL_FN_STR_LOCATE_2)},
    {"ltrim", STRING(LTRIM)},
    {"rtrim", STRING(RTRIM)},
    {"repeat", STRING(REPEAT)},
    {"replace", STRING(REPLACE)},
    {"space", STRING(SPACE)},
    {"substring", STRING(SUBSTRING)},
    {"octet_length", STRING(OCTET_LENGTH)},
    {"char_length", STRING(CHAR_LENGTH)},
    {"character_length", STRING(CHARACTER_LENGTH)},
    {"position", STRING(POSITION)},
    {"abs", NUMERIC(ABS)},
    {"ceiling", NUMERIC(CEILING)},
    {"floor", NUMERIC(FLOOR)},
    {"round", NUMERIC(ROUND)},
    {"truncate", NUMERIC(TRUNCATE)},
    {"mod", NUMERIC(MOD)},
    {"sign", NUMERIC(SIGN)},
    {"pi", NUMERIC(PI)},
    {"rand", NUMERIC(RAND)},
    {"atan2", NUMERIC(ATAN2)},
    {"power", NUMERIC(POWER)},
    {"acos", NUMERIC(ACOS)},
    {"asin", NUMERIC(ASIN)},
    {"atan", NUMERIC(ATAN)},
    {"cos", NUMERIC(COS)},
    {"cot", NUMERIC(COT)},
    {"degrees", NUMERIC(DEGREES)},
    {"exp", NUMERIC(EXP)},
    {"log", NUMERIC(LOG)},
    {"log10", NUMERIC(LOG10)},
    {"radians", NUMERIC(RADIANS)},
    {"sin", NUMERIC(SIN)},
    {"sqrt", NUMERIC(SQRT)},
    {"tan", NUMERIC(TAN)},
    {"curdate", TIMEDATE(CURDATE)},
    {"current_date", TIMEDATE(CURRENT_DATE)},
    {"curtime", TIMEDATE(CURTIME)},
    {"current_time", TIMEDATE(CURRENT_TIME)},
    {"now", TIMEDATE(NOW)},
    {"current_timestamp", TIMEDATE(CURRENT_TIMESTAMP)},
    {"timestampadd", TIMEDATE(TIMESTAMPADD)},
    {"timestampdiff", TIMEDATE(TIMESTAMPDIFF)},
    {"dayname", TIMEDATE(DAYNAME)},
    {"monthname", TIMEDATE(MONTHNAME)},
    {"year", TIMEDATE(YEAR)},
    {"quarter", TIMEDATE(QUARTER)},
    {"month", TIMEDATE(MONTH)},
    {"week", TIMEDATE(WEEK)},
    {"dayofmonth", TIMEDATE(DAYOFMONTH)},
    {"dayofweek", TIMEDATE(DAYOFWEEK)},
    {"dayofyear", TIMEDATE(DAYOFYEAR)},
    {"hour", TIMEDATE(HOUR)},
    {"minute", TIMEDATE(MINUTE)},
    {"second", TIMEDATE(SECOND)},
    {"day", TIMEDATE(EXTRACT)},
    {"ifnull", SYSTEM(IFNULL)},
    {"user", SYSTEM(USERNAME)},
    {"database", SYSTEM(DBNAME)},
};

uint32_t scalar_function_mask(int info_type) {
    uint32_t mask = 0;
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
        if (FUNCTIONS[i].info_type == info_type && sql_function_exists(FUNCTIONS[i].name))
            mask |= FUNCTIONS[i].bit;
    return mask;
}
