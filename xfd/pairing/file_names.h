/* The parts of the names of files and data sets, as any system writes them. */
#pragma once

#include "xfd/text/span.h"

/* Without drive and folders, or the spaces around it. */
TextSpan name_base(const char *path);

/* The folder that holds the file, without those above it; empty if the path names none. */
TextSpan name_folder(const char *path);

/* What precedes and what follows the last period. The second is empty if there is none. */
TextSpan name_stem(TextSpan name);
TextSpan name_extension(TextSpan name);

/* Whether a part between periods tells only how a file is stored, as DAT, KSDS and G0001V00 do. */
bool name_part_is_generic(TextSpan part);

/* The part that tells what the file holds: ORDERS, in PROD.SALES.ORDERS.VSAM.dat and orders.xyz. */
TextSpan name_core(TextSpan name);

/* Whether it has an extension, and not one that is usual for data. A qualifier is none. */
bool name_has_odd_extension(TextSpan name);

/* Without the date or the number at its end, as in orders_20240131. */
TextSpan name_without_number(TextSpan name);

/* How many folders two absolute paths share. */
size_t path_nearness(const char *a, const char *b);
