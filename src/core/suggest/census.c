#include "src/core/suggest/census.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"
#include "src/core/scan/records.h"
#include "src/core/suggest/type_names.h"
#include "src/core/value/value_text.h"

enum {
    MOST_AREAS = 12,
    MOST_TELLERS = 16,
    LONGEST_CODE = 10,
    FIRST_PIECES = 6, /* of a variant, among which its type field is */
    MOST_FOR_SMALL_AREA = 200000,
    TRIED_IN_FULL = 40,
    CODES_OF_ANY_KIND = 64,
};

typedef struct {
    Row *row;
    bool starts_file;
    Arena *arena;
    Error *error;
} Visit;

static Code *new_code(const Census *census, Arena *arena, Error *error) {
    return arena_alloc(arena, sizeof(Code) + census->area->variants.count * sizeof(Suit), error);
}

void code_absorb(Code *code, const Code *other, size_t variant_count) {
    code->count += other->count;
    code->tried += other->tried;
    for (size_t i = 0; i < variant_count; i++)
        suit_add(&code->suits[i], other->suits[i]);
}

/* ---- The fields ---- */

static bool is_near_start(const SharedArea *area, size_t offset) {
    for (size_t v = 0; v < area->variants.count; v++) {
        const List *pieces = &variant_at(area, v)->pieces;
        if (offset > ((Piece *)pieces->items[min_size(pieces->count, FIRST_PIECES) - 1])->offset)
            return false;
    }
    return true;
}

static bool could_tell(const Census *census, const Entry *entry, bool is_inside) {
    const Column *column = entry->column;
    if (!column || entry->size > LONGEST_CODE || entry->occurs_span || column->shape ||
        column->length || column->depth || strcmp(entry->name, "FILLER") == 0 ||
        (column->type.kind != TYPE_TEXT && column->type.kind != TYPE_INTEGER) ||
        (column->when && column->when != census->area->when))
        return false;
    for (size_t i = 0; i < census->tellers.count; i++) {
        const Column *other = &((const Teller *)census->tellers.items[i])->column;
        if (other->offset == column->offset && other->field.size == column->field.size)
            return false;
    }
    return is_inside ? entry->size < census->area->end - census->area->offset &&
                           is_near_start(census->area, entry->offset)
                     : !entry->is_hidden;
}

static bool add_tellers(Census *census, bool are_named, Arena *arena, Error *error) {
    const SharedArea *area = census->area;
    const List *entries = &area->layout->entries;
    for (size_t i = 0; i < entries->count && census->tellers.count < MOST_TELLERS; i++) {
        const Entry *entry = entries->items[i];
        bool is_inside = entry->offset >= area->offset && entry->offset < area->end;
        if ((type_field_merit(entry) > 0) != are_named || !could_tell(census, entry, is_inside))
            continue;
        Teller teller = {i, *entry->column, is_inside, .rest = new_code(census, arena, error)};
        teller.column.field.listener = NULL;
        Teller *copy = teller.rest ? arena_copy(arena, &teller, sizeof teller, error) : NULL;
        if (!copy || !list_add(&census->tellers, arena, copy, error))
            return false;
    }
    return true;
}

static bool add_censuses(const List *areas, bool are_nested, bool are_bodies, Arena *arena,
                         List *censuses, Error *error) {
    for (size_t i = 0; i < areas->count && censuses->count < MOST_AREAS; i++) {
        const SharedArea *area = areas->items[i];
        if (area->is_body != are_bodies || (are_nested && !area->when))
            continue;
        Census *census = arena_copy(arena, &(Census){.area = area}, sizeof *census, error);
        if (!census || !(census->all = new_code(census, arena, error)) ||
            !add_tellers(census, true, arena, error) || !add_tellers(census, false, arena, error) ||
            !list_add(censuses, arena, census, error))
            return false;
    }
    return true;
}

/* ---- Their values ---- */

static bool can_be_quoted(Span text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] < ' ' || text.bytes[i] > '~' || text.bytes[i] == '"')
            return false;
    return text.length > 0;
}

static bool spell_code(Code *code, const Visit *visit, const Value *value, Span stored) {
    char number[VALUE_TEXT_SIZE];
    Buffer hex = {0};
    if (value->kind == VALUE_SCALED) {
        code->text = code->literal =
            arena_text(visit->arena, number, value_text(value, number), visit->error);
    } else if (value->kind == VALUE_TEXT &&
               can_be_quoted((Span){(const uint8_t *)value->text.bytes, value->text.length})) {
        code->text = arena_text(visit->arena, value->text.bytes, value->text.length, visit->error);
        code->literal =
            code->text ? arena_printf(visit->arena, visit->error, "\"%s\"", code->text) : NULL;
    } else {
        buffer_add_string(&hex, "X\"");
        buffer_add_hex(&hex, stored.bytes, stored.length);
        buffer_add_string(&hex, stored.length ? "\"" : "00\"");
        code->text = code->literal = arena_take(visit->arena, &hex, visit->error);
    }
    return code->literal != NULL;
}

