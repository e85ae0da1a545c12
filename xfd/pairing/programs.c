/* Each use of a file in a program: the names that it goes by, and the layouts that describe it. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "xfd/pairing/file_names.h"
#include "xfd/pairing/unit.h"

enum {
    MOST_NAMES = 32,
    MOST_TYPES = 16,
    DEEPEST_CONSTANT = 4,
    STUB_ENTRIES = 2,
    SHORT_NAME = 8 /* as DOS and z/OS cut them */
};

bool add_mention(Application *app, TextSpan name, Mention mention) {
    return mention.reason &&
           file_under(app, &app->mentions, name, keep(app, &mention, sizeof mention));
}

static bool mention(Application *app, TextSpan name, Naming naming, const Use *use,
                    const char *reason) {
    return add_mention(app, name, (Mention){.naming = naming, .use = use, .reason = reason});
}

static const char *program_name(const Use *use) {
    return path_name(use->program->path);
}

static bool mention_file(Application *app, Use *use, const char *path, bool is_certain) {
    TextSpan name = name_base(path);
    const char *reason = arena_printf(app->arena, app->error, "%s %s %s to %s", program_name(use),
                                      is_certain ? "assigns" : "may assign", use->name, path);
    bool is_cut = is_certain && span_length(name_stem(name)) > SHORT_NAME;
    Mention whole = {is_certain ? NAMED_IN_FULL : NAMED_AT_RUN_TIME, use, reason, path};
    Mention stem = {is_certain ? NAMED_BY_STEM : NAMED_AT_RUN_TIME, use, reason, path};
    return add_mention(app, name, whole) &&
           (!is_cut || mention(app, span_to(name, SHORT_NAME), NAMED_IN_PROGRAM, use, reason)) &&
           (name_stem(name).end == name.end || add_mention(app, name_stem(name), stem));
}

/* WS-ORDERS-FILE is likely to be the file ORDERS. */
static bool mention_identifier(Application *app, const Use *use, const char *identifier) {
    static const char AFFIXES[] = "W WS FD FILE NAME FILENAME PATH IN OUT";
    TextSpan name = span_of_string(identifier);
    const char *dash = strchr(identifier, '-');
    if (dash && span_is_one_of((TextSpan){name.at, dash}, AFFIXES))
        name.at = dash + 1;
    dash = strrchr(name.at, '-');
    if (dash && span_is_one_of((TextSpan){dash + 1, name.end}, AFFIXES))
        name.end = dash;
    return span_is_one_of(name, "DATA FILE IN INPUT MASTER OUT OUTPUT TEMP TEST WORK") ||
           mention(app, name, NAMED_IN_PROGRAM, use,
                   arena_printf(app->arena, app->error, "its name is like %s in %s", identifier,
                                program_name(use)));
}

/* IBM's ASSIGN puts a device and an organization first, as in UT-S-ORDERS or DATABASE-ORDERS. */
static const char *without_device(const char *assigned) {
    for (const char *dash; (dash = strchr(assigned, '-')) != NULL; assigned = dash + 1) {
        TextSpan word = {assigned, dash};
        if (!span_is_one_of(word, "UT UR DA AS S R I DATABASE DISK") && !span_is_number(word))
            break;
    }
    return assigned;
}

/* The fact's value, or that of the constant which it names; or NULL. */
static const char *literal_of(const Unit *unit, const Fact *fact) {
    for (int depth = 0; !fact->is_literal && fact->value && depth < DEEPEST_CONSTANT; depth++) {
        size_t at = unit_find(unit, 0, FACT_VALUE, fact->value);
        if (at == unit_size(unit))
            return NULL;
        fact = unit_at(unit, at)->fact;
    }
    return fact->is_literal ? fact->value : NULL;
}

/* For FACT_OPEN, give the file in place of its variable. */
static bool follow_variable(Unit *unit, Use *use, const char *variable, FactKind kind) {
    size_t at = unit_find(unit, 0, kind, variable);
    for (size_t names = 0; names < MOST_NAMES && at < unit_size(unit); names++) {
        const char *literal = literal_of(unit, unit_at(unit, at)->fact);
        use->assigned = kind == FACT_VALUE && literal ? literal : use->assigned;
        if (literal && !mention_file(unit->app, use, literal, kind == FACT_VALUE))
            return false;
        at = unit_find(unit, at + 1, kind, variable);
    }
    return true;
}

