#include "xfd/pairing/unit.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "xfd/pairing/file_names.h"

enum { DEEPEST_COPY = 16, MOST_INCLUSIONS = 2000, MOST_FACTS = 1 << 20, MOST_COPIES = 8 };

static bool is_open(const Inclusion *inclusion, const Found *file) {
    while (inclusion && inclusion->file != file)
        inclusion = inclusion->parent;
    return inclusion != NULL;
}

/* How well a file answers to the name in a COPY; 0 if not at all. A copybook of statements has
 * nothing to show that it is COBOL. */
static size_t rank_as_copybook(const Found *file, const char *name, const Inclusion *from) {
    TextSpan own = span_of_string(path_name(file->path));
    TextSpan wanted = name_base(name);
    bool is_exact = name_hash(own) == name_hash(wanted);
    bool is_cobol = file->kind == FOUND_COBOL;
    if (is_open(from, file) ||
        !(is_cobol || (is_exact && (file->kind == FOUND_TEXT || file->kind == FOUND_OTHER))) ||
        (!is_exact && name_hash(name_stem(own)) != name_hash(wanted)))
        return 0;
    bool is_usual = is_exact || span_is_one_of(name_extension(own), "CPY COPY CPB CBL COB");
    return 1 + (size_t)is_usual + 2 * (size_t)!file->is_program + 4 * (size_t)is_cobol;
}

/* The files that answer best, the nearest to the program first. */
static size_t find_copies(const Unit *unit, const char *name, const Inclusion *from,
                          Found *copies[MOST_COPIES]) {
    TextSpan base = name_base(name);
    List lists[] = {name_index_find(&unit->app->files_by_stem, base),
                    name_index_find(&unit->app->files_by_stem, name_stem(base))};
    size_t count = 0;
    size_t best = 1;
    for (size_t list = 0; list < (name_stem(base).end == base.end ? 1U : 2U); list++) {
        for (size_t i = 0; i < lists[list].count; i++) {
            Found *file = lists[list].items[i];
            size_t rank = rank_as_copybook(file, name, from);
            rank = rank ? rank * 1000 + path_nearness(file->path, unit->program->path) : 0;
            count = rank > best ? 0 : count;
            best = max_size(best, rank);
            if (rank == best && count < MOST_COPIES)
                copies[count++] = file;
        }
    }
    return count;
}

/* The parser would follow such a COPY, so it must not be given the file. */
static bool leads_out(Unit *unit, const char *name) {
    for (const char *part = name; *part; part += *part != '\0') {
        TextSpan stem = name_stem((TextSpan){part, part + strcspn(part, "/\\")});
        if (name_index_find(&unit->app->links_out, stem).count > 0)
            return true;
        part += strcspn(part, "/\\");
    }
    if (!strstr(name, "..") && !os_is_absolute(name))
        return false;
    Error unused;
    const char *own = path_folder(&unit->arena, unit->program->path, &unused);
    const char *path = own ? path_join(&unit->arena, own, name, &unused) : NULL;
    const char *folder = path ? path_folder(&unit->arena, path, &unused) : NULL;
    return !folder || (os_kind(folder) == OS_FOLDER && !is_inside(unit->app, folder));
}

static void note_way_out(Inclusion *inclusion, const char *name) {
    for (; inclusion; inclusion = inclusion->parent)
        inclusion->way_out = name;
}

static bool include(Unit *unit, Found *file, Inclusion model) {
    Application *app = unit->app;
    model.file = file;
    model.first = unit_size(unit);
    Inclusion *inclusion = arena_copy(&unit->arena, &model, sizeof model, app->error);
    bool ok = inclusion && list_add(&unit->inclusions, &unit->arena, inclusion, app->error) &&
              scan_facts(app, file);
    for (size_t i = 0; ok && i < file->facts.count && unit_size(unit) < MOST_FACTS; i++) {
        const Fact *fact = file->facts.items[i];
        if (fact->kind == FACT_COPY && leads_out(unit, fact->name))
            note_way_out(inclusion, fact->name);
        Found *copies[MOST_COPIES];
        size_t count = fact->kind == FACT_COPY && model.depth < DEEPEST_COPY &&
                               unit->inclusions.count < MOST_INCLUSIONS
                           ? find_copies(unit, fact->name, inclusion, copies)
                           : 0;
        for (size_t copy = 0; copy < count; copy++)
            copies[copy]->copiers++;
        /* A COPY that stays among the facts is one whose copybook is missing. */
        if (count == 0)
            buffer_add(&unit->facts, &(PlacedFact){fact, inclusion}, sizeof(PlacedFact));
        else
            ok = include(unit, copies[0],
                         (Inclusion){.parent = inclusion,
                                     .name = fact->name,
                                     .is_changed = model.is_changed || fact->value,
                                     .depth = model.depth + 1});
    }
    if (ok)
        inclusion->end = unit_size(unit);
    return ok && buffer_ok(&unit->facts, app->error);
}