static bool could_be_mark(const Row *row, Span stored) {
    size_t letters = 0;
    size_t digits = 0;
    bool is_uniform = true;
    for (size_t i = 0; i < stored.length; i++) {
        int character = (int)code_page_character(row->layout->code_page, stored.bytes[i]);
        letters += ascii_is_letter(character) || character == '*';
        digits += ascii_is_digit(character);
        is_uniform &= stored.bytes[i] == stored.bytes[0];
    }
    return digits ? is_uniform : letters > 0;
}

/* Sets the teller's `latest` to the record's code. */
static bool read_code(const Census *census, Teller *teller, const Visit *visit) {
    Value value;
    Span stored;
    row_value(visit->row, &teller->column, &value);
    stored.bytes = row_bytes(visit->row, &teller->column, &stored.length);
    uint64_t hash = hash_bytes(HASH_START, stored.bytes, stored.length);
    if (value.kind == VALUE_SCALED)
        hash = (uint64_t)value.scaled.units;
    else if (value.kind == VALUE_TEXT && value.text.length > 0)
        hash = hash_bytes(HASH_START, value.text.bytes, value.text.length);
    size_t count = teller->codes.count;
    for (size_t i = 0; i < count; i++)
        if ((teller->latest = teller->codes.items[i])->hash == hash)
            return true;
    teller->latest = teller->rest;
    teller->is_dropped = !teller->is_inside && count == MOST_CODES;
    if (count == MOST_CODES ||
        (teller->is_inside && count >= CODES_OF_ANY_KIND && !could_be_mark(visit->row, stored)))
        return true;
    if (!(teller->latest = new_code(census, visit->arena, visit->error)))
        return false;
    teller->latest->hash = hash;
    teller->latest->could_be_mark = could_be_mark(visit->row, stored);
    return spell_code(teller->latest, visit, &value, stored) &&
           list_add(&teller->codes, visit->arena, teller->latest, visit->error);
}

/* Ever fewer of a code's records are tried, as they grow many. */
static bool count_record(Code *code, bool starts_file) {
    code->firsts += starts_file;
    return code->count++ < TRIED_IN_FULL || code->count % (code->count / TRIED_IN_FULL) == 0;
}

static void add_suits(Code *code, const Suit *suits, size_t count) {
    code->tried++;
    for (size_t i = 0; i < count; i++)
        suit_add(&code->suits[i], suits[i]);
}

/* Every teller is shown the same records, so that their costs can be compared. */
static bool visit_record(Census *census, const Visit *visit) {
    const SharedArea *area = census->area;
    census->is_partial = !area->is_body && census->all->count == MOST_FOR_SMALL_AREA;
    if (census->is_partial || row_verdict(visit->row, area->when) != VERDICT_TRUE)
        return true;
    bool is_wanted = count_record(census->all, visit->starts_file);
    for (size_t i = 0; i < census->tellers.count; i++) {
        Teller *teller = census->tellers.items[i];
        if (!teller->is_dropped && !read_code(census, teller, visit))
            return false;
        is_wanted |= !teller->is_dropped && count_record(teller->latest, visit->starts_file);
    }
    if (!is_wanted)
        return true;
    Suit suits[MOST_VARIANTS];
    for (size_t v = 0; v < area->variants.count; v++)
        suits[v] = variant_suit(area, variant_at(area, v), visit->row);
    add_suits(census->all, suits, area->variants.count);
    for (size_t i = 0; i < census->tellers.count; i++)
        add_suits(((Teller *)census->tellers.items[i])->latest, suits, area->variants.count);
    return true;
}

static void end_file(const List *censuses) {
    for (size_t c = 0; c < censuses->count; c++) {
        const List *tellers = &((const Census *)censuses->items[c])->tellers;
        for (size_t i = 0; i < tellers->count; i++)
            if (((Teller *)tellers->items[i])->latest)
                ((Teller *)tellers->items[i])->latest->lasts++;
    }
}

static bool visit_all(Records *records, const List *censuses, Visit *visit) {
    Step step;
    for (size_t file = SIZE_MAX; (step = records_next(records, visit->error)) == STEP_ROW;) {
        visit->starts_file = records->file != file;
        file = records->file;
        if (visit->starts_file)
            end_file(censuses);
        size_t ended = 0;
        for (size_t i = 0; i < censuses->count; i++) {
            if (!visit_record(censuses->items[i], visit))
                return false;
            ended += ((const Census *)censuses->items[i])->is_partial;
        }
        if (ended == censuses->count)
            return true;
    }
    end_file(censuses);
    return step == STEP_END || visit->error->status == STATUS_BAD_FILE; /* which `check` reports */
}

bool take_censuses(const Dataset *dataset, bool are_nested, Arena *arena, List *censuses,
                   Error *error) {
    List areas = {0};
    if (!find_shared_areas(dataset->layout, arena, &areas, error) ||
        !add_censuses(&areas, are_nested, true, arena, censuses, error) ||
        !add_censuses(&areas, are_nested, false, arena, censuses, error))
        return false;
    if (censuses->count == 0)
        return true;
    Dataset whole = *dataset;
    whole.settings.part_count = 0;
    whole.notices = NULL;
    Records records;
    bool ok = records_open(&records, &whole, error) &&
              visit_all(&records, censuses, &(Visit){&records.row, false, arena, error});
    records_close(&records);
    return ok;
}
