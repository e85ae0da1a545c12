/* Exact arithmetic, and casts between numbers. */
#include <math.h>

#include "src/query/runtime/topics.h"

typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, MOD } Operator;
typedef enum { ABS, NEGATE, CEILING, FLOOR, CAST } Change;

typedef struct {
    int precision, scale;
} DecimalType;

/* The last two arguments. */
static bool read_type(const Call *call, DecimalType *type, Error *error) {
    return argument_setting(call, call->count - 2, DECIMAL_DIGITS, &type->precision, error) &&
           argument_setting(call, call->count - 1, DECIMAL_DIGITS, &type->scale, error);
}

bool subtract_decimal(Decimal *difference, Decimal subtrahend) {
    decimal_set_negative(&subtrahend, !subtrahend.negative);
    return decimal_add(difference, &subtrahend);
}

static bool apply(Operator operation, Decimal *a, Decimal b, int scale) {
    switch (operation) {
    case SUBTRACT:
        return subtract_decimal(a, b);
    case MULTIPLY:
        return decimal_multiply(a, &b);
    case DIVIDE:
        return divide_floating(a, &b, scale);
    case MOD:
        return decimal_remainder(a, &b);
    default:
        return decimal_add(a, &b);
    }
}

/* A product of long fractions can have more than the 38 places of its type. */
static bool keeps_every_place(Decimal result, DecimalType type) {
    if (type.precision > MAX_FIELD_DIGITS || result.scale <= type.scale)
        return true;
    Decimal kept = result;
    decimal_truncate(&kept, type.scale);
    return decimal_compare(&kept, &result) == 0;
}

static bool argument_units(const Call *call, int index, int scale, int64_t *units) {
    sqlite3_value *value = call->arguments[index];
    return sqlite3_value_type(value) == SQLITE_FLOAT &&
           scaled_from_double(sqlite3_value_double(value), scale, units);
}

/* The sum or difference of two everyday amounts needs no Decimal. False, with no result, if it
 * does. */
static bool add_narrow(const Call *call, Operator operation, DecimalType type) {
    int64_t a;
    int64_t b;
    if ((operation != ADD && operation != SUBTRACT) || type.scale == 0 || type.precision == 0 ||
        type.precision > DOUBLE_EXACT_DIGITS || !argument_units(call, 0, type.scale, &a) ||
        !argument_units(call, 1, type.scale, &b))
        return false;
    int64_t units = operation == ADD ? a + b : a - b;
    if ((uint64_t)(units < 0 ? -units : units) >= power_of_ten(DOUBLE_EXACT_DIGITS))
        return false;
    sqlite3_result_double(call->context, scaled_to_double(units, type.scale));
    return true;
}

static bool calculate(const Call *call, Error *error) {
    Operator operation = (Operator)call->variant;
    Decimal a;
    Decimal b;
    DecimalType type;
    if (!read_type(call, &type, error))
        return false;
    if (add_narrow(call, operation, type))
        return true;
    if (!argument_decimal(call, 0, &a, error) || !argument_decimal(call, 1, &b, error))
        return false;
    if ((operation == DIVIDE || operation == MOD) && decimal_significant_digits(&b) == 0)
        return DIVISION_BY_ZERO(error);
    return ((apply(operation, &a, b, type.scale) && keeps_every_place(a, type)) ||
            OUT_OF_RANGE(error)) &&
           result_decimal(call->context, a, type.precision, type.scale, error);
}

static bool drop_places(Decimal *number, int scale, Cut cut) {
    if (cut == CUT_TRUNCATE)
        decimal_truncate(number, scale);
    return decimal_rescale(number, scale);
}

bool cut_places(Decimal *number, int64_t places, Cut cut) {
    if (places >= 0)
        return places >= number->scale || drop_places(number, (int)places, cut);
    int zeros = places < -DECIMAL_DIGITS ? DECIMAL_DIGITS : (int)-places;
    decimal_truncate(number, 0);
    number->scale = (uint8_t)zeros;
    bool fits = drop_places(number, 0, cut) && decimal_rescale(number, zeros);
    number->scale = 0;
    return fits;
}

