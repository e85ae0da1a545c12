#include "src/cli/write/implied.h"

#include <string.h>

#include "src/core/table/condition.h"

static bool imply_value(Draft *draft, const Column *column, const Value *value, Error *error) {
    if (!draft_encode(draft, column, value, error))
        return FAIL_AT(error, "%s", column->cobol_name);
    draft_store(draft, column, MARK_IMPLIED, MARK_IMPLIED);
    return true;
}

static bool imply_number(Draft *draft, const Column *column, int64_t number, Error *error) {
    Column numeric = *column;
    Value value = scaled_value(number, 0);
    if (column->type.kind == TYPE_TEXT && column->field.storage == STORAGE_TEXT) {
        numeric.field = (Field){STORAGE_ZONED, column->field.size,
                                .digits = (int)min_size(column->field.size, MAX_FIELD_DIGITS)};
        field_bind(&numeric.field, column->field.code_page);
    }
    return imply_value(draft, &numeric, &value, error);
}

static bool encode_literal(Draft *draft, const Column *column, const Initial *initial,
                           Error *error) {
    const Literal *literal = &initial->value;
    size_t size = column->field.size;
    if (literal->kind != LITERAL_TEXT) {
        bool fills = (literal->kind == LITERAL_FILL || initial->is_repeated) && literal->length;
        for (size_t i = 0; i < size; i++)
            draft->spare[i] = fills || i < literal->length
                                  ? (uint8_t)literal->bytes[i % literal->length]
                                  : draft->row.space;
        return true;
    }
    bool is_text = column->type.kind == TYPE_TEXT && !column->field.as_text;
    if (!is_text && literal->is_number) {
        Value number = value_of_decimal(&literal->number);
        return draft_encode(draft, column, &number, error);
    }
    Column as_text = {.offset = column->offset, .field = column->field, .depth = column->depth};
    if (!is_text) {
        as_text.field = (Field){STORAGE_TEXT, .size = size};
        field_bind(&as_text.field, column->field.code_page);
    }
    Buffer text = {0};
    size_t wanted = initial->is_repeated ? (size_t)field_type(&as_text.field).precision : 1;
    while (literal->length && text.length < wanted && !text.failed)
        buffer_add(&text, literal->bytes, literal->length);
    Value value = text_value(buffer_string(&text),
                             initial->is_repeated ? min_size(text.length, wanted) : text.length);
    bool ok = buffer_ok(&text, error) && draft_encode(draft, &as_text, &value, error);
    buffer_free(&text);
    return ok;
}

static bool imply_literal(Draft *draft, const Column *column, const Literal *literal,
                          Error *error) {
    if (!encode_literal(draft, column, &(Initial){.value = *literal}, error))
        return FAIL_AT(error, "%s", column->cobol_name);
    draft_store(draft, column, MARK_IMPLIED, MARK_IMPLIED);
    return true;
}

static bool imply_count(Draft *draft, const Column *count, size_t wanted, Error *error) {
    if (!count->counts)
        return imply_number(draft, count, (int64_t)wanted, error);
    const CountMeaning *least = NULL;
    for (size_t i = 0; i < count->counts->count; i++) {
        const CountMeaning *meaning = count->counts->items[i];
        if (meaning->count >= wanted && (!least || meaning->count < least->count))
            least = meaning;
    }
    return !least || imply_literal(draft, count, &least->value, error);
}

bool imply_condition(Draft *draft, const Condition *condition, Error *error) {
    if (!condition)
        return true;
    if (condition->kind == CONDITION_AND)
        return imply_condition(draft, condition->left, error) &&
               imply_condition(draft, condition->right, error);
    Mark mark = condition->subject ? draft_mark(draft, condition->subject) : MARK_GIVEN;
    if ((mark != MARK_FRESH && mark != MARK_IMPLIED) ||
        (mark == MARK_IMPLIED && row_verdict(draft_row(draft), condition) == VERDICT_TRUE))
        return true;
    if (condition->kind == CONDITION_COUNT)
        return imply_count(draft, condition->subject, condition->occurrence, error);
    return condition->orders != ORDER_EQUAL ||
           imply_literal(draft, condition->subject, &condition->literal, error);
}

/* Makes one comparison true or false: by its literal, by zero, or by a number beside its own. */
static bool imply_comparison(Draft *draft, const Condition *test, Verdict wanted, Error *error) {
    const Column *subject = test->subject;
    if (wanted == VERDICT_TRUE && (test->orders & ORDER_EQUAL))
        return imply_literal(draft, subject, &test->literal, error);
    if (!imply_value(draft, subject, NULL, error))
        return false;
    int64_t number;
    if (row_verdict(draft_row(draft), test) == wanted || !test->literal.is_number ||
        !decimal_to_integer(&test->literal.number, &number) || number == INT64_MIN ||
        number == INT64_MAX)
        return true;
    bool is_above = ((test->orders & ORDER_GREATER) != 0) == (wanted == VERDICT_TRUE);
    return imply_number(draft, subject, is_above ? number + 1 : number - 1, error);
}

bool imply_indicator(Draft *draft, const Condition *condition, bool is_null, Error *error) {
    if (!condition)
        return true;
    if (condition->kind == CONDITION_AND)
        return imply_indicator(draft, condition->left, is_null, error) &&
               imply_indicator(draft, condition->right, is_null, error);
    const Condition *test = condition->is_null_if ? condition->left : NULL;
    while (test && test->kind == CONDITION_OR)
        test = test->left;
    if (!test || test->kind != CONDITION_COMPARE)
        return true;
    Mark mark = draft_mark(draft, test->subject);
    Verdict wanted = is_null ? VERDICT_TRUE : VERDICT_FALSE;
    if (mark == MARK_GIVEN ||
        (mark > MARK_PAST_END && row_verdict(draft_row(draft), condition->left) == wanted))
        return true;
    return imply_comparison(draft, test, wanted, error);
}

