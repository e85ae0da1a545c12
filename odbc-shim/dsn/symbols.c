#include "odbc-shim/dsn/symbols.h"

#include <string.h>

#include "src/core/base/os.h"

bool symbols_load(void *functions, const char *library, const Symbol *symbols, size_t count,
                  Error *error) {
    for (size_t i = 0; i < count; i++) {
        OsFunction function = os_library_function(library, symbols[i].name, error);
        if (!function)
            return false;
        memcpy((char *)functions + symbols[i].offset, (const void *)&function, sizeof function);
    }
    return true;
}
