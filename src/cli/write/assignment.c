#include "src/cli/write/assignment.h"

#include <string.h>

#include "src/core/table/condition.h"
#include "src/core/value/value_text.h"

static Value trimmed(Value value) {
    while (value.kind == VALUE_TEXT && value.text.length &&
           value.text.bytes[value.text.length - 1] == ' ')
        value.text.length--;
    return value;
}

bool value_is_blank(const Value *value) {
    return value->kind == VALUE_NULL || (value->kind == VALUE_TEXT && !trimmed(*value).text.length);
}

bool value_is_foreign(const Value *value) {
    for (size_t i = 0; value->kind == VALUE_TEXT && i < value->text.length; i++)
        if (value->text.bytes[i] & 0x80)
            return true;
    return false;
}

static bool is_same_value(Value a, Value b) {
    a = trimmed(a);
    b = trimmed(b);
    return (a.kind == b.kind || (value_is_exact(&a) && value_is_exact(&b))) &&
           value_compare(&a, &b) == 0;
}

/* A spreadsheet cannot tell NULL from empty text, so neither of them changes the other. */
bool assignment_holds(const Assignment *assignment, Row *row, Draft *draft) {
    const Column *column = assignment->column;
    const Value *wanted = &assignment->value;
    Value found;
    row_enter(row, assignment->occurrence);
    row_value(row, column, &found);
    if (wanted->kind == VALUE_NULL && assignment->clears)
        return found.kind == VALUE_NULL;
    if (found.kind == VALUE_NULL || found.kind == VALUE_INVALID)
        return wanted->kind == VALUE_NULL;
    if (wanted->kind == VALUE_NULL)
        return value_is_blank(&found);
    if (is_same_value(found, *wanted))
        return true;
    /* The field may spell it otherwise, as a float does, or digits under ALPHA. */
    size_t length;
    const uint8_t *bytes = row_bytes(row, column, &length);
    Error ignored;
    return length == column->field.size && !row->character_starts &&
           field_write(&draft->encoder, &column->field, wanted, memcpy(draft->spare, bytes, length),
                       BYTES_ARE_OLD, &ignored) &&
           memcmp(draft->spare, bytes, length) == 0;
}

bool assignment_fail(const Assignment *assignment, Error *error) {
    const Occurrence *at = assignment->occurrence;
    if (!at)
        return FAIL_AT(error, "column %s", assignment->column->name);
    return FAIL_AT(error, "column %s of %s, _index %zu", assignment->column->name, at->table->name,
                   at->indexes[at->table->levels.count - 1] + 1);
}

static bool add_limit(List *limits, Limit limit, Arena *arena, Error *error) {
    const Limit *last = limits->count ? limits->items[limits->count - 1] : NULL;
    if (!limit.count || (last && last->count == limit.count))
        return true;
    const Limit *copy = arena_copy(arena, &limit, sizeof limit, error);
    return copy && list_add(limits, arena, copy, error);
}

/* A chain of ANDs grows on the left, so that side is what comes before the count. */
static bool add_count_limits(List *limits, const Condition *when, Arena *arena, Error *error) {
    for (; when; when = when->kind == CONDITION_AND ? when->left : NULL) {
        bool is_chain = when->kind == CONDITION_AND;
        const Condition *last = is_chain ? when->right : when;
        Limit limit = {last->subject, last->most, is_chain ? when->left : NULL};
        if (last->kind == CONDITION_COUNT && last->occurrence <= 1 &&
            !add_limit(limits, limit, arena, error))
            return false;
    }
    return true;
}

bool list_limits(const Layout *layout, List *limits, Arena *arena, Error *error) {
    for (size_t t = 0; t < layout->tables.count; t++) {
        const Table *table = layout->tables.items[t];
        for (size_t c = 0; !table->when && c < table->columns.count; c++) {
            const Column *column = table_column(table, c);
            size_t room = column->length ? column->field.size / column->character_size : 0;
            if (!column->hidden &&
                !(add_count_limits(limits, column->when, arena, error) &&
                  add_limit(limits, (Limit){column->length, room, column->when}, arena, error)))
                return false;
        }
    }
    return true;
}

static bool is_within(const Limit *limit, const Assignment *assignment, Draft *draft) {
    const Column *count = limit->count;
    if (count->offset != assignment->column->offset ||
        strcmp(count->cobol_name, assignment->column->cobol_name) != 0)
        return true;
    Row *row = draft_row(draft);
    row_enter(row, assignment->occurrence);
    size_t found;
    return row_count(row, &(Level){.most = limit->most, .count = count, .when = limit->when},
                     &found);
}

