/* What the files that make up a scan share. */
#pragma once

#include "src/core/scan/read_ahead.h"
#include "src/core/scan/scan.h"

struct Scan {
    const Dataset *dataset;
    const Table *table;
    Records records;
    Filter filters[MAX_FILTERS];
    size_t filter_count;
    const Filter *in_place_filter; /* one of them that can be applied to a run of records */
    int64_t first_rowid, last_rowid;
    bool keeps_doubts;    /* see ScanRequest */
    bool has_record_rows; /* every record is a row */
    int64_t parent;       /* under PARENT=t, the number of the latest earlier record of t, or 0 */
    int64_t next_parent;  /* the same, counting the current record too */
    /* In a child table: the occurrence at each level that has been entered, and how many it has. */
    size_t depth, indexes[MAX_OCCURS_DEPTH], counts[MAX_OCCURS_DEPTH];
    bool allows_bad_counts; /* whatever the policy */
    BadCounts bad_counts;

    ReadAhead *ahead;         /* if set, the rows come from its stretches */
    const Decoding *decoding; /* the latest, or NULL */
    size_t next;              /* of its rows */
    Preview *preview;         /* NULL unless it may begin to read ahead by itself */
    int64_t rows_given;
    List previewed_columns;
    Arena previewed; /* holds that list */
};

typedef enum {
    ROW_DROPPED,
    ROW_KEPT,
    ROW_IN_DOUBT, /* no filter drops it, but one has met an unreadable value */
} Selection;

/* Moves on, and judges the row that it comes to. It reads from the file only if records_at_hand()
 * was 0, so it may stop at the end of a run with ROW_DROPPED. */
Step scan_step(Scan *scan, Selection *selection, Error *error);

/* In a child table: moves to the current record's first row if `depth` is 0, or else to its next.
 * After the last it gives STEP_END, and `depth` is 0 again. */
Step scan_next_occurrence(Scan *scan, Error *error);

/* From here on the rows come from decoded stretches, which have the plan's columns. The scan's
 * table must suit.
 */
bool scan_read_ahead(Scan *scan, DecodingPlan plan, Error *error);
Step scan_next_decoding(Scan *scan, Error *error);

static inline size_t scan_rows_at_hand(const Scan *scan) {
    return scan->decoding ? scan->decoding->batch.row_count - scan->next : 0;
}

/* Makes one of the decoding's rows the current one. */
static inline void scan_show_row(Scan *scan, size_t row) {
    Records *records = &scan->records;
    const Decoding *decoding = scan->decoding;
    RecordOrigin origin = stretch_show(&decoding->stretch, decoding->records[row], &records->row);
    records->number = origin.number;
    records->file = origin.file;
    records->stored = origin.stored;
}

static inline void scan_take_row(Scan *scan) {
    scan_show_row(scan, scan->next++);
}

/* In preview.c. The first tells whether it is time for the second, and the third follows a new
 * decoding. */
bool preview_is_due(const Scan *scan);
bool preview_begin(Scan *scan, Error *error);
void preview_follow(Scan *scan);
void preview_end(Scan *scan);