static bool is_shared(const Unit *unit, const Fact *assign) {
    for (size_t at = 0; (at = unit_find(unit, at, FACT_ASSIGN, NULL)) < unit_size(unit); at++) {
        const Fact *other = unit_at(unit, at)->fact;
        if (other->hash != assign->hash && same_word(other->value, assign->value))
            return true;
    }
    return false;
}

/* Whether the file is opened, and each time just after a literal is moved to its variable. */
static bool is_named_at_each_open(const Unit *unit, const Fact *assign) {
    size_t count = 0;
    for (size_t at = 0; (at = unit_find(unit, at, FACT_OPEN, assign->name)) < unit_size(unit);
         at++, count++) {
        const Fact *fact = unit_at(unit, at)->fact;
        if (!literal_of(unit, fact) || !same_word(fact->variable, assign->value))
            return false;
    }
    return count > 0;
}

/* A word is a variable if the program has one of that name, and otherwise the name itself. */
static bool follow_assign(Unit *unit, Use *use, const Fact *assign) {
    const char *name = assign->is_literal ? assign->value : without_device(assign->value);
    use->assigned = name;
    if (assign->is_literal)
        return mention_file(unit->app, use, name, true);
    if (is_shared(unit, assign) && is_named_at_each_open(unit, assign))
        return follow_variable(unit, use, assign->name, FACT_OPEN);
    return follow_variable(unit, use, assign->value, FACT_VALUE) &&
           follow_variable(unit, use, assign->value, FACT_PIECE) &&
           mention_identifier(unit->app, use, name) &&
           (use->assigned != name || mention_file(unit->app, use, name, true));
}

/* Keeps in `*only` the one record that all such statements name. Gives how many differ, up to 2. */
static size_t find_target(const Unit *unit, FactKind kind, const char *name, const char **only) {
    size_t count = 0;
    for (size_t at = 0; (at = unit_find(unit, at, kind, name)) < unit_size(unit); at++) {
        const char *record = unit_at(unit, at)->fact->value;
        if (count > 0 && !(record && *only && same_word(record, *only)))
            return 2;
        *only = record;
        count = 1;
    }
    return count;
}

static bool offer_record(Unit *unit, Use *use, const char *record) {
    size_t at = unit_find(unit, 0, FACT_RECORD, record);
    use->target = record;
    return at == unit_size(unit) || unit_offer(unit, at, &use->targets);
}

/* Adds the place of each record that such statements name, unless it is there. */
static void gather_records(const Unit *unit, FactKind kind, const char *name, size_t *places,
                           size_t *count) {
    for (size_t at = 0; (at = unit_find(unit, at, kind, name)) < unit_size(unit); at++) {
        const char *record = unit_at(unit, at)->fact->value;
        size_t place = record ? unit_find(unit, 0, FACT_RECORD, record) : unit_size(unit);
        size_t known = 0;
        while (known < *count && places[known] != place)
            known++;
        if (place < unit_size(unit) && known == *count && known < MOST_TYPES)
            places[(*count)++] = place;
    }
}

static size_t count_entries(const Unit *unit, size_t at) {
    size_t entries = 0;
    for (size_t end = unit_end_of(unit, at); at < end; at++)
        entries += unit_at(unit, at)->fact->count;
    return entries;
}

/* Whether the record has no fields, is moved on, and is filled by nothing but the file. */
static bool is_buffer(const Unit *unit, const Use *use, const char *record) {
    size_t place = unit_find(unit, 0, FACT_RECORD, record);
    if (use->entries > STUB_ENTRIES || place == unit_size(unit) || count_entries(unit, place) > 0 ||
        unit_find(unit, 0, FACT_MOVE, record) == unit_size(unit))
        return false;
    for (size_t at = 0; (at = unit_find(unit, at, FACT_READ, NULL)) < unit_size(unit); at++) {
        const Fact *fact = unit_at(unit, at)->fact;
        if (fact->value && same_word(fact->value, record) && !same_word(fact->name, use->name))
            return false;
    }
    return unit_find(unit, 0, FACT_FILL, record) == unit_size(unit);
}

