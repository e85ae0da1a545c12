/* Text as it is compared. */
#include "src/query/runtime/topics.h"

/* Unlike rtrim(), this leaves a number one. A column of no declared type passes for text. */
static bool give_unpadded(const Call *call, Error *error) {
    String text;
    if (sqlite3_value_type(call->arguments[0]) != SQLITE_TEXT) {
        sqlite3_result_value(call->context, call->arguments[0]);
        return true;
    }
    if (!call_string(call, 0, &text, error))
        return false;
    while (text.length > 0 && text.bytes[text.length - 1] == ' ')
        text.length--;
    sqlite3_result_text64(call->context, text.bytes, text.length, SQLITE_TRANSIENT, SQLITE_UTF8);
    return true;
}

const Function RUNTIME_PADDING[] = {
    {"unpadded", "a", RETURNS_UNTYPED, FUNCTION_PURE, give_unpadded, 0},
    {0},
};
