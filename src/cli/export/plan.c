#include "src/cli/export/plan.h"

#include <string.h>

#include "src/cli/console.h"
#include "src/cli/export/names.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/query/schema/key_parts.h"

#ifdef _WIN32
#define DEVICE_NAMES "CON PRN AUX NUL COM1 COM2 COM3 COM4 LPT1 LPT2 LPT3"
#else
#define DEVICE_NAMES ""
#endif

/* Those of Windows, wherever the files are made, since they may be copied there. */
static const NameRules FILE_NAMES = {"file", 200, false, "/\\:*?\"<>|", DEVICE_NAMES, "."};

typedef struct {
    ExportPlan *plan;
    const ExportRequest *request;
    Arena *arena;
    Error *error;
} Planner;

static ExportPart *part_at(const Planner *self, size_t index) {
    return self->plan->parts.items[index];
}

/* ---- Tables ---- */

static bool add_part(const Planner *self, const char *name, const SchemaTable *origin) {
    const ExportPart model = {.table = {.name = name, .origin = origin}, .sql = self->request->sql};
    const ExportPart *part = arena_copy(self->arena, &model, sizeof model, self->error);
    return part && list_add(&self->plan->parts, self->arena, part, self->error);
}

/* A table that is broken has a reason of its own. */
static bool refuse_name(const Planner *self, const char *wanted) {
    static const char ABSENT[] = "no such table";
    const Schema *schema = self->request->schema;
    Nearest nearest = {.wanted = wanted};
    for (size_t i = 0; i < schema->tables.count; i++)
        nearest_offer(&nearest, ((const SchemaTable *)schema->tables.items[i])->name);
    schema_explain_absence(schema, wanted, self->error);
    if (nearest.best && strncmp(self->error->message, ABSENT, strlen(ABSENT)) == 0)
        error_append(self->error, "; did you mean %s?", nearest.best);
    return false;
}

/* The layout's own name for a table serves too, as it does in the option `table`. */
static bool add_named_table(const Planner *self, const char *wanted) {
    const Schema *schema = self->request->schema;
    const SchemaTable *found = schema_table(schema, wanted);
    for (size_t i = 0; !found && i < schema->tables.count; i++) {
        const SchemaTable *table = schema->tables.items[i];
        if (same_word(wanted, table->name) ||
            (table->live && !table->live->section &&
             same_word(wanted, table->live->table->declared_name)))
            found = table;
    }
    return found ? add_part(self, found->name, found) : refuse_name(self, wanted);
}

/* Live tables come in the order of their layouts, so that a workbook opens at the base table. */
static bool add_every_table(const Planner *self) {
    const Source *source = self->request->source;
    const List *stored = &self->request->schema->tables;
    bool ok = !source || source_require_tables(source, self->error);
    for (size_t i = 0; ok && source && i < source->tables.count; i++)
        ok = add_named_table(self, ((const SourceTable *)source->tables.items[i])->name);
    for (size_t i = 0; ok && !source && i < stored->count; i++) {
        const SchemaTable *table = stored->items[i];
        ok = table->is_view || add_part(self, table->name, table);
    }
    return ok && (self->plan->parts.count > 0 ||
                  FAIL(self->error, STATUS_REFUSED, "the database has no tables"));
}

/* A layout has a base table to stand for it. A catalog or a database has none. */
static bool keep_one_table(const Planner *self) {
    const char *format = self->plan->format->name;
    const ExportTable *first = &part_at(self, 0)->table;
    size_t count = self->plan->parts.count;
    const Source *source = self->request->source;
    if (!source || ((const SourceTable *)source->tables.items[0])->section)
        return FAIL(self->error, STATUS_REFUSED,
                    "a .%s file holds one table, but there are %zu; give --table, such as --table "
                    "%s, or SQL, or --to FOLDER --as %s for a file for each",
                    format, count, first->name, format);
    console_note("only the base table %s is exported; --to FOLDER --as %s gives all %zu tables",
                 first->name, format, count);
    self->plan->parts.count = 1;
    return true;
}

/* ---- Their queries ---- */

static bool is_linked_by_id(const Planner *self, const SchemaTable *parent) {
    bool declares_keys = self->plan->format->declares_keys && !self->plan->folder;
    for (size_t i = 0; i < self->plan->parts.count; i++) {
        const List *keys = &part_at(self, i)->table.origin->keys;
        for (size_t k = 0; k < keys->count; k++) {
            const KeyPart *part = keys->items[k];
            if (part->kind == KEY_FOREIGN && same_name(part->parent, parent->name) &&
                (declares_keys || same_name(part->parent_column, ID_COLUMN)))
                return true;
        }
    }
    return false;
}

