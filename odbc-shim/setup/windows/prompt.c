#include "odbc-shim/setup/prompt.h"

#include "odbc-shim/dsn/keywords.h"
#include "odbc-shim/setup/windows/dialog.h"

/* A data source has a dialog of its own, in the ODBC administrator. */
static bool should_ask(Prompt prompt, const char *text) {
    if (!prompt.window || prompt.when == SQL_DRIVER_NOPROMPT)
        return false;
    Request request = {0};
    Error ignored; /* connecting will tell it */
    bool asks = request_read(&request, text, &ignored) && !(request.dsn && *request.dsn) &&
                (prompt.when == SQL_DRIVER_PROMPT || !request_check(&request, &ignored));
    options_free(&request.options);
    return asks;
}

static bool ask_and_connect(Connection *connection, const char *text, HWND window, Output completed,
                            Arena *arena) {
    Diagnostics *diagnostics = &connection->handle.diagnostics;
    Form form = {.arena = arena};
    Error error;
    if (!keywords_parse(&form.keys, arena, text, &error) || !dialog_show(window, &form, &error))
        return error.status == STATUS_INTERRUPTED ? NO_MORE_DATA(diagnostics)
                                                  : RELAY(diagnostics, "IM008", &error);
    return form_connect(&form, connection, completed);
}

bool prompt_and_connect(Connection *connection, Input text, Prompt prompt, Output completed) {
    Arena arena = {0};
    const char *given;
    bool ok = input_read(text, &arena, &given, &connection->handle.diagnostics) &&
              (given && should_ask(prompt, given)
                   ? ask_and_connect(connection, given, prompt.window, completed, &arena)
                   : connection_open_string(connection, text, completed));
    arena_free(&arena);
    return ok;
}
