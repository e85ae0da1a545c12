#include "src/core/table/fit.h"

#include <math.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"
#include "src/core/base/utf8.h"
#include "src/core/field/charset.h"

static uint64_t digest_moment(uint64_t digest, const Moment *moment) {
    char text[MOMENT_TEXT_SIZE];
    if (moment->kind == MOMENT_DATE)
        return hash_word(digest, (uint64_t)date_day_number(moment->date));
    return hash_bytes(digest, text, moment_text(moment, text));
}

static uint64_t digest_value(uint64_t digest, const Value *value) {
    char text[DECIMAL_TEXT_SIZE];
    digest = hash_word(digest, value->kind);
    switch (value->kind) {
    case VALUE_TEXT:
    case VALUE_BYTES:
        return hash_bytes(digest, value->text.bytes, value->text.length);
    case VALUE_SCALED:
        return hash_word(digest, (uint64_t)value->scaled.units);
    case VALUE_DOUBLE:
        return hash_bytes(digest, &value->real, sizeof value->real);
    case VALUE_WIDE:
        return hash_bytes(digest, text, decimal_text(&value->wide, text));
    case VALUE_MOMENT:
        return digest_moment(digest, &value->moment);
    default:
        return digest;
    }
}

/* Text starts at the left of its field, and a neighbour's first letter does not hang at its end. */
static bool looks_shifted(const Field *field, const char *text, size_t length) {
    return length > 0 && !field->justified &&
           (text[0] == ' ' || (length > 3 && text[length - 2] == ' ' && text[length - 3] == ' '));
}

static void judge_text(Fit *fit, const Column *column, const Value *value) {
    const char *text = value->text.bytes;
    size_t length = value->text.length;
    size_t foreign = 0;
    bool has_control = false;
    bool has_shift = false;
    for (size_t at = 0; at < length;) {
        if (text[at] >= ' ' && text[at] <= '~') {
            at++;
            continue;
        }
        uint32_t code;
        at += max_size(utf8_decode(text + at, length - at, &code), 1);
        has_control |= code != '\t' && unicode_is_control(code);
        has_shift |= code == SHIFT_OUT;
        foreign += code > INT8_MAX;
    }
    fit->faults.count += has_control;
    fit->shifted_values += has_shift && !column->overlay;
    fit->foreign_values += foreign > 0;
    fit->doubts.count += !column->overlay && looks_shifted(&column->field, text, length);
}

static uint64_t magnitude_of(const Value *value) {
    if (value->kind != VALUE_SCALED)
        return value->kind == VALUE_WIDE ? UINT64_MAX : 0;
    return value->scaled.units < 0 ? 0 - (uint64_t)value->scaled.units
                                   : (uint64_t)value->scaled.units;
}

bool value_is_past_picture(const Field *field, const Value *value) {
    return field->storage == STORAGE_BINARY && field->scale >= 0 &&
           field->picture_limit < UINT64_MAX && magnitude_of(value) >= field->picture_limit;
}

static bool is_doubtful_number(const Field *field, const Value *value) {
    if (value->kind == VALUE_DOUBLE)
        return value->real != 0 && fabs(log10(fabs(value->real))) > 15;
    return value_is_past_picture(field, value);
}

static bool has_data_between(const Row *row, size_t start, size_t end) {
    for (size_t at = start; at < min_size(end, row->length); at++)
        if (row->bytes[at] != row->space && row->bytes[at] != 0)
            return true;
    return false;
}

bool layout_has_item_end(const Layout *layout, size_t offset) {
    for (size_t i = 0; i < layout->entries.count; i++) {
        const Entry *entry = layout->entries.items[i];
        if (entry->offset + entry->size == offset)
            return true;
    }
    return false;
}

bool row_is_unclaimed(Row *row) {
    const List *extents = &row->layout->extents;
    bool has_whens = false;
    for (size_t i = 0; i < extents->count; i++) {
        const Extent *extent = extents->items[i];
        if (extent->is_alternative && row_verdict(row, extent->when) == VERDICT_TRUE)
            return false;
        has_whens |= extent->is_alternative;
    }
    return has_whens;
}

bool row_has_data_after(const Row *row, size_t end) {
    return has_data_between(row, end, row->length);
}

bool row_overhangs(Row *row) {
    size_t own = 0;
    return row_own_length(row, &own) && row_has_data_after(row, own);
}

/* A line that stops short of a binary item's end has likely taken a binary byte for a line end. */
static bool is_cut_binary(const Row *row, const Column *column) {
    return row->stored_length < row->length && !field_is_display(&column->field) &&
           !column->shape && column->depth == 0 &&
           row->stored_length < column->offset + column->field.size;
}

bool layout_is_compact(const Layout *layout) {
    return layout->varchar && strcmp(layout->varchar, "compact") == 0;
}

/* The unused part of a padded VARCHAR is blank, unless the next items have moved up into it. */
static bool has_spoilt_padding(Row *row, const Column *column) {
    size_t used = 0;
    if (!column->length || column->shape || layout_is_compact(row->layout))
        return false;
    size_t start = (size_t)(row_bytes(row, column, &used) - row->bytes);
    return has_data_between(row, start + used, start + column->field.size);
}

static void count_characters(Fit *fit, Row *row, const Column *column) {
    size_t length;
    const uint8_t *bytes = row_bytes(row, column, &length);
    /* A line's padding is ours, and no evidence of the file's code page. */
    if (!column->shape && column->offset + length > row->stored_length)
        length = row->stored_length - min_size(column->offset, row->stored_length);
    CharacterCounts counts = code_page_count(column->field.code_page, bytes, length);
    fit->characters += counts.all;
    fit->plain_characters += counts.plain;
}

