/* Which of ODBC's scalar functions the engine has, as SQLGetInfo tells it. */
#pragma once

#include "src/core/base/common.h"

/* `info_type` is SQL_STRING_FUNCTIONS or one of its like. */
uint32_t scalar_function_mask(int info_type);
