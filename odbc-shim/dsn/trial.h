/* For the program: a trial connection to the installed driver. */
#pragma once

#include "odbc-shim/dsn/installer.h"
#include "src/core/base/arena.h"

/* How the driver is reached. */
typedef struct {
    const char *driver;  /* as a data source names it */
    const char *library; /* whose ODBC functions are called */
    bool utf16;
} DriverLocation;

/* posix/ and windows/ each supply this. The installer's mode must be ODBC_USER_DSN. */
bool driver_locate(DriverLocation *location, const Installer *installer, Arena *arena,
                   Error *error);

/* Connects with the keys, and disconnects. A failure has the driver's message. */
bool trial_connect(const DriverLocation *location, const List *keys, Error *error);
