/* The items of a layout that could hold a date, and their values as the characters that a date
 * format reads. */
#pragma once

#include "src/core/scan/scan.h"

enum { SAMPLE_TEXT_SIZE = 41, MOST_GROUP_PARTS = 8 };

/* Starts the spelling of bytes that are no characters, but could be a BINDATE or a STCK. */
#define RAW_MARK '#'

typedef char SampleText[SAMPLE_TEXT_SIZE];

typedef enum {
    VIEW_NUMBER, /* its digits, with no leading zeros */
    VIEW_FLOAT,  /* the same, if it is whole */
    VIEW_TEXT,   /* the characters of an item or a group, with their padding */
    VIEW_PARTS,  /* a group with packed or binary items: as many digits for each as its picture */
} View;

typedef struct {
    const Layout *layout;
    size_t index; /* of the entry */
    const Entry *entry;
    const Table *table;
    Column column; /* reads the item, be it a group */
    View view;
    size_t width; /* the digits or characters that it has room for */
    bool is_group;
    const Column *parts[MOST_GROUP_PARTS]; /* for VIEW_PARTS */
    size_t part_count;
} Candidate;

/* False if the layout's entry at `index` cannot be an undeclared date. */
bool candidate_make(const Layout *layout, size_t index, Candidate *candidate);

typedef enum {
    SPELT,
    SPELT_NOTHING, /* blank */
    SPELT_ZERO,
    SPELT_FOREIGN,    /* what no date could be */
    SPELT_UNREADABLE, /* no value of the item's own type */
} Spelt;

/* Of the scan's current row. */
Spelt candidate_spell(const Candidate *candidate, Scan *scan, SampleText out);

/* The name by which the `xfd` option finds the layout's entry at `index`: with its groups' or its
 * line if another has the same. */
const char *entry_reference(const Layout *layout, size_t index, Arena *arena, Error *error);
