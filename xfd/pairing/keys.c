/* A copybook does not say what its key is. A RECORD KEY or a cluster does, as a range of bytes. */
#include "src/core/base/ascii.h"
#include "xfd/pairing/attempt.h"

typedef struct {
    size_t offset, size;
} Range;

static Range range_of(const Layout *layout, const char *name) {
    for (size_t i = 0; layout && i < layout->entries.count; i++) {
        const Entry *entry = layout->entries.items[i];
        if (entry->name && same_word(entry->name, name))
            return (Range){entry->offset, entry->size};
    }
    return (Range){0};
}

/* The key may be a field of the stub, which then has to be read. */
static bool find_record_key(const Round *round, const Layout *layout, Range *key) {
    for (size_t i = 0; key->size == 0 && i < round->attempts.count; i++) {
        const Attempt *attempt = round->attempts.items[i];
        const Use *use = attempt->use;
        if (!attempt->dataset || !use || !use->key || use->described.count == 0 ||
            ((const Candidate *)use->described.items[0])->fault)
            continue;
        *key = range_of(layout, use->key);
        Layout *stub =
            key->size ? NULL : candidate_layout(round->app, use->described.items[0], NULL);
        if (!key->size && !stub && !may_go_on(round->app))
            return false;
        *key = key->size ? *key : range_of(stub, use->key);
        layout_free(stub);
    }
    return true;
}

/* False unless whole columns fill the range. */
static bool add_directives(const Table *table, Range key, Buffer *xfd) {
    size_t next = key.offset;
    for (size_t i = 0; i < table->columns.count && next < key.offset + key.size; i++) {
        const Column *column = table_column(table, i);
        if (column_is_fixed(column) && !column->hidden && column->offset == next) {
            buffer_printf(xfd, "%s%s: KEY", xfd->length ? "; " : "", column->cobol_name);
            next += column->field.size;
        }
    }
    return next == key.offset + key.size;
}

/* A name may repeat in the record, so the directives are tried. */
static bool declare(Application *app, const Attempt *chosen, Range key, Pairing *pairing) {
    Buffer text = {0};
    bool fits = add_directives(chosen->dataset->layout->tables.items[0], key, &text);
    const char *xfd = arena_take(app->arena, &text, app->error);
    if (!xfd || !fits)
        return xfd != NULL;
    Layout *layout = candidate_layout(app, chosen->choice.candidate, xfd);
    bool ok = layout || may_go_on(app);
    pairing->key = layout && table_primary_key(layout->tables.items[0]) ? xfd : NULL;
    layout_free(layout);
    return ok;
}

bool find_key(const Round *round, const Attempt *chosen, Pairing *pairing) {
    Application *app = round->app;
    const Layout *layout = chosen->dataset->layout;
    if (((const Table *)layout->tables.items[0])->keys.count > 0)
        return true;
    Range key = {0};
    if (!find_record_key(round, layout, &key) || (key.size && !declare(app, chosen, key, pairing)))
        return false;
    for (size_t i = 0; !pairing->key && i < round->hosts.count; i++) {
        const HostFile *host = round->hosts.items[i];
        if (host->key_length == 0)
            continue;
        if (!declare(app, chosen, (Range){host->key_offset, host->key_length}, pairing))
            return false;
        return pairing->key ||
               (pairing->aside = arena_printf(app->arena, app->error,
                                              "KEYS(%zu %zu) of %s is left out: it does not match "
                                              "whole columns",
                                              host->key_length, host->key_offset, host->name));
    }
    return true;
}
