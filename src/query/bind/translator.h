/* What the translator's files share. Each turns a piece of the tree into SQLite's SQL and its type;
 * src/query/runtime/runtime.h says how values of each type travel.
 *
 * The first failure is remembered and every function then gives a harmless placeholder, so the
 * rules read straight through and translate() asks once at the end. */
#pragma once

#include "src/query/parse/ast.h"
#include "src/query/schema/schema.h"

enum {
    OPEN_SCALE = 10, /* of a number whose own places are unknown, such as a parameter's */
};

typedef struct {
    const Schema *schema;
    sqlite3 *db;
    Arena *arena;
    Error *error;
    const char *statement; /* that the tree points into */
    SqlType *parameters;
    int names; /* given out so far: every table in the output has a name of our own making */
    int view_depth;
    int tree_depth; /* of the statement, plus those of the views that are being read */
    bool is_too_deep;
    size_t written; /* bytes of SQL so far, since aliases and views can multiply them */
    bool failed;
} Translator;

/* An expression, translated. */
typedef struct {
    const char *sql; /* needs no brackets around it */
    SqlType type;
    bool is_null;        /* the literal, which takes any type */
    int parameter;       /* from 1, for a marker that has yet to be given a type */
    const char *literal; /* the text of a string or a number that stands alone */
    bool is_column;
    const char *table, *origin; /* the table's column that it shows unchanged */
} Typed;

typedef struct {
    const char *name, *qualifier;
    Typed value;
    bool is_hidden; /* left out of `*` */
    bool is_merged; /* by USING, so that only its qualified name reaches it */
} Named;

/* A query or a table, and the columns that it gives. A query calls them c1, c2 and so on. */
typedef struct {
    const char *sql;
    List columns; /* of Named */
} Relation;

typedef struct Scope {
    List columns;        /* of Named: those of the FROM clause */
    List aliases;        /* of Named: those of the select list, which come second */
    List common_tables;  /* of CommonRelation */
    const List *windows; /* of Window; may be NULL */
    const struct Scope *outer;
} Scope;

typedef struct {
    const char *name;
    Relation relation; /* its sql is its name in the output */
} CommonRelation;

/* translator.c: what these give is in the arena. */
const char *sql_text(Translator *t, const char *format, ...) PRINTF_LIKE(2, 3);
const char *sql_quoted(Translator *t, const char *text, char quote);
const char *sql_joined(Translator *t, const List *parts, const char *separator);
void keep(Translator *t, List *list, const void *item);
void keep_named(Translator *t, List *list, Named named);  /* a copy of it */
void *allocate(Translator *t, size_t count, size_t size); /* zeroed; NULL if memory ran out */
bool same_name(const char *a, const char *b);             /* false if either is NULL */
/* `at` points into the statement, or is NULL. */
Typed refuse(Translator *t, const char *state, const char *at, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* typing.c */
static inline int larger(int a, int b) {
    return a > b ? a : b;
}
static inline Typed typed(const char *sql, SqlType type) {
    return (Typed){.sql = sql, .type = type};
}
#define BIGINT_TYPE ((SqlType){TYPE_INTEGER, INTEGER_DIGITS, 0})
#define INTEGER_TYPE ((SqlType){TYPE_INTEGER, 9, 0})
#define DOUBLE_TYPE ((SqlType){TYPE_DOUBLE, DOUBLE_EXACT_DIGITS, 0})
#define TEXT_TYPE ((SqlType){TYPE_TEXT, UNKNOWN_TEXT_SIZE, 0})
#define DATE_TYPE ((SqlType){TYPE_DATE, 0, 0})
bool is_exact(SqlType type);
bool is_number(SqlType type);
bool is_wide(SqlType type); /* it travels as a key */
bool is_moment(SqlType type);
bool is_loose(Typed value); /* NULL or a marker */
int whole_digits(SqlType type);
SqlType decimal_type(int whole, int scale);
SqlType moment_type(MomentKind kind, int scale);
MomentKind moment_kind(SqlType type);
MomentKind moment_kind_named(const char *name); /* "DATE", "TIME" or "TIMESTAMP" */
/* Converts the value; a marker is also given the type. */
Typed coerce(Translator *t, Typed value, SqlType type);
Typed as_text(Translator *t, Typed value);
/* As SQLite's own functions can take it: never a key. */
Typed as_plain(Translator *t, Typed value);
/* One that can hold them all, as for the arms of a CASE. */
SqlType common_type(const Typed *values, size_t count);

/* comparison.c: rewrites the values so that SQLite compares the first rightly with each other. */
void make_comparable(Translator *t, Typed *values, size_t count, const char *at);

/* arithmetic.c */
int quotient_scale(int dividend_scale);
Typed as_number(Translator *t, Typed value, const char *at);
Typed translate_arithmetic(Translator *t, char sign, Typed left, Typed right, const char *at);
Typed translate_negation(Translator *t, Typed value, const char *at);
Typed add_time(Translator *t, const char *unit, Typed count, Typed moment, const char *at);
Typed as_moment(Translator *t, Typed value, const char *at);

/* literal.c, cast.c, call.c and expression.c */
Typed translate_literal(Translator *t, const Expr *expr);
Typed translate_cast(Translator *t, const Expr *expr, Typed value);
Typed translate_call(Translator *t, const Scope *scope, const Expr *expr);
Typed translate_expr(Translator *t, const Scope *scope, const Expr *expr);
Typed translate_condition(Translator *t, const Scope *scope, const Expr *expr);
/* The array has room for one more, and is NULL if memory ran out. */
Typed *translate_operands(Translator *t, const Scope *scope, const Expr *expr);

/* chain.c: AND, OR, and long chains of + and -. */
const char *translate_logic(Translator *t, const Scope *scope, const Expr *expr);
bool is_long_sum(const Expr *expr);
Typed translate_long_sum(Translator *t, const Scope *scope, const Expr *expr);

/* window.c: any FILTER and OVER of a call. */
const char *translate_window(Translator *t, const Scope *scope, const Expr *call);

/* from.c */
const char *translate_from(Translator *t, Scope *scope, const From *from);
Typed resolve_column(Translator *t, const Scope *scope, const Expr *expr);
/* Gives a relation a fresh alias, and adds its columns as seen through that. Gives "sql AS alias".
 */
const char *expose(Translator *t, Relation relation, const char *qualifier, List *columns);
void rename_columns(Translator *t, Relation *relation, const List *names, const char *at);

/* select.c: one SELECT, whose columns can still be converted before it is written out. */
typedef struct {
    const char *head, *tail;
    List columns; /* of Named */
} Arm;
Arm translate_select(Translator *t, const Scope *outer, const Select *select, const List *order);
Arm arm_of(Translator *t, Relation relation);
const char *arm_sql(Translator *t, const Arm *arm);
/* From 1, where an ORDER BY or GROUP BY term is a number or a result column's name; else 0. */
size_t ordinal_of(Translator *t, const List *columns, const Expr *expr);

/* query.c: the relation's sql is in brackets. */
Relation translate_query(Translator *t, const Scope *outer, const Query *query);
