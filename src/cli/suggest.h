/* What other commands use of `suggest`. */
#pragma once

#include "xfd/source.h"

/* Says on standard error which fields look like undeclared dates, judging by the first records. */
void point_to_suggest(const Source *source);
