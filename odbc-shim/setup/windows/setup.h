/* ConfigDSN, by which the ODBC administrator and scripts add, change and remove data sources. The
 * caller has set the installer's mode, and so chosen the user's or the system's. */
#pragma once

#include <stdbool.h>
#include <windows.h>

/* `driver` and `attributes` are UTF-16 or native text. A failure is posted as an installer error.
 */
bool setup_data_source(HWND window, WORD request, const void *driver, const void *attributes,
                       bool utf16);
