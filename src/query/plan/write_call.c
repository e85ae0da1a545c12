/* A call, with its FILTER and OVER. Named windows are written out in full. */
#include "src/query/plan/writer.h"

static void write_edge(Writer *w, const char *before, BoundEdge edge) {
    if (edge.offset)
        emit(w, "%s%e %s", before, edge.offset, edge.words);
    else
        emit(w, "%s%s", before, edge.words);
}

static void write_window(Writer *w, const BoundWindow *window) {
    emit(w, " OVER (");
    for (size_t i = 0; i < window->partition.count; i++)
        emit(w, "%s%e", i ? ", " : "PARTITION BY ",
             ((const BoundTerm *)window->partition.items[i])->value);
    for (size_t i = 0; i < window->order.count; i++) {
        const BoundTerm *term = window->order.items[i];
        emit(w, "%s%e%s", i ? ", " : " ORDER BY ", term->value, term->direction);
    }
    if (window->frame) {
        emit(w, " %s", window->frame);
        write_edge(w, " BETWEEN ", window->start);
        write_edge(w, " AND ", window->end);
    }
    if (window->frame && window->exclude)
        emit(w, " EXCLUDE %s", window->exclude);
    emit(w, ")");
}

static void write_result_type(Writer *w, const Node *node) {
    SqlType type = node->type;
    int first = type.kind == TYPE_INTEGER ? 0 : type.precision;
    emit(w, "%s%d, %d", node->count ? ", " : "",
         type_is_moment(type) ? (int)moment_kind(type) : first, type.scale);
}

void write_call(Writer *w, const Node *node) {
    const CallDetails *call = node->call;
    w->random_calls += call->is_random;
    emit(w, "%s(%s", node->text, call->is_distinct ? "DISTINCT " : "");
    emit_all(w, node->operands, node->count, ", ");
    if (call->takes_result_type)
        write_result_type(w, node);
    emit(w, ")");
    if (call->filter)
        emit(w, " FILTER (WHERE %c)", call->filter);
    if (call->window)
        write_window(w, call->window);
}
