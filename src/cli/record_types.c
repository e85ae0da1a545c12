#include "src/cli/record_types.h"

#include <string.h>

#include "src/core/base/buffer.h"

enum { MOST_RIVALS_NAMED = 5 };

static void spell_advice(Buffer *text, const char *table, const Overlay *overlay) {
    const List *rivals = &overlay->rivals;
    buffer_printf(text, "%s: %s has unreadable values and shares its bytes with", table,
                  overlay->name);
    for (size_t i = 0; i < min_size(rivals->count, MOST_RIVALS_NAMED); i++)
        buffer_printf(text, "%s %s", i ? "," : "", (const char *)rivals->items[i]);
    if (rivals->count > MOST_RIVALS_NAMED)
        buffer_printf(text, " and %zu more", rivals->count - MOST_RIVALS_NAMED);
    buffer_printf(
        text,
        ", so the records may be of several types; if so, even its readable values can "
        "be wrong, and each item needs a WHEN directive, as in %s: WHEN TYPE-FIELD = \"A\"",
        overlay->name);
}

static bool add_if_new(List *warnings, const char *message, Arena *arena, Error *error) {
    for (size_t i = 0; i < warnings->count; i++)
        if (strcmp(warnings->items[i], message) == 0)
            return true;
    const char *copy = arena_string(arena, message, error);
    return copy && list_add(warnings, arena, copy, error);
}

bool advise_on_record_types(const char *table, const Column *column, List *warnings, Arena *arena,
                            Error *error) {
    bool ok = true;
    for (const Overlay *overlay = column->overlay; ok && overlay; overlay = overlay->outer) {
        Buffer text = {0};
        spell_advice(&text, table, overlay);
        ok = buffer_ok(&text, error) && add_if_new(warnings, text.bytes, arena, error);
        buffer_free(&text);
    }
    return ok;
}
