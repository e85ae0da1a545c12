/* The table model: what a copybook or an .xfd file means, with none of their syntax. */
#pragma once

#include "src/core/base/arena.h"
#include "src/core/field/field.h"
#include "src/core/table/dialect.h"

typedef struct Condition Condition;
typedef struct Shape Shape;

typedef enum {
    COLUMN_FIELD,
    COLUMN_PARENT, /* `_parent`: the rowid of the row's parent */
    COLUMN_INDEX,  /* `_index`: the row's occurrence, from 1 */
    /* The pseudo-columns, which every table has and none lists. */
    COLUMN_ROWID,
    COLUMN_RECORD, /* `_record`: the bytes of the row's record */
    COLUMN_FILE,   /* `_file`: the path of its data file */
} ColumnRole;

/* An item whose bytes other items describe too, with no WHEN to say when it applies. */
typedef struct Overlay {
    const char *name;
    List rivals;                 /* of the other items' names */
    const struct Overlay *outer; /* the next such item around it, or NULL */
} Overlay;

typedef struct Column {
    ColumnRole role;
    const char *name;       /* in SQL */
    const char *cobol_name; /* as the layout spells it */
    const char *picture;    /* with its usage, for people: "S9(7)V99 COMP-3" */
    size_t offset;
    Field field;
    const CodePage *own_page; /* from an ENCODING directive; NULL for the file's */
    SqlType type;
    bool hidden;                 /* left out of `*`, but there when named */
    bool is_area_field;          /* hidden, but the only true description of its bytes */
    const Condition *when;       /* NULL where this is false; see condition.h */
    const Shape *shape;          /* set if a DEPENDING ON moves it; see shape.h */
    const struct Column *length; /* of a VARCHAR's text: how many characters are in use */
    size_t character_size;       /* in bytes, for that */
    const List
        *counts;      /* of a count with COUNTS: the CountMeaning of each value; see condition.h */
    size_t depth;     /* how many of its table's levels it lies within */
    size_t fixed_end; /* the offset after it if it is fixed, else SIZE_MAX; set by layout_bind() */
    const Overlay *overlay;        /* the innermost that it lies in, or NULL */
    const struct Initial *initial; /* from a VALUE clause, or NULL; see condition.h */
} Column;

typedef struct {
    List columns; /* of Column */
    bool is_primary, is_unique;
} Key;

/* An OCCURS whose occurrences are rows. */
typedef struct {
    size_t stride, most;
    const Column *count;   /* NULL if there are always `most` */
    const Condition *when; /* there are none where this is false */
} Level;

typedef struct Table {
    const char *name;           /* from the FILE directive, or else from the data file */
    const char *declared_name;  /* which `table` takes too: the same, but for the option `name` */
    List columns;               /* of Column */
    List keys;                  /* of Key, the primary one first */
    const Condition *when;      /* for a TABLENAME: which records are its rows */
    const struct Table *parent; /* the table that `_parent` refers to, if there is that column */
    List levels;  /* of Level, the outermost first; empty unless it is a child table */
    List fillers; /* of Column, nameless and unbound: the items with a VALUE that give no column */
} Table;

typedef enum {
    ORGANIZATION_UNSTATED,
    ORGANIZATION_SEQUENTIAL,
    ORGANIZATION_LINE,
    ORGANIZATION_RELATIVE,
    ORGANIZATION_INDEXED
} Organization;

/* A place that a record reaches where a condition holds. The furthest such is its length. */
typedef struct {
    size_t end;         /* in the longest form */
    const Shape *shape; /* set if counts can bring it nearer */
    const Condition *when;
    bool is_alternative; /* a WHEN chooses it */
    bool has_rival;      /* and other WHENs choose other descriptions of the same bytes */
    bool is_fallback;    /* it counts only where no alternative does */
} Extent;

enum { RENAMES_LEVEL = 66 };

/* One value that the layout gives an item. */
typedef struct {
    const char *name; /* of its level 88; NULL for the item's own VALUE */
    const char *value;
} StatedValue;

/* A data item, whether or not it gives a column, for cobol_fields(). */
typedef struct {
    const char *name;
    int level;
    size_t offset, size, occurs; /* of the first occurrence; `occurs` is 0 without that clause */
    size_t occurs_span; /* from its first occurrence to its last, by every OCCURS around it too */
    bool is_hidden;     /* it lies in a redefinition or a smaller record, under no WHEN */
    const char *picture, *usage; /* NULL where it has none */
    const Table *table;          /* with `column`, its first column; NULL if it gives none */
    const Column *column;
    int line; /* in its source file */
    bool has_when;
    List values; /* of StatedValue; ranges and hexadecimal ones are left out */
} Entry;

typedef struct {
    Arena arena;        /* holds all of it */
    List tables;        /* of Table; the first is the base table */
    List entries;       /* of Entry, in source order */
    List paths;         /* every file that was read to build it */
    List warnings;      /* of messages */
    size_t record_size; /* of the largest record */
    const Dialect *dialect;
    const char *varchar; /* "padded" or "compact", as the option has it; NULL with no VARCHAR */
    List like_dialects;  /* of Dialect: the others that read it in the same way */
    const Column *length_column; /* for record_length=FIELD */
    size_t stated_size;          /* the largest that an FD or an .xfd file allows; 0 if unstated */
    Organization organization;
    List extents;     /* of Extent */
    bool moves_items; /* some field comes after a DEPENDING ON, and moves up */
    List operands;    /* of Column: what conditions and counts read, in no table */
    List type_fields; /* of TypeField */
    List shapes;      /* of Shape */
    List code_pages;  /* those that columns have of their own */
    size_t column_count, condition_count;
    const CodePage *code_page; /* that it is bound to */
    size_t scratch_size;       /* enough for any field; set by layout_bind() */
    const char *date_style;    /* of four-byte binary dates, as in "E/" */
} Layout;

static inline const Column *table_column(const Table *table, size_t index) {
    return table->columns.items[index];
}

/* Whether it is at one offset in every record, under no condition. */
static inline bool column_is_fixed(const Column *column) {
    return column->role == COLUMN_FIELD && !column->when && !column->shape && !column->length &&
           column->depth == 0;
}

/* Whether its unreadable values are no problems unless a query names it. A hidden column is as a
 * rule another view of the same bytes, and is expected to fit only some records. */
static inline bool column_is_excused(const Column *column) {
    return column->hidden && !column->is_area_field;
}

/* About how many bytes its values may take, beside their cells in a vector. */
static inline size_t column_longest_value(const Column *column, size_t record_size) {
    enum { LONGEST_USUAL_PATH = 256 };
    if (column->role == COLUMN_RECORD)
        return record_size;
    return column->role == COLUMN_FILE ? LONGEST_USUAL_PATH : column->field.size;
}

/* `role` is COLUMN_ROWID or a later one. */
const Column *pseudo_column(ColumnRole role);

/* NULL if it has none. */
const Key *table_primary_key(const Table *table);

/* Readies every field for data in `code_page`. A layout may be bound again. */
void layout_bind(Layout *layout, const CodePage *code_page);

/* Whether this is how the dialect of that name reads the layout. */
bool layout_has_dialect(const Layout *layout, const char *name);

/* Whether the two would give the same values for any bytes. */
bool layout_reads_like(const Layout *a, const Layout *b);

/* The option on which two readings differ, with the value that gives each. */
typedef struct {
    const char *option, *one, *other;
} OptionDifference;

/* For two layouts that were built from the same source. */
OptionDifference layout_difference(const Layout *a, const Layout *b);

void layout_free(Layout *layout); /* accepts NULL */
