/* WITH TIES: the rows are ranked in their order, and those whose rank is within the limit stay. */
#include "src/query/bind/binder.h"

List expose_order(Binder *b, BoundQuery *query) {
    List *columns = &query->arms[0].columns;
    List terms = {0};
    for (size_t i = 0; i < query->order.count; i++) {
        BoundTerm term = *(const BoundTerm *)query->order.items[i];
        if (term.value) {
            keep_named(b, columns, (NamedColumn){.value = term.value});
            term = (BoundTerm){NULL, columns->count, term.direction};
        }
        keep_copy(b, &terms, &term, sizeof term);
    }
    return terms;
}

/* Its columns are the query's, and then the rank. NULL after a failure. */
static const BoundQuery *ranked(Binder *b, BoundQuery *query) {
    List terms = expose_order(b, query);
    query->order = (List){0};
    query->limit = query->offset = NULL;
    BoundWindow *window = allocate(b, 1, sizeof *window);
    BoundQuery *outer = window ? select_all(b, query) : NULL;
    if (!outer)
        return NULL;
    List *columns = &outer->arms[0].columns;
    for (size_t i = 0; i < terms.count; i++) {
        BoundTerm *term = terms.items[i];
        term->value = unpadded(b, term_value(term, columns));
    }
    window->order = terms;
    const Node *rank = new_call(b, "rank", BIGINT_TYPE, NULL, 0, (CallDetails){.window = window});
    keep_named(b, columns, (NamedColumn){.value = rank});
    return outer;
}

/* With a limit of 0 there is no last row to tie with. */
static const Node *is_within(Binder *b, const Node *rank, const Node *limit, const Node *offset,
                             const char *at) {
    const Node *last = offset ? bind_arithmetic(b, '+', limit, offset, at) : limit;
    const Node *zero = new_node(b, NODE_NUMBER, INTEGER_TYPE, "0", NULL, 0);
    const Node *tests[] = {bind_comparison(b, "<=", rank, last, at),
                           bind_comparison(b, ">", limit, zero, at)};
    return new_node(b, NODE_LOGIC, TRUTH_TYPE, "AND", tests, COUNT_OF(tests));
}

const BoundQuery *with_ties(Binder *b, BoundQuery *query, const char *at) {
    if (!query->order.count)
        refuse(b, "42000", at, "WITH TIES needs an ORDER BY, which says what a tie is");
    const Node *limit = query->limit;
    const Node *offset = query->offset;
    size_t shown = result_columns(query)->count;
    BoundQuery *outer = select_all(b, ranked(b, query));
    if (!outer)
        return NULL;
    BoundSelect *select = &outer->arms[0];
    BoundTerm rank = {named_column(&select->columns, select->columns.count - 1)->value,
                      .direction = ""};
    select->columns.count = shown;
    select->where = is_within(b, rank.value, limit, offset, at);
    keep_copy(b, &outer->order, &rank, sizeof rank);
    outer->offset = offset;
    return b->failed ? NULL : outer;
}
