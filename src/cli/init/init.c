/* The init command: finds an application's data files and layouts, and writes their catalog.
 *
 *     cobolsql init .
 */

#include <string.h>

#include "src/cli/command.h"
#include "src/cli/init/existing.h"
#include "src/cli/init/sections.h"
#include "src/cli/init/table_names.h"
#include "src/cli/new_file.h"
#include "src/cli/progress.h"
#include "src/core/base/os_draft.h"
#include "src/core/base/path.h"
#include "src/core/options/option_rules.h"

enum { FLAG_INTO, MOST_SHOWN = 10, MOST_NEW_FOLDERS = 64 };

static const char HEADING[] = "; Written by `cobolsql init`. Edit it freely: another run only adds "
                              "what is new.\n";

typedef enum { LEFT_DOUBTFUL, LEFT_UNKNOWN, LEFT_UNWRITABLE, LEFT_IDLE, LEFT_KINDS } LeftKind;

/* What is left over, and what is said of each. */
static const struct {
    const char *caption, *cure;
} LEFT[LEFT_KINDS] = {
    {"Doubtful", "choose among the candidates there"},
    {"No layout", "name the folder with the layout too, or write a section by hand"},
    {"Odd name", "rename it or its layout, since a catalog holds only printable UTF-8"},
    {"No data", NULL},
};

typedef struct {
    Arena arena;
    Progress progress;
    double fraction; /* of its stage */
    Existing existing;
    Options top;
    Sections sections;
    List pairings, idle;
    Buffer text;     /* the new sections */
    Buffer lists;    /* the new lines about what is left over */
    Buffer report;   /* for standard output */
    NameIndex stale; /* such lines of an earlier run that no longer hold */
    NameIndex lines; /* all that the catalog has */
    size_t added, kept, left[LEFT_KINDS];
} Init;

static bool watch(void *context, const char *stage, double fraction, Error *error) {
    Init *init = context;
    if (stage && strcmp(init->progress.label, stage) != 0)
        progress_stage(&init->progress, stage);
    init->fraction = stage ? fraction : init->fraction;
    return progress_poll(&init->progress, init->fraction, error);
}

static char *line_about(Init *init, LeftKind kind, const char *path, const char *detail,
                        Error *error) {
    Buffer line = {0};
    buffer_printf(&line, "; %s: ", LEFT[kind].caption);
    if (detail) {
        add_printable(&line, detail, strlen(detail));
        buffer_add_string(&line, " in ");
    }
    add_shown_path(&init->sections, path, &line);
    return arena_take(&init->arena, &line, error);
}

static bool leave(Init *init, LeftKind kind, const char *path, const char *detail, Error *error) {
    const char *line = line_about(init, kind, path, detail, error);
    if (!line || string_set_has(&init->lines, line))
        return line != NULL;
    if (init->left[kind]++ < MOST_SHOWN)
        buffer_printf(&init->report, "%s\n", line + strlen("; "));
    if (kind != LEFT_DOUBTFUL)
        buffer_printf(&init->lists, "%s\n", line);
    return true;
}

static bool retract(Init *init, LeftKind kind, const char *path, const char *detail, Error *error) {
    char *line = line_about(init, kind, path, detail, error);
    return line && string_set_add(&init->stale, &init->arena, line, error);
}

static bool has_section(const Init *init, const Pairing *pairing) {
    return pairing->outcome != PAIRING_UNKNOWN && is_writable(&init->sections, pairing) &&
           !existing_has_data(&init->existing, pairing->data->path);
}

/* The surest pairs get the plainest names. */
static bool name_sections(Init *init, const char **names, Error *error) {
    size_t shared = shared_qualifiers(&init->pairings);
    for (size_t turn = 0; turn <= RANK_OF_TWINS + 1; turn++) {
        for (size_t i = 0; i < init->pairings.count; i++) {
            const Pairing *pairing = init->pairings.items[i];
            if (turn == (pairing->outcome == PAIRING_MADE ? pairing->rank : RANK_OF_TWINS + 1) &&
                has_section(init, pairing) &&
                !(names[i] = name_table(pairing->data->path, shared, &init->sections.taken,
                                        &init->arena, error)))
                return false;
        }
    }
    return true;
}

static bool add_pair(Init *init, const Pairing *pairing, const char *name, Error *error) {
    init->added++;
    buffer_printf(&init->report, "%s: ", name);
    add_shown_path(&init->sections, pairing->data->path, &init->report);
    buffer_add_string(&init->report, ", by ");
    add_shown_path(&init->sections,
                   ((const Choice *)pairing->choices.items[0])->candidate->file->path,
                   &init->report);
    buffer_add_char(&init->report, '\n');
    return add_section(&init->sections, pairing, name, &init->text, error);
}

