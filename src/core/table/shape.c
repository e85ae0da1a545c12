#include "src/core/table/shape.h"

#include <string.h>

#include "src/core/base/limits.h"
#include "src/core/table/condition.h"

typedef struct {
    const uint8_t *record;
    size_t length;
    uint8_t space;
    Scratch *scratch;
    Expansion *expansion;
    uint8_t *collapsed;                  /* if set, the bytes go the other way, to here */
    size_t to;                           /* where the record's next byte goes */
    size_t shifts[MAX_OCCURS_DEPTH + 1]; /* from the first occurrence to this one, at each depth */
} Expander;

static void copy_up_to(Expander *expander, size_t end) {
    Expansion *expansion = expander->expansion;
    size_t from = expansion->stored_length;
    size_t wanted = end - expander->to;
    size_t present = min_size(wanted, expander->length - min_size(from, expander->length));
    if (expansion->probe >= expander->to && expansion->probe <= end)
        expansion->probe_origin = from + expansion->probe - expander->to;
    if (expander->collapsed) {
        memcpy(expander->collapsed + from, expansion->bytes + expander->to, wanted);
    } else if (present) {
        memcpy(expansion->bytes + expander->to, expander->record + from, present);
        expansion->length = expander->to + present;
    }
    expansion->stored_length += wanted;
    expander->to = end;
}

static bool read_count(const Expander *expander, const Repeat *repeat, size_t *count) {
    *count = repeat->most;
    if (!repeat->count)
        return true;
    const Expansion *expansion = expander->expansion;
    size_t offset = repeat->count->offset + expander->shifts[repeat->count_depth];
    Value value;
    field_read_at(&repeat->count->field, expansion->bytes, expansion->length, offset,
                  expander->scratch, &value);
    size_t present = expansion->length - min_size(offset, expansion->length);
    return count_of_column(repeat->count, &value, expansion->bytes + offset,
                           min_size(present, repeat->count->field.size), repeat->most, count);
}

static bool expand_repeats(Expander *expander, const List *repeats, size_t depth) {
    for (size_t r = 0; r < repeats->count; r++) {
        const Repeat *repeat = repeats->items[r];
        size_t start = repeat->offset + expander->shifts[depth];
        size_t count;
        copy_up_to(expander, start);
        if (!read_count(expander, repeat, &count)) {
            expander->expansion->is_broken_by_text = repeat->is_text;
            return false;
        }
        for (size_t i = 0; repeat->inner.count && i < count; i++) {
            expander->shifts[depth + 1] = expander->shifts[depth] + i * repeat->stride;
            if (!expand_repeats(expander, &repeat->inner, depth + 1))
                return false;
        }
        copy_up_to(expander, start + count * repeat->stride);
        size_t unused = (repeat->most - count) * repeat->stride;
        memset(expander->expansion->bytes + expander->to, expander->space, unused);
        if (expander->expansion->probe - expander->to <= unused)
            expander->expansion->probe_origin = expander->expansion->stored_length;
        expander->to += unused;
    }
    return true;
}

void shape_expand(const Shape *shape, const uint8_t *record, size_t length, uint8_t space,
                  Scratch *scratch, Expansion *expansion) {
    *expansion = (Expansion){
        .bytes = expansion->bytes, .probe = expansion->probe, .probe_origin = expansion->probe};
    Expander expander = {
        .record = record, .length = length, .space = space, .expansion = expansion};
    expander.scratch = scratch;
    expansion->is_broken = !expand_repeats(&expander, &shape->repeats, 0);
    if (!expansion->is_broken)
        copy_up_to(&expander, shape->size);
}

void shape_collapse(const Shape *shape, Expansion *expansion, Scratch *scratch, uint8_t *record) {
    *expansion = (Expansion){.bytes = expansion->bytes, .length = shape->size};
    Expander expander = {.record = record, .scratch = scratch, .expansion = expansion};
    expander.collapsed = record;
    expansion->is_broken = !expand_repeats(&expander, &shape->repeats, 0);
    if (!expansion->is_broken)
        copy_up_to(&expander, shape->size);
}