bool unit_add(Unit *unit, Found *file) {
    return include(unit, file, (Inclusion){0});
}

void unit_free(Unit *unit) {
    buffer_free(&unit->facts);
    arena_free(&unit->arena);
}

size_t unit_find(const Unit *unit, size_t at, FactKind kind, const char *name) {
    uint64_t hash = name ? name_hash(span_of_string(name)) : 0;
    while (at < unit_size(unit) && (unit_at(unit, at)->fact->kind != kind ||
                                    (name && unit_at(unit, at)->fact->hash != hash)))
        at++;
    return at;
}

size_t unit_end_of(const Unit *unit, size_t at) {
    bool is_record = unit_at(unit, at)->fact->kind == FACT_RECORD;
    for (at++; at < unit_size(unit); at++) {
        FactKind kind = unit_at(unit, at)->fact->kind;
        if (kind == FACT_FD || kind == FACT_SECTION || (is_record && kind == FACT_RECORD))
            break;
    }
    return at;
}

static size_t count_facts(const Unit *unit, size_t first, size_t end, FactKind kind) {
    size_t count = 0;
    for (size_t at = first; at < end; at++)
        count += unit_at(unit, at)->fact->kind == kind;
    return count;
}

static bool has_fact(const Unit *unit, FactKind kind) {
    return unit_find(unit, 0, kind, NULL) < unit_size(unit);
}

/* The candidate that has the model's files and record. It is made if there is none yet. */
static Candidate *candidate_like(Application *app, Candidate model) {
    TextSpan path = span_of_string(model.file->path);
    List known = name_index_find(&app->candidates, path);
    for (size_t i = 0; i < known.count; i++) {
        Candidate *other = known.items[i];
        if (other->file == model.file && other->select == model.select &&
            same_word(other->record_name ? other->record_name : "",
                      model.record_name ? model.record_name : ""))
            return other;
    }
    Candidate *candidate = keep(app, &model, sizeof model);
    return file_under(app, &app->candidates, path, candidate) ? candidate : NULL;
}

static bool same_folder(const char *a, const char *b) {
    size_t length = (size_t)(path_name(a) - a);
    return length == (size_t)(path_name(b) - b) && strncmp(a, b, length) == 0;
}

static bool bar(Application *app, Candidate *candidate, const char *copybook) {
    candidate->is_read = true;
    candidate->fault = arena_printf(
        app->arena, app->error, "COPY %s leads out of the folders; name its folder too", copybook);
    return candidate->fault != NULL;
}

/* Those of the copybooks that `outer` brings in, other than the candidate's own. */
static bool add_copy_folders(Unit *unit, const Found *outer, Candidate *candidate) {
    Application *app = unit->app;
    for (size_t i = 0; i < unit->inclusions.count; i++) {
        const Inclusion *inner = unit->inclusions.items[i];
        const char *path = inner->file->path;
        if (inner->file == outer && inner->way_out && !bar(app, candidate, inner->way_out))
            return false;
        bool is_new = is_open(inner->parent, outer) && !same_folder(path, candidate->file->path);
        for (size_t known = 0; is_new && known < candidate->copy_folders.count; known++)
            is_new = !same_folder(path, candidate->copy_folders.items[known]);
        if (is_new &&
            !append(app, &candidate->copy_folders, path_folder(app->arena, path, app->error)))
            return false;
    }
    return true;
}

