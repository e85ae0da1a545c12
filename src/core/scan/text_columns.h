/* UTF-8 lines come in two kinds. A program that writes UTF-8 counts its columns in bytes; a file
 * that was converted afterwards still has them in characters. */
#pragma once

#include "src/core/scan/records.h"

/* The row shows the current line by bytes, which `show_bytes` can restore. This shows it by
 * characters instead where those are the columns, and corrects `*is_overlong`. If that is not known
 * yet, the first line that can tell decides. */
bool apply_text_columns(Records *records, void (*show_bytes)(Records *), bool *is_overlong,
                        Error *error);
