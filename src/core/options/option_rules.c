#include "src/core/options/option_rules.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "src/core/date/calendar.h"
#include "src/core/field/code_page.h"

enum { CUTOFF_CENTURY = 1900 };

/* Gives the name at an index, and NULL past the last. */
typedef const char *NameAt(const void *names, size_t index);

static const char *name_in_array(const void *names, size_t index) {
    return ((const char *const *)names)[index];
}

static bool choose_by(NameAt *name_at, const void *names, const char *value, size_t *chosen,
                      Error *error) {
    Nearest nearest = {.wanted = value};
    for (*chosen = 0; name_at(names, *chosen); ++*chosen) {
        if (same_word(value, name_at(names, *chosen)))
            return true;
        nearest_offer(&nearest, name_at(names, *chosen));
    }
    error_set(error, STATUS_BAD_OPTION, "did you mean '%s'? The choices are", nearest.best);
    for (size_t i = 0; name_at(names, i); i++)
        error_append(error, "%s %s", i ? "," : "", name_at(names, i));
    return false;
}

static bool choose_flag(const char *value, const char *off, const char *on, bool *flag,
                        Error *error) {
    const char *const names[] = {off, on, NULL};
    size_t chosen;
    if (!choose_by(name_in_array, names, value, &chosen, error))
        return false;
    *flag = chosen == 1;
    return true;
}

/* The place of the value among `names`, from 1. For any other value: 0, and an error. */
static size_t place_among(const char *const *names, const char *value, Error *error) {
    size_t chosen;
    return choose_by(name_in_array, names, value, &chosen, error) ? chosen + 1 : 0;
}

static bool whole_number(const char *value, int64_t least, int64_t most, int64_t *number) {
    return parse_integer(value, strlen(value), number) && *number >= least && *number <= most;
}

static bool apply_layout(const Assignment *to, Error *error) {
    return list_add(&to->settings->layouts, to->arena, to->value, error);
}

static bool apply_copy_path(const Assignment *to, Error *error) {
    return list_add(&to->settings->copy_paths, to->arena, to->value, error);
}

static bool apply_floats(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "hex", "ieee-be", "ieee-le", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->floats = known ? (Floats)chosen : FLOATS_BY_DIALECT;
    return known;
}

static bool apply_signs(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "mbp", "realia", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->signs = known ? (Signs)chosen : SIGNS_USUAL;
    return known;
}

static bool apply_decimal_point(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "period", "comma", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->decimal_point = known ? (DecimalPoint)chosen : DECIMAL_POINT_UNSTATED;
    return known;
}

static bool apply_odo(const Assignment *to, Error *error) {
    return choose_flag(to->value, "compact", "padded", &to->settings->odo_is_padded, error);
}

static bool apply_records(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"alternatives", "joined", NULL};
    to->settings->records = (RecordsOption)place_among(NAMES, to->value, error);
    return to->settings->records != RECORDS_UNSTATED;
}

static bool apply_areas(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"raw", "fields", NULL};
    to->settings->areas = (Areas)place_among(NAMES, to->value, error);
    return to->settings->areas != AREAS_UNSTATED;
}

static bool apply_varchar(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "padded", "compact", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->varchar = known ? (Varchar)chosen : VARCHAR_AUTO;
    return known;
}

static bool apply_line_tabs(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "expand", "keep", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->line_tabs = known ? (LineTabs)chosen : LINE_TABS_AUTO;
    return known;
}

static bool apply_line_nulls(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "escaped", "plain", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->line_nulls = known ? (LineNulls)chosen : LINE_NULLS_AUTO;
    return known;
}

static bool apply_blank_binary(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"number", "null", NULL};
    to->settings->blank_binary = (BlankBinary)place_among(NAMES, to->value, error);
    return to->settings->blank_binary != BLANK_BINARY_UNSTATED;
}

static bool apply_zero_day(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"invalid", "first", "last", NULL};
    to->settings->dates.zero_day = (ZeroDay)place_among(NAMES, to->value, error);
    return to->settings->dates.zero_day != ZERO_DAY_UNSTATED;
}

static bool apply_name(const Assignment *to, Error *error) {
    to->settings->name = to->value;
    return *skip_spaces(to->value) || FAIL(error, STATUS_BAD_OPTION, "give the table's name");
}

static bool apply_xfd(const Assignment *to, Error *error) {
    return list_add(&to->settings->xfd, to->arena, to->value, error);
}

/* It is SQL, which only `check` and `load` parse. */
static bool apply_expect(const Assignment *to, Error *error) {
    return list_add(&to->settings->expectations, to->arena, to->value, error);
}

