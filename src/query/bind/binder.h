/* What the binder's files share. Each turns a piece of the syntax tree into one of the typed tree.
 *
 * The first failure is remembered and every function then gives a harmless placeholder, so the
 * rules read straight through and bind_statement() asks once at the end. */
#pragma once

#include "src/query/bind/bind.h"
#include "src/query/bind/types.h"

typedef struct {
    const Schema *schema;
    Arena *arena;
    Error *error;
    const char *statement; /* that the syntax tree points into */
    bool is_compatible;    /* see LANGUAGE_COMPATIBLE */
    const char *tolerated; /* the first fault that tolerate() let pass */
    Marker *markers;
    int aggregates, groupings; /* calls of each so far, in the SELECT that is being bound */
    int numbers;               /* given so far to sources and common tables */
    bool may_pass_types;       /* as in a BoundStatement */
    int random_calls;          /* so far, in the statement and its views */
    int view_depth, subquery_depth;
    int tree_depth; /* of the statement, plus those of the views that are being read */
    bool is_too_deep;
    size_t size; /* of the typed tree so far, since views can multiply it */
    bool failed;
    Node placeholder;
} Binder;

/* A common table, as a name in scope. */
typedef struct {
    const char *name; /* NULL while it may not yet be read */
    const BoundCommonTable *table;
    List columns; /* of NamedColumn */
    bool is_read; /* since this was last cleared */
} CommonName;

typedef struct Scope {
    List columns;        /* of NamedColumn: those of the FROM clause */
    List aliases;        /* of NamedColumn: those of the select list, which come second */
    List common_tables;  /* of CommonName */
    const List *windows; /* of Window; may be NULL */
    const struct Scope *outer;
} Scope;

/* binder.c: what these give is in the arena. */
void *allocate(Binder *b, size_t count, size_t size); /* zeroed; NULL if memory ran out */
void keep(Binder *b, List *list, const void *item);
void keep_copy(Binder *b, List *list, const void *item, size_t size);
void keep_named(Binder *b, List *list, NamedColumn named);
const char *bound_text(Binder *b, const char *format, ...) PRINTF_LIKE(2, 3);
const Node **new_operands(Binder *b, size_t count); /* NULL if memory ran out */
/* A node with a copy of these operands, or with one or two. `second` may be NULL. */
Node *new_node(Binder *b, NodeKind kind, SqlType type, const char *text,
               const Node *const *operands, size_t count);
Node *new_operation(Binder *b, NodeKind kind, SqlType type, const char *text, const Node *first,
                    const Node *second);
