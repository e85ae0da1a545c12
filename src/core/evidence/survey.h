/* Looks for signs that a dataset is being misread, and warns of them. */
#pragma once

#include "src/core/evidence/specimens.h"

/* Has every scan gather evidence. The dataset's reading must be settled, but for the choice among
 * the pages that extend ASCII. `has_seen_text` tells whether the sample showed ASCII or EBCDIC. */
bool survey_begin(Dataset *dataset, bool has_seen_text, Error *error);

/* Judges one file. The first that is judged also shows what scans are to expect of the rest. */
bool survey_file(Specimens *specimens, bool is_first, Error *error);

/* Points to WHEN, for a column of numbers or dates that has unreadable values, if other items
 * describe its bytes too. */
bool warn_of_overlays(const Dataset *dataset, const Column *column, Error *error);

/* Of the warning that text is in another of the pages that extend ASCII. */
#define PAGE_TOPIC "page"

/* Records at one end of a file that have been warned of as unlike the rest. */
typedef struct OddEnd {
    size_t count;
    bool may_be_data; /* nothing marks them as a header or a trailer */
    char evidence[128];
} OddEnd;