static bool apply_data(const Assignment *to, Error *error) {
    (void)error;
    to->settings->data = to->value;
    return true;
}

/* A catalog is read into the options of its tables, and so leaves no setting. */
static bool apply_catalog(const Assignment *to, Error *error) {
    (void)to;
    (void)error;
    return true;
}

static bool apply_record_name(const Assignment *to, Error *error) {
    (void)error;
    to->settings->record_name = to->value;
    return true;
}

static bool apply_table(const Assignment *to, Error *error) {
    (void)error;
    to->settings->table = to->value;
    return true;
}

/* A format's variants stand together, and the first of them stands for all. */
static const Container *format_at(size_t index) {
    const char *previous = "";
    for (size_t i = 0; container_at(i); previous = container_at(i++)->name)
        if (strcmp(container_at(i)->name, previous) != 0 && index-- == 0)
            return container_at(i);
    return NULL;
}

static const char *format_name(const void *unused, size_t index) {
    (void)unused;
    const Container *container = index ? format_at(index - 1) : NULL;
    if (container)
        return container->name;
    return index ? NULL : "auto";
}

static bool apply_format(const Assignment *to, Error *error) {
    size_t chosen;
    if (!choose_by(format_name, NULL, to->value, &chosen, error))
        return false;
    to->settings->format = chosen ? format_at(chosen - 1) : NULL;
    return true;
}

static bool apply_line_end(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "lf", "crlf", "cr", "nel", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->line_end = known ? (LineEnd)chosen : LINE_END_AUTO;
    return known;
}

static bool apply_text_columns(const Assignment *to, Error *error) {
    static const char *const NAMES[] = {"auto", "bytes", "characters", NULL};
    size_t chosen;
    bool known = choose_by(name_in_array, NAMES, to->value, &chosen, error);
    to->settings->text_columns = known ? (TextColumns)chosen : COLUMNS_UNKNOWN;
    return known;
}

static bool read_bytes(const char *value, uint64_t *bytes, Error *error) {
    int64_t number;
    if (!whole_number(value, 0, INT64_MAX / 2, &number))
        return FAIL(error, STATUS_BAD_OPTION, "give a number of bytes");
    *bytes = (uint64_t)number;
    return true;
}

static bool read_records(const char *value, int most, size_t *records, Error *error) {
    int64_t number;
    if (!whole_number(value, 0, most, &number))
        return FAIL(error, STATUS_BAD_OPTION, "give a number of records, at most %d", most);
    *records = (size_t)number;
    return true;
}

static bool apply_part(const Assignment *to, Error *error) {
    enum { MOST_PARTS = 1000000 };
    const char *slash = strchr(to->value, '/');
    int64_t part;
    int64_t count;
    if (!slash || !parse_integer(to->value, (size_t)(slash - to->value), &part) ||
        !whole_number(slash + 1, 1, MOST_PARTS, &count) || part < 1 || part > count)
        return FAIL(error, STATUS_BAD_OPTION,
                    "give K/N for the K-th of N slices, from 1, as in 2/8");
    to->settings->part = (uint32_t)part - 1;
    to->settings->part_count = (uint32_t)count;
    return true;
}

static bool apply_skip_head(const Assignment *to, Error *error) {
    return read_bytes(to->value, &to->settings->margins.head, error);
}

static bool apply_skip_tail(const Assignment *to, Error *error) {
    return read_bytes(to->value, &to->settings->margins.tail, error);
}

static bool apply_header_records(const Assignment *to, Error *error) {
    return read_records(to->value, INT32_MAX, &to->settings->header_records, error);
}

static bool apply_trailer_records(const Assignment *to, Error *error) {
    return read_records(to->value, MAX_TRAILER_RECORDS, &to->settings->trailer_records, error);
}

static bool apply_threads(const Assignment *to, Error *error) {
    int64_t count = 0;
    bool is_valid = same_word(to->value, "auto") || whole_number(to->value, 1, INT32_MAX, &count);
    to->settings->threads = is_valid ? (size_t)count : 0;
    return is_valid || FAIL(error, STATUS_BAD_OPTION, "give auto, or a whole number from 1");
}

