/* Control totals: the proof of the option `expect`, which `check` and `load` share.
 *
 *     expect = COUNT(*) = 240 AND SUM(amount) = (SELECT total FROM trailer)
 *
 * They are the sender's figures for a whole file. So they are proved on the files, and neither
 * `part` nor the rows that a database has already make a difference. */
#pragma once

#include "src/cli/command.h"
#include "src/cli/progress.h"

/* One term of an expectation: all of it, or what lies between its ANDs. */
typedef struct {
    const char *table;
    const char *expected;        /* as it was written */
    const char *found;           /* "SUM(amount) is 589700.00", or why that is not known */
    const char *found_in_public; /* the same, without what may be personal */
    bool is_met;
} Control;

/* A zeroed Controls is empty. */
typedef struct {
    Arena arena;
    List terms; /* of Control */
    int64_t unmet;
} Controls;

/* Works out every expectation of the source, which `options` opened. One that is not met is no
 * failure, but one that is no condition is. */
bool controls_prove(Controls *controls, const Options *options, const Source *source,
                    Progress *progress, Error *error);

/* Tells of each term that is not met, and fails with UNMET_STATE if there is one. */
bool controls_require(const Controls *controls, Error *error);

/* Fails if a file of the source has changed since it was opened, and so perhaps since the proof. */
bool controls_require_same_files(const Controls *controls, const Source *source, Error *error);

void controls_free(Controls *controls);
