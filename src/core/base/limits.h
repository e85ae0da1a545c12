/* Limits, set above what real files need. Past one comes a clear refusal. */
#pragma once

enum {
    MAX_RECORD_SIZE = 16 << 20,
    MAX_WORDS = 500000,          /* in one source file, periods and literals included */
    MAX_ITEMS = 50000,           /* in one layout */
    MAX_COLUMNS = 2000,          /* SQLite's own limit, which the hidden columns count towards */
    MAX_LAYOUT_COLUMNS = 100000, /* in all the tables of one layout */
    MAX_TABLES = 1000,           /* of one layout */
    MAX_CHILD_TABLES = 500,      /* made from one table to bring it under MAX_COLUMNS */
    MAX_TRAILER_RECORDS = 1000,
    MAX_OCCURS_DEPTH = 16,
    MAX_COMPARISONS = 200, /* in one WHEN */
    MAX_CONDITIONS = 500000,
};
