/* What a value becomes in a cell of a workbook: a number with a format, or text. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/value/value.h"

enum { MOST_PLACES = 30, SECOND_PLACES = 3 }; /* that a format can show */

/* A format. Those with places are the first of a run: STYLE_NUMBER + 2 shows two. */
typedef enum {
    STYLE_TEXT,
    STYLE_GENERAL,
    STYLE_DATE,
    STYLE_TIME,
    STYLE_TIMESTAMP = STYLE_TIME + SECOND_PLACES + 1,
    STYLE_NUMBER = STYLE_TIMESTAMP + SECOND_PLACES + 1,
    STYLE_COUNT = STYLE_NUMBER + MOST_PLACES + 1,
} Style;

/* Why a value went in as text, or with escapes. */
typedef enum { MISFIT_NONE, MISFIT_DIGITS, MISFIT_DATE, MISFIT_FRACTION, MISFIT_CONTROL } Misfit;

typedef struct {
    int style; /* STYLE_TEXT unless `number` holds it */
    double number;
    size_t width; /* in digits, as it is shown */
    Misfit misfit;
} ExcelCell;

/* The value is not NULL. Text replaces the contents of `text`. Fails if no cell could hold it. */
bool excel_cell(const Value *value, SqlType type, ExcelCell *cell, Buffer *text, Error *error);

/* Adds the style as Excel spells it: "0.00". */
void excel_add_style(Buffer *out, int style);
