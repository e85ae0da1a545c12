#include "src/query/library/arrow.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "an Int128 is a decimal128");

/* ---- Schemas ---- */

typedef struct {
    char format[32];
    char name[];
} Label;

/* A parent's private data is its children's structs, and then the pointers to them. */
static void release_schema(struct ArrowSchema *schema) {
    for (int64_t i = 0; i < schema->n_children; i++)
        if (schema->children[i]->release) /* or else it was moved */
            schema->children[i]->release(schema->children[i]);
    free(schema->private_data);
    schema->release = NULL;
}

static bool describe(const char *name, SqlType type, struct ArrowSchema *out, Error *error) {
    static const char *const FORMATS[] = {
        [TYPE_TEXT] = "u",   [TYPE_INTEGER] = "l", [TYPE_DOUBLE] = "g",       [TYPE_BLOB] = "z",
        [TYPE_DATE] = "tdD", [TYPE_TIME] = "ttu",  [TYPE_TIMESTAMP] = "tsu:",
    };
    size_t size = strlen(name) + 1;
    Label *label = malloc(sizeof *label + size);
    if (!have_memory(label != NULL, error))
        return false;
    memcpy(label->name, name, size);
    if (type.kind == TYPE_DECIMAL)
        snprintf(label->format, sizeof label->format, "d:%d,%d", type.precision, type.scale);
    else
        snprintf(label->format, sizeof label->format, "%s", FORMATS[type.kind]);
    if (type_is_moment(type) && type.scale > 6)
        label->format[2] = 'n';
    *out = (struct ArrowSchema){label->format, label->name, .flags = ARROW_FLAG_NULLABLE,
                                .release = release_schema, .private_data = label};
    return true;
}

bool arrow_schema(const ResultColumn *columns, size_t count, const Conformer *conformer,
                  struct ArrowSchema *out, Error *error) {
    struct ArrowSchema *children = calloc(count, sizeof *children + sizeof(void *));
    out->release = NULL;
    if (!have_memory(children != NULL, error))
        return false;
    *out = (struct ArrowSchema){"+s", "", .children = (void *)(children + count),
                                .release = release_schema, .private_data = children};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        out->children[out->n_children++] = &children[i];
        ok = describe(columns[i].name, conformer_type(conformer, i), &children[i], error);
    }
    if (!ok)
        release_schema(out);
    return ok;
}

/* ---- Arrays ---- */

typedef struct {
    Vector vector;
    const void *buffers[3];
} Leaf;

static void release_column(struct ArrowArray *array) {
    Leaf *leaf = array->private_data;
    vector_free(&leaf->vector);
    free(leaf);
    array->release = NULL;
}

static void release_batch(struct ArrowArray *array) {
    for (int64_t i = 0; i < array->n_children; i++)
        if (array->children[i]->release)
            array->children[i]->release(array->children[i]);
    free(array->private_data);
    array->release = NULL;
}

static int64_t count_nulls(const Vector *vector) {
    int64_t nulls = 0;
    for (size_t i = 0; i < (vector->count + 7) / 8; i++)
        if (vector->validity[i] != UINT8_MAX)
            nulls += 8 - __builtin_popcount(vector->validity[i]);
    return nulls;
}

/* Narrow decimals alone are copied, since Arrow's have 128 bits. */
static bool take_rows(Vector *from, SqlType type, Vector *to) {
    if (type.kind != TYPE_DECIMAL || from->layout != VECTOR_INT64) {
        *to = *from;
        *from = vector_of(from->type);
        return true;
    }
    *to = vector_of((SqlType){TYPE_DECIMAL, MAX_FIELD_DIGITS, type.scale});
    vector_widen(from, to);
    return !to->failed;
}

static bool give_column(Vector *from, SqlType type, struct ArrowArray *out, Error *error) {
    Leaf *leaf = calloc(1, sizeof *leaf);
    if (!have_memory(leaf != NULL, error))
        return false;
    *out = (struct ArrowArray){(int64_t)from->count,
                               count_nulls(from),
                               .n_buffers = from->layout == VECTOR_STRING ? 3 : 2,
                               .buffers = leaf->buffers,
                               .release = release_column,
                               .private_data = leaf};
    bool ok = take_rows(from, type, &leaf->vector);
    leaf->buffers[0] = out->null_count ? leaf->vector.validity : NULL;
    leaf->buffers[1] = leaf->vector.cells;
    leaf->buffers[2] = buffer_string(&leaf->vector.bytes);
    return have_memory(ok, error);
}

/* The private data is as a schema's, and ends with the parent's one buffer, which is NULL. */
bool arrow_batch(const Vector *const *vectors, size_t count, const Conformer *conformer,
                 struct ArrowArray *out, Error *error) {
    struct ArrowArray *children = calloc(count + 1, sizeof *children + sizeof(void *));
    out->release = NULL;
    if (!have_memory(children != NULL, error))
        return false;
    *out = (struct ArrowArray){(int64_t)vectors[0]->count, .n_buffers = 1,
                               .children = (void *)(children + count), .release = release_batch,
                               .private_data = children};
    out->buffers = (void *)(out->children + count);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        out->children[out->n_children++] = &children[i];
        ok = give_column((Vector *)vectors[i], conformer_type(conformer, i), &children[i], error);
    }
    if (!ok)
        release_batch(out);
    return ok;
}
