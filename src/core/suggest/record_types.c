#include "src/core/suggest/record_types.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/suggest/candidates.h"
#include "src/core/suggest/type_names.h"
#include "src/core/suggest/type_ruling.h"

/* Puts one area's ruling into words. */
typedef struct {
    RecordTypes *types;
    const SharedArea *area;
    TypeRuling ruling;
    const char *field; /* the type field, as a directive finds it */
    size_t common_end; /* what the visible variant has before this, the others leave to it */
    Arena *arena;
    Error *error;
} Scribe;

static bool is_taken(const Scribe *scribe, const char *name) {
    const List *tables = &scribe->area->layout->tables;
    for (size_t i = 0; i < tables->count; i++)
        if (same_word(((const Table *)tables->items[i])->name, name) ||
            same_word(((const Table *)tables->items[i])->declared_name, name))
            return true;
    for (size_t i = 0; i < scribe->types->taken->count; i++)
        if (same_word(scribe->types->taken->items[i], name))
            return true;
    return false;
}

static const char *claim_table(const Scribe *scribe, const Variant *variant, const Code *code) {
    Buffer wanted = {0};
    type_table_name(scribe->area, variant, scribe->types->base, code->text ? code->text : "other",
                    &wanted);
    const char *stem = arena_take(scribe->arena, &wanted, scribe->error);
    const char *name = stem;
    for (int n = 2; name && is_taken(scribe, name); n++)
        name = arena_printf(scribe->arena, scribe->error, "%s_%d", stem, n);
    return name && list_add(scribe->types->taken, scribe->arena, name, scribe->error) ? name : NULL;
}

/* For the item at `index`, or else for those within it that start at `cut` or later. */
static bool add_whens(const Scribe *scribe, size_t index, size_t cut, Suggestion model) {
    const Layout *layout = scribe->area->layout;
    const Entry *entry = layout_entry(layout, index);
    if (entry->offset < cut) {
        bool ok = true;
        for (size_t i = index + 1; ok && i < entry_end(layout, index); i = entry_end(layout, i))
            ok = layout_entry(layout, i)->is_hidden || add_whens(scribe, i, cut, model);
        return ok;
    }
    if (entry->picture && !entry->column)
        return true;
    const char *reference = entry_reference(layout, index, scribe->arena, scribe->error);
    model.field = reference ? arena_string(scribe->arena, entry->name, scribe->error) : NULL;
    model.xfd = model.field
                    ? arena_printf(scribe->arena, scribe->error, "%s: %s", reference, model.xfd)
                    : NULL;
    const void *copy =
        model.xfd ? arena_copy(scribe->arena, &model, sizeof model, scribe->error) : NULL;
    return copy && list_add(&scribe->types->whens, scribe->arena, copy, scribe->error);
}

/* Takes the texts, and frees them. */
static bool add_finding(const Scribe *scribe, const Variant *variant, Buffer *directive,
                        Buffer *evidence, bool is_certain) {
    Suggestion model = {.format = RECORD_TYPE_FORMAT, .is_certain = is_certain};
    model.xfd = arena_take(scribe->arena, directive, scribe->error);
    model.evidence = arena_take(scribe->arena, evidence, scribe->error);
    size_t cut = variant == scribe->area->visible ? scribe->common_end : 0;
    return model.xfd && model.evidence && add_whens(scribe, variant->index, cut, model);
}

static void add_names(const SharedArea *area, uint64_t variants, const char *before, Buffer *text) {
    for (size_t i = 0; i < area->variants.count; i++)
        if (variants >> i & 1) {
            buffer_printf(text, "%s%s", before, variant_at(area, i)->entry->name);
            before = ", ";
        }
}

static void add_strays(const TypeRuling *ruling, Buffer *text) {
    enum { MOST_LISTED = 8 };
    for (size_t i = 0, listed = 0; i < ruling->count && listed < MOST_LISTED; i++)
        if (!ruling->matches[i].possible && ruling->matches[i].code->text)
            buffer_printf(text, "%s%s", listed++ ? ", " : "; no item fits the records of type ",
                          ruling->matches[i].code->literal);
}

