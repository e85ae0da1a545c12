/* The findings of `check` as one HTML page, which runs nothing and fetches nothing. The verdict
 * comes first and is known last, so the sections wait in memory. They grow with the number of
 * columns, and not with the data. */
#pragma once

#include "src/cli/check/check.h"
#include "src/cli/check/controls.h"
#include "src/cli/new_file.h"

/* A zeroed Page is empty. */
typedef struct {
    Buffer overview, tables, charts, causes;
    int64_t table_count, rows, unreadable, bad_counts;
} Page;

bool page_add_table(Page *page, const CheckedTable *table, Error *error);
bool page_write(const Page *page, const Controls *controls, const Notices *warnings, NewFile *file,
                Error *error);
void page_free(Page *page);

/* The rules of its style sheet, ended by NULL. */
extern const char *const PAGE_STYLE[];
