/* The formats that have a name instead of letters: two clocks, and the four-byte binary date. */
#include "src/core/base/bytes.h"
#include "src/core/base/characters.h"
#include "src/core/date/stored.h"

enum {
    SECONDS_IN_DAY = 24 * 60 * 60,
    STCK_SPARE_BITS = 12, /* below the microsecond */
    STCK_TICK_BITS = 64 - STCK_SPARE_BITS,
};

static int32_t first_clock_day(void) {
    return date_day_number((Date){BASE_YEAR, 1, 1});
}

Fault moment_from_ticks(uint64_t ticks, Moment *moment) {
    uint64_t ticks_in_second = power_of_ten(moment->fraction_digits);
    uint64_t seconds = ticks / ticks_in_second;
    moment->fraction = ticks % ticks_in_second;
    moment->second = (uint8_t)(seconds % 60);
    moment->minute = (uint8_t)(seconds / 60 % 60);
    moment->hour = (uint8_t)(seconds / 3600 % 24);
    int64_t day_number = first_clock_day() + (int64_t)(seconds / SECONDS_IN_DAY);
    return date_from_day_number(day_number, &moment->date) ? NULL : "it is after the year 9999";
}

Fault moment_ticks(const Moment *moment, int64_t *ticks) {
    int64_t days = date_day_number(moment->date) - first_clock_day();
    int64_t seconds = ((days * 24 + moment->hour) * 60 + moment->minute) * 60 + moment->second;
    *ticks = seconds * (int64_t)power_of_ten(moment->fraction_digits) + (int64_t)moment->fraction;
    return days < 0 ? "it is before 1900" : NULL;
}

/* Every pattern of bytes is some STCK, so fillers are looked for first. */
static Fill fill_of_bytes(const uint8_t *bytes, size_t length) {
    for (size_t i = 1; i < length; i++)
        if (bytes[i] != bytes[0])
            return FILL_OTHER;
    if (length == 0 || bytes[0] == 0 || bytes[0] == ' ' || bytes[0] == EBCDIC_SPACE)
        return FILL_LOW;
    return bytes[0] == 0xFF ? FILL_HIGH : FILL_OTHER;
}

static Fault read_stck(const uint8_t *bytes, Moment *moment) {
    return moment_from_ticks(big_endian(bytes, STCK_SIZE) >> STCK_SPARE_BITS, moment);
}

static Fault write_stck(const Moment *moment, uint8_t *bytes) {
    int64_t ticks;
    if (moment_ticks(moment, &ticks) || ticks == 0 || (uint64_t)ticks >> STCK_TICK_BITS != 0)
        return "the clock runs from just after the start of 1900 to 2042-09-17";
    uint64_t clock = (uint64_t)ticks << STCK_SPARE_BITS;
    for (size_t i = STCK_SIZE; i-- > 0; clock >>= 8)
        bytes[i] = (uint8_t)clock;
    return NULL;
}

static Fault read_bindate(const uint8_t *bytes, Date *date) {
    bool is_real = bindate_to_date((Bindate){bytes[0], bytes[1], bytes[2], bytes[3]}, date);
    return is_real ? NULL : "its century, year, month and day are no real date";
}

static void write_bindate(Date date, uint8_t *bytes) {
    bytes[0] = (uint8_t)(date.year / 100);
    bytes[1] = (uint8_t)(date.year % 100);
    bytes[2] = date.month;
    bytes[3] = date.day;
}

DateOutcome date_from_bytes(const DateFormat *format, const uint8_t *bytes, size_t length,
                            Moment *moment, const char **reason) {
    Fill fill = fill_of_bytes(bytes, length);
    if (fill != FILL_OTHER)
        return read_fill(format, fill, moment);
    *moment = blank_moment(format);
    if (format->scheme == SCHEME_STCK)
        *reason = length == STCK_SIZE ? read_stck(bytes, moment) : "it is not 8 bytes";
    else
        *reason = length == BINDATE_SIZE ? read_bindate(bytes, &moment->date) : "it is not 4 bytes";
    return *reason ? DATE_INVALID : DATE_READ;
}

Fault encode_raw(const DateFormat *format, const Moment *moment, uint8_t *bytes) {
    if (format->scheme == SCHEME_STCK)
        return write_stck(moment, bytes);
    write_bindate(moment->date, bytes);
    return NULL;
}
