/* Exact + - and * of columns and constants, as steps that can be taken on a whole batch. */
#pragma once

#include "src/query/bind/tree.h"

typedef enum {
    FORMULA_COLUMN,
    FORMULA_CONSTANT,
    FORMULA_TIMES, /* `left` times `factor`: a negation, or a change of scale */
    FORMULA_ADD,
    FORMULA_SUBTRACT,
    FORMULA_MULTIPLY,
} FormulaKind;

/* Its values are whole numbers: exact ones times 10^scale, or a column's days or ticks. */
typedef struct Formula {
    FormulaKind kind;
    const struct Formula *left, *right;
    size_t source; /* the place of its column or its constant */
    int64_t factor;
    int scale;
    bool is_narrow; /* SQLite has it as a double, and so would not be exact past 15 digits */
    size_t place;   /* in its worksheet */
} Formula;

/* Formulas over the same batches. Neither list has anything twice. */
typedef struct {
    List columns;  /* of Column */
    List formulas; /* of Formula, each after its operands */
} Worksheet;

/* What the planners of a scan share. Their functions give false or NULL both for what a scan
 * cannot do and when memory runs out, which alone sets `failed`. */
typedef struct {
    Arena *arena;
    Error *error;
    bool failed;
    List constants; /* of Node: those of every worksheet */
} Planning;

/* The item's place in the list, or the list's count. */
size_t list_find(const List *list, const void *item);

/* Adds an item that is not NULL, or a copy of one. */
bool planning_keep(Planning *p, List *list, const void *item);
bool planning_keep_copy(Planning *p, List *list, const void *item, size_t size);

/* The live table's column that a node shows unchanged; NULL if it is anything else. */
const Column *shown_column(const Node *node);

/* Making an exact number ready for a wider one changes no comparison. */
const Node *compared_value(const Node *node);

/* Whether it is the same for every row, and brings no collation to a comparison. */
bool is_constant(const Node *node);

/* Finds the column's place in the worksheet, to which it is added if need be. */
bool plan_column(Planning *p, Worksheet *sheet, const Column *column, size_t *place);

/* Of an exact number, or of a column of moments. */
const Formula *plan_formula(Planning *p, Worksheet *sheet, const Node *node);

/* Of two exact numbers, at one scale. */
bool plan_aligned(Planning *p, Worksheet *sheet, const Node *left, const Node *right,
                  const Formula *pair[2]);
