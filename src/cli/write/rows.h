/* The rows that a new file is made from, whether of a CSV file or of a database, with their cells
 * matched to the layout's columns. */
#pragma once

#include "src/cli/write/assignment.h"
#include "src/cli/write/notation.h"
#include "src/core/file/step.h"

typedef struct Rows Rows;

/* The caller fills in the first part of a zeroed Rows. */
struct Rows {
    const char *path;
    const char *table_name; /* in a database; NULL leaves it open */
    const Layout *layout;
    const Table *table;

    bool is_csv;
    Notation notation;
    bool has_records;     /* there is a column `_record` */
    List child_tables;    /* of Table: those whose rows come with their records */
    Options loaded_as;    /* what `load` found of the file that the rows came from */
    List notes, warnings; /* of messages */

    /* The latest row. Its values are as they came, and are not yet converted. */
    int64_t number;         /* from 1 */
    const char *place_name; /* "line" or "rowid", or NULL */
    int64_t place;
    Buffer assignments;
    Value record, id;
    Arena row_arena;

    Arena arena;
    void *state;
    Step (*read)(Rows *rows, Error *error);
    void (*close)(Rows *rows);
};

/* Goes to before the first row. The rows must be closed even if this fails. */
bool rows_open(Rows *rows, Error *error);
void rows_close(Rows *rows);

Step rows_next(Rows *rows, Error *error);

/* Puts the file and the row in front of the message, and returns false. */
bool rows_fail(const Rows *rows, Error *error);

/* For the two kinds. */

bool open_csv_rows(Rows *rows, Error *error);
bool open_database_rows(Rows *rows, Error *error);

/* Matches the names of a header, from the left, to the table's columns or to pseudo-columns. Each
 * that has no match gets NULL. Gives how many have one. */
size_t match_columns(const Table *table, const char *const *names, size_t count,
                     const Column **columns);

/* Fails at the first name that has no match, unless it is empty. */
bool check_columns(Rows *rows, const Table *table, const char *const *names, size_t count,
                   const Column *const *columns, Error *error);

/* Adds the cells to the latest row. Their text must last as long as that does. */
bool rows_add_cells(Rows *rows, const Column *const *columns, const Value *values, size_t count,
                    const Occurrence *occurrence, Error *error);

bool rows_tell(Rows *rows, List *messages, Error *error, const char *format, ...) PRINTF_LIKE(4, 5);