static bool shorten(const Call *call, Error *error) {
    Decimal number;
    int64_t places;
    DecimalType type;
    return argument_decimal(call, 0, &number, error) && argument_whole(call, 1, &places, error) &&
           read_type(call, &type, error) &&
           (cut_places(&number, places, (Cut)call->variant) || OUT_OF_RANGE(error)) &&
           result_decimal(call->context, number, type.precision, type.scale, error);
}

/* Moves to the next whole number in `direction`, 1 or -1, unless it is one. */
static bool make_whole(Decimal *number, int direction) {
    Decimal exact = *number;
    Decimal step = decimal_from_scaled(direction, 0);
    decimal_truncate(number, 0);
    return decimal_compare(&exact, number) != direction || decimal_add(number, &step);
}

static bool apply_change(Change change, Decimal *number, DecimalType type) {
    switch (change) {
    case CEILING:
    case FLOOR:
        return make_whole(number, change == CEILING ? 1 : -1);
    case CAST:
        return type.precision > MAX_FIELD_DIGITS ||
               (decimal_rescale(number, type.scale) &&
                (type.precision == 0 || fits_digits(number, type.precision)));
    default:
        decimal_set_negative(number, change == NEGATE && !number->negative);
        return true;
    }
}

static bool change(const Call *call, Error *error) {
    Decimal number;
    DecimalType type;
    return argument_decimal(call, 0, &number, error) && read_type(call, &type, error) &&
           (apply_change((Change)call->variant, &number, type) || OUT_OF_RANGE(error)) &&
           result_decimal(call->context, number, type.precision, type.scale, error);
}

static bool to_integer(const Call *call, Error *error) {
    int64_t whole;
    int bits;
    if (!argument_whole(call, 0, &whole, error) || !argument_setting(call, 1, 64, &bits, error))
        return false;
    int64_t most = bits > 0 ? INT64_MAX >> (64 - bits) : 0;
    sqlite3_result_int64(call->context, whole);
    return (whole <= most && whole >= -most - 1) || OUT_OF_RANGE(error);
}

static bool check_exact(const Call *call, Error *error) {
    sqlite3_result_value(call->context, call->arguments[0]);
    return sqlite3_value_type(call->arguments[0]) != SQLITE_FLOAT || OUT_OF_RANGE(error);
}

static bool divide_integers(const Call *call, Error *error) {
    int64_t a;
    int64_t b;
    if (!argument_whole(call, 0, &a, error) || !argument_whole(call, 1, &b, error))
        return false;
    if (b == 0)
        return DIVISION_BY_ZERO(error);
    if (call->variant == DIVIDE && a == INT64_MIN && b == -1)
        return OUT_OF_RANGE(error);
    sqlite3_result_int64(call->context, call->variant == DIVIDE ? a / b : (b == -1 ? 0 : a % b));
    return true;
}

static bool sign(const Call *call, Error *error) {
    double real;
    if (!argument_double(call, 0, &real, error))
        return false;
    sqlite3_result_int(call->context, (real > 0) - (real < 0));
    return true;
}

static bool to_sort_key(const Call *call, Error *error) {
    Decimal number;
    if (!argument_decimal(call, 0, &number, error))
        return false;
    result_sort_key(call->context, &number);
    return true;
}

/* The side of `real` on which `number` lies, if `real` would be taken for an INTEGER or a narrow
 * DECIMAL; otherwise 0. */
static int side_to_move(const Decimal *number, double real) {
    Decimal taken;
    if (real == floor(real) && real >= -0x1p63 && real < 0x1p63)
        taken = decimal_from_scaled((int64_t)real, 0);
    else if (!decimal_from_double(real, &taken) || decimal_to_double(&taken) != real)
        return 0;
    return decimal_compare(number, &taken);
}

