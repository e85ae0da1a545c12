/* The values of a query's parameters, and the types that they bring. */
#include "src/core/value/value_text.h"
#include "src/query/bind/types.h"
#include "src/query/prepared_state.h"

bool query_bind(PreparedQuery *query, size_t number, const Value *value, Error *error) {
    Argument *argument = &query->arguments[number - 1];
    argument->value = *value;
    if (!value_is_string(value))
        return true;
    buffer_free(&argument->bytes);
    buffer_add(&argument->bytes, value->text.bytes, value->text.length);
    argument->value.text.bytes = buffer_string(&argument->bytes);
    argument->value.text.length = argument->bytes.length;
    return buffer_ok(&argument->bytes, error);
}

/* Just two precisions, so that most values of a parameter share a plan. */
static SqlType type_of_decimal(Decimal number) {
    char text[DECIMAL_TEXT_SIZE];
    int digits = (int)decimal_text(&number, text) - number.negative - (number.scale > 0);
    if (digits > MAX_FIELD_DIGITS)
        return TEXT_TYPE;
    return (SqlType){TYPE_DECIMAL,
                     digits > DOUBLE_EXACT_DIGITS ? MAX_FIELD_DIGITS : DOUBLE_EXACT_DIGITS,
                     number.scale};
}

static SqlType type_of_value(const Value *value) {
    switch (value->kind) {
    case VALUE_SCALED:
        return value->scaled.scale == 0 ? BIGINT_TYPE : type_of_decimal(value_decimal(value));
    case VALUE_WIDE:
        return type_of_decimal(value->wide);
    case VALUE_DOUBLE:
        return DOUBLE_TYPE;
    case VALUE_MOMENT:
        return moment_type(value->moment.kind, value->moment.fraction_digits);
    default:
        return TEXT_TYPE;
    }
}

/* A marker that is compared takes the other side's form, which keeps the test cheap. But no narrow
 * form has room for a long fraction. */
static SqlType type_to_compile_for(const Argument *argument, SqlType wanted) {
    SqlType type = type_of_value(&argument->value);
    bool outgrows = is_exact(wanted) && !is_wide(wanted) && is_wide(type) && type.scale > 0;
    return argument->needs_type || outgrows ? type : TEXT_TYPE;
}

static bool follow_types(PreparedQuery *self, Error *error) {
    for (size_t i = 0; self->shape.parameters && i < self->shape.parameter_count; i++) {
        SqlType type = type_to_compile_for(&self->arguments[i], self->shape.parameters[i]);
        self->is_outdated |= !same_type(type, self->given[i]);
        self->given[i] = type;
    }
    return !self->is_outdated || query_recompile(self, error);
}

/* A decimal or a moment goes as exact text, which the planner's SQL converts as its place needs. */
static int bind_value(sqlite3_stmt *statement, int number, const Value *value) {
    if (value->kind == VALUE_NULL)
        return sqlite3_bind_null(statement, number);
    if (value->kind == VALUE_SCALED && value->scaled.scale == 0)
        return sqlite3_bind_int64(statement, number, value->scaled.units);
    if (value->kind == VALUE_DOUBLE)
        return sqlite3_bind_double(statement, number, value->real);
    if (value->kind == VALUE_BYTES)
        return sqlite3_bind_blob64(statement, number, value->text.bytes, value->text.length,
                                   SQLITE_TRANSIENT);
    char spelling[VALUE_TEXT_SIZE];
    Value text =
        value->kind == VALUE_TEXT ? *value : text_value(spelling, value_text(value, spelling));
    return sqlite3_bind_text64(statement, number, text.text.bytes, text.text.length,
                               SQLITE_TRANSIENT, SQLITE_UTF8);
}

/* The planner may have left a marker out of its SQL, so SQLITE_RANGE is no fault. */
static bool bind_in(sqlite3_stmt *statement, size_t number, const Value *value, Error *error) {
    int code = statement ? bind_value(statement, (int)number, value) : SQLITE_OK;
    if (code == SQLITE_TOOBIG)
        return FAIL_STATE(error, "22001", "parameter %zu is too long", number);
    return have_memory(code == SQLITE_OK || code == SQLITE_RANGE, error);
}

bool query_apply_arguments(PreparedQuery *query, Error *error) {
    bool ok = follow_types(query, error);
    for (size_t i = 0; ok && i < query->shape.parameter_count; i++)
        ok = bind_in(query->compiled.statement, i + 1, &query->arguments[i].value, error) &&
             bind_in(query->compiled.totals, i + 1, &query->arguments[i].value, error) &&
             bind_in(query->compiled.operands, i + 1, &query->arguments[i].value, error);
    return ok;
}
