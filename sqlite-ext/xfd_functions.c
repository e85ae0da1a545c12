/* XFD date formats, applied to one value.
 *
 *     SELECT xfd_decode(240229, 'YYMMDD');                          -- 2024-02-29
 *     SELECT xfd_decode(1096, 'JJJJJJ', 'julian_base=16001231');    -- 1604-01-01
 *     SELECT xfd_encode('2057-02-10', 'RYMMDD');                    -- *29789
 *
 * With options, the result depends on the arguments alone, so that form may serve an index. */
#include "sqlite-ext/function.h"

#include <string.h>

#include "src/date/format.h"

enum { VALUE_ARGUMENT, FORMAT_ARGUMENT, OPTIONS_ARGUMENT };

/* What the format and the options come to. */
typedef struct {
    DateFormat format;
    bool invalid_is_error;
} Compiled;

static bool has_options(const Call *call) {
    return call->count > OPTIONS_ARGUMENT;
}

static bool check_window(const Call *call, const DateSettings *settings, Error *error) {
    if (has_options(call) && settings->year_window < 0)
        return FAIL(error, STATUS_BAD_OPTION,
                    "year_window=%d slides with today's year, which would corrupt an index; give "
                    "a fixed year, or set it with cobol_config() and leave out the options",
                    settings->year_window);
    return true;
}

static bool compile(const Call *call, Compiled *compiled, Error *error) {
    Arena arena = {0};
    Settings settings = {0};
    const char *text = call_text(call, FORMAT_ARGUMENT, error);
    bool done = text && call_settings(call, OPTIONS_ARGUMENT, &arena, &settings, error) &&
                check_window(call, &settings.dates, error) &&
                date_format_compile(&compiled->format, text, &settings.dates, error);
    compiled->invalid_is_error = settings.invalid_is_error;
    arena_free(&arena);
    return done;
}

/* SQLite keeps what is attached to an argument only while that argument is constant. The result
 * hangs on the format, and a mere mark on the options: it holds while both are still there. */
static const Compiled *recall(const Call *call) {
    if (has_options(call) && !sqlite3_get_auxdata(call->context, OPTIONS_ARGUMENT))
        return NULL;
    return sqlite3_get_auxdata(call->context, FORMAT_ARGUMENT);
}

static bool remember(const Call *call, const Compiled *compiled, Error *error) {
    Compiled *copy = sqlite3_malloc64(sizeof *copy);
    if (!have_memory(copy != NULL, error))
        return false;
    *copy = *compiled;
    sqlite3_set_auxdata(call->context, FORMAT_ARGUMENT, copy, sqlite3_free);
    if (has_options(call))
        sqlite3_set_auxdata(call->context, OPTIONS_ARGUMENT, call->session, NULL);
    return true;
}

/* The call's format: an earlier row's if that still holds, or else a new one in `storage`. */
static const Compiled *compiled_format(const Call *call, Compiled *storage, Error *error) {
    const Compiled *earlier = recall(call);
    if (earlier)
        return earlier;
    return compile(call, storage, error) && remember(call, storage, error) ? storage : NULL;
}

/* The result of reading one value. */
typedef struct {
    DateOutcome outcome;
    Moment moment;
    const char *reason;
} Reading;

/* An integer stands for the bytes of its big-endian form, so a STCK after 1971 is negative. */
static void read_raw_integer(const DateFormat *format, uint64_t bits, Reading *reading) {
    uint8_t bytes[sizeof bits];
    for (size_t i = format->width; i-- > 0; bits >>= 8)
        bytes[i] = (uint8_t)bits;
    if (bits != 0)
        *reading = (Reading){.outcome = DATE_INVALID, .reason = "it has too many bytes"};
    else
        reading->outcome =
            date_from_bytes(format, bytes, format->width, &reading->moment, &reading->reason);
}

