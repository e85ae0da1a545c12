#include "src/query/bind/binder.h"

#include <string.h>

enum { LARGEST_TREE = 128 << 20 };

/* The first failure is the one to tell, so after it nothing more is made. */
void *allocate(Binder *b, size_t count, size_t size) {
    b->size += count * size;
    if (b->size > LARGEST_TREE)
        refuse(b, "42000", NULL, STATEMENT_TOO_LARGE);
    void *items = b->failed ? NULL : arena_array(b->arena, count, size, b->error);
    b->failed = !items;
    return items;
}

void keep(Binder *b, List *list, const void *item) {
    b->size += sizeof item;
    b->failed = b->failed || !list_add(list, b->arena, item, b->error);
}

void keep_copy(Binder *b, List *list, const void *item, size_t size) {
    void *copy = allocate(b, 1, size);
    if (copy)
        keep(b, list, memcpy(copy, item, size));
}

void keep_named(Binder *b, List *list, NamedColumn named) {
    keep_copy(b, list, &named, sizeof named);
}

const char *bound_text(Binder *b, const char *format, ...) {
    if (b->failed)
        return "";
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    const char *copy = arena_take(b->arena, &text, b->error);
    b->failed = !copy;
    return copy ? copy : "";
}

const Node **new_operands(Binder *b, size_t count) {
    return allocate(b, count, sizeof(void *));
}

static Node *placeholder(Binder *b) {
    b->placeholder = (Node){NODE_NULL, TEXT_TYPE, .is_null = true};
    return &b->placeholder;
}

Node *new_node(Binder *b, NodeKind kind, SqlType type, const char *text,
               const Node *const *operands, size_t count) {
    const Node **copies = count ? new_operands(b, count) : NULL;
    Node *node = allocate(b, 1, sizeof *node);
    if (!node)
        return placeholder(b);
    for (size_t i = 0; copies && i < count; i++)
        copies[i] = operands[i];
    *node = (Node){kind, type, .text = text, .operands = copies, .count = count};
    return node;
}

Node *new_operation(Binder *b, NodeKind kind, SqlType type, const char *text, const Node *first,
                    const Node *second) {
    return new_node(b, kind, type, text, (const Node *[]){first, second}, second ? 2 : 1);
}

Node *refuse(Binder *b, const char *state, const char *at, const char *format, ...) {
    if (b->failed)
        return placeholder(b);
    b->failed = true;
    va_list arguments;
    va_start(arguments, format);
    error_vset(b->error, STATUS_SQL, format, arguments);
    va_end(arguments);
    b->error->state = state;
    if (at) {
        b->error->position = position_of(b, at);
        error_append(b->error, " (at position %zu)", b->error->position);
    }
    return placeholder(b);
}

size_t position_of(const Binder *b, const char *at) {
    size_t position = 1;
    for (const char *c = b->statement; c < at; c++)
        position += (*c & 0xC0) != 0x80;
    return position;
}

/* A view that we refused would be left to SQLite, and so be inexact. */
bool is_tolerant(const Binder *b) {
    return b->is_compatible || b->view_depth > 0;
}

void tolerate(Binder *b, const char *at, const char *fault) {
    if (!is_tolerant(b))
        refuse(b, "42000", at, "%s", fault);
    else if (!b->tolerated)
        b->tolerated = b->view_depth ? bound_text(b, "in a view, %s", fault) : fault;
}

bool take_step(Binder *b) {
    if (++b->size > LARGEST_TREE)
        refuse(b, "42000", NULL, STATEMENT_TOO_LARGE);
    return !b->failed;
}
