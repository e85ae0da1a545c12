#include "sqlite-ext/functions/topics.h"

const Function *const EXTENSION_TOPICS[] = {CALENDAR_FUNCTIONS, CLOCK_FUNCTIONS,  BINDATE_FUNCTIONS,
                                            DECIMAL_FUNCTIONS,  XFD_FUNCTIONS,    IBM_FUNCTIONS,
                                            DECODE_FUNCTIONS,   CONFIG_FUNCTIONS, NULL};