static bool add_other(Init *init, const Pairing *pairing, const char *name, Error *error) {
    const char *path = pairing->data->path;
    bool is_kept = existing_has_data(&init->existing, path);
    init->kept += is_kept;
    if (!name && !is_kept)
        return leave(init, pairing->outcome == PAIRING_UNKNOWN ? LEFT_UNKNOWN : LEFT_UNWRITABLE,
                     path, NULL, error);
    return retract(init, LEFT_UNKNOWN, path, NULL, error) &&
           (!name || pairing->outcome == PAIRING_MADE ||
            (leave(init, LEFT_DOUBTFUL, path, NULL, error) &&
             add_section(&init->sections, pairing, name, &init->text, error)));
}

static bool add_idle(Init *init, const Application *app, Error *error) {
    bool ok = true;
    for (size_t i = 0, next = 0; ok && i < app->uses.count; i++) {
        const Use *use = app->uses.items[i];
        bool is_idle = next < init->idle.count && init->idle.items[next] == use;
        next += is_idle;
        const List *layouts = use->targets.count ? &use->targets : &use->described;
        if (layouts->count == 0 || (!is_idle && !init->existing.catalog.ini_path))
            continue;
        const Candidate *layout = layouts->items[0];
        const char *name = use->assigned ? use->assigned : layout->record_name;
        if (is_idle || layout->is_named)
            ok = (is_idle ? leave : retract)(init, LEFT_IDLE, layout->file->path, name, error);
    }
    return ok;
}

static bool add_all(Init *init, const Application *app, Error *error) {
    size_t count = init->pairings.count;
    const char **names = (const char **)arena_array(&init->arena, count + 1, sizeof(char *), error);
    bool ok = names && name_sections(init, names, error);
    for (size_t i = 0; ok && i < count; i++) {
        const Pairing *pairing = init->pairings.items[i];
        ok = watch(init, "examining data", (double)i / (double)count, error) &&
             (!names[i] || pairing->outcome != PAIRING_MADE ||
              add_pair(init, pairing, names[i], error));
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = add_other(init, init->pairings.items[i], names[i], error);
    return ok && add_idle(init, app, error) && buffer_ok(&init->text, error) &&
           buffer_ok(&init->lists, error);
}

/* Notes the existing lines; or, given `kept`, adds to that those that still hold. */
static bool each_line(Init *init, Buffer *kept, Error *error) {
    const Buffer *old = &init->existing.text;
    for (TextSpan rest = {buffer_string(old), buffer_string(old) + old->length};
         rest.at < rest.end;) {
        const char *start = rest.at;
        TextSpan text = span_trimmed(next_line(&rest));
        char *line = arena_text(&init->arena, text.at, span_length(text), error);
        if (!line || (!kept && !string_set_add(&init->lines, &init->arena, line, error)))
            return false;
        if (kept && !string_set_has(&init->stale, line))
            buffer_add(kept, start, (size_t)(rest.at - start));
    }
    return true;
}

static bool compose(Init *init, Buffer *whole, Error *error) {
    if (!init->existing.catalog.ini_path)
        buffer_add_string(whole, HEADING);
    if (!each_line(init, whole, error))
        return false;
    bool has_news = init->text.length > 0 || init->lists.length > 0;
    if (has_news && whole->length > 0 && whole->bytes[whole->length - 1] != '\n')
        buffer_add_char(whole, '\n');
    buffer_printf(whole, "%s%s%s", buffer_string(&init->text), init->lists.length ? "\n" : "",
                  buffer_string(&init->lists));
    return buffer_ok(whole, error);
}

static bool save(Init *init, Error *error) {
    const char *old = init->existing.catalog.ini_path;
    const char *path =
        old ? old : path_join(&init->arena, init->sections.folder, "cobolsql.ini", error);
    Buffer whole = {0};
    bool ok = path && compose(init, &whole, error) && console_verdict(NULL, error);
    if (ok && strcmp(buffer_string(&whole), buffer_string(&init->existing.text)) != 0) {
        NewFile *file = new_file_open(path, old != NULL, &(Inputs){0}, error);
        ok = file && new_file_drain(file, &whole, error) && new_file_publish(file, error);
        new_file_free(file);
    }
    buffer_free(&whole);
    return ok;
}

static void warn(const Init *init, const Application *app) {
    for (size_t i = 0; i < min_size(app->warnings.count, MOST_SHOWN); i++)
        console_warn("%s", (const char *)app->warnings.items[i]);
    if (app->warnings.count > MOST_SHOWN)
        console_warn("%zu more files are left out in such ways", app->warnings.count - MOST_SHOWN);
    for (LeftKind kind = 0; kind < LEFT_KINDS; kind++)
        if (init->left[kind] > 0 && LEFT[kind].cure)
            console_warn("%zu data file%s left out, marked \"%s\" in cobolsql.ini; %s",
                         init->left[kind], init->left[kind] == 1 ? " is" : "s are",
                         LEFT[kind].caption, LEFT[kind].cure);
}

static bool report(Init *init, Error *error) {
    Buffer *text = &init->report;
    buffer_printf(text, "cobolsql.ini: %zu data file%s paired", init->added,
                  plural((int64_t)init->added));
    const size_t *left = init->left;
    const struct {
        size_t count;
        const char *what;
    } parts[] = {
        {init->kept, "listed already"},
        {left[LEFT_DOUBTFUL], "doubtful"},
        {left[LEFT_UNKNOWN], "with no layout"},
        {left[LEFT_UNWRITABLE], "with an odd name"},
        {left[LEFT_IDLE], left[LEFT_IDLE] == 1 ? "layout with no data" : "layouts with no data"}};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i].count > 0)
            buffer_printf(text, ", %zu %s", parts[i].count, parts[i].what);
    buffer_add_char(text, '\n');
    return console_finish(text, error);
}

