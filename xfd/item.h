/* A layout as a tree of data items: the meeting point of the parsers and the table model. */
#pragma once

#include "src/field/field.h"
#include "xfd/place.h"
#include "xfd/syntax/picture.h"

typedef enum {
    USAGE_UNSTATED,
    USAGE_DISPLAY,
    USAGE_PACKED,
    USAGE_BINARY,
    USAGE_NATIVE,
    USAGE_DATE,
} Usage;

typedef struct {
    bool stated, leading, separate;
} SignClause;

/* A directive that sets an option for one item. */
typedef struct {
    const char *key, *value;
    Place place;
} FieldOption;

/* What the XFD directives before an item ask of it. */
typedef struct {
    bool is_date;
    const char *date_format; /* NULL for the default */
    Place date_place;
    List date_options; /* of FieldOption */
    bool complement;
    const char *name;
    bool use_group;
} Directives;

typedef struct Item {
    Place place;
    int level;
    const char *name; /* NULL for FILLER */
    struct Item *parent;
    List children;
    struct Item *redefines;
    const char *picture_text; /* NULL for a group */
    Picture picture;
    Usage usage;
    const char *usage_text;
    SignClause sign;
    IbmPattern date_pattern; /* from DATE FORMAT */
    Directives directives;

    /* These depend on the dialect, and place_items() sets them. */
    size_t offset, size;
    Field field;
} Item;

/* All that the layout files say. */
typedef struct {
    Arena arena;  /* holds all of it */
    List records; /* of Item: each 01, or a nameless item of level 0 where the source has none */
    List items;   /* of Item, in source order */
    const char *file_name;  /* from the FILE directive */
    const char *date_style; /* from DATE IS in SPECIAL-NAMES; NULL if there is none */
    List paths, warnings;
} Description;

static inline bool item_is_group(const Item *item) {
    return item->children.count > 0;
}

static inline const char *item_label(const Item *item) {
    return item->name ? item->name : "FILLER";
}