/* `at` points into the statement, or is NULL. */
Node *refuse(Binder *b, const char *state, const char *at, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Refuses, as 42000, what the first release ran. In compatible SQL or a view it only warns. */
void tolerate(Binder *b, const char *at, const char *fault);
bool is_tolerant(const Binder *b);
size_t position_of(const Binder *b, const char *at);

/* Counts a step of a walk, since shared nodes can make a small tree long. False after a failure. */
bool take_step(Binder *b);

/* conversion.c */
bool is_loose(const Node *value); /* NULL, or a marker that has yet to be given a type */
const char *
literal_text(const Node *value); /* of a string or a number that stands alone; or NULL */
/* Converts the value; a marker is also given the type. */
const Node *coerce(Binder *b, const Node *value, SqlType type);
const Node *as_text(Binder *b, const Node *value);
const Node *as_stored(Binder *b, const Node *value); /* a wide decimal becomes text */
const Node *as_number(Binder *b, const Node *value, const char *at);
const Node *as_moment(Binder *b, const Node *value, const char *at);
/* One that can hold them all, as for the arms of a CASE. unify() converts them to it too. */
SqlType common_type(const Node *const *values, size_t count);
SqlType unify(Binder *b, const Node **values, size_t count);

/* comparison.c: converts the values so that the first compares rightly with each other. */
void make_comparable(Binder *b, const Node **values, size_t count, const char *at);
const Node *bind_comparison(Binder *b, const char *sign, const Node *left, const Node *right,
                            const char *at);

/* Text without its trailing spaces, to be compared; anything else as it is. */
const Node *unpadded(Binder *b, const Node *value);
/* The same, to be sorted or told apart. It keeps its spaces, unless it has a collation. */
const Node *as_key(Binder *b, const Node *value);
const BoundWindow *with_keys(Binder *b, const BoundWindow *window); /* NULL for NULL */

/* arithmetic.c */
const Node *bind_arithmetic(Binder *b, char sign, const Node *left, const Node *right,
                            const char *at);
const Node *bind_negation(Binder *b, const Node *value, const char *at);
const Node *bind_concatenation(Binder *b, const Node **values, size_t count);

/* time_arithmetic.c */
const Node *add_time(Binder *b, const char *unit, const Node *count, const Node *moment,
                     const char *at);
const Node *time_between(Binder *b, const char *unit, const Node *from, const Node *to,
                         SqlType type);

/* literal.c, cast.c, call.c and expression.c */
const Node *bind_literal(Binder *b, const Expr *expr);
const Node *string_literal(Binder *b, const char *text);
const Node *whole_literal(Binder *b, int64_t number);
const Node *bind_cast(Binder *b, const Expr *expr, const Node *value);
const Node *bind_call(Binder *b, const Scope *scope, const Expr *expr);
const Node *new_call(Binder *b, const char *name, SqlType type, const Node *const *arguments,
                     size_t count, CallDetails details);
const Node *bind_expr(Binder *b, const Scope *scope, const Expr *expr);
const Node *bind_condition(Binder *b, const Scope *scope, const Expr *expr); /* NULL for NULL */
/* The array has room for one more, and is NULL if memory ran out. */
const Node **bind_operands(Binder *b, const Scope *scope, const Expr *expr);

/* chain.c: AND, OR, and long chains of + and -. */
const Node *bind_logic(Binder *b, const Scope *scope, const Expr *expr);
bool is_long_sum(const Expr *expr);
const Node *bind_long_sum(Binder *b, const Scope *scope, const Expr *expr);

/* like.c */
const Node *bind_like(Binder *b, const Expr *expr, const Node **values);

/* rows.c: tests of row values, such as (a, b) < (1, 2). */
bool tests_rows(const Expr *expr);
const Node *bind_row_test(Binder *b, const Scope *scope, const Expr *expr);

/* subquery.c: a subquery as a value, or EXISTS; and ANY, ALL or IN of so many values. */
const Node *bind_subquery(Binder *b, const Scope *scope, const Expr *expr);
const Node *bind_quantified(Binder *b, const Scope *scope, const Expr *expr, const Node **values,
                            size_t count);
/* Each of the subquery's `count` columns as a value; NULL after a failure. */
const Node **bind_row_subquery(Binder *b, const Scope *scope, const Expr *expr, size_t count);

/* same_node.c: whether two nodes are one expression, written twice. */
bool same_node(Binder *b, const Node *left, const Node *right);

/* grouping_sets.c: NULL if it is a plain list of keys, or after a failure. */
GroupingSets *bind_grouping_sets(Binder *b, const Scope *scope, const List *group);
GroupingSets *one_grouping_set(Binder *b, const BoundSelect *select);

/* grouping.c: holds a grouped SELECT to its keys and aggregates. `sets` may be NULL, or is told
 * where each is used. Its sources have the numbers from `first` to `last`. */
typedef struct {
    int first, last;
} SourceNumbers;

void check_grouping(Binder *b, const BoundSelect *select, const List *order, SourceNumbers sources,
                    GroupingSets *sets);

/* ties.c: FETCH FIRST ... WITH TIES, as a query that has no such limit. */
const BoundQuery *with_ties(Binder *b, BoundQuery *query, const char *at);
/* Gives the terms of the ORDER BY as ordinals, for which the query may get more columns. */
List expose_order(Binder *b, BoundQuery *query);

/* window.c: the OVER of a call; NULL if it has none. */
const BoundWindow *bind_window(Binder *b, const Scope *scope, const Expr *call);

/* A call with an OVER, which a frame that is measured in months makes into several. */
const Node *bind_window_call(Binder *b, const Scope *scope, const Expr *call);

/* from.c */
const BoundFrom *bind_from(Binder *b, Scope *scope, const From *from);
const Node *resolve_column(Binder *b, const Scope *scope, const Expr *expr);
/* Each mention of a column has a node of its own, so that an error can point to it. */
const Node *as_mentioned(Binder *b, const Node *value, const Expr *expr);
/* Makes a source of the query, and adds its columns as seen through that. NULL after a failure. */
const BoundFrom *derive_table(Binder *b, const BoundQuery *query, const char *qualifier,
                              List *columns);
/* SELECT * FROM (query); NULL after a failure. */
BoundQuery *select_all(Binder *b, const BoundQuery *query);
void rename_columns(Binder *b, const List *columns, const List *names, const char *at);

/* select.c. `order` is of Ordering, and is bound in the same scope, as `*terms`. */
void bind_select(Binder *b, const Scope *outer, const Select *select, const List *order,
                 BoundSelect *bound, List *terms);
/* From 1, where an ORDER BY or GROUP BY term is a number or a result column's name; else 0. */
size_t ordinal_of(Binder *b, const List *columns, const Expr *expr);
const Node *term_value(const BoundTerm *term, const List *columns);

/* query.c: NULL after a failure. */
const BoundQuery *bind_query(Binder *b, const Scope *outer, const Query *query);
