/* Works out a worksheet's formulas for a batch at a time, in 64-bit integers. */
#pragma once

#include "src/core/value/batch.h"
#include "src/query/plan/formula_plan.h"

/* The values of one formula. That of a NULL means nothing. */
typedef struct {
    const int64_t *units;
    const uint8_t *validity; /* as a Vector's; NULL if no row is NULL */
    int64_t own_units[BATCH_ROWS];
    uint8_t own_validity[BATCH_ROWS / 8];
} Figures;

static inline bool is_present(const uint8_t *validity, size_t row) {
    return !validity || validity[row / 8] >> row % 8 & 1;
}

/* The vector's own, or NULL if it has no NULL. */
const uint8_t *validity_of(const Vector *vector);

/* One for each formula, in `arena`. `constants` has the values of the plan's. */
Figures *figures_new(const Worksheet *sheet, const int64_t *constants, Arena *arena, Error *error);

/* The batch begins with the worksheet's columns, and has 1 to BATCH_ROWS rows. False if some value
 * is too large, so that SQLite must have the last word. */
bool figures_compute(Figures *figures, const Worksheet *sheet, const Batch *batch);
