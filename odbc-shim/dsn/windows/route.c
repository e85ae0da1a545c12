/* Straight to the registered DLL. Wine's driver manager cannot load one, so a route through the
 * manager could not be tested. */
#include "odbc-shim/dsn/data_source.h"
#include "odbc-shim/dsn/trial.h"

bool route_find(Route *route, const Installer *installer, Arena *arena, Error *error) {
    *route = (Route){DRIVER_NAME, registered_driver(installer, arena, error), .wide = true};
    return route->library && (*route->library || FAIL(error, STATUS_IO,
                                                      "no driver is registered as " DRIVER_NAME
                                                      "; run the installer"));
}