/* A name may end in a hyphen and digits, so only `+`, or `-` after a space, starts the addend. */
static bool apply_record_length(const Assignment *to, Error *error) {
    Settings *settings = to->settings;
    int64_t number = 0;
    bool is_number = parse_integer(to->value, strlen(to->value), &number);
    const char *minus = strstr(to->value, " -");
    const char *sign = minus ? minus + 1 : strchr(to->value, '+');
    if (is_number ? number < 1 || number > MAX_RECORD_SIZE
                  : sign && !whole_number(skip_spaces(sign + 1), minus ? 0 : -MAX_RECORD_SIZE,
                                          MAX_RECORD_SIZE, &number))
        return FAIL(error, STATUS_BAD_OPTION,
                    "give 1 to %d bytes, or the field that holds each record's length, as in "
                    "REC-LEN or REC-LEN+4",
                    MAX_RECORD_SIZE);
    size_t length = sign ? (size_t)(sign - to->value) : strlen(to->value);
    settings->record_length = is_number ? (size_t)number : 0;
    settings->length_addend = minus ? -number : number;
    settings->length_field = is_number ? NULL : arena_text(to->arena, to->value, length, error);
    return is_number || settings->length_field;
}

static const char *dialect_name(const void *unused, size_t index) {
    (void)unused;
    const Dialect *dialect = index ? dialect_at(index - 1) : NULL;
    if (dialect)
        return dialect->name;
    return index ? NULL : "auto";
}

static bool apply_dialect(const Assignment *to, Error *error) {
    size_t chosen;
    if (!choose_by(dialect_name, NULL, to->value, &chosen, error))
        return false;
    to->settings->dialect = chosen ? dialect_at(chosen - 1) : NULL;
    return true;
}

static bool apply_encoding(const Assignment *to, Error *error) {
    to->settings->encoding = same_word(to->value, "auto") ? NULL : to->value;
    return !to->settings->encoding || code_page_exists(to->value, error);
}

/* A year before 1 is written as astronomers do, and is reached by whole cycles of the calendar. */
static bool apply_julian_base(const Assignment *to, Error *error) {
    enum { CYCLE_YEARS = 400, CYCLE_DAYS = 146097 };
    bool is_negative = to->value[0] == '-';
    const char *digits = to->value + is_negative;
    int64_t n = 0;
    bool is_number =
        strlen(digits) == 8 && ascii_is_digit(*digits) && whole_number(digits, 0, 99991231, &n);
    int64_t year = is_negative ? -(n / 10000) : n / 10000;
    int32_t cycles = year < 1 ? (int32_t)(-year / CYCLE_YEARS + 1) : 0;
    Date date;
    if (!is_number ||
        !date_from_parts(year + (int64_t)cycles * CYCLE_YEARS, n / 100 % 100, n % 100, &date))
        return FAIL(error, STATUS_BAD_OPTION,
                    "give the date of day 0 as YYYYMMDD, such as 18991231");
    to->settings->dates.julian_base = date_day_number(date) - cycles * CYCLE_DAYS;
    return true;
}

static bool apply_julian_null(const Assignment *to, Error *error) {
    DateSettings *dates = &to->settings->dates;
    dates->has_julian_null = !same_word(to->value, "none");
    if (dates->has_julian_null &&
        !whole_number(to->value, INT64_MIN, INT64_MAX, &dates->julian_null))
        return FAIL(error, STATUS_BAD_OPTION, "give the day count that means no date, or none");
    return true;
}

static bool apply_year_window(const Assignment *to, Error *error) {
    int64_t year;
    if (!whole_number(to->value, -99, -1, &year) && !whole_number(to->value, 100, 9900, &year))
        return FAIL(error, STATUS_BAD_OPTION,
                    "give the first year of the window, such as 1950, or -1 to -99 for a window "
                    "that starts so many years before this one");
    to->settings->dates.year_window = (int)year;
    return true;
}

static bool apply_date_order(const Assignment *to, Error *error) {
    bool day_first;
    if (!choose_flag(to->value, "mdy", "dmy", &day_first, error))
        return false;
    to->settings->dates.date_order = day_first ? DATE_ORDER_DMY : DATE_ORDER_MDY;
    return true;
}

static bool apply_dates(const Assignment *to, Error *error) {
    return choose_flag(to->value, "declared", "auto", &to->settings->finds_dates, error);
}

static bool apply_high_date(const Assignment *to, Error *error) {
    return choose_flag(to->value, "null", "max", &to->settings->dates.high_date_is_max, error);
}

static bool apply_decimals(const Assignment *to, Error *error) {
    return choose_flag(to->value, "number", "text", &to->settings->decimals_as_text, error);
}

static bool apply_on_invalid(const Assignment *to, Error *error) {
    return choose_flag(to->value, "null", "error", &to->settings->invalid_is_error, error);
}

static bool apply_sql_mode(const Assignment *to, Error *error) {
    return choose_flag(to->value, "compatible", "standard", &to->settings->sql_is_standard, error);
}