bool check_limits(Assignments given, const List *limits, Draft *draft, Error *error) {
    for (size_t l = 0; l < limits->count; l++) {
        const Limit *limit = limits->items[l];
        for (size_t i = 0; i < given.count; i++) {
            if (is_within(limit, &given.items[i], draft))
                continue;
            if (limit->count->counts)
                error_set(error, STATUS_REFUSED, "the value is none of those that COUNTS lists");
            else
                error_set(error, STATUS_REFUSED,
                          "it counts what follows it, and so must be from 0 to %zu", limit->most);
            return assignment_fail(&given.items[i], error);
        }
    }
    return true;
}

/* The first part of a condition that does not hold; NULL if it does. */
static const Condition *failing_part(Row *row, const Condition *condition) {
    if (row_verdict(row, condition) == VERDICT_TRUE)
        return NULL;
    if (condition->kind != CONDITION_AND)
        return condition;
    const Condition *left = failing_part(row, condition->left);
    return left ? left : failing_part(row, condition->right);
}

static void explain_condition(const Condition *part, Error *error) {
    const Condition *test = part;
    while (!test->subject && test->left)
        test = test->left;
    const char *subject = test->subject ? test->subject->cobol_name : "another field";
    if (part->kind == CONDITION_COUNT)
        error_set(
            error, STATUS_REFUSED,
            "it has a value, but %s does not count occurrence %zu; raise that, or give NULL here",
            subject, part->occurrence);
    else
        error_set(error, STATUS_REFUSED,
                  "it has a value, but its %s on %s makes it NULL in this record; change that too, "
                  "or give NULL here",
                  part->is_null_if ? "NULL-IF" : "WHEN", subject);
}

static const Assignment *find_rival(Assignments given, const Assignment *own, Row *row) {
    size_t start = own->column->offset + row->shifts[own->column->depth];
    for (const Assignment *other = given.items + given.count; other-- > given.items;) {
        row_enter(row, other->occurrence);
        size_t offset = other->column->offset + row->shifts[other->column->depth];
        if (other != own && !value_is_blank(&other->value) &&
            offset < start + own->column->field.size && start < offset + other->column->field.size)
            return other;
    }
    return NULL;
}

static bool explain_loss(Assignments given, const Assignment *lost, Row *row, Error *error) {
    const Column *column = lost->column;
    const Condition *part = failing_part(row, column->when);
    const Assignment *rival = part ? NULL : find_rival(given, lost, row);
    if (part)
        explain_condition(part, error);
    else if (rival)
        error_set(error, STATUS_REFUSED,
                  "it shares its bytes with %s, and their values disagree; give NULL for one of "
                  "them, or leave its column out",
                  rival->column->name);
    else if (column->length)
        error_set(error, STATUS_REFUSED,
                  "the text is longer than %s says; correct that, or give NULL for it",
                  column->length->cobol_name);
    else
        error_set(error, STATUS_REFUSED,
                  "the record's length or counts leave no place for this value; give NULL for it");
    return assignment_fail(lost, error);
}

/* Each level of a child table's row must have its occurrence. */
static bool check_occurrence(const Assignment *assignment, Row *row, Error *error) {
    const Occurrence *at = assignment->occurrence;
    row_enter(row, at);
    for (size_t i = 0, count; at && i < at->table->levels.count; i++) {
        const Level *level = at->table->levels.items[i];
        const Condition *part = failing_part(row, level->when);
        if (!part && (!level->count || (row_count(row, level, &count) && at->indexes[i] < count)))
            continue;
        Condition counted = {CONDITION_COUNT, .subject = level->count,
                             .occurrence = at->indexes[i] + 1};
        explain_condition(part ? part : &counted, error);
        return assignment_fail(assignment, error);
    }
    return true;
}

bool check_assignments(Assignments given, Row *row, Draft *draft, Error *error) {
    for (size_t i = 0; i < given.count; i++) {
        const Assignment *assignment = &given.items[i];
        if (value_is_blank(&assignment->value))
            continue;
        if (!check_occurrence(assignment, row, error))
            return false;
        if (!assignment_holds(assignment, row, draft))
            return explain_loss(given, assignment, row, error);
    }
    return true;
}
