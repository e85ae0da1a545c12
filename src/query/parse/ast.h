/* The syntax tree of a query. Escapes, and every other second spelling of one thing, are gone: the
 * parser writes {fn f(x)} as f(x), {oj ...} as its joins, and TOP or FETCH FIRST as a limit. All of
 * it lives in one arena. Names have no quotes; a List holds Expr unless it says otherwise. */
#pragma once

#include "src/core/base/arena.h"

/* Of nested expressions and queries; a chain of ANDs or ORs is flat. */
enum { MAX_SQL_DEPTH = 200 };

typedef struct Expr Expr;
typedef struct Query Query;

typedef enum {
    EXPR_NULL,
    EXPR_NUMBER, /* `text`, as written and without a sign; TRUE and FALSE are 1 and 0 */
    EXPR_STRING, /* `text`, without quotes; N'x' too */
    EXPR_BLOB,   /* `text` is the hexadecimal digits */
    EXPR_MOMENT, /* `text`, unchecked; `name` is "DATE", "TIME" or "TIMESTAMP" */
    /* One operand, the amount. In INTERVAL '1-6' YEAR TO MONTH, `name` and `qualifier` are the
     * units, in upper case; INTERVAL '6 months' has neither. */
    EXPR_INTERVAL,
    EXPR_ROW,       /* (a, b), or in GROUP BY the empty () */
    EXPR_PARAMETER, /* `number`, from 1 in the order of the text */
    EXPR_COLUMN,    /* `name`, perhaps with `qualifier`; any catalog or schema is dropped */
    EXPR_STAR,      /* in a select list only; perhaps with `qualifier` */
    EXPR_UNARY,     /* `name` is "-", "+", "~" or "NOT" */
    /* `name` is one of + - * / % || & | << >> = <> < <= > >= IS, or "IS NOT". IS NULL is IS with an
     * EXPR_NULL, and IS DISTINCT FROM is IS NOT. */
    EXPR_BINARY,
    EXPR_LOGIC,      /* `name` is "AND" or "OR", over two or more operands */
    EXPR_BETWEEN,    /* three operands. NOT BETWEEN, NOT IN and NOT LIKE are a NOT around these */
    EXPR_IN_LIST,    /* the value, then the list */
    EXPR_QUANTIFIED, /* one operand, the comparison in `name`, `query` and `is_all`; IN is = ANY */
    EXPR_LIKE, /* `name` is "LIKE", "ILIKE" or "GLOB"; the text, the pattern, and any escape */
    EXPR_CASE, /* WHEN and THEN in pairs, then any ELSE; `subject` if it has one */
    /* One operand. `name` is the type in upper case, of one word and with no SQL_ or SQL_TYPE_ in
     * front: DOUBLE PRECISION is DOUBLE, CHARACTER VARYING is VARCHAR. CONVERT is a cast too. */
    EXPR_CAST,
    /* `name` and its arguments. COUNT(*) has none. EXTRACT(u FROM x) is EXTRACT('U', x), but u(x)
     * for DAYOFWEEK and its like.
     * The unit of TIMESTAMPADD and TIMESTAMPDIFF is an EXPR_STRING without its SQL_TSI_.
     * POSITION(a IN b) is LOCATE(a, b); SUBSTRING(a FROM b FOR c) is SUBSTRING(a, b, c); the
     * standard TRIM is TRIM, LTRIM or RTRIM(text [, characters]); a bare CURRENT_DATE is a call.
     * So are OVERLAPS, with four arguments, and ROLLUP, CUBE and "GROUPING SETS". */
    EXPR_CALL,
    EXPR_COLLATE,  /* one operand, and `name` */
    EXPR_SUBQUERY, /* `query` */
    EXPR_EXISTS,   /* `query` */
} ExprKind;

typedef struct {
    Expr *expr;
    const char *direction; /* "", or words such as " DESC NULLS LAST" */
} Ordering;

typedef struct {
    Expr *offset;      /* NULL for UNBOUNDED and CURRENT ROW */
    const char *words; /* "PRECEDING", "FOLLOWING", "UNBOUNDED PRECEDING", "CURRENT ROW", ... */
} FrameBound;

typedef struct {
    const char *name; /* that a WINDOW clause gives it */
    const char *base; /* the named window that it is, or extends; or NULL */
    List partition;
    List order;            /* of Ordering */
    const char *frame;     /* "ROWS", "RANGE", "GROUPS", or NULL */
    FrameBound start, end; /* `end` is CURRENT ROW where the text leaves it out */
    const char *exclude;   /* "TIES" and its like, or NULL */
} Window;

struct Expr {
    ExprKind kind;
    const char *source; /* its span within the statement */
    size_t source_length;
    const char *name, *qualifier, *text;
    List operands;
    Expr *subject;
    Query *query;
    int number;
    int precision, scale; /* of a cast; -1 where not given */
    bool is_all, is_distinct;
    List order;           /* of Ordering: that of an aggregate's rows */
    bool is_within_group; /* the order came after the brackets */
    Expr *filter;         /* FILTER (WHERE ...) */
    Window *window;       /* OVER */
};

typedef enum { JOIN_COMMA, JOIN_CROSS, JOIN_INNER, JOIN_LEFT, JOIN_RIGHT, JOIN_FULL } JoinKind;

/* A table, a subquery, or a join of two sources. */
typedef struct From {
    const char *source; /* where it starts within the statement */
    const char *table;
    const char *argument; /* of cobol_warnings('t') */
    Query *query;
    const char *alias;
    List column_names; /* of strings: AS t(a, b) */
    struct From *left, *right;
    JoinKind join;
    bool is_natural;
    Expr *on;
    List using_names; /* of strings */
} From;

typedef struct {
    Expr *expr;
    const char *alias;
} SelectItem;

/* One arm of a query: a SELECT, or a query in brackets. Each row of VALUES is a SELECT, and a
 * SELECT with TOP in a set operation is a query in brackets. */
typedef struct {
    /* What stands before it: "UNION", "EXCEPT" or "INTERSECT", perhaps with " ALL"; NULL for the
     * first. */
    const char *operation;
    Query *nested;
    bool is_distinct;
    List items; /* of SelectItem */
    From *from;
    Expr *where, *having;
    List group;
    List windows; /* of Window */
} Select;

typedef struct {
    const char *name;
    List column_names; /* of strings */
    Query *query;
    const char *hint; /* "", "MATERIALIZED" or "NOT MATERIALIZED" */
} CommonTable;

/* Its arms combine from left to right: where INTERSECT binds more tightly, it is nested. */
struct Query {
    const char *source;
    List with;  /* of CommonTable */
    List arms;  /* of Select */
    List order; /* of Ordering */
    Expr *limit, *offset;
    bool has_ties; /* rows that sort as the last one does come too */
};

typedef struct {
    Query *query;
    bool is_explained; /* it came after EXPLAIN */
    int parameter_count;
    int depth;         /* of the tree; at most MAX_SQL_DEPTH */
    List column_names; /* of strings, where a view lists them */
} ParsedSql;

/* Takes one query, or for sql_parse_view() one CREATE VIEW. A failure is 42000, with the position.
 * The tree points into `text`. */
bool sql_parse(const char *text, Arena *arena, ParsedSql *parsed, Error *error);
bool sql_parse_view(const char *text, Arena *arena, ParsedSql *parsed, Error *error);

/* Takes one UPDATE or DELETE, and gives the query for what it changes: `SELECT _id, value AS
 * column, ... FROM table WHERE ... ORDER BY _id`. That of a DELETE has no values. */
bool sql_parse_change(const char *text, Arena *arena, ParsedSql *parsed, Error *error);
