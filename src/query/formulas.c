#include "src/query/formulas.h"

const uint8_t *validity_of(const Vector *vector) {
    uint8_t all = UINT8_MAX;
    for (size_t i = 0; i < (vector->count + 7) / 8; i++)
        all &= vector->validity[i];
    return all == UINT8_MAX ? NULL : vector->validity;
}

Figures *figures_new(const Worksheet *sheet, const int64_t *constants, Arena *arena, Error *error) {
    Figures *figures = arena_array(arena, sheet->formulas.count, sizeof *figures, error);
    for (size_t i = 0; figures && i < sheet->formulas.count; i++) {
        const Formula *formula = sheet->formulas.items[i];
        figures[i].units = figures[i].own_units;
        for (size_t row = 0; formula->kind == FORMULA_CONSTANT && row < BATCH_ROWS; row++)
            figures[i].own_units[row] = constants[formula->source];
    }
    return figures;
}

static bool take_column(Figures *out, const Vector *vector) {
    size_t count = vector->count;
    bool fits = vector->layout != VECTOR_MIXED;
    out->validity = validity_of(vector);
    out->units = out->own_units;
    if (vector->layout == VECTOR_DAYS) {
        for (size_t row = 0; row < count; row++)
            out->own_units[row] = vector->days[row];
    } else if (vector->layout == VECTOR_INT128) {
        for (size_t row = 0; row < count; row++) {
            out->own_units[row] = (int64_t)vector->wides[row].low;
            fits &= int128_fits_64_bits(vector->wides[row]);
        }
    } else {
        out->units = vector->integers;
    }
    return fits;
}

static void join_validity(Figures *out, const uint8_t *left, const uint8_t *right, size_t count) {
    out->validity = left && right ? out->own_validity : (left ? left : right);
    for (size_t i = 0; left && right && i < (count + 7) / 8; i++)
        out->own_validity[i] = left[i] & right[i];
}

/* Each loop ends early at an overflow. */
static bool calculate(const Formula *formula, const int64_t *a, const int64_t *b, int64_t *out,
                      size_t count) {
    size_t row = 0;
    int64_t factor = formula->factor;
    if (formula->kind == FORMULA_TIMES)
        while (row < count && !__builtin_mul_overflow(a[row], factor, &out[row]))
            row++;
    else if (formula->kind == FORMULA_ADD)
        while (row < count && !__builtin_add_overflow(a[row], b[row], &out[row]))
            row++;
    else if (formula->kind == FORMULA_SUBTRACT)
        while (row < count && !__builtin_sub_overflow(a[row], b[row], &out[row]))
            row++;
    else
        while (row < count && !__builtin_mul_overflow(a[row], b[row], &out[row]))
            row++;
    return row == count;
}

/* A binary field can pass its picture. Gathering the signs lets the compiler use vectors. */
static bool are_narrow(const int64_t *units, size_t count) {
    const uint64_t most = power_of_ten(DOUBLE_EXACT_DIGITS) - 1;
    uint64_t signs = 0;
    for (size_t row = 0; row < count; row++)
        signs |= (most - (uint64_t)units[row]) | (most + (uint64_t)units[row]);
    return signs <= INT64_MAX;
}

static bool compute(Figures *figures, const Formula *formula, const Batch *batch) {
    Figures *out = &figures[formula->place];
    if (formula->kind == FORMULA_CONSTANT)
        return true;
    if (formula->kind == FORMULA_COLUMN)
        return take_column(out, &batch->columns[formula->source]);
    const Figures *left = &figures[formula->left->place];
    const Figures *right = formula->right ? &figures[formula->right->place] : left;
    join_validity(out, left->validity, right->validity, batch->row_count);
    return calculate(formula, left->units, right->units, out->own_units, batch->row_count);
}

bool figures_compute(Figures *figures, const Worksheet *sheet, const Batch *batch) {
    for (size_t i = 0; i < sheet->formulas.count; i++) {
        const Formula *formula = sheet->formulas.items[i];
        if (!compute(figures, formula, batch) ||
            (formula->is_narrow && !are_narrow(figures[i].units, batch->row_count)))
            return false;
    }
    return true;
}
