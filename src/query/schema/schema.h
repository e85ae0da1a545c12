/* The tables and columns of a connection, the same for live files and for a loaded database. A
 * schema owns its names, and a zeroed one is empty. */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/name_map.h"
#include "xfd/source.h"

/* The widest text that every reporting tool takes as an ordinary string. */
enum { UNKNOWN_TEXT_SIZE = 4000 };

typedef struct {
    const char *name;
    SqlType type;
    bool hidden;
    bool is_decimal_text;  /* a decimal that is stored as text, under decimals=text */
    const Column *live;    /* how a scan reads it; NULL unless its table is live */
    bool is_rowid;         /* an `_id` that SQLite knows only as the rowid */
    bool is_linked;        /* an `_id` that a foreign key names, and so is listed though hidden */
    bool is_indexed;       /* it comes first in an index of a stored table */
    bool is_foreign;       /* its values were not decoded here, and so may have any form */
    const char *collation; /* that it was declared with; NULL for the default */
} SchemaColumn;

static inline const char *name_in_sqlite(const SchemaColumn *column) {
    return column->is_rowid ? "_rowid_" : column->name;
}

/* A binary field is not held to its picture, and a stored column may have come from one. */
static inline bool may_pass_type(const SchemaColumn *column) {
    return column->type.kind == TYPE_DECIMAL &&
           (!column->live ||
            (column->live->field.storage == STORAGE_BINARY && !column->live->field.fills_bytes));
}

typedef struct {
    const char *name;
    bool is_view;
    const char *view_sql; /* its CREATE VIEW */
    List columns;         /* of SchemaColumn */
    List keys;            /* of KeyPart, in order */
    bool has_rowid;
    SchemaColumn rowid;      /* which is in no list */
    const SourceTable *live; /* NULL for a view or a stored table */
} SchemaTable;

typedef struct {
    Arena arena;
    sqlite3 *db;     /* that has the tables */
    List tables;     /* of SchemaTable: the tables and then the views, each in the order of names */
    NameMap by_name; /* the same */
    const SchemaTable
        *warnings; /* cobol_warnings, which is not among them; NULL without live files */
} Schema;

void schema_free(Schema *schema);

/* Names ignore case, as in SQL. False if either is NULL. */
bool same_name(const char *a, const char *b);

/* Why there is no such table. A catalog's broken one is in no schema, but has its error to give. */
void schema_explain_absence(const Schema *schema, const char *name, Error *reason);

/* NULL if there is none such, or if an argument is NULL. */
const SchemaTable *schema_table(const Schema *schema, const char *name);
const SchemaColumn *schema_column(const SchemaTable *table, const char *name);

/* The type of a column of which only its declaration, or NULL, is known. Text if in doubt. */
SqlType schema_declared_type(const char *declared);