static bool apply_cutoff(const Assignment *to, Error *error) {
    int64_t cutoff;
    if (!whole_number(to->value, 0, 100, &cutoff))
        return FAIL(error, STATUS_BAD_OPTION,
                    "give the first two-digit year that means 19yy, from 0 to 100");
    to->settings->dates.year_window = CUTOFF_CENTURY + (int)cutoff;
    return true;
}

static bool apply_config(const Assignment *to, Error *error) {
    (void)error;
    to->settings->config = to->value;
    return true;
}

static const OptionRule RULES[] = {
    {{"layout", "FILE", "a copybook, a COBOL program or an .xfd file; may repeat"},
     .apply = apply_layout,
     .flags = OPTION_PATH | OPTION_REPEATS | OPTION_OF_TABLE},
    {{"copy_path", "FOLDER", "a further folder in which COPY looks; may repeat"},
     .apply = apply_copy_path,
     .flags = OPTION_PATH | OPTION_REPEATS},
    {{"data", "FILE", "the data file, or a glob for several"},
     .apply = apply_data,
     .flags = OPTION_PATH | OPTION_OF_TABLE},
    {{"catalog", "FOLDER", "a folder of layouts and data files, in place of those two"},
     .apply = apply_catalog,
     .flags = OPTION_PATH | OPTION_OF_TABLE},
    {{"table", "NAME", "which of the layout's tables"},
     .apply = apply_table,
     .flags = OPTION_OF_TABLE},
    {{"record_name", "NAME", "the FD or the 01 record to read, where the layout has several"},
     .apply = apply_record_name,
     .flags = OPTION_OF_TABLE},
    {{"name", "NAME", "the base table's name, if not that of the FILE directive or data file"},
     .apply = apply_name,
     .flags = OPTION_OF_TABLE},
    {{"records", "NAME", "alternatives or joined: how several 01 levels make a record"},
     .apply = apply_records,
     .usual = "alternatives"},
    {{"areas", "raw|fields", "whether a redefined text item is a column, or its fields are"},
     .apply = apply_areas,
     .usual = "raw"},
    {{"xfd", "TEXT", "directives, as 'FIELD: DATE=YYMMDD; ...'; may repeat"},
     .apply = apply_xfd,
     .flags = OPTION_REPEATS | OPTION_OF_TABLE},
    {{"format", "NAME",
      "how records are stored: auto, fixed, line, unframed, rdw, bdw, rdw-le, varseq0, "
      "varseq1, varseq2, varseq3, relative, microfocus, cisam, vision, bdb, rm or msisam"},
     .apply = apply_format,
     .usual = "auto"},
    {{"encoding", "NAME", "auto, or a code page such as cp037, cp1252 or utf-8"},
     .apply = apply_encoding,
     .usual = "auto"},
    {{"dialect", "NAME", "auto, ibm, microfocus, acucobol or gnucobol"},
     .apply = apply_dialect,
     .usual = "auto"},
    {{"record_length", "N|FIELD", "bytes in a record, or the field that says: LEN, LEN+4"},
     .apply = apply_record_length},
    {{"line_end", "NAME", "auto, lf, crlf, cr or nel"}, .apply = apply_line_end, .usual = "auto"},
    {{"line_nulls", "NAME", "auto, escaped or plain: whether a NUL marks the next byte as data"},
     .apply = apply_line_nulls,
     .usual = "auto"},
    {{"line_tabs", "NAME", "auto, expand or keep: whether a tab in a line stands for spaces"},
     .apply = apply_line_tabs,
     .usual = "auto"},
    {{"text_columns", "NAME", "what a UTF-8 line's columns count: auto, bytes or characters"},
     .apply = apply_text_columns,
     .usual = "auto"},
    {{"skip_head", "BYTES", "bytes to leave out at the start of each file"},
     .apply = apply_skip_head,
     .usual = "0"},
    {{"skip_tail", "BYTES", "bytes to leave out at the end of each file"},
     .apply = apply_skip_tail,
     .usual = "0"},
    {{"header_records", "N", "records to leave out at the start of each file"},
     .apply = apply_header_records,
     .usual = "0"},
    {{"trailer_records", "N", "records to leave out at the end of each file"},
     .apply = apply_trailer_records,
     .usual = "0"},
    {{"part", "K/N", "only the K-th of N disjoint slices, for parallel engines"},
     .apply = apply_part},
    {{"threads", "N", "auto, or how many threads a scan may use"},
     .apply = apply_threads,
     .usual = "auto"},
    {{"floats", "NAME", "auto (by dialect), hex, ieee-be or ieee-le"},
     .apply = apply_floats,
     .usual = "auto"},
    {{"signs", "NAME", "auto, mbp or realia: how a zoned digit holds a minus"},
     .apply = apply_signs,
     .usual = "auto"},
    {{"odo", "compact|padded", "whether items after an OCCURS DEPENDING ON move up"},
     .apply = apply_odo,
     .usual = "compact"},
    {{"varchar", "NAME", "auto, padded or compact: whether items after a VARCHAR move up"},
     .apply = apply_varchar,
     .usual = "auto"},
    {{"decimal_point", "NAME", "auto, period or comma: the point in edited pictures"},
     .apply = apply_decimal_point,
     .usual = "auto"},
    {{"julian_base", "YYYYMMDD", "the date of day 0 for J formats"},
     .apply = apply_julian_base,
     .flags = OPTION_OF_DATES,
     .alias = "4GL-JULIAN-BASE-DATE",
     .usual = "-47131124"},
    {{"julian_null", "NUMBER", "the J value that means no date (0), or none"},
     .apply = apply_julian_null,
     .flags = OPTION_OF_DATES,
     .alias = "4GL-JULIAN-NULL",
     .usual = "0"},
    {{"4GL-2000-CUTOFF", "N", "the same as year_window 1900 + N"},
     .apply = apply_cutoff,
     .flags = OPTION_OF_DATES,
     .restates = "year_window",
     .shift = CUTOFF_CENTURY},
    {{"year_window", "YEAR", "the first year that two digits may mean (1950)"},
     .apply = apply_year_window,
     .flags = OPTION_OF_DATES,
     .usual = "1950"},
    {{"date_order", "mdy|dmy", "the order in year-last DATE FORMAT fields"},
     .apply = apply_date_order,
     .flags = OPTION_OF_DATES},
    {{"dates", "declared|auto", "auto also applies what `suggest` is certain of"},
     .apply = apply_dates,
     .usual = "declared"},
    {{"high_date", "null|max", "what a date of all nines or HIGH-VALUES gives"},
     .apply = apply_high_date,
     .flags = OPTION_OF_DATES,
     .usual = "null"},
    {{"zero_day", "NAME", "invalid, first or last: what day 00 of a month means"},
     .apply = apply_zero_day,
     .flags = OPTION_OF_DATES,
     .usual = "invalid"},
    {{"decimals", "number|text", "text gives every decimal as exact text"},
     .apply = apply_decimals,
     .usual = "number"},
    {{"blank_binary", "number|null", "what a binary item that is all spaces gives"},
     .apply = apply_blank_binary,
     .usual = "number"},
    {{"on_invalid", "null|error", "what an unreadable value gives"},
     .apply = apply_on_invalid,
     .usual = "null"},
    {{"expect", "SQL", "for check and load to prove, as 'COUNT(*) = 240'; may repeat"},
     .apply = apply_expect,
     .flags = OPTION_REPEATS | OPTION_OF_TABLE},
    {{"sql_mode", "compatible|standard", "for the ODBC driver: how strict its SQL is"},
     .apply = apply_sql_mode,
     .usual = "compatible"},
    {{"config", "FILE", "an ACUCOBOL configuration file, for its 4GL- settings"},
     .apply = apply_config,
     .flags = OPTION_PATH},
};