/* Gives whether the column holds anything. */
static bool judge_column(Fit *fit, Row *row, const Column *column) {
    const Field *field = &column->field;
    Value value;
    row_value(row, column, &value);
    fit->values++;
    fit->digest = digest_value(fit->digest, &value);
    if (value.kind == VALUE_TEXT)
        judge_text(fit, column, &value);
    /* A text area may hold the packed and binary items that redefine it. */
    if (value.kind == VALUE_INVALID && column->overlay && column->type.kind == TYPE_TEXT)
        return true;
    bool is_invalid = value.kind == VALUE_INVALID;
    bool is_blank =
        value.kind == VALUE_NULL || (value.kind == VALUE_TEXT && value.text.length == 0);
    bool is_checked =
        is_invalid || (!is_blank && value.kind != VALUE_TEXT && field->storage != STORAGE_BINARY);
    fit->faults.count += is_invalid || is_cut_binary(row, column);
    bool is_stray = is_doubtful_number(field, &value) || has_spoilt_padding(row, column);
    fit->stray_values += is_stray;
    fit->doubts.count += is_stray;
    fit->past_picture += value_is_past_picture(field, &value);
    fit->binary_bits += field->storage == STORAGE_BINARY ? bit_length(magnitude_of(&value)) : 0;
    fit->checked += is_checked;
    fit->failed += is_invalid;
    fit->packed += is_checked && field->storage == STORAGE_PACKED;
    fit->packed_failed += is_invalid && field->storage == STORAGE_PACKED;
    if (field_is_display(field) && !column->own_page)
        count_characters(fit, row, column);
    return !is_blank;
}

static bool judge_columns(Fit *fit, Row *row, const Table *table) {
    bool holds_anything = false;
    for (size_t i = 0; i < table->columns.count; i++) {
        const Column *column = table_column(table, i);
        if (column->role == COLUMN_FIELD && !column_is_excused(column) &&
            row_verdict(row, column->when) != VERDICT_FALSE)
            holds_anything |= judge_column(fit, row, column);
    }
    return holds_anything;
}

/* The first few occurrences stand for a child table. */
static void judge_child(Fit *fit, Row *row, const Table *table) {
    enum { MOST_OCCURRENCES = 4 };
    size_t count;
    row_count(row, table->levels.items[0], &count);
    for (size_t i = 0; i < min_size(count, MOST_OCCURRENCES); i++) {
        row_set_occurrence(row, 0, table->levels.items[0], i);
        judge_columns(fit, row, table);
    }
}

static void judge_start(Fit *fit, const Row *row) {
    int first = row->length ? (int)code_page_character(row->layout->code_page, row->bytes[0]) : ' ';
    int start = ascii_is_digit(first) + 2 * ascii_is_letter(first);
    fit->changes_of_start += fit->records > 0 && start != fit->last_start;
    fit->last_start = start;
}

void fit_add_record(Fit *fit, Row *row, size_t doubts) {
    const List *tables = &row->layout->tables;
    Fit before = *fit;
    bool is_blank = !judge_columns(fit, row, tables->items[0]);
    for (size_t i = 1; i < tables->count; i++)
        if (((const Table *)tables->items[i])->levels.count == 1)
            judge_child(fit, row, tables->items[i]);
    size_t checked = fit->checked - before.checked;
    size_t failed = fit->failed - before.failed;
    judge_start(fit, row);
    fit->records++;
    fit->digest = hash_bytes(fit->digest, "", 1);
    fit->doubts.count += doubts + is_blank;
    fit->faults.records += fit->faults.count > before.faults.count;
    fit->doubts.records += fit->doubts.count > before.doubts.count;
    fit->clean_records += checked > 0 && failed == 0;
    fit->spoilt_records += failed * 2 > checked;
}

/* Fewer than half as many by one measure, and no more by the other. One column that is always bad
 * blunts the measure by records, and a wide layout blunts the one by values. */
static bool is_clearly_less(const Fit *a, Incidence of_a, const Fit *b, Incidence of_b) {
    double values[] = {share(of_a.count, max_size(a->values, 1)),
                       share(of_b.count, max_size(b->values, 1))};
    double records[] = {share(of_a.records, a->records), share(of_b.records, b->records)};
    return (values[0] * 2 < values[1] && records[0] <= records[1] + 0.1) ||
           (records[0] * 2 < records[1] && values[0] <= values[1]);
}

int fit_compare_faults(const Fit *a, const Fit *b) {
    return is_clearly_less(a, a->faults, b, b->faults) -
           is_clearly_less(b, b->faults, a, a->faults);
}

int fit_compare_doubts(const Fit *a, const Fit *b) {
    return is_clearly_less(a, a->doubts, b, b->doubts) -
           is_clearly_less(b, b->doubts, a, a->doubts);
}

int fit_compare_strays(const Fit *a, const Fit *b) {
    double of_a = share(a->stray_records, a->records);
    double of_b = share(b->stray_records, b->records);
    return (of_a * 2 < of_b) - (of_b * 2 < of_a);
}

int fit_compare_sizes(const Fit *a, const Fit *b) {
    enum { FEWEST_BITS = 20 };
    size_t margin = max_size(FEWEST_BITS, 2 * max_size(a->records, b->records));
    return (a->binary_bits + margin <= b->binary_bits) -
           (b->binary_bits + margin <= a->binary_bits);
}
