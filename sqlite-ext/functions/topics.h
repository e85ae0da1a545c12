/* The table of each topic in this folder. sqlite-ext/session.c registers them. */
#pragma once

#include "sqlite-ext/functions/function.h"

extern const Aggregate DECIMAL_AGGREGATES[];

extern const Function DECIMAL_FUNCTIONS[];
extern const Function CALENDAR_FUNCTIONS[];
extern const Function CLOCK_FUNCTIONS[];
extern const Function BINDATE_FUNCTIONS[];
extern const Function XFD_FUNCTIONS[];
extern const Function IBM_FUNCTIONS[];
extern const Function CONFIG_FUNCTIONS[];
extern const Function DECODE_FUNCTIONS[];

/* All those tables of scalar functions, and then NULL. */
extern const Function *const EXTENSION_TOPICS[];
