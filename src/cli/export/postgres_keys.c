/* The keys and links of a PostgreSQL script. A layout only claims that a key is unique, so each
 * claim is first put to the data as a query. */
#include "src/cli/export/postgres.h"
#include "src/query/schema/key_parts.h"

enum { MOST_KEY_COLUMNS = 32 };

typedef struct {
    Buffer *out;
    const List *tables;
    Export *export;
    Error *error;
} Keys;

/* The columns of one key, as lists for SQL. */
typedef struct {
    const char *here, *there; /* in the source, and in PostgreSQL; NULL if a column is missing */
    const char *lacks_value;  /* the condition, in the source, that one of them is NULL */
} KeyColumns;

static const char *exported_name(const PostgresTable *table, const char *name) {
    for (size_t i = 0; i < table->source->column_count; i++)
        if (same_name(table->source->columns[i].name, name))
            return table->columns[i].name;
    return NULL;
}

static const KeyPart *part_at(const PostgresTable *table, size_t index) {
    const SchemaTable *origin = table->source->origin;
    return origin && index < origin->keys.count ? origin->keys.items[index] : NULL;
}

/* Those of the key whose first part is at `first`. */
static size_t part_count(const PostgresTable *table, size_t first) {
    size_t count = 1;
    while (part_at(table, first + count) && part_at(table, first + count)->position > 1)
        count++;
    return count;
}

static bool list_columns(const Keys *self, const PostgresTable *table, size_t first,
                         KeyColumns *key) {
    Buffer here = {0};
    Buffer there = {0};
    Buffer lacks_value = {0};
    size_t count = part_count(table, first);
    bool is_whole = count <= MOST_KEY_COLUMNS;
    for (size_t i = 0; i < count; i++) {
        const char *name = part_at(table, first + i)->column;
        const char *exported = exported_name(table, name);
        is_whole &= exported != NULL;
        buffer_printf(&there, "%s%s", i ? ", " : "", exported ? exported : "");
        buffer_add_string(&here, i ? ", " : "");
        buffer_add_quoted(&here, name, '"');
        buffer_add_string(&lacks_value, i ? " OR " : "");
        buffer_add_quoted(&lacks_value, name, '"');
        buffer_add_string(&lacks_value, " IS NULL");
    }
    Arena *arena = &self->export->arena;
    *key =
        (KeyColumns){arena_take(arena, &here, self->error), arena_take(arena, &there, self->error),
                     arena_take(arena, &lacks_value, self->error)};
    bool ok = key->here && key->there && key->lacks_value;
    if (!is_whole)
        key->there = NULL;
    return ok;
}

/* ---- Questions ---- */

static bool finds_repeats(const Keys *self, const PostgresTable *table, const KeyColumns *key,
                          bool *is_found) {
    Buffer sql = {0};
    buffer_add_string(&sql, "SELECT 1 FROM ");
    buffer_add_quoted(&sql, table->source->name, '"');
    buffer_printf(&sql, " GROUP BY %s HAVING COUNT(*) > 1 OR %s", key->here, key->lacks_value);
    return export_finds_row(self->export, "testing keys", &sql, is_found, self->error);
}

/* Only a slice of a file, or a database that was edited, can have children without their parent. */
static bool finds_orphans(const Keys *self, const PostgresTable *child, const PostgresTable *parent,
                          bool *is_found) {
    const SourceTable *live = child->source->origin->live;
    *is_found = false;
    if (live && live->dataset->settings.part_count == 0)
        return true;
    Buffer sql = {0};
    buffer_add_string(&sql, "SELECT 1 FROM ");
    buffer_add_quoted(&sql, child->source->name, '"');
    buffer_add_string(&sql, " WHERE _parent NOT IN (SELECT " ID_COLUMN " FROM ");
    buffer_add_quoted(&sql, parent->source->name, '"');
    buffer_add_string(&sql, ")");
    return export_finds_row(self->export, "testing keys", &sql, is_found, self->error);
}

/* ---- Statements ---- */