/* A header, details and a trailer may each have a record, and all pass through one stub. */
static bool offer_types(Unit *unit, Use *use, const char *own, const char *buffer) {
    size_t places[MOST_TYPES];
    size_t count = 0;
    gather_records(unit, buffer ? FACT_MOVE : FACT_READ, buffer ? buffer : use->name, places,
                   &count);
    gather_records(unit, FACT_MOVE, own, places, &count);
    if (count == 0) {
        gather_records(unit, FACT_WRITE, own, places, &count);
        gather_records(unit, FACT_FILL, own, places, &count);
    }
    if (count < 2 || count == MOST_TYPES || use->entries > STUB_ENTRIES)
        return true;
    if (!unit_offer_types(unit, places, count, &use->targets))
        return false;
    use->target = use->targets.count ? "one of several" : NULL;
    return true;
}

/* A copybook is the file's own description, unless it is a stub and the record says more. */
static bool outweighs(const Unit *unit, const Use *use, size_t fd, const char *record) {
    if (!unit_at(unit, fd)->from->parent || !record)
        return true;
    size_t place = unit_find(unit, 0, FACT_RECORD, record);
    return use->entries <= STUB_ENTRIES && place < unit_size(unit) &&
           count_entries(unit, place) > use->entries;
}

/* The one record that the FD's own is moved to, written from or filled from; or NULL. */
static const char *partner_of(const Unit *unit, const Use *use, size_t fd, const char *own) {
    const char *record = NULL;
    size_t count = find_target(unit, FACT_MOVE, own, &record);
    if (count > 0 && outweighs(unit, use, fd, record))
        return count == 1 ? record : NULL;
    if (find_target(unit, FACT_WRITE, own, &record) != 1)
        return NULL;
    if (record || use->entries > STUB_ENTRIES)
        return record;
    return find_target(unit, FACT_FILL, own, &record) == 1 && outweighs(unit, use, fd, record)
               ? record
               : NULL;
}

/* An FD often only reserves room, and READ ... INTO names the real record. */
static bool follow_transfers(Unit *unit, Use *use, size_t fd) {
    size_t record = unit_find(unit, fd, FACT_RECORD, NULL);
    const char *own = record < unit_end_of(unit, fd) ? unit_at(unit, record)->fact->name : "";
    use->is_report = unit_find(unit, 0, FACT_PRINTS, use->name) < unit_size(unit) ||
                     unit_find(unit, 0, FACT_PRINTS, own) < unit_size(unit);
    use->entries = count_entries(unit, fd);
    const char *target = NULL;
    size_t count = find_target(unit, FACT_READ, use->name, &target);
    const char *buffer = count == 1 && target && is_buffer(unit, use, target) ? target : NULL;
    if (buffer)
        count = find_target(unit, FACT_MOVE, buffer, &target);
    if (count != 1)
        target = count == 0 ? partner_of(unit, use, fd, own) : NULL;
    return use->is_report ||
           (unit_offer(unit, fd, &use->described) && offer_types(unit, use, own, buffer) &&
            (use->targets.count > 0 || !target || offer_record(unit, use, target)));
}

static bool index_by_program(Unit *unit, NameIndex *index, const void *item) {
    TextSpan stem = name_stem(span_of_string(path_name(unit->program->path)));
    size_t at = unit_find(unit, 0, FACT_PROGRAM, NULL);
    const Fact *id = at < unit_size(unit) ? unit_at(unit, at)->fact : NULL;
    return file_under(unit->app, index, stem, item) &&
           (!id || id->hash == name_hash(stem) ||
            file_under(unit->app, index, span_of_string(id->name), item));
}

static Use *add_use(Application *app, const Found *program, const char *name) {
    Use *use = keep(app, &(Use){.program = program, .name = name}, sizeof *use);
    return append(app, &app->uses, use) ? use : NULL;
}

static bool read_fd(Unit *unit, size_t fd) {
    Use *use = add_use(unit->app, unit->program, unit_at(unit, fd)->fact->name);
    if (!use || !follow_transfers(unit, use, fd))
        return false;
    size_t key = unit_find(unit, 0, FACT_KEY, use->name);
    use->key = key < unit_size(unit) ? unit_at(unit, key)->fact->value : NULL;
    /* VALUE OF FILE-ID comes after ASSIGN, and overrides it. */
    const Fact *assign = NULL;
    size_t end = unit_end_of(unit, fd);
    for (size_t at = 0; (at = unit_find(unit, at, FACT_ASSIGN, use->name)) < end; at++)
        assign = unit_at(unit, at)->fact;
    return (!assign || follow_assign(unit, use, assign)) &&
           mention_identifier(unit->app, use, use->name) &&
           index_by_program(unit, &unit->app->uses_by_program, use);
}

