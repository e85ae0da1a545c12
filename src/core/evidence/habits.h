/* What the records in the body of a file have in common, by which a header or a trailer stands out.
 */
#pragma once

#include "src/core/evidence/specimens.h"

enum { MOST_HABITS = 48 };

typedef struct {
    const Column *column;
    unsigned forms;   /* a bit for each that its values take */
    double sum, most; /* of a number */
    size_t addends;   /* how many are not zero */
} Habit;

typedef struct {
    Habit habits[MOST_HABITS];
    size_t count;
    size_t records;
    uint32_t initial;  /* the character with which every record starts, or 0 */
    bool may_be_keyed; /* so the ends may be just the least and the greatest key, which are often
                          special */
    bool has_markers;  /* some start with a word such as HDR, so that proves nothing */
} Habits;

/* From the specimens `first` up to, but not including, `end`. */
void habits_learn(Habits *habits, Specimens *specimens, size_t first, size_t end);

typedef struct {
    bool is_last;
    double others; /* how many records the body of the file has */
} EndPlace;

/* Whether the record is too unlike the body to be one of its kind. If so, `evidence` says how. Its
 * status is STATUS_BAD_VALUE if it could still be data: a damaged key, or some unusual values. */
bool is_stranger(const Habits *habits, Row *row, EndPlace place, Error *evidence);
