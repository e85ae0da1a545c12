/* The two forms of the column loop for text. For this folder, and the test that compares them. */
#pragma once

#include "src/core/field/column_loop.h"

typedef struct {
    /* Puts each trimmed value in `text` at the end of the one before, and sets the offset after it.
     * It may write up to COLUMN_LOOP_REACH bytes further. */
    void (*gather)(const Field *field, Cells cells, uint8_t *text, uint32_t *offsets);
    /* In place. Gives how many bytes at the start are now sure to be ASCII. */
    size_t (*translate)(const CodePage *page, uint8_t *text, size_t length);
} TextSteps;

size_t text_loop_by(const TextSteps *steps, const Field *field, Cells cells, Vector *vector);

ColumnLoop portable_text_loop;

/* NULL unless this processor has AVX2. */
ColumnLoop *avx2_text_loop(void);