bool imply_length(Draft *draft, const Column *text, Error *error) {
    if (!text->length || draft_mark(draft, text->length) == MARK_GIVEN)
        return true;
    if (!draft_encode(draft, text, NULL, error))
        return false;
    const uint8_t *bytes = draft->bytes + draft_offset(draft, text);
    size_t unit = text->character_size;
    size_t used = text->field.size / unit * unit;
    while (text->type.kind == TYPE_TEXT && used > 0 &&
           memcmp(bytes + used - unit, draft->spare + used - unit, unit) == 0)
        used -= unit;
    return imply_number(draft, text->length, (int64_t)(used / unit), error);
}

/* The count of a child table hangs on itself, and is broken until it has been set. */
static bool applies(Draft *draft, const Column *column) {
    Verdict verdict = column->when ? row_verdict(draft_row(draft), column->when) : VERDICT_TRUE;
    return verdict == VERDICT_TRUE ||
           (verdict == VERDICT_BROKEN && column_governs(draft->dataset->layout, column));
}

/* The VALUE of a group sets whatever is left of it. */
static bool imply_value_clause(Draft *draft, const Column *column, Error *error) {
    const uint8_t *marks = draft->marks + draft_offset(draft, column);
    if (!memchr(marks, MARK_FRESH, column->field.size) || !applies(draft, column))
        return true;
    Column item = *column;
    item.field = column->initial->field;
    item.type = field_type(&item.field);
    field_bind(&item.field, column->own_page ? column->own_page : draft->dataset->code_page);
    if (!encode_literal(draft, &item, column->initial, error))
        return FAIL_AT(error, "the VALUE of %s",
                       column->name ? column->cobol_name : "a FILLER or a group");
    draft_store(draft, &item, MARK_IMPLIED, MARK_FRESH);
    return true;
}

/* What a short record lacked was NULL, and stays so if it can. Text leaves its bytes free for any
 * fields that redefine it. */
static bool imply_default(Draft *draft, const Column *column, bool *is_missing, Error *error) {
    Mark mark = draft_mark(draft, column);
    if (mark > MARK_PAST_END || !applies(draft, column))
        return true;
    *is_missing |= mark == MARK_FRESH && !column_is_area(column);
    if (!(mark == MARK_PAST_END &&
          draft_encode(draft, column, &(Value){.kind = VALUE_NULL}, error)) &&
        !draft_encode(draft, column, NULL, error))
        return FAIL_AT(error, "column %s", column->name);
    draft_store(draft, column, column->type.kind == TYPE_TEXT ? mark : MARK_IMPLIED, MARK_PAST_END);
    return true;
}

static bool is_own_field(const Table *table, const Column *column) {
    return column->role == COLUMN_FIELD && !column->hidden && column->depth == table->levels.count;
}

static bool initialize_row(Draft *draft, const Table *table, Gaps *gaps, Error *error) {
    bool ok = true;
    gaps->row_count++;
    for (size_t i = 0; ok && i < table->columns.count; i++) {
        const Column *column = table_column(table, i);
        ok = !column->initial || !is_own_field(table, column) ||
             imply_value_clause(draft, column, error);
    }
    for (size_t i = 0; ok && i < table->fillers.count; i++)
        ok = imply_value_clause(draft, table->fillers.items[i], error);
    for (size_t i = 0; ok && i < table->columns.count; i++) {
        const Column *column = table_column(table, i);
        ok = !is_own_field(table, column) ||
             imply_default(draft, column, &gaps->is_missing[i], error);
    }
    return ok;
}

static bool initialize_rows(Draft *draft, const Table *table, size_t depth, Gaps *gaps,
                            Error *error) {
    if (depth == table->levels.count)
        return initialize_row(draft, table, gaps, error);
    const Level *level = table->levels.items[depth];
    size_t count;
    (void)row_count(draft_row(draft), level, &count);
    for (size_t i = 0; i < count; i++) {
        row_set_occurrence(&draft->row, depth, level, i);
        if (!initialize_rows(draft, table, depth + 1, gaps, error))
            return false;
    }
    return true;
}

/* The base table has all the fields of the TABLENAME tables. */
bool imply_initial_values(Draft *draft, Gaps *gaps, Error *error) {
    const List *tables = &draft->dataset->layout->tables;
    for (size_t i = 0; i < tables->count; i++) {
        const Table *table = tables->items[i];
        gaps[i].row_count = 0;
        if ((i == 0 || table->levels.count) && !initialize_rows(draft, table, 0, &gaps[i], error))
            return false;
    }
    return true;
}

bool column_is_area(const Column *column) {
    return column->type.kind == TYPE_TEXT && !column->initial && column->overlay &&
           strcmp(column->overlay->name, column->cobol_name) == 0;
}

bool column_governs(const Layout *layout, const Column *column) {
    for (size_t i = 0; i < layout->operands.count; i++) {
        const Column *operand = layout->operands.items[i];
        if (operand->offset == column->offset &&
            strcmp(operand->cobol_name, column->cobol_name) == 0)
            return true;
    }
    return false;
}
