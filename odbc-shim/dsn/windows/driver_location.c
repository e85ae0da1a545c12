/* Straight to the registered DLL. Wine's driver manager cannot load one, so a location through the
 * manager could not be tested. */
#include "odbc-shim/dsn/data_source.h"
#include "odbc-shim/dsn/trial.h"

bool driver_locate(DriverLocation *location, const Installer *installer, Arena *arena,
                   Error *error) {
    *location =
        (DriverLocation){DRIVER_NAME, registered_driver(installer, arena, error), .utf16 = true};
    return location->library &&
           (*location->library ||
            FAIL(error, STATUS_IO,
                 "no driver is registered as " DRIVER_NAME "; run the installer"));
}
