/* libxlsxwriter puts each part of a workbook together in a temporary file, and does not look
 * whether those writes succeed. So the finished workbook is read back. */
#pragma once

#include "src/core/base/error.h"

/* Fails unless the zip file holds only whole XML, and more than `least` bytes of it in sheets. */
bool excel_check(const char *path, uint64_t least, Error *error);
