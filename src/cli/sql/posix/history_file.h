/* The prompt's history, kept in ~/.cobolsql_history. Queries hold the values that they look for, so
 * only its owner may read it. The prompt works without the file, so no failure is reported. */
#pragma once

#include <histedit.h>

/* What the file has, if anything; NULL if memory ran out. Give it to history_end(). */
History *history_file_load(void);

void history_file_add(const char *entry);