/* A table that might lack some of its records is as doubtful as one that might have others'. */
static bool is_beyond_doubt(const TypeRuling *ruling, size_t variant) {
    for (size_t i = 0; i < ruling->count; i++)
        if (ruling->matches[i].possible >> variant & 1 && !ruling->matches[i].is_certain)
            return false;
    return ruling->is_certain;
}

static bool has_codes(const TypeRuling *ruling, size_t variant) {
    for (size_t i = 0; i < ruling->count; i++)
        if (ruling->matches[i].possible && ruling->matches[i].variant == variant)
            return true;
    return false;
}

static bool word_type(const Scribe *scribe, size_t place) {
    const TypeRuling *ruling = &scribe->ruling;
    const Variant *variant = variant_at(scribe->area, place);
    Buffer directive = {0};
    Buffer evidence = {0};
    const Code *last = NULL;
    uint64_t count = 0;
    uint64_t rivals = 0;
    bool is_named = true;
    buffer_printf(&directive, "WHEN %s = ", scribe->field);
    size_t start = directive.length;
    for (const Match *match = ruling->matches; match < ruling->matches + ruling->count; match++) {
        if (!match->possible || match->variant != place)
            continue;
        buffer_truncate(&directive, match->code->text ? directive.length : start);
        buffer_printf(&directive, "%s%s", directive.length > start ? " OR " : "",
                      match->code->text ? match->code->literal : "OTHER");
        last = match->code;
        count += last->count;
        rivals |= match->possible;
        is_named &= match->is_named;
    }
    rivals &= ~(UINT64_C(1) << place);
    buffer_printf(&evidence, "it best fits the %" PRIu64 " record%s where %s = %s%s", count,
                  count == 1 ? "" : "s", scribe->field,
                  directive.failed ? "" : directive.bytes + start,
                  is_named ? ", as the layout suggests" : "");
    add_names(scribe->area, rivals, "; those could also be ", &evidence);
    if (variant == scribe->area->visible)
        add_strays(ruling, &evidence);
    bool has_table = scribe->area->is_body && !scribe->area->when && last;
    const char *table = has_table ? claim_table(scribe, variant, last) : NULL;
    if (table)
        buffer_printf(&directive, " TABLENAME=%s", table);
    directive.failed |= has_table && !table;
    return add_finding(scribe, variant, &directive, &evidence, is_beyond_doubt(ruling, place));
}

/* Without a WHEN of its own, the visible variant would go on reading every record. */
static bool word_leftover(const Scribe *scribe, bool is_certain) {
    const TypeRuling *ruling = &scribe->ruling;
    Buffer directive = {0};
    Buffer evidence = {0};
    buffer_printf(&directive, "WHEN %s = OTHER", scribe->field);
    buffer_add_string(&evidence, "it is left with the records of no other type");
    add_strays(ruling, &evidence);
    if (ruling->teller->rest->count) { /* another has the OTHER */
        buffer_truncate(&directive, 0);
        buffer_add_string(&directive, "WHEN OTHER");
    }
    return add_finding(scribe, scribe->area->visible, &directive, &evidence, is_certain);
}

/* The other variants may have FILLER where the visible one has the key of all. */
static size_t find_common_end(const Scribe *scribe) {
    const SharedArea *area = scribe->area;
    const List *pieces = &area->visible->pieces;
    if (area->visible->is_raw)
        return ((const Piece *)pieces->items[pieces->count - 1])->offset;
    size_t end = area->end;
    for (size_t i = 0; i < area->variants.count; i++)
        if (variant_at(area, i) != area->visible)
            end = min_size(end, variant_at(area, i)->start);
    const Column *type = &scribe->ruling.teller->column;
    bool is_type_alone = type->offset == area->offset && end == area->offset + type->field.size;
    for (size_t i = 1; !is_type_alone && i < pieces->count; i++)
        if (((const Piece *)pieces->items[i])->offset == end)
            return end;
    return 0;
}

