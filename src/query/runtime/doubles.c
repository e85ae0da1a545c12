/* Floating-point functions. Outside its domain each gives NULL, as SQLite does for a NaN. */
#include <math.h>

#include "src/core/value/value_text.h"
#include "src/query/runtime/topics.h"

#define PI 3.14159265358979323846

static double same(double x) {
    return x;
}

static double cotangent(double x) {
    return x == 0 ? (double)NAN : 1 / tan(x);
}

static double degrees(double x) {
    return x / PI * 180;
}

static double radians(double x) {
    return x / 180 * PI;
}

static double natural_log(double x) {
    return x > 0 ? log(x) : (double)NAN;
}

static double common_log(double x) {
    return x > 0 ? log10(x) : (double)NAN;
}

/* The usual bases have functions of their own, which are exact at whole powers. */
static double log_to_base(double base, double x) {
    if (base == 1 || !(x > 0))
        return (double)NAN;
    return base == 2 ? log2(x) : log10(x) / common_log(base);
}

enum {
    SAME,
    ACOS,
    ASIN,
    ATAN,
    COS,
    COT,
    DEGREES,
    EXP,
    LOG,
    LOG10,
    RADIANS,
    SIN,
    SQRT,
    CBRT,
    TAN,
    CEILING,
    FLOOR
};
enum { ATAN2, POWER, MOD, LOG_TO_BASE };

static double (*const UNARY[])(double) = {
    [SAME] = same,       [ACOS] = acos,        [ASIN] = asin,       [ATAN] = atan,
    [COS] = cos,         [COT] = cotangent,    [DEGREES] = degrees, [EXP] = exp,
    [LOG] = natural_log, [LOG10] = common_log, [RADIANS] = radians, [SIN] = sin,
    [SQRT] = sqrt,       [TAN] = tan,          [CEILING] = ceil,    [FLOOR] = floor,
    [CBRT] = cbrt,
};
static double (*const BINARY[])(double, double) = {
    [ATAN2] = atan2, [POWER] = pow, [MOD] = fmod, [LOG_TO_BASE] = log_to_base};

static bool result_double(const Call *call, double real, Error *error) {
    sqlite3_result_double(call->context, real == 0 ? 0 : real); /* never -0 */
    return !__builtin_isinf(real) || OUT_OF_RANGE(error);
}

static bool divide(const Call *call, Error *error) {
    double a;
    double b;
    return argument_double(call, 0, &a, error) && argument_double(call, 1, &b, error) &&
           (b != 0 || DIVISION_BY_ZERO(error)) && result_double(call, a / b, error);
}

static bool unary(const Call *call, Error *error) {
    double x;
    return argument_double(call, 0, &x, error) &&
           result_double(call, UNARY[call->variant](x), error);
}

static bool binary(const Call *call, Error *error) {
    double a;
    double b;
    if (!argument_double(call, 0, &a, error) || !argument_double(call, 1, &b, error))
        return false;
    if (call->variant == MOD && b == 0)
        return DIVISION_BY_ZERO(error);
    bool is_pole = call->variant == POWER && a == 0 && b < 0;
    return is_pole || result_double(call, BINARY[call->variant](a, b), error);
}

static bool pi(const Call *call, Error *error) {
    return result_double(call, PI, error);
}

/* As a cast to text, but SQLite would spell a double in a way of its own. */
static bool as_text(const Call *call, Error *error) {
    char spelling[VALUE_TEXT_SIZE];
    String text = {spelling, 0};
    if (sqlite3_value_type(call->arguments[0]) == SQLITE_FLOAT) {
        Value real = {.kind = VALUE_DOUBLE, .real = sqlite3_value_double(call->arguments[0])};
        text.length = value_text(&real, spelling);
    } else if (!call_string(call, 0, &text, error)) {
        return false;
    }
    sqlite3_result_text64(call->context, text.bytes, text.length, SQLITE_TRANSIENT, SQLITE_UTF8);
    return true;
}

/* For a number too large or too small to be a Decimal. */
static double cut_in_binary(double x, int64_t places, Cut cut) {
    double power = pow(10, (double)places);
    if (!(fabs(x * power) < 0x1p52))
        return x;
    double units = cut == CUT_ROUND ? round(x * power) : trunc(x * power);
    return units == 0 ? 0 : units / power;
}

/* Works on the digits that are shown, so that 0.29 is not truncated to 0.28. */
static bool shorten(const Call *call, Error *error) {
    Cut cut = (Cut)call->variant;
    double x;
    int64_t places;
    Decimal number;
    if (!argument_double(call, 0, &x, error) || !argument_whole(call, 1, &places, error))
        return false;
    bool past_shown_digits = !(fabs(x) * pow(10, (double)places) < 1e14);
    if (past_shown_digits || !decimal_from_double(x, &number) || !cut_places(&number, places, cut))
        return result_double(call, cut_in_binary(x, places, cut), error);
    return result_double(call, decimal_to_double(&number), error);
}

/* A seed always gives the same number: one step of SplitMix64. */
static bool random_fraction(const Call *call, Error *error) {
    int64_t seed;
    if (call->count == 0)
        sqlite3_randomness(sizeof seed, &seed);
    else if (!argument_whole(call, 0, &seed, error))
        return false;
    uint64_t bits = (uint64_t)seed + 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return result_double(call, (double)((bits ^ (bits >> 31)) >> 11) * 0x1p-53, error);
}

const Function RUNTIME_DOUBLES[] = {
    {"double", "n", RETURNS_UNTYPED, FUNCTION_PURE, unary, SAME},
    {"text", "n", RETURNS_UNTYPED, FUNCTION_PURE, as_text, 0},
    {"acos", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, ACOS},
    {"asin", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, ASIN},
    {"atan", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, ATAN},
    {"cos", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, COS},
    {"cot", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, COT},
    {"degrees", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, DEGREES},
    {"exp", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, EXP},
    {"log", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, LOG},
    {"log10", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, LOG10},
    {"radians", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, RADIANS},
    {"sin", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, SIN},
    {"sqrt", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, SQRT},
    {"cbrt", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, CBRT},
    {"tan", "f", RETURNS_DOUBLE, FUNCTION_PURE, unary, TAN},
    {"double_ceiling", "f", RETURNS_UNTYPED, FUNCTION_PURE, unary, CEILING},
    {"double_floor", "f", RETURNS_UNTYPED, FUNCTION_PURE, unary, FLOOR},
    {"atan2", "ff", RETURNS_DOUBLE, FUNCTION_PURE, binary, ATAN2},
    {"log", "ff", RETURNS_DOUBLE, FUNCTION_PURE, binary, LOG_TO_BASE},
    {"power", "ff", RETURNS_UNTYPED, FUNCTION_PURE, binary, POWER},
    {"double_divide", "ff", RETURNS_UNTYPED, FUNCTION_PURE, divide, 0},
    {"double_mod", "ff", RETURNS_UNTYPED, FUNCTION_PURE, binary, MOD},
    {"double_round", "fi", RETURNS_UNTYPED, FUNCTION_PURE, shorten, CUT_ROUND},
    {"double_truncate", "fi", RETURNS_UNTYPED, FUNCTION_PURE, shorten, CUT_TRUNCATE},
    {"pi", "", RETURNS_DOUBLE, FUNCTION_PURE, pi, 0},
    {"rand", "?i", RETURNS_UNTYPED, FUNCTION_VARYING, random_fraction, 0},
    {0},
};
