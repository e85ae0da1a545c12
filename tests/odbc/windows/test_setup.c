/* Data sources through the system's installer API, and the dialog as a user works it. The driver
 * must be registered. */
#include <wchar.h>

#include "odbc-shim/setup/windows/controls.h"
#include "tests/odbc/client.h"

#include <odbcinst.h>

static bool configure(HWND window, WORD request, const wchar_t *attributes) {
    return SQLConfigDataSourceW(window, request, L"CobolSQL", attributes);
}

static bool stores(const wchar_t *name, const wchar_t *key, const wchar_t *expected) {
    wchar_t value[TEXT_SIZE] = L"";
    SQLGetPrivateProfileStringW(name, key, L"", value, TEXT_SIZE, L"odbc.ini");
    return wcscmp(value, expected) == 0;
}

static bool stores_this_folder(const wchar_t *name) {
    wchar_t folder[TEXT_SIZE];
    return GetCurrentDirectoryW(TEXT_SIZE, folder) && stores(name, L"Catalog", folder);
}

static SQLRETURN connect_to(Client *c, const wchar_t *name) {
    odbc.Disconnect(c->dbc);
    c->stmt = NULL;
    SQLRETURN outcome = ((__typeof__(SQLConnectW) *)api_export("SQLConnectW"))(
        c->dbc, (SQLWCHAR *)name, SQL_NTS, NULL, 0, NULL, 0);
    if (SQL_SUCCEEDED(outcome))
        *c = another_statement(c);
    return outcome;
}

#define TWO_DIGIT_YEAR "SELECT xfd_decode(200101, 'YYMMDD')"

static void a_script_adds_changes_and_removes_a_data_source(Client *c) {
    assert_true(configure(NULL, ODBC_ADD_DSN, L"DSN=склад\0Catalog=.\0Description=a;{b}\0"));
    assert_ok(c, connect_to(c, L"склад"));
    expect_query(c, TWO_DIGIT_YEAR, "2020-01-01");

    assert_true(configure(NULL, ODBC_CONFIG_DSN, L"DSN=склад\0year_window=1900\0"));
    assert_true(stores(L"склад", L"Description", L"a;{b}"));
    assert_ok(c, connect_to(c, L"склад"));
    expect_query(c, TWO_DIGIT_YEAR, "1920-01-01");

    assert_true(configure(NULL, ODBC_REMOVE_DSN, L"DSN=склад\0"));
    assert_refused(c, connect_to(c, L"склад"), "08001");
}

static void the_narrow_entry_point_takes_the_ansi_code_page(Client *c) {
    __typeof__(ConfigDSN) *narrow = (__typeof__(narrow))api_export("ConfigDSN");
    assert_true(narrow(NULL, ODBC_ADD_DSN, "CobolSQL", "DSN=caf\xE9\0Catalog=.\0"));
    assert_ok(c, connect_to(c, L"café"));
    assert_true(narrow(NULL, ODBC_REMOVE_DSN, "CobolSQL", "DSN=caf\xE9\0"));
    assert_true(stores(L"café", L"Catalog", L""));
}

static bool configure_in(UWORD mode, WORD request, const wchar_t *attributes) {
    SQLSetConfigMode(mode);
    bool done = ((__typeof__(ConfigDSNW) *)api_export("ConfigDSNW"))(NULL, request, L"CobolSQL",
                                                                     attributes);
    SQLSetConfigMode(ODBC_BOTH_DSN);
    return done;
}

static void a_users_data_source_hides_the_systems(Client *c) {
    assert_true(configure_in(ODBC_SYSTEM_DSN, ODBC_ADD_DSN, L"DSN=both\0Catalog=.\0"));
    assert_int_equal(RegSetKeyValueW(HKEY_LOCAL_MACHINE, L"Software\\ODBC\\ODBC.INI\\both",
                                     L"year_window", REG_DWORD, &(DWORD){1800}, sizeof(DWORD)),
                     0);
    assert_true(configure_in(ODBC_USER_DSN, ODBC_ADD_DSN, L"DSN=both\0Catalog=.\0"));
    assert_ok(c, connect_to(c, L"both"));
    expect_query(c, TWO_DIGIT_YEAR, "2020-01-01");
    assert_true(configure_in(ODBC_USER_DSN, ODBC_REMOVE_DSN, L"DSN=both\0"));
    assert_true(!configure_in(ODBC_USER_DSN, ODBC_REMOVE_DSN, L"DSN=both\0"));
    assert_ok(c, connect_to(c, L"both"));
    expect_query(c, TWO_DIGIT_YEAR, "1820-01-01");
    assert_true(configure_in(ODBC_SYSTEM_DSN, ODBC_REMOVE_DSN, L"DSN=both\0"));
}