const OptionRule *option_rule_at(size_t index) {
    return index < COUNT_OF(RULES) ? &RULES[index] : NULL;
}

const OptionRule *option_rule(const char *key) {
    for (const OptionRule *rule = RULES; rule < RULES + COUNT_OF(RULES); rule++)
        if (same_word(key, rule->info.name) || (rule->alias && same_word(key, rule->alias)))
            return rule;
    return NULL;
}

const OptionRule *option_rule_required(const char *key, Error *error) {
    const OptionRule *found = option_rule(key);
    if (found)
        return found;
    Nearest nearest = {.wanted = key};
    for (const OptionRule *rule = RULES; rule < RULES + COUNT_OF(RULES); rule++) {
        nearest_offer(&nearest, rule->info.name);
        if (rule->alias)
            nearest_offer(&nearest, rule->alias);
    }
    error_set(error, STATUS_BAD_OPTION, "unknown option '%.80s'; did you mean '%s'?", key,
              nearest.best);
    return NULL;
}

bool option_value(const Options *options, const OptionRule *rule, Buffer *value) {
    const OptionRule *stored = rule->restates ? option_rule(rule->restates) : rule;
    const char *given = stored ? options_get(options, stored->info.name) : NULL;
    const char *text = given || !stored ? given : stored->usual;
    int64_t number;
    if (text && !rule->restates)
        buffer_add_string(value, text);
    else if (text && whole_number(text, rule->shift, rule->shift + 100, &number))
        buffer_printf(value, "%d", (int)number - rule->shift);
    else
        return false;
    return true;
}
