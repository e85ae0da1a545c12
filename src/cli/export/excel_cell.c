#include "src/cli/export/excel_cell.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/utf8.h"
#include "src/core/value/value_text.h"
#include "src/core/value/vector.h"

enum {
    LONGEST_TEXT = 32767,
    SERIAL_OF_1970 = 25569,
    /* Excel counts a 29 February 1900 and LibreOffice does not, so they differ on earlier days. */
    SERIAL_OF_MARCH_1900 = 61,
    WRITTEN_DIGITS = 16, /* of a double, by libxlsxwriter */
    SECONDS_IN_DAY = 86400,
    FIRST_IDEOGRAPH = 0x2E80,
};

void excel_add_style(Buffer *out, int style) {
    static const struct {
        int first;
        const char *code;
    } RUNS[] = {{STYLE_NUMBER, "0"},        {STYLE_TIMESTAMP, "yyyy-mm-dd hh:mm:ss"},
                {STYLE_TIME, "hh:mm:ss"},   {STYLE_DATE, "yyyy-mm-dd"},
                {STYLE_GENERAL, "General"}, {STYLE_TEXT, "@"}};
    size_t run = 0;
    while (run + 1 < COUNT_OF(RUNS) && style < RUNS[run].first)
        run++;
    buffer_printf(out, "%s%s", RUNS[run].code, style > RUNS[run].first ? "." : "");
    buffer_add_repeated(out, '0', (size_t)(style - RUNS[run].first));
}

/* ---- Numbers and dates. Each gives the reason why the value must be text instead. ---- */

static Misfit take_exact(const Value *value, ExcelCell *cell) {
    const Decimal number = value_decimal(value);
    cell->style = number.scale <= MOST_PLACES ? STYLE_NUMBER + number.scale : STYLE_GENERAL;
    cell->number = decimal_to_double(&number);
    return decimal_significant_digits(&number) <= DOUBLE_EXACT_DIGITS ? MISFIT_NONE : MISFIT_DIGITS;
}

/* `shortest` has the fewest digits that tell this double from all others. */
static Misfit take_double(double real, const char *shortest, ExcelCell *cell) {
    int digits = 0;
    for (const char *at = shortest; *at && ascii_lower(*at) != 'e'; at++)
        digits += ascii_is_digit(*at) && (digits > 0 || *at != '0');
    cell->style = STYLE_GENERAL;
    cell->number = real;
    bool is_in_range = real == 0 || (fabs(real) >= DBL_MIN && fabs(real) < 1e308);
    return is_in_range && digits <= WRITTEN_DIGITS ? MISFIT_NONE : MISFIT_DIGITS;
}

/* LibreOffice shows the second before for a serial that falls short by a hair. So unless a double
 * holds it exactly, it is raised in the last digit that will be written: by about a microsecond
 * today, and less than a fifth of a millisecond in the year 9999. */
static double serial_with(int64_t day, double share) {
    int places = WRITTEN_DIGITS;
    for (int64_t rest = day; rest > 0; rest /= 10)
        places--;
    double unit = (double)power_of_ten(places);
    double serial = (double)day + share;
    return serial - (double)day == share ? serial : (double)day + ceil(share * unit + 0.75) / unit;
}

/* A moment is a count of days, whose fraction has room for milliseconds. */
static Misfit take_moment(const Moment *moment, ExcelCell *cell) {
    static const int STYLES[] = {[MOMENT_DATE] = STYLE_DATE,
                                 [MOMENT_TIME] = STYLE_TIME,
                                 [MOMENT_TIMESTAMP] = STYLE_TIMESTAMP};
    int places = moment->fraction_digits < SECOND_PLACES ? moment->fraction_digits : SECOND_PLACES;
    double seconds = moment->hour * 3600 + moment->minute * 60 + moment->second +
                     (double)moment->fraction / (double)power_of_ten(moment->fraction_digits);
    cell->style = STYLES[moment->kind] + places;
    cell->number = seconds / SECONDS_IN_DAY;
    if (moment->kind != MOMENT_TIME) {
        int64_t serial = date_day_number(moment->date) - DAY_NUMBER_OF_1970 + SERIAL_OF_1970;
        if (serial < SERIAL_OF_MARCH_1900)
            return MISFIT_DATE;
        cell->number = serial_with(serial, cell->number);
    }
    return moment->fraction % power_of_ten(moment->fraction_digits - places) ? MISFIT_FRACTION
                                                                             : MISFIT_NONE;
}

