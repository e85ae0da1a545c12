/* From the form in which one type travels to that of another. */
#include "src/query/plan/writer.h"
#include "src/query/runtime/runtime.h"

static bool holds_unrounded(SqlType type, SqlType from) {
    if (is_floating(type) || is_floating(from))
        return is_exact(from) && is_floating(type);
    return is_exact(from) && from.scale <= type.scale && whole_digits(from) <= whole_digits(type) &&
           (is_wide(type) || !is_wide(from));
}

/* A parameter comes in whatever form the application gave it. */
static bool is_idle(const Node *value, SqlType type) {
    SqlType from = value->type;
    if (value->is_null || value->kind == NODE_PARAMETER)
        return value->is_null;
    if (type.kind == TYPE_TEXT)
        return from.kind == TYPE_TEXT || type_is_moment(from);
    if (type.kind == TYPE_DECIMAL)
        return holds_unrounded(type, from) && is_wide(from) == is_wide(type);
    return from.kind == type.kind && (!type_is_moment(type) || from.scale == type.scale);
}

bool is_idle_conversion(const Node *node) {
    return node->kind == NODE_CONVERT && is_idle(node->operands[0], node->type);
}

static void write_as_text(Writer *w, const Node *value) {
    if (is_idle(value, TEXT_TYPE))
        emit(w, "%e", value);
    else if (is_interval(value->type))
        emit(w, RUNTIME_PREFIX "interval_text(%e)", value);
    else if (value->type.kind == TYPE_DECIMAL)
        emit(w, RUNTIME_PREFIX "digits(%e, %d)", value, value->type.scale);
    else if (value->type.kind == TYPE_DOUBLE || value->kind == NODE_PARAMETER)
        emit(w, RUNTIME_PREFIX "text(%e)", value);
    else
        emit(w, "CAST(%e AS TEXT)", value);
}

static void write_convert(Writer *w, const Node *value, SqlType type) {
    switch (type.kind) {
    case TYPE_TEXT:
        write_as_text(w, value);
        break;
    case TYPE_DECIMAL:
        if (holds_unrounded(type, value->type))
            emit(w, RUNTIME_PREFIX "sort_key(%e)", value);
        else
            emit(w, RUNTIME_PREFIX "decimal(%e, %d, %d)", value, type.precision, type.scale);
        break;
    case TYPE_INTEGER:
        emit(w, RUNTIME_PREFIX "integer(%e, 64)", value);
        break;
    case TYPE_DOUBLE:
        emit(w, RUNTIME_PREFIX "double(%e)", value);
        break;
    case TYPE_INTERVAL:
        emit(w, RUNTIME_PREFIX "interval(%e, %d)", value, type.scale);
        break;
    case TYPE_BLOB:
        emit(w, "CAST(");
        write_as_text(w, value);
        emit(w, " AS BLOB)");
        break;
    default:
        emit(w, RUNTIME_PREFIX "moment(%e, %d, %d)", value, (int)moment_kind(type), type.scale);
    }
}

static const char *comparand_function(SqlType type) {
    if (type_is_moment(type))
        return "comparable";
    if (type.kind == TYPE_DOUBLE)
        return "double";
    return is_wide(type) ? "sort_key" : "number";
}

/* Blank text is no number and no date, but no fault either. */
static void write_comparand(Writer *w, const Node *value, SqlType type) {
    bool may_be_blank = value->type.kind == TYPE_TEXT && value->kind != NODE_STRING &&
                        value->kind != NODE_PARAMETER;
    emit(w, may_be_blank ? RUNTIME_PREFIX "%s(nullif(%e, '')" : RUNTIME_PREFIX "%s(%e",
         comparand_function(type), value);
    if (type_is_moment(type))
        emit(w, ", %d, %d", (int)moment_kind(type), type.scale);
    emit(w, ")");
}

void write_conversion(Writer *w, const Node *node) {
    const Node *value = node->operands[0];
    if (is_interval(value->type) && (is_number(node->type) || type_is_moment(node->type)))
        w->fault = "an interval cannot serve as a number or a date; EXTRACT(EPOCH FROM ...) gives "
                   "its seconds";
    else if (node->kind == NODE_CONVERT)
        write_convert(w, value, node->type);
    else if (node->kind == NODE_COMPARAND)
        write_comparand(w, value, node->type);
    else if (node->type.kind == TYPE_INTEGER)
        emit(w, RUNTIME_PREFIX "integer(%e, %d)", value, node->bits);
    else
        emit(w, "substr(%e, 1, %d)", value, node->type.precision);
}
