/* The table model: what a copybook or an .xfd file means, with none of their syntax. */
#pragma once

#include "src/base/arena.h"
#include "src/field/field.h"
#include "src/table/dialect.h"

typedef struct {
    const char *name;       /* in SQL */
    const char *cobol_name; /* as the layout spells it */
    const char *picture;    /* with its usage, for people: "S9(7)V99 COMP-3" */
    size_t offset;
    Field field;
    SqlType type;
    bool hidden; /* left out of `*`, but there when named */
} Column;

typedef struct {
    const char *name; /* from the FILE directive, or else from the data file */
    List columns;     /* of Column */
} Table;

typedef struct {
    Arena arena;        /* holds all of it */
    List tables;        /* of Table; the first is the base table */
    List paths;         /* every file that was read to build it */
    List warnings;      /* of messages */
    size_t record_size; /* of the largest record */
    const Dialect *dialect;
    const char *date_style; /* of four-byte binary dates, as in "E/" */
} Layout;

static inline const Column *table_column(const Table *table, size_t index) {
    return table->columns.items[index];
}

/* Readies every field for data in `code_page`. A layout may be bound again. */
void layout_bind(Layout *layout, const CodePage *code_page);

/* Whether the two would give the same values for any bytes. */
bool layout_reads_like(const Layout *a, const Layout *b);

void layout_free(Layout *layout); /* accepts NULL */
