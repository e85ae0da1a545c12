/* One candidate, tried on one data file. */
#pragma once

#include "src/core/detect/trial.h"
#include "xfd/pairing/pairing.h"

/* What the data must show. The weaker the evidence, the more. */
typedef enum {
    NEEDS_NO_REFUTATION,
    NEEDS_CLOSE_FIT,     /* the length agrees, and nearly all values decode */
    NEEDS_STATED_LENGTH, /* that, by the file's own header */
} Needs;

typedef struct {
    Choice choice;
    Candidate *candidate; /* as the evidence gave it; the choice may hold its fallback */
    const Use *use;       /* the first that led to it; NULL for a twin's */
    Needs needs;
    size_t votes;       /* how many programs lead to it */
    const Found *voter; /* the latest */

    Dataset *dataset; /* NULL if it did not open */
    Fit fit;
    uint64_t digest;
    size_t visible, detail; /* its columns, without and with the hidden ones */
    bool is_withdrawn;      /* it is no rival: it has no fields, or a stub's record stands for it */
} Attempt;

/* The attempts that one kind of evidence leads to. */
typedef struct {
    Application *app;
    const Found *data;
    Arena arena; /* holds the rest */
    List attempts;
    List hosts; /* of HostFile: the data sets that were met on the way */
    bool is_report;
} Round;

/* Opens the file, and sets any flaw. False only if the whole work must stop. */
bool attempt_run(Application *app, const Found *data, Attempt *attempt);

/* The layout alone, or NULL. */
Layout *candidate_layout(Application *app, const Candidate *candidate, const char *xfd);

/* Of attempts that all have run: the one to take. NULL if none fits, or if two that fit are at odds
 * and nothing decides between them; `*are_at_odds` tells which. */
Attempt *choose_attempt(const Round *round, bool *are_at_odds);

/* One that is at odds with the chosen and fits as well, but is further off or less used; or NULL.
 */
const Candidate *close_rival(const Round *round, const Attempt *chosen);

/* Sets the pairing's key, unless its layout has one. */
bool find_key(const Round *round, const Attempt *chosen, Pairing *pairing);

/* The kinds of evidence, the surest first. */
typedef struct {
    bool (*gather)(Round *round, TextSpan name);
    bool is_guess; /* from the look of a name; it cannot overrule surer evidence that failed */
} Evidence;

enum { EXACT_EVIDENCE = 2 }; /* the first kinds, which give the very name */

/* NULL past the last. */
const Evidence *evidence_at(size_t index);

/* Adds an attempt, or a vote for it. */
bool round_add(Round *round, Candidate *candidate, const Use *use, const char *reason, Needs needs);
