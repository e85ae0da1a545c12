#include "src/core/table/shape.h"

#include <string.h>

#include "src/core/base/limits.h"
#include "src/core/table/condition.h"

typedef struct {
    const uint8_t *record;
    size_t length;
    uint8_t space;
    Scratch *scratch;
    Spread *spread;
    size_t to;                           /* where the record's next byte goes */
    size_t shifts[MAX_OCCURS_DEPTH + 1]; /* from the first occurrence to this one, at each depth */
} Spreader;

static void copy_up_to(Spreader *spreader, size_t end) {
    Spread *spread = spreader->spread;
    size_t from = spread->stored_length;
    size_t wanted = end - spreader->to;
    size_t present = min_size(wanted, spreader->length - min_size(from, spreader->length));
    if (spread->probe >= spreader->to && spread->probe <= end)
        spread->probe_origin = from + spread->probe - spreader->to;
    if (present) {
        memcpy(spread->bytes + spreader->to, spreader->record + from, present);
        spread->length = spreader->to + present;
    }
    spread->stored_length += wanted;
    spreader->to = end;
}

static bool read_count(const Spreader *spreader, const Repeat *repeat, size_t *count) {
    *count = repeat->most;
    if (!repeat->count)
        return true;
    const Spread *spread = spreader->spread;
    size_t offset = repeat->count->offset + spreader->shifts[repeat->count_depth];
    Value value;
    field_read_at(&repeat->count->field, spread->bytes, spread->length, offset, spreader->scratch,
                  &value);
    return count_of_value(&value, repeat->most, count);
}

static bool spread_repeats(Spreader *spreader, const List *repeats, size_t depth) {
    for (size_t r = 0; r < repeats->count; r++) {
        const Repeat *repeat = repeats->items[r];
        size_t start = repeat->offset + spreader->shifts[depth];
        size_t count;
        copy_up_to(spreader, start);
        if (!read_count(spreader, repeat, &count))
            return false;
        for (size_t i = 0; repeat->inner.count && i < count; i++) {
            spreader->shifts[depth + 1] = spreader->shifts[depth] + i * repeat->stride;
            if (!spread_repeats(spreader, &repeat->inner, depth + 1))
                return false;
        }
        copy_up_to(spreader, start + count * repeat->stride);
        size_t unused = (repeat->most - count) * repeat->stride;
        memset(spreader->spread->bytes + spreader->to, spreader->space, unused);
        if (spreader->spread->probe - spreader->to <= unused)
            spreader->spread->probe_origin = spreader->spread->stored_length;
        spreader->to += unused;
    }
    return true;
}

void shape_spread(const Shape *shape, const uint8_t *record, size_t length, uint8_t space,
                  Scratch *scratch, Spread *spread) {
    *spread =
        (Spread){.bytes = spread->bytes, .probe = spread->probe, .probe_origin = spread->probe};
    Spreader spreader = {.record = record, .length = length, .space = space, .spread = spread};
    spreader.scratch = scratch;
    spread->is_broken = !spread_repeats(&spreader, &shape->repeats, 0);
    if (!spread->is_broken)
        copy_up_to(&spreader, shape->size);
}