/* ---- Text ---- */

/* Its width, roughly, in quarters of a digit's. */
static size_t quarters_of(uint32_t code) {
    if (code >= FIRST_IDEOGRAPH)
        return 8;
    return code >= 'A' && code <= 'Z' ? 5 : 4;
}

static bool looks_like_escape(const char *text, size_t length) {
    enum { ESCAPE_LENGTH = sizeof "_x0000_" - 1 };
    return length >= ESCAPE_LENGTH && text[0] == '_' && text[1] == 'x' && text[6] == '_' &&
           strspn(text + 2, "0123456789ABCDEFabcdef") == 4;
}

/* XML has no way to write some characters, so a workbook spells them _x0001_. Text that reads like
 * that must itself be escaped, which libxlsxwriter does not do. */
static bool add_text(Buffer *out, const char *text, size_t length, ExcelCell *cell, Error *error) {
    size_t units = 0;
    size_t quarters = 0;
    for (size_t at = 0, size = 0; at < length; at += size) {
        uint32_t code = 0;
        size = utf8_decode(text + at, length - at, &code);
        if (size == 0)
            return FAIL(error, STATUS_REFUSED,
                        "the text is not UTF-8; export SQL with the HEX of the column");
        bool is_control = (unicode_is_control(code) && code != '\t' && code != '\n') ||
                          code == 0xFFFE || code == 0xFFFF;
        size_t start = out->length;
        if (is_control || looks_like_escape(text + at, length - at))
            buffer_printf(out, "_x%04X_", (unsigned)code);
        else
            buffer_add(out, text + at, size);
        if (is_control)
            cell->misfit = MISFIT_CONTROL;
        units += out->length - start > size ? out->length - start : 1 + (size_t)(size == UTF8_MAX);
        quarters += quarters_of(code);
    }
    cell->width = (quarters + 3) / 4;
    return units <= LONGEST_TEXT ||
           FAIL(error, STATUS_REFUSED,
                "the text takes %zu characters, but a cell holds %d; export SQL that splits it "
                "with SUBSTR, or choose another format",
                units, LONGEST_TEXT);
}

static bool add_bytes(Buffer *out, const Value *value, ExcelCell *cell, Error *error) {
    Buffer hex = {0};
    buffer_add_hex(&hex, (const uint8_t *)value->text.bytes, value->text.length);
    bool ok = buffer_ok(&hex, error) && add_text(out, hex.bytes, hex.length, cell, error);
    buffer_free(&hex);
    return ok;
}

bool excel_cell(const Value *value, SqlType type, ExcelCell *cell, Buffer *text, Error *error) {
    *cell = (ExcelCell){.style = STYLE_TEXT};
    buffer_truncate(text, 0);
    Value number; /* SQLite keeps a wide decimal as text */
    if (value->kind == VALUE_TEXT && type.kind == TYPE_DECIMAL &&
        number_parse(value->text.bytes, value->text.length, &number))
        value = &number;
    if (value->kind == VALUE_BYTES)
        return add_bytes(text, value, cell, error) && buffer_ok(text, error);
    if (value->kind == VALUE_TEXT)
        return add_text(text, value->text.bytes, value->text.length, cell, error) &&
               buffer_ok(text, error);
    char spelling[VALUE_TEXT_SIZE];
    cell->width = value_text(value, spelling);
    if (value->kind == VALUE_MOMENT)
        cell->misfit = take_moment(&value->moment, cell);
    else
        cell->misfit = value->kind == VALUE_DOUBLE ? take_double(value->real, spelling, cell)
                                                   : take_exact(value, cell);
    if (cell->misfit != MISFIT_NONE) {
        cell->style = STYLE_TEXT;
        buffer_add(text, spelling, cell->width);
    }
    return buffer_ok(text, error);
}
