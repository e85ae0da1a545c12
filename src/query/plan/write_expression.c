/* Expressions, other than conversions and calls. */
#include <inttypes.h>
#include <string.h>

#include "src/query/bind/padding.h"
#include "src/query/plan/writer.h"
#include "src/query/runtime/runtime.h"

/* A quotient of two exact doubles is the nearest double, which SQLite's own parser does not
 * promise. */
static void write_number(Writer *w, const Node *node) {
    Decimal number;
    int64_t units;
    if (is_wide(node->type))
        emit(w, RUNTIME_PREFIX "sort_key(%q)", node->text);
    else if (node->type.kind == TYPE_DECIMAL &&
             decimal_parse(node->text, strlen(node->text), &number) &&
             decimal_units(&number, &units))
        buffer_printf(&w->sql, "(%" PRId64 " / %" PRIu64 ".0)", units, power_of_ten(number.scale));
    else
        emit(w, "%s", node->text);
}

static void write_column(Writer *w, const Node *node) {
    const BoundFrom *from = node->column.from;
    const SchemaColumn *stored = node->column.stored;
    if (!from->table)
        emit(w, "t%d.c%d", from->number, (int)node->column.index + 1);
    else if (is_wide(stored->type))
        emit(w, RUNTIME_PREFIX "sort_key(t%d.%w)", from->number, stored->name);
    else if (stored->type.kind == TYPE_DECIMAL && stored->is_decimal_text)
        emit(w, RUNTIME_PREFIX "number(t%d.%w)", from->number, stored->name);
    else
        emit(w, "t%d.%w", from->number, name_in_sqlite(stored));
}

/* SQLite limits the depth of a tree, so a long chain is halved again and again. */
static void write_halved(Writer *w, const char *word, const Node *const *operands, size_t count) {
    if (count == 1) {
        emit(w, "%c", operands[0]);
        return;
    }
    emit(w, "(");
    write_halved(w, word, operands, count / 2);
    emit(w, " %s ", word);
    write_halved(w, word, operands + count / 2, count - count / 2);
    emit(w, ")");
}

/* SQLite would take one field of a row for a whole test, and hand it to a table or an index as
 * that. A plus makes each an expression, which it leaves alone. */
static void write_row_membership(Writer *w, const Node *node) {
    size_t width = node->count / 2;
    emit(w, "((+ ");
    emit_all(w, node->operands, width, ", + ");
    emit(w, ") %sIN (SELECT + ", node->quantified.is_all ? "NOT " : "");
    emit_all(w, node->operands + width, width, ", + ");
    emit(w, " FROM %F))", node->quantified.rows);
}

static void write_subquery(Writer *w, const Node *node) {
    const BoundQuery *query = node->subquery.query;
    if (!node->subquery.row_check) {
        emit(w, "%Q", query);
        return;
    }
    emit(w, "(SELECT iif(%e, c1, NULL) FROM (", node->subquery.row_check);
    write_query(w, query);
    emit(w, query->limit || query->offset ? "))" : " LIMIT 2))");
}

/* The value against the least or the greatest of the rows. It stays outside the subquery, where an
 * aggregate or a window would not belong. */
static void write_extreme_test(Writer *w, const Node *node, const char *extreme) {
    const Node *const *pair = node->operands;
    const char *collation = collation_of(pair[collation_of(pair[0]) == NULL]);
    emit(w, "%e %s (SELECT %s(%e", pair[0], node->text, extreme, pair[1]);
    emit(w, collation ? " COLLATE %w" : "", collation);
    emit(w, ") FROM %F)", node->quantified.rows);
    emit(w, collation ? " COLLATE %w" : "", collation);
}

/* ANY is true if some row makes it so, else unknown if some row leaves it unknown. ALL mirrors it.
 */
static void write_quantified(Writer *w, const Node *node) {
    const Node *const *pair = node->operands;
    const BoundFrom *rows = node->quantified.rows;
    bool is_all = node->quantified.is_all;
    if (strcmp(node->text, is_all ? "<>" : "=") == 0) {
        emit(w, "(%e %sIN (SELECT %e FROM %F))", pair[0], is_all ? "NOT " : "", pair[1], rows);
        return;
    }
    const char *word = is_all ? " AND " : " OR ";
    bool needs_both = strcmp(node->text, is_all ? "=" : "<>") == 0;
    emit(w, "(CASE WHEN EXISTS (SELECT 1 FROM %F) THEN ", rows);
    if (needs_both) {
        write_extreme_test(w, node, "min");
        emit(w, word);
    }
    write_extreme_test(w, node, needs_both || (node->text[0] == '>') == is_all ? "max" : "min");
    emit(w, "%s(SELECT iif(count(*) = count(%e), %d, NULL) FROM %F) ELSE %d END)", word, pair[1],
         (int)is_all, rows, (int)is_all);
}

static void write_negation(Writer *w, const Node *node) {
    if (is_wide(node->type))
        emit(w, RUNTIME_PREFIX "negate(%e, %d, %d)", node->operands[0], node->type.precision,
             node->type.scale);
    else
        emit(w, "(- %e)", node->operands[0]);
}

static bool is_double_operation(const Node *node) {
    return node->kind == NODE_ARITHMETIC && node->type.kind == TYPE_DOUBLE && node->count == 2 &&
           strchr("+-*", node->text[0]);
}