/* NULL unless the variable only ever holds one. */
static const char *only_literal(const Unit *unit, const char *variable) {
    size_t at = unit_find(unit, 0, FACT_VALUE, variable);
    const char *only = at < unit_size(unit) ? literal_of(unit, unit_at(unit, at)->fact) : NULL;
    for (at = 0; (at = unit_find(unit, at, FACT_PIECE, variable)) < unit_size(unit); at++) {
        const char *moved = literal_of(unit, unit_at(unit, at)->fact);
        if (!moved || (only && !same_word(only, moved)))
            return NULL;
        only = moved;
    }
    return only;
}

static bool read_cics(Unit *unit, size_t at) {
    const Fact *fact = unit_at(unit, at)->fact;
    for (size_t before = 0; (before = unit_find(unit, before, FACT_CICS, fact->name)) < at;
         before++)
        if (same_word(unit_at(unit, before)->fact->value, fact->value))
            return true;
    const char *name = fact->is_literal ? fact->name : only_literal(unit, fact->name);
    if (!name)
        return true;
    Use *use = add_use(unit->app, unit->program, name);
    return use && offer_record(unit, use, fact->value) &&
           mention_identifier(unit->app, use, name) &&
           file_under(unit->app, &unit->app->uses_by_cics, span_of_string(name), use);
}

static bool read_unit(Unit *unit) {
    bool ok = true;
    for (size_t at = 0; ok && at < unit_size(unit); at++) {
        const Fact *fact = unit_at(unit, at)->fact;
        if (fact->kind == FACT_FD)
            ok = read_fd(unit, at);
        else if (fact->kind == FACT_CICS)
            ok = read_cics(unit, at);
        else if (fact->kind == FACT_CALL)
            ok = index_by_program(unit, &unit->app->calls, fact->name);
    }
    return ok;
}

/* With no program to join them, orders.sl goes with the orders.fd beside it. */
static bool add_select_beside(Unit *unit) {
    TextSpan stem = name_stem(span_of_string(path_name(unit->program->path)));
    List alike = name_index_find(&unit->app->files_by_stem, stem);
    Found *nearest = NULL;
    for (size_t i = 0; i < alike.count; i++) {
        Found *file = alike.items[i];
        if (file->kind == FOUND_COBOL && !file->is_program && !file->has_pictures &&
            (!nearest || path_nearness(file->path, unit->program->path) >
                             path_nearness(nearest->path, unit->program->path)))
            nearest = file;
    }
    return !nearest || unit_add(unit, nearest);
}

static bool read_program(Application *app, Found *file) {
    Unit unit = {.app = app, .program = file};
    bool ok = unit_add(&unit, file) && read_unit(&unit);
    unit_free(&unit);
    return ok;
}

/* A layout's file may have the name of its data. */
static bool read_layout_file(Application *app, Found *file) {
    Unit unit = {.app = app, .program = file};
    Use *use = add_use(app, file, path_name(file->path));
    bool is_cobol = file->kind == FOUND_COBOL;
    bool ok = use && (!is_cobol || (add_select_beside(&unit) && unit_add(&unit, file))) &&
              append(app, &use->described, unit_offer_whole(&unit)) &&
              mention(app, name_stem(span_of_string(use->name)),
                      is_cobol ? NAMED_AS_LAYOUT : NAMED_IN_FULL, use,
                      arena_printf(app->arena, app->error, "it has the name of %s", use->name)) &&
              (file->copiers > 0 || read_unit(&unit));
    if (ok)
        use->entries = file->copiers == 0 && unit_find(&unit, 0, FACT_FD, NULL) == unit_size(&unit);
    unit_free(&unit);
    return ok;
}

bool read_programs(Application *app) {
    bool ok = true;
    for (size_t i = 0; ok && i < app->files.count; i++) {
        Found *file = app->files.items[i];
        ok = file->kind != FOUND_COBOL || !file->is_program ||
             (tell_progress(app, "following programs", i, app->files.count) &&
              read_program(app, file));
    }
    for (size_t i = 0; ok && i < app->files.count; i++) {
        Found *file = app->files.items[i];
        bool is_copybook = file->kind == FOUND_COBOL && !file->is_program && file->has_pictures &&
                           (!file->has_captions || file->copiers == 0);
        ok = !(is_copybook || file->kind == FOUND_DESCRIBED) || read_layout_file(app, file);
    }
    return ok;
}