static void a_bad_request_changes_nothing(Client *c) {
    (void)c;
    assert_true(!configure(NULL, ODBC_ADD_DSN, L"DSN=bad\0Catalog=.\0year_window=soon\0"));
    assert_true(!configure(NULL, ODBC_ADD_DSN, L"DSN=bad\0Catalog\0"));
    assert_true(!configure(NULL, ODBC_ADD_DSN, L"Catalog=.\0"));
    assert_true(!configure(NULL, ODBC_ADD_DSN, L"DSN=ODBC Data Sources\0Catalog=.\0"));
    assert_true(!configure(NULL, ODBC_CONFIG_DSN, L"DSN=bad\0Catalog=.\0"));
    assert_true(!configure(NULL, ODBC_REMOVE_DSN, L"DSN=bad\0"));
    assert_true(stores(L"bad", L"Catalog", L""));
}

/* ---- The dialog ---- */

/* It types the text; or presses a button or a box; or, with `expects`, finds the text in a field.
 */
typedef struct {
    int control;
    const wchar_t *text;
    bool expects;
} Action;

static const Action *next_action;

static void act(HWND dialog, const Action *action) {
    wchar_t shown[TEXT_SIZE] = L"";
    GetDlgItemTextW(dialog, action->control, shown, TEXT_SIZE);
    if (action->expects && !wcsstr(shown, action->text))
        report_msg("control %d shows \"%ls\", not \"%ls\"", action->control, shown, action->text);
    else if (action->control == STANDARD_BOX)
        CheckDlgButton(dialog, STANDARD_BOX, !IsDlgButtonChecked(dialog, STANDARD_BOX));
    else if (!action->text)
        SendMessageW(dialog, WM_COMMAND, (WPARAM)action->control, 0);
    else if (!action->expects)
        SetDlgItemTextW(dialog, action->control, action->text);
}

/* The dialog's own message loop calls this. One that is left open is cancelled. */
static void CALLBACK on_timer(HWND owner, UINT message, UINT_PTR timer, DWORD time) {
    (void)owner, (void)message, (void)timer, (void)time;
    HWND dialog = FindWindowW(NULL, L"CobolSQL Data Source");
    if (dialog)
        act(dialog, next_action->control ? next_action++ : &(Action){.control = IDCANCEL});
}

/* Gives the window that is to own the dialog. The actions end with a zeroed one. */
static HWND user_will(const Action *actions) {
    static HWND owner;
    if (!owner)
        owner = CreateWindowW(L"STATIC", L"owner", 0, 0, 0, 1, 1, NULL, NULL, NULL, NULL);
    assert_true(owner && SetTimer(owner, 1, USER_TIMER_MINIMUM, on_timer));
    next_action = actions;
    return owner;
}

/* clang-format off */
#define TYPE(field, typed) {.control = (field), .text = L##typed}
#define SEE(field, shown) {.control = (field), .text = L##shown, .expects = true}
#define PRESS(button) {.control = (button)}
#define USER_WILL(...) user_will((const Action[]){__VA_ARGS__, {0}})
/* clang-format on */

static void a_user_makes_and_tests_a_data_source(Client *c) {
    assert_true(configure(
        USER_WILL(TYPE(NAME_FIELD, "shop"), PRESS(IDOK), SEE(OUTCOME_FIELD, "choose a folder"),
                  TYPE(FOLDER_FIELD, "nowhere"), PRESS(TEST_BUTTON),
                  SEE(OUTCOME_FIELD, "Cannot connect"), TYPE(FOLDER_FIELD, " \".\" "),
                  TYPE(JULIAN_BASE_FIELD, "16001232"), PRESS(IDOK), SEE(OUTCOME_FIELD, "16001232"),
                  TYPE(JULIAN_BASE_FIELD, "16001231"), TYPE(YEAR_WINDOW_FIELD, "1900"),
                  TYPE(MORE_FIELD, "high_date=max\r\ndate_order=dmy"), PRESS(TEST_BUTTON),
                  SEE(OUTCOME_FIELD, "Connected. Tables: damaged, orders, sales, weekly, recent"),
                  PRESS(IDOK)),
        ODBC_ADD_DSN, L"\0"));
    assert_int_equal(next_action->control, 0);

    assert_true(stores_this_folder(L"shop") && stores(L"shop", L"sql_mode", L"standard"));
    assert_true(stores(L"shop", L"high_date", L"max") && stores(L"shop", L"date_order", L"dmy"));
    assert_ok(c, connect_to(c, L"shop"));
    expect_query(c, TWO_DIGIT_YEAR ", xfd_decode(1096, 'JJJJJJJ')", "1920-01-01|1604-01-01");
    assert_true(configure(NULL, ODBC_REMOVE_DSN, L"DSN=shop\0"));
}