static bool result_in_gap(const Call *call, const Decimal *number, Error *error) {
    double real = decimal_to_double(number);
    int side = side_to_move(number, real);
    if (side != 0)
        real = nextafter(real, side * HUGE_VAL);
    sqlite3_result_double(call->context, real);
    /* From 2^52 there is no REAL between one INTEGER and the next. */
    return fabs(real) < 0x1p52 || real >= 0x1p63 || real < -0x1p63 ||
           FAIL_STATE(error, "22003",
                      "a number has too many digits to compare; cast both to DECIMAL");
}

static bool to_comparable(const Call *call, Error *error) {
    int type = sqlite3_value_type(call->arguments[0]);
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
        sqlite3_result_value(call->context, call->arguments[0]);
        return true;
    }
    Decimal number;
    int64_t whole;
    if (!argument_decimal(call, 0, &number, error))
        return false;
    if (!decimal_to_integer(&number, &whole))
        return result_in_gap(call, &number, error);
    sqlite3_result_int64(call->context, whole);
    return true;
}

static bool to_digits(const Call *call, Error *error) {
    Decimal number;
    int scale;
    if (!argument_decimal(call, 0, &number, error) ||
        !argument_setting(call, 1, DECIMAL_DIGITS, &scale, error))
        return false;
    pad_places(&number, scale);
    char text[DECIMAL_TEXT_SIZE];
    sqlite3_result_text(call->context, text, (int)decimal_text(&number, text), SQLITE_TRANSIENT);
    return true;
}

const Function RUNTIME_NUMBERS[] = {
    {"add", "nnii", RETURNS_UNTYPED, FUNCTION_PURE, calculate, ADD},
    {"subtract", "nnii", RETURNS_UNTYPED, FUNCTION_PURE, calculate, SUBTRACT},
    {"multiply", "nnii", RETURNS_UNTYPED, FUNCTION_PURE, calculate, MULTIPLY},
    {"divide", "nnii", RETURNS_UNTYPED, FUNCTION_PURE, calculate, DIVIDE},
    {"mod", "nnii", RETURNS_UNTYPED, FUNCTION_PURE, calculate, MOD},
    {"round", "niii", RETURNS_UNTYPED, FUNCTION_PURE, shorten, CUT_ROUND},
    {"truncate", "niii", RETURNS_UNTYPED, FUNCTION_PURE, shorten, CUT_TRUNCATE},
    {"abs", "nii", RETURNS_UNTYPED, FUNCTION_PURE, change, ABS},
    {"negate", "nii", RETURNS_UNTYPED, FUNCTION_PURE, change, NEGATE},
    {"ceiling", "nii", RETURNS_UNTYPED, FUNCTION_PURE, change, CEILING},
    {"floor", "nii", RETURNS_UNTYPED, FUNCTION_PURE, change, FLOOR},
    {"decimal", "nii", RETURNS_UNTYPED, FUNCTION_PURE, change, CAST},
    {"integer", "ni", RETURNS_UNTYPED, FUNCTION_PURE, to_integer, 0},
    {"exact", "n", RETURNS_UNTYPED, FUNCTION_PURE, check_exact, 0},
    {"integer_divide", "ii", RETURNS_UNTYPED, FUNCTION_PURE, divide_integers, DIVIDE},
    {"integer_mod", "ii", RETURNS_UNTYPED, FUNCTION_PURE, divide_integers, MOD},
    {"sign", "n", RETURNS_INTEGER, FUNCTION_PURE, sign, 0},
    {"sort_key", "n", RETURNS_UNTYPED, FUNCTION_PURE, to_sort_key, 0},
    {"number", "n", RETURNS_UNTYPED, FUNCTION_PURE, to_comparable, 0},
    {"digits", "ni", RETURNS_UNTYPED, FUNCTION_PURE, to_digits, 0},
    {0},
};
