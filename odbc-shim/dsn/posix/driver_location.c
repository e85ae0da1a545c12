/* Through unixODBC, which takes a driver by its name or by its file. */
#include "odbc-shim/dsn/data_source.h"
#include "odbc-shim/dsn/trial.h"
#include "src/core/base/os_program.h"
#include "src/core/base/path.h"

/* From the program's folder: in a build, and once installed. */
static const char *const DRIVER_PLACES[] = {DRIVER_FILE, DRIVER_FOLDER "/" DRIVER_FILE};

static const char *find_driver_file(Arena *arena, Error *error) {
    const char *program = os_program_path(arena, error);
    const char *folder = program ? path_folder(arena, program, error) : NULL;
    if (!folder)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(DRIVER_PLACES); i++) {
        const char *path = path_join(arena, folder, DRIVER_PLACES[i], error);
        if (!path || os_kind(path) == OS_FILE)
            return path;
    }
    error_set(error, STATUS_IO,
              "no driver is registered as " DRIVER_NAME ", and %s has no " DRIVER_FILE
              "; install the driver",
              folder);
    return NULL;
}

bool driver_locate(DriverLocation *location, const Installer *installer, Arena *arena,
                   Error *error) {
    installer->set_mode(ODBC_BOTH_DSN);
    const char *registered = registered_driver(installer, arena, error);
    installer->set_mode(ODBC_USER_DSN);
    if (!registered)
        return false;
    *location = (DriverLocation){*registered ? DRIVER_NAME : find_driver_file(arena, error),
                                 "libodbc.so.2", .utf16 = false};
    return location->driver != NULL;
}
