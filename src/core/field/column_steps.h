/* For column loops that go over some cells more than once. Private to this folder. */
#pragma once

#include "src/core/field/column_loop.h"

enum { MOST_AT_ONCE = 256 };

/* As a ColumnLoop, of at most that many cells. */
typedef size_t ColumnStep(void *loop, Cells cells, Vector *vector);

/* The steps start small, so that little is wasted where a loop is often stopped. */
static inline size_t take_in_steps(ColumnStep *take, void *loop, size_t first_step, Cells cells,
                                   Vector *vector) {
    size_t taken = 0;
    for (size_t step = first_step; taken < cells.count; step = min_size(4 * step, MOST_AT_ONCE)) {
        Cells some = {cells.records + taken, min_size(step, cells.count - taken), cells.offset};
        size_t count = take(loop, some, vector);
        taken += count;
        if (count < some.count)
            break;
    }
    return taken;
}
