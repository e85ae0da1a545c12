/* Limits, set above what real files need. Past one comes a clear refusal. */
#pragma once

enum {
    MAX_RECORD_SIZE = 16 << 20,
    MAX_COLUMNS = 2000, /* SQLite's own limit, which the hidden columns count towards */
};
