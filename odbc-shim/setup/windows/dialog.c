#include "odbc-shim/setup/windows/dialog.h"

#include "odbc-shim/setup/windows/controls.h"
#include "odbc-shim/setup/windows/fields.h"
#include "odbc-shim/setup/windows/picker.h"
#include "src/core/base/windows/win32.h"

static void show_outcome(HWND dialog, const char *text) {
    Error ignored; /* there is nowhere else to tell it */
    (void)field_set(dialog, OUTCOME_FIELD, text, &ignored);
}

static bool read_checked(HWND dialog, Form *form, Error *error) {
    return fields_read(dialog, form, error) && form_settle_paths(form, error) &&
           form_check(form, true, error);
}

static void describe_connection(const Connection *connection, Buffer *out) {
    const List *tables =
        connection->engine ? &engine_schema(connection->engine)->tables : &(List){0};
    const Diagnostics *diagnostics = &connection->handle.diagnostics;
    buffer_add_string(out, connection->engine ? "Connected. Tables:" : "Cannot connect.");
    for (size_t i = 0; i < tables->count; i++)
        buffer_printf(out, "%s %s", i ? "," : "", ((const SchemaTable *)tables->items[i])->name);
    for (size_t i = 0; i < diagnostics_count(diagnostics); i++)
        buffer_printf(out, "\r\n%s", diagnostics_get(diagnostics, i)->error.message);
}

static bool try_connection(const Form *form, Buffer *outcome, Error *error) {
    Environment *environment = environment_new();
    Connection *connection = environment ? connection_new(environment) : NULL;
    bool ok = have_memory(connection != NULL, error);
    if (ok) {
        (void)form_connect(form, connection, (Output){.utf16 = true});
        describe_connection(connection, outcome);
        connection_free(connection);
    }
    if (environment)
        environment_free(environment);
    return ok && buffer_ok(outcome, error);
}

static void on_test(HWND dialog, Form *form) {
    HCURSOR usual = SetCursor(LoadCursor(NULL, IDC_WAIT));
    Buffer outcome = {0};
    Error error;
    bool ok = read_checked(dialog, form, &error) && try_connection(form, &outcome, &error);
    show_outcome(dialog, ok ? buffer_string(&outcome) : error.message);
    buffer_free(&outcome);
    SetCursor(usual);
}

/* It need not connect now: the files may be on a drive that is away. */
static void on_ok(HWND dialog, Form *form) {
    Error error;
    if (read_checked(dialog, form, &error) &&
        (!form->save || form->save(form, form->context, &error))) {
        EndDialog(dialog, IDOK);
        return;
    }
    show_outcome(dialog, error.message);
    MessageBeep(MB_ICONWARNING);
}

static void on_open(HWND dialog, Form *form) {
    Error error;
    SetPropW(dialog, L"form", form);
    EnableWindow(GetDlgItem(dialog, NAME_FIELD), form->name != NULL);
    EnableWindow(GetDlgItem(dialog, DESCRIPTION_FIELD), form->name != NULL);
    SetFocus(GetDlgItem(dialog, form->name ? NAME_FIELD : FOLDER_FIELD));
    if (!fields_fill(dialog, form, &error))
        EndDialog(dialog, IDABORT);
}

static bool on_command(HWND dialog, int control) {
    Form *form = GetPropW(dialog, L"form");
    if (control == FOLDER_BUTTON)
        pick_path(dialog, FOLDER_FIELD, true);
    else if (control == DATABASE_BUTTON)
        pick_path(dialog, DATABASE_FIELD, false);
    else if (control == TEST_BUTTON)
        on_test(dialog, form);
    else if (control == IDOK)
        on_ok(dialog, form);
    else if (control == IDCANCEL)
        EndDialog(dialog, IDCANCEL);
    else
        return false;
    return true;
}

static INT_PTR CALLBACK on_message(HWND dialog, UINT message, WPARAM word, LPARAM pointer) {
    if (message == WM_INITDIALOG)
        on_open(dialog,
                (Form *)pointer); // NOLINT(performance-no-int-to-ptr): Windows passes it so.
    else if (message == WM_DESTROY)
        RemovePropW(dialog, L"form");
    return message == WM_COMMAND && on_command(dialog, LOWORD(word));
}

/* The dialog's template is in this DLL, not in the program that loaded it. */
static HMODULE this_library(void) {
    static const wchar_t INSIDE = 0;
    HMODULE library = NULL;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                           GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       &INSIDE, &library);
    return library;
}

bool dialog_show(HWND owner, Form *form, Error *error) {
    INT_PTR button = DialogBoxParamW(this_library(), MAKEINTRESOURCEW(SETUP_DIALOG), owner,
                                     on_message, (LPARAM)form);
    if (button == IDCANCEL)
        return FAIL(error, STATUS_INTERRUPTED, "cancelled");
    return button == IDOK || win32_fail("the CobolSQL dialog", "open", error);
}
