#include "odbc-shim/buffers/shortcut.h"

Shortcut shortcut_for(const AppBuffer *target, SqlType type) {
    switch (buffer_c_type(target, type)) {
    case SQL_C_LONG:
    case SQL_C_SLONG:
        return SHORTCUT_INT32;
    case SQL_C_SBIGINT:
        return SHORTCUT_INT64;
    case SQL_C_DOUBLE:
        return SHORTCUT_DOUBLE;
    case SQL_C_TYPE_DATE:
        return SHORTCUT_DATE;
    case SQL_C_TYPE_TIME:
        return SHORTCUT_TIME;
    case SQL_C_CHAR:
        return target->max_length ? SHORTCUT_NONE : SHORTCUT_TEXT;
    default:
        return SHORTCUT_NONE;
    }
}
