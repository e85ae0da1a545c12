/* Records in which DEPENDING ON, or a compact VARCHAR, moves later items up.
 *
 * Such a record is expanded to its longest form before its columns are read. Every column then
 * has one fixed offset, however deeply the tables nest. */
#pragma once

#include "src/core/table/layout.h"

/* An OCCURS that varies, or that holds one which does; or the characters of a VARCHAR. */
typedef struct {
    size_t offset, stride, most; /* in the longest form; the offset is the first occurrence's */
    const Column *count;         /* NULL if there are always `most` */
    size_t count_depth;          /* how many of the enclosing repeats the count lies within */
    List inner;                  /* of Repeat */
    bool is_text;
} Repeat;

struct Shape {
    size_t id;   /* its place among the layout's shapes */
    size_t size; /* of the longest form */
    List repeats;
};

typedef struct {
    uint8_t *bytes;         /* the caller's, with room for the shape's size */
    size_t length;          /* how much of that the record fills */
    bool is_broken;         /* a bad count leaves it unknown where anything after `length` is */
    bool is_broken_by_text; /* and that count is a VARCHAR's length */
    size_t stored_length;   /* what the counts say that the record's length is */
    size_t probe,
        probe_origin; /* an offset in `bytes`, set by the caller, and where it came from */
} Expansion;

/* Unused occurrences are filled with `space`. `scratch` serves the readers of the counts. */
void shape_expand(const Shape *shape, const uint8_t *record, size_t length, uint8_t space,
                  Scratch *scratch, Expansion *expansion);

/* The reverse: closes up the whole longest form in `expansion` into `record`, which has as much
 * room, and sets `stored_length` and `is_broken`. */
void shape_collapse(const Shape *shape, Expansion *expansion, Scratch *scratch, uint8_t *record);
