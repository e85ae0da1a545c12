/* Which of a statement's constraints help to read a table, and the filters that they become.
 *
 * No constraint is claimed, and SQLite tests every row that it is given. So this pushdown may give
 * false positives, but must never drop a row that SQLite would keep. */
#pragma once

#include "sqlite-ext/table/table.h"
#include "src/core/scan/scan.h"

enum { MAX_TERMS = MAX_FILTERS };

typedef enum { TERM_EQUAL, TERM_IS, TERM_IN, TERM_FROM, TERM_UP_TO, TERM_NULL } TermKind;

typedef struct {
    int column;
    TermKind kind;
    bool is_collated; /* by NOCASE or RTRIM */
} Term;

static inline bool is_equality(Term term) {
    return term.kind == TERM_EQUAL || term.kind == TERM_IS;
}

/* Each term has the argument of xFilter at the same position. */
typedef struct {
    uint64_t columns_used; /* as SQLite's colUsed: the last bit stands for all further columns */
    Term terms[MAX_TERMS];
    size_t term_count;
    bool may_use_index; /* a join index would speed it up, if it were run many times */
} Plan;

/* Reads the text that table_plan() gave to SQLite. */
void plan_parse(Plan *plan, const Edition *edition, const char *text);

/* Sets the filters of a scan that has just been rewound. They borrow from `arena`. */
bool plan_start_scan(const Plan *plan, const Edition *edition, sqlite3_value **arguments,
                     Scan *scan, Arena *arena, Error *error);