/* We number a live table's `_parent` and `_index` ourselves, so those need no question. */
static bool add_key(const Keys *self, PostgresTable *table, size_t first) {
    KeyKind kind = part_at(table, first)->kind;
    KeyColumns key;
    bool is_broken = false;
    if (!list_columns(self, table, first, &key))
        return false;
    if (!key.there)
        return notices_warn(self->export->notices, NULL, self->error,
                            "table %s: the key (%s) is left out, as it has a hidden column or more "
                            "than PostgreSQL's %d; export SQL to do without keys",
                            table->source->name, key.here, MOST_KEY_COLUMNS);
    bool is_ours =
        table->source->origin->live && same_name(part_at(table, first)->column, "_parent");
    if (kind != KEY_INDEX && !is_ours && !finds_repeats(self, table, &key, &is_broken))
        return false;
    if (kind == KEY_INDEX || is_broken)
        buffer_printf(self->out, "CREATE INDEX ON %s (%s);\n", table->name, key.there);
    else
        buffer_printf(self->out, "ALTER TABLE %s ADD %s (%s);\n", table->name,
                      kind == KEY_PRIMARY ? "PRIMARY KEY" : "UNIQUE", key.there);
    if (kind == KEY_PRIMARY && !is_broken)
        table->primary_key = key.there;
    return !is_broken ||
           notices_warn(self->export->notices, NULL, self->error,
                        "table %s: the unique key (%s) has repeated or NULL values, so it gets a "
                        "plain index; every row is kept. Mend the data, or the layout's key",
                        table->source->name, key.here);
}

static bool add_keys(const Keys *self, PostgresTable *table) {
    bool ok = true;
    for (size_t i = 0; ok && part_at(table, i); i += part_count(table, i))
        ok = part_at(table, i)->kind == KEY_FOREIGN || add_key(self, table, i);
    const SchemaColumn *id = schema_column(table->source->origin, ID_COLUMN);
    if (id && id->hidden && exported_name(table, ID_COLUMN))
        buffer_printf(self->out, "ALTER TABLE %s ADD %s (\"" ID_COLUMN "\");\n", table->name,
                      table->primary_key ? "UNIQUE" : "PRIMARY KEY");
    return ok;
}

static const PostgresTable *find_table(const Keys *self, const char *name) {
    for (size_t i = 0; i < self->tables->count; i++) {
        const PostgresTable *table = self->tables->items[i];
        if (same_name(table->source->name, name))
            return table;
    }
    return NULL;
}

static bool starts_a_key(const PostgresTable *table, const char *column) {
    for (size_t i = 0; part_at(table, i); i += part_count(table, i))
        if (part_at(table, i)->kind != KEY_FOREIGN && same_name(part_at(table, i)->column, column))
            return true;
    return false;
}

/* A key that the child inherits makes the better link, but only `_id` is sure to be unique. */
static bool add_link(const Keys *self, const PostgresTable *child, size_t first) {
    const KeyPart *part = part_at(child, first);
    const PostgresTable *parent = find_table(self, part->parent);
    if (!parent || !exported_name(parent, ID_COLUMN) || !exported_name(child, "_parent"))
        return true;
    KeyColumns key;
    bool has_orphans = false;
    if (!list_columns(self, child, first, &key) ||
        !finds_orphans(self, child, parent, &has_orphans))
        return false;
    bool is_inherited =
        key.there && parent->primary_key && !same_name(part->parent_column, ID_COLUMN);
    const char *columns = is_inherited ? key.there : "\"_parent\"";
    if (!starts_a_key(child, is_inherited ? part->column : "_parent"))
        buffer_printf(self->out, "CREATE INDEX ON %s (%s);\n", child->name, columns);
    buffer_printf(self->out, "ALTER TABLE %s ADD FOREIGN KEY (%s) REFERENCES %s (%s)%s;\n",
                  child->name, columns, parent->name,
                  is_inherited ? parent->primary_key : "\"" ID_COLUMN "\"",
                  has_orphans ? " NOT VALID" : "");
    return !has_orphans ||
           notices_warn(
               self->export->notices, NULL, self->error,
               "table %s: some rows have no parent in %s, so the link is NOT VALID; export "
               "all of both tables",
               child->source->name, parent->source->name);
}

bool postgres_add_keys(Buffer *out, const List *tables, Export *export, Error *error) {
    const Keys keys = {out, tables, export, error};
    bool ok = true;
    buffer_add_char(out, '\n');
    for (size_t t = 0; ok && t < tables->count; t++)
        ok = add_keys(&keys, tables->items[t]);
    for (size_t t = 0; ok && t < tables->count; t++) {
        const PostgresTable *table = tables->items[t];
        for (size_t i = 0; ok && part_at(table, i); i += part_count(table, i))
            ok = part_at(table, i)->kind != KEY_FOREIGN || add_link(&keys, table, i);
    }
    return ok;
}