/* The copybook that holds all the entries of the FD or the record, and means the same by itself. */
static const Inclusion *home_of(const Unit *unit, size_t at) {
    size_t end = unit_end_of(unit, at);
    size_t first = at;
    /* The program may keep the heading: FD, or 01 with no clauses. */
    while (first < end && !unit_at(unit, first)->from->parent &&
           unit_at(unit, first)->fact->kind != FACT_FIELDS && !unit_at(unit, first)->fact->value)
        first++;
    const Inclusion *home = first < end ? unit_at(unit, first)->from : NULL;
    size_t relative = unit_find(unit, 0, FACT_RELATIVE, unit_at(unit, at)->fact->name);
    if (!home || !home->parent || home->is_changed || has_fact(unit, FACT_SIGN) ||
        count_facts(unit, at, first, FACT_COPY) > 0 ||
        (relative < unit_size(unit) && (first > at || !unit_at(unit, relative)->from->parent)))
        return NULL;
    size_t after = min_size(home->end, end);
    bool has_more = count_facts(unit, after, end, FACT_FIELDS) > 0 ||
                    count_facts(unit, after, end, FACT_RECORD) > 0 ||
                    count_facts(unit, at, first, FACT_RECORD) > 1;
    return has_more || (first > at && home->end > end) ? NULL : home;
}

/* The copybook that holds the file's SELECT and no other. */
static const Found *select_copybook(const Unit *unit, const char *name) {
    size_t at = unit_find(unit, 0, FACT_SELECT, name);
    const Inclusion *from = at < unit_size(unit) ? unit_at(unit, at)->from : NULL;
    bool is_alone = from && !from->file->is_program && !from->is_changed &&
                    !from->file->has_pictures &&
                    count_facts(unit, from->first, from->end, FACT_SELECT) == 1 &&
                    count_facts(unit, from->first, from->end, FACT_FD) == 0;
    return is_alone ? from->file : NULL;
}

static Candidate *offer_file(Unit *unit, size_t at, const Inclusion *home, const Found *file) {
    const Fact *fact = unit_at(unit, at)->fact;
    bool has_heading = at >= home->first;
    bool has_others = count_facts(unit, home->first, home->end, fact->kind) > 1 ||
                      home->end > unit_end_of(unit, at) || file->is_program;
    Candidate model = {.file = file,
                       .record_name = has_heading && has_others ? fact->name : NULL,
                       .has_decimal_comma = !file->is_program && has_fact(unit, FACT_COMMA)};
    if (fact->kind == FACT_FD && has_heading && !file->is_program)
        model.select = select_copybook(unit, fact->name);
    Candidate *candidate = candidate_like(unit->app, model);
    return candidate && add_copy_folders(unit, home->file, candidate) ? candidate : NULL;
}

bool unit_offer(Unit *unit, size_t at, List *candidates) {
    const Inclusion *outermost = unit_at(unit, at)->from;
    while (outermost->parent)
        outermost = outermost->parent;
    const Inclusion *home = home_of(unit, at);
    Candidate *whole = offer_file(unit, at, outermost, outermost->file);
    if (!whole || !home)
        return append(unit->app, candidates, whole);
    Found *copies[MOST_COPIES];
    size_t count = find_copies(unit, home->name, home->parent, copies);
    for (size_t i = 0; i < count; i++) {
        Candidate *candidate = offer_file(unit, at, home, copies[i]);
        if (!append(unit->app, candidates, candidate))
            return false;
        candidate->fallback = candidate->fallback ? candidate->fallback : whole;
    }
    return true;
}

bool unit_offer_types(Unit *unit, const size_t *places, size_t count, List *candidates) {
    Candidate model = {.has_decimal_comma = has_fact(unit, FACT_COMMA), .has_types = true};
    size_t records = 0;
    for (size_t i = 0; i < count; i++) {
        const Inclusion *home = home_of(unit, places[i]);
        if (!home || home->file->has_captions)
            return true;
        if (home->file == model.file || list_has(&model.others, home->file))
            continue;
        records += count_facts(unit, home->first, home->end, FACT_RECORD);
        if (!model.file)
            model.file = home->file;
        else if (!append(unit->app, &model.others, home->file))
            return false;
        if (!add_copy_folders(unit, home->file, &model))
            return false;
    }
    return records < count || records >= 2 * count ||
           append(unit->app, candidates, keep(unit->app, &model, sizeof model));
}

Candidate *unit_offer_whole(Unit *unit) {
    size_t fd = unit_find(unit, 0, FACT_FD, NULL);
    Candidate model = {.file = unit->program};
    if (fd < unit_size(unit))
        model.select = select_copybook(unit, unit_at(unit, fd)->fact->name);
    Candidate *candidate = candidate_like(unit->app, model);
    return candidate && add_copy_folders(unit, unit->program, candidate) ? candidate : NULL;
}