static void note_untyped_ends(const Scribe *scribe) {
    const TypeRuling *ruling = &scribe->ruling;
    for (const Match *match = ruling->matches; match < ruling->matches + ruling->count; match++) {
        const Code *code = match->code;
        if (match->possible || !ruling->is_certain || !scribe->area->is_body || scribe->area->when)
            continue;
        scribe->types->has_untyped_ends[0] |= code->firsts == code->count;
        scribe->types->has_untyped_ends[1] |= code->lasts == code->count;
    }
}

static bool word_area(Scribe *scribe) {
    const SharedArea *area = scribe->area;
    TypeRuling *ruling = &scribe->ruling;
    scribe->field =
        entry_reference(area->layout, ruling->teller->index, scribe->arena, scribe->error);
    scribe->common_end = find_common_end(scribe);
    size_t visible = 0;
    while (variant_at(area, visible) != area->visible)
        visible++;
    /* The visible variant must not be left to read, unremarked, the records that are in doubt. */
    bool is_left = !has_codes(ruling, visible);
    for (size_t i = 0; !area->visible->is_raw && i < ruling->count; i++)
        ruling->is_certain &=
            is_left ? ruling->matches[i].is_certain : is_beyond_doubt(ruling, visible);
    bool ok = scribe->field != NULL;
    bool has_certain = false;
    for (size_t i = 0; ok && i < area->variants.count; i++) {
        ok = !has_codes(ruling, i) || word_type(scribe, i);
        has_certain |= has_codes(ruling, i) && is_beyond_doubt(ruling, i);
    }
    note_untyped_ends(scribe);
    return ok && (!is_left || word_leftover(scribe, has_certain));
}

static bool has_wide_group(const Census *census) {
    const SharedArea *area = census->area;
    size_t place = area->visible == variant_at(area, 0);
    return area->variants.count == 2 && area->visible->is_raw && area->visible->pieces.count == 1 &&
           variant_at(area, place)->pieces.count > 1 && variant_fits(census->all, place) &&
           2 * (area->end - area->offset) > area->layout->record_size;
}

static void note_loose_ends(RecordTypes *types, const SharedArea *area, const TypeRuling *ruling) {
    types->misfit += ruling->cost;
    for (size_t i = 0; area->is_body && i < ruling->count; i++)
        types->has_doubt |= !ruling->matches[i].is_certain;
    for (size_t i = 0; area->is_body && i < area->variants.count; i++)
        types->has_spare |= !variant_at(area, i)->is_raw && !has_codes(ruling, i);
}

static bool is_within_any(const SharedArea *area, const List *others) {
    for (size_t i = 0; i < others->count; i++) {
        const SharedArea *other = others->items[i];
        if (area->offset >= other->offset && area->end <= other->end)
            return true;
    }
    return false;
}

bool suggest_record_types(const Dataset *dataset, RecordTypes *types, Arena *arena, Error *error) {
    Arena scratch = {0};
    List censuses = {0};
    List typed = {0};
    Scribe scribe = {types, .arena = arena, .error = error};
    bool ok = take_censuses(dataset, types->seeks_nested, &scratch, &censuses, error);
    for (size_t i = 0; ok && i < censuses.count; i++) {
        const Census *census = censuses.items[i];
        scribe.area = census->area;
        if (is_within_any(census->area, &typed))
            continue;
        rule_on_types(census, &scribe.ruling);
        note_loose_ends(types, scribe.area, &scribe.ruling);
        if (scribe.ruling.teller)
            ok = word_area(&scribe) && list_add(&typed, &scratch, census->area, error);
        else
            types->has_wide_group |= has_wide_group(census);
    }
    arena_free(&scratch);
    return ok;
}
