/* The outcome of asking for the next record or row. A failure never looks like the end. */
#pragma once

typedef enum { STEP_ROW, STEP_END, STEP_FAILED } Step;