static bool shows_columns(const SchemaTable *table) {
    for (size_t i = 0; i < table->columns.count; i++)
        if (!((const SchemaColumn *)table->columns.items[i])->hidden)
            return true;
    return false;
}

/* `*` leaves out `_id`, without which the `_parent` of a child would point at nothing. */
static bool write_query(const Planner *self, ExportPart *part) {
    const SchemaTable *table = part->table.origin;
    const SchemaColumn *id = schema_column(table, ID_COLUMN);
    const char *columns = id && id->hidden && is_linked_by_id(self, table) ? "*, " ID_COLUMN : "*";
    Buffer sql = {0};
    buffer_printf(&sql, "SELECT %s FROM ", shows_columns(table) ? columns : ID_COLUMN);
    buffer_add_quoted(&sql, table->name, '"');
    part->sql = arena_take(self->arena, &sql, self->error);
    return part->sql != NULL;
}

/* ---- Files ---- */

static bool choose_format(const Planner *self) {
    const ExportRequest *request = self->request;
    if (strcmp(request->to, "-") == 0)
        return FAIL(self->error, STATUS_BAD_OPTION,
                    "export writes only files; for standard output, run cobolsql sql --output csv");
    self->plan->format =
        request->as ? export_format_named(request->as) : export_format_of(request->to);
    return self->plan->format ||
           FAIL(self->error, STATUS_BAD_OPTION,
                "%s: the name tells no format; end it in .parquet, .xlsx, .sql, .csv or .jsonl, "
                "or give --as",
                request->to);
}

/* One that does not exist yet is known by --as, with no table named, unless it looks like a file.
 */
static bool means_folder(const Planner *self) {
    const ExportRequest *request = self->request;
    const char *name = path_name(request->to);
    if (!request->as || !*name || os_kind(request->to) != OS_MISSING)
        return request->as && os_kind(request->to) != OS_FILE;
    bool needs_files = self->plan->parts.count > 1 && !self->plan->format->holds_many_tables;
    return !request->table && !request->sql && !export_format_of(name) &&
           (needs_files || !strchr(name, '.'));
}

static bool name_files(const Planner *self, Notices *notices) {
    Names names = {.rules = &FILE_NAMES, .arena = self->arena, .notices = notices};
    for (size_t i = 0; i < self->plan->parts.count; i++) {
        ExportPart *part = part_at(self, i);
        const char *stem = names_take(&names, part->table.name, self->error);
        const char *name =
            stem ? arena_printf(self->arena, self->error, "%s.%s", stem, self->plan->format->name)
                 : NULL;
        part->path = name ? path_join(self->arena, self->plan->folder, name, self->error) : NULL;
        if (!part->path)
            return false;
    }
    return true;
}

/* A query's result is named after its file. */
static bool share_file(const Planner *self) {
    const char *path = self->request->to;
    const char *name = path_name(path);
    const char *period = strrchr(name, '.');
    ExportPart *first = part_at(self, 0);
    if (!first->table.origin && period != name)
        first->table.name = arena_text(
            self->arena, name, period ? (size_t)(period - name) : strlen(name), self->error);
    for (size_t i = 0; i < self->plan->parts.count; i++)
        part_at(self, i)->path = path;
    return first->table.name && (self->plan->parts.count == 1 ||
                                 self->plan->format->holds_many_tables || keep_one_table(self));
}

static bool add_parts(const Planner *self) {
    if (self->request->sql)
        return add_part(self, "query", NULL);
    return self->request->table ? add_named_table(self, self->request->table)
                                : add_every_table(self);
}

bool export_plan(ExportPlan *plan, const ExportRequest *request, Arena *arena, Notices *notices,
                 Error *error) {
    const Planner planner = {plan, request, arena, error};
    if (!choose_format(&planner) || !add_parts(&planner))
        return false;
    plan->folder = means_folder(&planner) ? request->to : NULL;
    bool ok = plan->folder ? name_files(&planner, notices) : share_file(&planner);
    for (size_t i = 0; ok && !request->sql && i < plan->parts.count; i++)
        ok = write_query(&planner, part_at(&planner, i));
    return ok;
}