/* An infinity on the left lives on in the result, so a chain needs only the one check around it. */
static void write_double_operation(Writer *w, const Node *node) {
    const Node *left = node->operands[0];
    if (!w->groups && is_idle_conversion(left) && is_double_operation(left->operands[0])) {
        emit(w, "(");
        write_double_operation(w, left->operands[0]);
    } else {
        emit(w, "(%e", left);
    }
    emit(w, " %s %e)", node->text, node->operands[1]);
}

static void write_binary_arithmetic(Writer *w, const Node *node) {
    static const char SIGNS[] = "+-*/%";
    static const char *const NAMES[] = {"add", "subtract", "multiply", "divide", "mod"};
    const Node *const *pair = node->operands;
    char sign = node->text[0];
    const char *name = NAMES[strchr(SIGNS, sign) - SIGNS];
    if (node->type.kind == TYPE_DECIMAL)
        emit(w, RUNTIME_PREFIX "%s(%e, %e, %d, %d)", name, pair[0], pair[1], node->type.precision,
             node->type.scale);
    else if (sign == '/' || sign == '%') /* by zero, SQLite's own would give NULL */
        emit(w, RUNTIME_PREFIX "%s_%s(%e, %e)",
             node->type.kind == TYPE_DOUBLE ? "double" : "integer", name, pair[0], pair[1]);
    else if (node->type.kind == TYPE_DOUBLE)
        write_double_operation(w, node);
    else
        emit(w, "(%e %s %e)", pair[0], node->text, pair[1]);
}

static void write_arithmetic(Writer *w, const Node *node) {
    const char *check =
        is_double_operation(node) ? "double" : (node->may_overflow ? "exact" : NULL);
    emit(w, check ? RUNTIME_PREFIX "%s(" : "", check);
    if (node->count == 1)
        write_negation(w, node);
    else
        write_binary_arithmetic(w, node);
    emit(w, check ? ")" : "");
}

static void write_operator(Writer *w, const Node *node) {
    emit(w, node->count == 1 ? "(~ %e" : "(%e", node->operands[0]);
    for (size_t i = 1; i < node->count; i++)
        emit(w, " %s %e", node->text, node->operands[i]);
    emit(w, ")");
}

static void write_case(Writer *w, const Node *node) {
    emit(w, node->subject ? "(CASE %e" : "(CASE", node->subject);
    for (size_t i = 0; i + 1 < node->count; i += 2)
        emit(w, node->subject ? " WHEN %e THEN %e" : " WHEN %c THEN %e", node->operands[i],
             node->operands[i + 1]);
    emit(w, node->count % 2 ? " ELSE %e END)" : " END)", node->operands[node->count - 1]);
}

static void write_test(Writer *w, const Node *node) {
    const Node *const *operands = node->operands;
    switch (node->kind) {
    case NODE_NOT:
        emit(w, "(NOT %c)", operands[0]);
        break;
    case NODE_LOGIC:
        write_halved(w, node->text, operands, node->count);
        break;
    case NODE_BETWEEN:
        emit(w, "(%e BETWEEN %e AND %e)", operands[0], operands[1], operands[2]);
        break;
    case NODE_IN_LIST:
        emit(w, "(%e IN (", operands[0]);
        emit_all(w, operands + 1, node->count - 1, ", ");
        emit(w, "))");
        break;
    case NODE_QUANTIFIED:
        (node->count > 2 ? write_row_membership : write_quantified)(w, node);
        break;
    case NODE_EXISTS:
        emit(w, "(EXISTS %Q)", node->subquery.query);
        break;
    default: /* a comparison or a GLOB */
        emit(w, "(%e %s %e)", operands[0], node->text, operands[1]);
    }
}

void write_node(Writer *w, const Node *node) {
    for (;; node = node->operands[0]) {
        if (write_group_column(w, node) || write_join_part(w, node) ||
            (w->totals && write_totalled(w, node)))
            return;
        if (!is_idle_conversion(node))
            break;
    }
    switch (node->kind) {
    case NODE_NULL:
        emit(w, "NULL");
        break;
    case NODE_NUMBER:
        write_number(w, node);
        break;
    case NODE_STRING:
    case NODE_MOMENT:
    case NODE_BLOB:
        emit(w, node->kind == NODE_BLOB ? "x%q" : "%q", node->text);
        break;
    case NODE_PARAMETER:
        emit(w, "?%d", node->parameter);
        break;
    case NODE_COLUMN:
        write_column(w, node);
        break;
    case NODE_CONVERT:
    case NODE_COMPARAND:
    case NODE_CAST:
        write_conversion(w, node);
        break;
    case NODE_ARITHMETIC:
        write_arithmetic(w, node);
        break;
    case NODE_OPERATOR:
        write_operator(w, node);
        break;
    case NODE_CASE:
        write_case(w, node);
        break;
    case NODE_CALL:
        write_call(w, node);
        break;
    case NODE_COLLATE:
        emit(w, "(%e COLLATE %w)", node->operands[0], node->text);
        break;
    case NODE_SUBQUERY:
        write_subquery(w, node);
        break;
    case NODE_GROUPING:
        w->fault =
            "GROUPING may stand only in the select list, HAVING or ORDER BY of a grouped query";
        break;
    default:
        write_test(w, node);
    }
}
