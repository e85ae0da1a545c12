/* A layout as a tree of data items: the meeting point of the parsers and the table model. */
#pragma once

#include "src/core/field/field.h"
#include "src/core/options/settings.h"
#include "src/core/table/layout.h"
#include "xfd/tree/picture.h"
#include "xfd/tree/place.h"
#include "xfd/tree/usage.h"

typedef struct {
    bool stated, leading, separate;
} SignClause;

/* A directive that sets an option for one item. */
typedef struct {
    const char *key, *value;
    Place place;
} FieldOption;

typedef enum {
    WHEN_EQUAL,
    WHEN_UNEQUAL,
    WHEN_LESS,
    WHEN_AT_MOST,
    WHEN_GREATER,
    WHEN_AT_LEAST,
    WHEN_OTHER, /* no other condition on the field holds; without a field, none beside it does */
    WHEN_ALWAYS,
    WHEN_AND,
    WHEN_OR,
    WHEN_NAMED, /* `field` is a level-88 name, until settle_directives() spells it out */
} WhenKind;

/* The condition of a WHEN directive. */
typedef struct When {
    WhenKind kind;
    const char *field; /* a COBOL name, perhaps with OF, or the name from a NAME directive */
    const struct Item *subject; /* in place of `field`, where a level-88 name has told it */
    size_t subscript;           /* after the field, from 1; 0 for none */
    bool is_negated;
    bool is_abbreviated; /* only the value was written, as after OR in A = 1 OR 2 */
    const char *value;
    bool is_repeated; /* the value fills the field, as after ALL */
    char quote; /* NUL for a bare number or figurative constant, '"' for text, 'X' for hex digits */
    const struct When *left, *right;      /* of AND and OR */
    const char *table_name, *parent_name; /* from TABLENAME and PARENT */
    Place place;
} When;

/* A level-88 entry. */
typedef struct {
    const char *name;
    List values;      /* of When, with no field; any one of them may hold */
    const char *flaw; /* a value that cannot be worked out, or NULL */
} ConditionName;

/* One pair of a COUNTS directive. */
typedef struct {
    When value; /* with no field */
    size_t count;
} CountClause;

/* What the XFD directives before an item ask of it. */
typedef struct {
    bool is_date;
    const char *date_format; /* NULL for the default */
    Place date_place;
    List date_options;               /* of FieldOption */
    const char *no_date, *centuries; /* the lists, as written */
    bool complement;
    const char *name;
    bool use_group, alpha, numeric, binary, hidden;
    const char *subtable; /* the child table's name; empty for the item's own */
    const char *encoding;
    const struct Item *storage; /* from STORAGE: the clauses by which to read the item's bytes */
    bool is_key, allows_duplicates;
    int64_t key_rank; /* from KEY=n; 0 for source order */
    bool is_given;    /* there is some directive that bears on the item */
    List null_ifs;    /* of When; any one of them may hold */
    List counts;      /* of CountClause */
    List whens;       /* of When; any one of them may hold */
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
    bool synchronized, justified, blank_when_zero;
    size_t occurs;           /* the most; 0 without an OCCURS clause */
    struct Item *depending;  /* the count, for OCCURS DEPENDING ON */
    IbmPattern date_pattern; /* from DATE FORMAT */
    Directives directives;
    List condition_names; /* of ConditionName */
    const When *value;    /* from a VALUE clause, with no field; or NULL */

    /* The copybook parser's own. */
    size_t number; /* rises in source order */
    const struct Area *area;
    bool is_type; /* a TYPEDEF, which is no record */
    bool is_stub; /* an FD's record that only reserves room for those it is read into */

    /* These depend on the dialect, and place_items() sets them. They are those of the first
     * occurrence, with every table at its longest. */
    size_t offset, size; /* the size includes any slack bytes between occurrences */
    Field field;
    struct Plan *plan; /* for xfd/model alone, while it builds a layout */
} Item;

/* A RECORD KEY or ALTERNATE RECORD KEY. */
typedef struct {
    List items; /* of Item, in order; a group stands for the columns under it */
    bool is_primary, allows_duplicates;
    bool is_directed; /* by KEY directives */
} KeyClause;

/* All that the layout files say. */
typedef struct {
    Arena arena;  /* holds all of it */
    List records; /* of Item: each 01, or a nameless item of level 0 where the source has none */
    List items;   /* of Item, in source order */
    const char *file_name;  /* from the FILE directive */
    const char *date_style; /* from DATE IS in SPECIAL-NAMES; NULL if there is none */
    List keys;              /* of KeyClause */
    List renames; /* of Item: each level 66, with `redefines` its first item and `depending` its
                     last */
    Organization organization;
    size_t stated_most; /* the largest record size of an FD or an .xfd file; 0 if unstated */
    bool
        is_compiled; /* from an .xfd file: every item comes placed, and the dialect is ACUCOBOL's */
    DecimalPoint decimal_point; /* from SPECIAL-NAMES */
    char currency;              /* from SPECIAL-NAMES; NUL for the usual ones */
    uint32_t currency_sign;     /* that is stored for it; 0 unless that is one character */
    List paths, warnings;
    struct Scope *scope; /* the copybook parser's own */
} Description;

/* These two go through the items and then the level 66s: all that can have directives. */
static inline size_t item_count(const Description *description) {
    return description->items.count + description->renames.count;
}

static inline Item *item_at(const Description *description, size_t index) {
    const List *items = &description->items;
    return index < items->count ? items->items[index]
                                : description->renames.items[index - items->count];
}

static inline bool item_is_group(const Item *item) {
    return item->children.count > 0;
}

static inline const char *item_label(const Item *item) {
    return item->name ? item->name : "FILLER";
}

/* The bytes of all its occurrences. */
static inline size_t item_extent(const Item *item) {
    return item->size * max_size(item->occurs, 1);
}

/* Whether `item` is `group`, or lies anywhere under it. */
bool item_contains(const Item *group, const Item *item);
/* The top of the item's tree. */
Item *record_of(const Item *item);

/* The item whose USAGE clause governs this one: itself or a group above it. NULL if none does. */
const Item *usage_owner(const Item *item);
/* The usage of that clause, or else DISPLAY. */
Usage item_usage(const Item *item);