static void read_number(const Call *call, const DateFormat *format, Reading *reading) {
    int64_t integer;
    if (!call_integer(call, VALUE_ARGUMENT, &integer))
        *reading = (Reading){.outcome = DATE_INVALID, .reason = "it is not a 64-bit whole number"};
    else if (date_format_is_raw(format))
        read_raw_integer(format, (uint64_t)integer, reading);
    else
        reading->outcome = date_from_integer(format, integer, &reading->moment, &reading->reason);
}

static bool read_value(const Call *call, const DateFormat *format, Reading *reading, Error *error) {
    sqlite3_value *value = call->arguments[VALUE_ARGUMENT];
    int type = sqlite3_value_type(value);
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
        read_number(call, format, reading);
        return true;
    }
    const void *bytes = type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
    size_t length = (size_t)sqlite3_value_bytes(value);
    if (!have_memory(bytes || (type == SQLITE_BLOB && length == 0), error))
        return false;
    if (!bytes)
        bytes = "";
    if (!date_format_is_raw(format))
        reading->outcome =
            date_from_characters(format, bytes, length, &reading->moment, &reading->reason);
    else if (type == SQLITE_BLOB || strspn(bytes, " ") == length)
        reading->outcome =
            date_from_bytes(format, bytes, length, &reading->moment, &reading->reason);
    else /* other text must spell an integer: its characters are not the stored bytes */
        read_number(call, format, reading);
    return true;
}

static bool fail_on_value(const Call *call, const char *verb, const DateFormat *format,
                          const char *reason, Error *error) {
    const char *shown = (const char *)sqlite3_value_text(call->arguments[VALUE_ARGUMENT]);
    return FAIL(error, STATUS_BAD_VALUE, "cannot %s '%.60s' as %s: %s", verb, shown ? shown : "",
                format->text, reason);
}

static bool xfd_decode(const Call *call, Error *error) {
    Compiled storage;
    Reading reading;
    const Compiled *compiled = compiled_format(call, &storage, error);
    if (!compiled || !read_value(call, &compiled->format, &reading, error))
        return false;
    if (reading.outcome == DATE_INVALID && compiled->invalid_is_error)
        return fail_on_value(call, "read", &compiled->format, reading.reason, error);
    if (reading.outcome == DATE_READ) {
        char text[MOMENT_TEXT_SIZE];
        size_t length = moment_text(&reading.moment, text);
        sqlite3_result_text(call->context, text, (int)length, SQLITE_TRANSIENT);
    }
    return true;
}

static bool xfd_encode(const Call *call, Error *error) {
    Compiled storage;
    const Compiled *compiled = compiled_format(call, &storage, error);
    if (!compiled)
        return false;
    const DateFormat *format = &compiled->format;
    sqlite3_value *value = call->arguments[VALUE_ARGUMENT];
    const char *iso = (const char *)sqlite3_value_text(value);
    size_t length = (size_t)sqlite3_value_bytes(value);
    if (!have_memory(iso || length == 0, error))
        return false;
    Moment moment;
    char stored[MAX_FORMAT_LENGTH];
    const char *reason = "it is no real date or time in the form 2024-02-29 23:59:59";
    if (!iso || !moment_parse(iso, length, &moment) ||
        !date_encode(format, &moment, stored, &reason))
        return !compiled->invalid_is_error || fail_on_value(call, "write", format, reason, error);
    if (date_format_is_raw(format))
        sqlite3_result_blob(call->context, stored, (int)format->width, SQLITE_TRANSIENT);
    else
        sqlite3_result_text(call->context, stored, (int)format->width, SQLITE_TRANSIENT);
    return true;
}

const Function XFD_FUNCTIONS[] = {
    {"xfd_decode", 2, 2, FUNCTION_VARYING, xfd_decode, 0},
    {"xfd_decode", 3, 3, FUNCTION_PURE, xfd_decode, 0},
    {"xfd_encode", 2, 2, FUNCTION_VARYING, xfd_encode, 0},
    {"xfd_encode", 3, 3, FUNCTION_PURE, xfd_encode, 0},
    {0},
};
