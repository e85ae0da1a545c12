#include "src/query/bind/translate.h"

#include <string.h>

#include "src/query/bind/translator.h"

static bool describe_result(const Relation *relation, Arena *arena, Translation *out,
                            Error *error) {
    out->column_count = relation->columns.count;
    out->columns = arena_array(arena, out->column_count, sizeof *out->columns, error);
    for (size_t i = 0; out->columns && i < out->column_count; i++) {
        const Named *named = relation->columns.items[i];
        out->columns[i] = (ResultColumn){.name = named->name,
                                         .type = named->value.type,
                                         .table = named->value.table,
                                         .origin = named->value.origin};
    }
    /* Without its brackets. */
    out->sql = arena_text(arena, relation->sql + 1, strlen(relation->sql) - 2, error);
    return out->columns && out->sql;
}

static const char *listed_table(const Query *query) {
    if (query->with.count || query->arms.count != 1 || query->order.count || query->limit ||
        query->offset)
        return NULL;
    const Select *select = query->arms.items[0];
    if (!select->from || select->from->column_names.count || select->is_distinct || select->where ||
        select->group.count || select->having)
        return NULL;
    for (size_t i = 0; i < select->items.count; i++) {
        ExprKind kind = ((const SelectItem *)select->items.items[i])->expr->kind;
        if (kind != EXPR_COLUMN && kind != EXPR_STAR)
            return NULL;
    }
    return select->from->table;
}

bool translate(const char *sql, const Schema *schema, sqlite3 *db, Arena *arena,
               Translation *translation, Error *error) {
    ParsedSql parsed;
    if (!sql_parse(sql, arena, &parsed, error))
        return false;
    translation->is_explained = parsed.is_explained;
    translation->listed_table = listed_table(parsed.query);
    translation->parameter_count = (size_t)parsed.parameter_count;
    translation->parameters =
        arena_array(arena, translation->parameter_count, sizeof(SqlType), error);
    if (!translation->parameters)
        return false;
    for (size_t i = 0; i < translation->parameter_count; i++)
        translation->parameters[i] = TEXT_TYPE;
    Translator t = {.schema = schema,
                    .db = db,
                    .arena = arena,
                    .error = error,
                    .statement = sql,
                    .tree_depth = parsed.depth,
                    .parameters = translation->parameters};
    Relation relation = translate_query(&t, NULL, parsed.query);
    return !t.failed && describe_result(&relation, arena, translation, error);
}
