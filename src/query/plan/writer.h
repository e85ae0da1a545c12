/* Writes a typed tree as SQLite's SQL. runtime.h says in which form the values of each type travel
 * there. Every table and column in that SQL has a name of our own making: t1, c1 and so on. */
#pragma once

#include "src/query/bind/tree.h"
#include "src/query/bind/types.h"

/* A zeroed Writer is empty. Once it has failed it adds nothing, and writer_finish() says why. */
typedef struct {
    Buffer sql;
    int depth;
    bool is_too_deep;
} Writer;

/* The SQL, in `arena`. Frees the writer either way. */
const char *writer_finish(Writer *w, Arena *arena, Error *error);

/* Adds the format, in which these stand for the arguments:
 *
 *     %s  text as it is    %q  a string literal    %w  a quoted name    %d  an int
 *     %e  a Node, which needs no brackets around it    %c  a Node as a condition
 *     %Q  a BoundQuery, in brackets    %F  a BoundFrom */
void emit(Writer *w, const char *format, ...);

/* The nodes, with the separator between them. */
void emit_all(Writer *w, const Node *const *nodes, size_t count, const char *separator);

void write_query(Writer *w, const BoundQuery *query); /* without brackets */

/* For emit() and for each other. */
void write_node(Writer *w, const Node *node);
void write_from(Writer *w, const BoundFrom *from);
void write_conversion(Writer *w, const Node *node);
void write_call(Writer *w, const Node *node);

/* The node, without any conversions around it that change nothing in SQLite. */
const Node *without_idle_conversions(const Node *node);