static bool add_roots(const Invocation *invocation, Application *app, Error *error) {
    for (size_t i = 0; i < max_size(invocation->operands.count, 1); i++) {
        const char *folder = invocation->operands.count ? invocation->operands.items[i] : ".";
        if (os_kind(folder) != OS_FOLDER)
            return FAIL(error, STATUS_IO, "%s: there is no such folder; name the application's",
                        folder);
        if (!append(app, &app->roots, os_real_path(folder, app->arena, error)))
            return false;
    }
    return true;
}

static bool take_options(Init *init, const Options *given, Error *error) {
    for (size_t i = 0; i < given->given.count; i++) {
        const char *key = ((const Option *)given->given.items[i])->key;
        if (option_rule(key)->flags & (OPTION_PATH | OPTION_OF_TABLE))
            return FAIL(error, STATUS_BAD_OPTION,
                        "init does not take %s; name folders, and then edit cobolsql.ini", key);
    }
    return options_merge_shared(&init->top, &init->existing.catalog.top, error) &&
           options_merge(&init->top, given, error);
}

static bool build_catalog(Init *init, Application *app, const Invocation *invocation,
                          const char *into, Error *error) {
    init->sections = (Sections){.folder = os_real_path(into, &init->arena, error),
                                .given = &invocation->options,
                                .top = &init->top,
                                .arena = &init->arena};
    bool ok = init->sections.folder &&
              existing_read(&init->existing, init->sections.folder, error) &&
              take_options(init, &invocation->options, error) && each_line(init, NULL, error) &&
              list_add_all(&init->sections.taken, &init->arena, &init->existing.sections, error) &&
              pair_application(app, &init->pairings, &init->idle) && add_all(init, app, error);
    progress_erase(&init->progress);
    if (!ok)
        return false;
    warn(init, app);
    if (init->pairings.count == 0 && init->idle.count == 0 && !init->existing.catalog.ini_path)
        return FAIL(error, STATUS_REFUSED,
                    "%s: found no data files and no layouts; name the folders that hold them",
                    (const char *)app->roots.items[0]);
    return save(init, error);
}

/* Makes the folder and those above it, where missing, and lists them from the top down. */
static bool make_folders(const char *path, int depth, List *made, Arena *arena, Error *error) {
    if (os_kind(path) != OS_MISSING)
        return true;
    size_t length = (size_t)(path_name(path) - path);
    const char *parent = arena_text(arena, path, length ? length - 1 : 0, error);
    if (!parent || (*parent && depth < MOST_NEW_FOLDERS &&
                    !make_folders(parent, depth + 1, made, arena, error)))
        return false;
    return os_kind(path) != OS_MISSING ||
           (os_make_folder(path, error) && list_add(made, arena, path, error));
}

static bool run(const Invocation *invocation, const Source *source, Error *error) {
    (void)source;
    Init init = {.progress = progress_begin()};
    Application app = {.arena = &init.arena,
                       .error = error,
                       .options = &init.top,
                       .watch = watch,
                       .watch_context = &init};
    bool ok = add_roots(invocation, &app, error);
    const char *into = invocation->flags[FLAG_INTO];
    List made = {0};
    ok = ok && (!into || make_folders(into, 0, &made, &init.arena, error)) &&
         build_catalog(&init, &app, invocation, into ? into : app.roots.items[0], error);
    while (!ok && made.count > 0)
        os_remove_folder(made.items[--made.count]);
    ok = ok && report(&init, error);
    buffer_free(&init.text);
    buffer_free(&init.lists);
    buffer_free(&init.report);
    options_free(&init.top);
    existing_free(&init.existing);
    arena_free(&init.arena);
    return ok;
}

const Command INIT_COMMAND = {
    .name = "init",
    .summary = "find an application's data files and layouts, and write their catalog",
    .usage = "[FOLDER...] [--into FOLDER]",
    .details = "Pairs each data file with its layout, on the evidence of programs, jobs and\n"
               "names, and writes cobolsql.ini. Doubtful pairs are commented out. Run again, it\n"
               "adds new files and keeps your edits.\n",
    .examples = "  cobolsql init .\n"
                "  cobolsql init source data --into catalog\n",
    .operand = "folder",
    .operand_is_optional = true,
    .operand_repeats = true,
    .has_no_source = true,
    .flags = {{"into", "FOLDER",
               .help = "where to write cobolsql.ini, if not in the first folder"}},
    .run = run,
};
