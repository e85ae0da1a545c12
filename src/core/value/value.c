#include "src/core/value/value.h"

Decimal value_decimal(const Value *value) {
    if (value->kind == VALUE_WIDE)
        return value->wide;
    return decimal_from_scaled(value->scaled.units, value->scaled.scale);
}
