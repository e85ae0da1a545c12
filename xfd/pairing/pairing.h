/* Pairs the data files of an application with their layouts. Only the source can say which belong
 * together; reading the data confirms or refutes that. Nothing that is found is run. */
#pragma once

#include "xfd/pairing/application.h"

enum { RANK_OF_TWINS = 15 }; /* after all that names can show */

/* A layout that the evidence leads to. */
typedef struct {
    const Candidate *candidate;
    const char *reason;
    const char *flaw; /* what speaks against it; NULL if nothing does */
} Choice;

typedef enum {
    PAIRING_UNKNOWN,  /* there is no evidence */
    PAIRING_DOUBTFUL, /* it is too weak, it is at odds, or the data refutes it */
    PAIRING_MADE,
    PAIRING_REPORT, /* a program prints it */
} PairingOutcome;

typedef struct {
    const Found *data;
    PairingOutcome outcome;
    List choices;           /* of Choice: the one that was made, or else all */
    const Candidate *rival; /* one that lost only by a tie-break; or NULL */
    const char *key;        /* a value for `xfd` that declares the primary key; or NULL */
    const char *aside;      /* a remark on the key; or NULL */
    size_t rank;            /* of its kind of evidence, from 0 for the surest */

    /* For other files that may have the same records. */
    uint64_t digest; /* of the first few; 0 if those are too bare to tell */
} Pairing;

/* Set the first part of `app`, down to `watch_context`, and its roots. Adds a Pairing for each file
 * that is or may be data, and to `idle` a Use for each layout whose data is missing. */
bool pair_application(Application *app, List *pairings, List *idle);

/* Sets `layout`, `copy_path` and what else the candidate needs. */
bool candidate_options(const Candidate *candidate, Options *options, Error *error);