static void a_user_cancels_and_then_renames(Client *c) {
    (void)c;
    assert_true(configure(NULL, ODBC_ADD_DSN, L"DSN=taken\0Catalog=.\0"));
    assert_true(configure(NULL, ODBC_ADD_DSN,
                          L"DSN=old\0Layout=orders.cpy\0Data=orders.dat\0xfd=D: DATE; T: "
                          L"DATE=HHNNSS\0year_window=1900\0"));
    assert_true(!configure(USER_WILL(TYPE(YEAR_WINDOW_FIELD, "1901"), PRESS(IDCANCEL)),
                           ODBC_CONFIG_DSN, L"DSN=old\0"));
    assert_true(
        configure(USER_WILL(SEE(YEAR_WINDOW_FIELD, "1900"), SEE(MORE_FIELD, "\\orders.cpy;"),
                            TYPE(YEAR_WINDOW_FIELD, ""), TYPE(NAME_FIELD, "taken"), PRESS(IDOK),
                            SEE(OUTCOME_FIELD, "already"), TYPE(NAME_FIELD, "new"), PRESS(IDOK)),
                  ODBC_CONFIG_DSN, L"DSN=old\0"));
    assert_int_equal(next_action->control, 0);
    assert_true(stores(L"new", L"xfd", L"D: DATE; T: DATE=HHNNSS") &&
                stores(L"new", L"year_window", L""));
    assert_true(stores(L"old", L"Layout", L"") && stores_this_folder(L"taken"));
    assert_true(configure(NULL, ODBC_REMOVE_DSN, L"DSN=new\0") &&
                configure(NULL, ODBC_REMOVE_DSN, L"DSN=taken\0"));
}

static bool stores_mode_after(HWND window, const wchar_t *mode) {
    return configure(window, ODBC_CONFIG_DSN, L"DSN=mode\0") && stores(L"mode", L"sql_mode", mode);
}

static void a_data_source_keeps_its_mode_until_the_box_is_changed(Client *c) {
    (void)c;
    assert_true(configure(NULL, ODBC_ADD_DSN, L"DSN=mode\0Catalog=.\0"));
    assert_true(stores_mode_after(USER_WILL(PRESS(IDOK)), L""));
    assert_true(stores_mode_after(USER_WILL(PRESS(STANDARD_BOX), PRESS(IDOK)), L"standard"));
    assert_true(stores_mode_after(USER_WILL(PRESS(IDOK)), L"standard"));
    assert_true(stores_mode_after(USER_WILL(PRESS(STANDARD_BOX), PRESS(IDOK)), L"compatible"));
    assert_true(configure(NULL, ODBC_REMOVE_DSN, L"DSN=mode\0"));
    next_action = NULL; /* the actions end with this function */
}

static SQLRETURN prompt(Client *c, HWND window, const char *text, SQLUSMALLINT when,
                        Text *completed) {
    odbc.Disconnect(c->dbc);
    c->stmt = NULL;
    return odbc.DriverConnect(c->dbc, window, NARROW(text), SQL_NTS, NARROW(completed->text),
                              TEXT_SIZE, NULL, when);
}

static void connecting_asks_only_for_what_is_missing(Client *c) {
    Text completed;
    Text again;
    assert_no_data(c, prompt(c, USER_WILL(PRESS(IDCANCEL)), "Driver=CobolSQL", SQL_DRIVER_COMPLETE,
                             &completed));
    assert_refused(
        c,
        prompt(c, USER_WILL(PRESS(IDCANCEL)), "Driver=CobolSQL", SQL_DRIVER_NOPROMPT, &completed),
        "08001");
    assert_no_data(
        c, prompt(c, USER_WILL(PRESS(IDCANCEL)), "Catalog=.", SQL_DRIVER_PROMPT, &completed));
    assert_ok(c, prompt(c, USER_WILL(TYPE(FOLDER_FIELD, "."), PRESS(IDOK)), "Driver=CobolSQL",
                        SQL_DRIVER_COMPLETE, &completed));
    assert_true(strstr(completed.text, "Driver=CobolSQL;Catalog=") == completed.text);
    assert_ok(c,
              prompt(c, USER_WILL(PRESS(IDCANCEL)), completed.text, SQL_DRIVER_COMPLETE, &again));
    *c = another_statement(c);
    expect_query(c, "SELECT shop FROM sales", "N1;S2");
}

RUN_TESTS(TEST(a_script_adds_changes_and_removes_a_data_source),
          TEST(the_narrow_entry_point_takes_the_ansi_code_page),
          TEST(a_users_data_source_hides_the_systems), TEST(a_bad_request_changes_nothing),
          TEST(a_user_makes_and_tests_a_data_source), TEST(a_user_cancels_and_then_renames),
          TEST(a_data_source_keeps_its_mode_until_the_box_is_changed),
          TEST(connecting_asks_only_for_what_is_missing))
