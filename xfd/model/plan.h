/* What becomes of each item: a column, a hidden one, a child table or nothing. The model's files
 * share this, and nothing outside the folder sees it. */
#pragma once

#include "xfd/model/item_index.h"
#include "xfd/model/names.h"

typedef struct Plan {
    Field field; /* the item's, with any date format */
    const CodePage *own_page;
    bool gives_column;
    bool is_hidden;     /* its columns are left out of `*` */
    bool is_area_field; /* see Column */
    bool is_child_table;
    const Item *length; /* set if it is the text of a VARCHAR */
    bool is_elastic;    /* it takes only the room that its count or length asks for */
    size_t redefinitions, governed_redefinitions; /* all of this item's, and those with a WHEN */
    bool is_redefined_by_group;
    Overlay *overlay;   /* set if other items describe its bytes */
    const Shape *shape; /* set if a DEPENDING ON or a VARCHAR can move it */
    bool follows_count; /* and a DEPENDING ON is among those */
    const Table *table; /* with `column`, the first column that it gave */
    const Column *column;
    const struct Initial *initial;
    const char *leads_to; /* the TABLENAME being made, if its WHEN or one under it names that */
    bool is_judged;       /* its WHENs have been searched for contradictions */
    List subjects;        /* the fields that its WHENs have been found to test */
} Plan;

typedef struct {
    Layout *layout;
    Description *description;
    const Settings *settings;
    bool varchars_are_compact;
    const Key *inherited_key; /* the one that child tables repeat, or NULL */
    ItemIndex namesakes;      /* by their names; empty until a WHEN needs it */
    NameSet table_names;
    Arena scratch; /* for what the layout need not keep */
    Error *error;
} Builder;

/* The occurrence that a column is being made for, of one OCCURS and those around it. */
typedef struct Occurrence {
    const Item *item;
    size_t shift; /* from the first occurrence of every flattened OCCURS so far */
    size_t depth; /* how many of those so far are child tables */
    const struct Occurrence *outer;
} Occurrence;

/* The record whose columns are the visible ones. */
const Item *largest_record(const List *records);

/* Gives each placed item its Plan. */
bool plan_items(Builder *builder);

/* Part of that: sets Plan.is_hidden and Plan.is_area_field. */
bool plan_visibility(Builder *builder);

/* Sets Plan.shape, and adds the shapes to the layout. */
bool plan_shapes(Builder *builder);

/* Adds the extents, and any column for record_length=FIELD, to the layout. The shapes must be
 * planned. */
bool plan_extents(Builder *builder);

/* Whether the items under this one may give columns. */
static inline bool item_opens(const Item *item) {
    return !item->directives.use_group && !item->directives.hidden && !item->directives.storage;
}

/* The bytes that one unit of a VARCHAR's length stands for. */
static inline size_t character_size(const Item *text) {
    return text->size == 2 * text->picture.size ? 2 : 1;
}
