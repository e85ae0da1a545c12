#include "src/core/suggest/patterns.h"

#include <string.h>

#include "src/core/base/ascii.h"

#define PLAIN(text, its_family, its_bits)                                                          \
    { (text), FAMILY_##its_family, (its_bits), NULL, false }
#define COMPLEMENT(text, its_family, its_bits)                                                     \
    { (text), FAMILY_##its_family, (its_bits), NULL, true }
#define DAYS(its_base, its_bits)                                                                   \
    { "J", FAMILY_COUNT, (its_bits), (its_base), false }

static const Pattern PATTERNS[] = {
    PLAIN("YYYYMMDD", DAY, 10),
    PLAIN("MMDDYYYY", DAY, 10),
    PLAIN("DDMMYYYY", DAY, 10),
    PLAIN("YYMMDD", DAY, 4),
    PLAIN("MMDDYY", DAY, 4),
    PLAIN("DDMMYY", DAY, 4),
    PLAIN("CYYMMDD", DAY, 7),
    PLAIN("FYMMDD", DAY, 7),
    PLAIN("RYMMDD", DAY, 7),
    PLAIN("YYYYEEE", ORDINAL, 7),
    PLAIN("EEEYYYY", ORDINAL, 7),
    PLAIN("YYEEE", ORDINAL, 0),
    PLAIN("CYYEEE", ORDINAL, 2),
    PLAIN("YYYYMM", MONTH, 6),
    PLAIN("MMYYYY", MONTH, 6),
    PLAIN("YYYYMMDDHHNN", DAY, 13),
    PLAIN("YYYYMMDDHHNNSS", DAY, 14),
    PLAIN("YYYYMMDDHHNNSSTT", DAY, 14),
    PLAIN("YYYYMMDDHHNNSSTTT", DAY, 14),
    PLAIN("YYYYMMDDHHNNSSTTTTTT", DAY, 14),
    PLAIN("MMDDYYYYHHNNSS", DAY, 14),
    PLAIN("DDMMYYYYHHNNSS", DAY, 14),
    PLAIN("MMDDYYYYHHNN", DAY, 13),
    PLAIN("DDMMYYYYHHNN", DAY, 13),
    PLAIN("YYMMDDHHNN", DAY, 7),
    PLAIN("YYMMDDHHNNSS", DAY, 8),
    PLAIN("MMDDYYHHNNSS", DAY, 8),
    PLAIN("DDMMYYHHNNSS", DAY, 8),
    PLAIN("CYYMMDDHHNNSS", DAY, 10),
    PLAIN("YYYYEEEHHNNSS", ORDINAL, 10),
    PLAIN("HHNNSS", TIME, 2),
    PLAIN("HHNNSSTT", TIME, 2),
    PLAIN("HHNNSSTTT", TIME, 2),
    PLAIN("HHNN", TIME, 0),
    COMPLEMENT("YYYYMMDD", DAY, 9),
    COMPLEMENT("YYMMDD", DAY, 3),
    COMPLEMENT("CYYMMDD", DAY, 6),
    COMPLEMENT("YYYYEEE", ORDINAL, 6),
    COMPLEMENT("YYYYMMDDHHNNSS", DAY, 13),
    PLAIN("ABSTIME", COUNT, 2),
    DAYS("-47131124", 8), /* astronomers' */
    DAYS("16001231", 5),  /* INTEGER-OF-DATE */
    DAYS("15821014", 5),  /* Lilian */
    DAYS("18991231", 0),
    DAYS("19000101", 0),
    DAYS("18991230", 0), /* spreadsheets' */
};

const Pattern *pattern_at(size_t index) {
    return index < COUNT_OF(PATTERNS) ? &PATTERNS[index] : NULL;
}

static const char DATE_WORDS[] = "date dt dte dat datum data fecha tarih dob born birth ymd julian "
                                 "jul day expiry due stamp timestamp ts period";
static const char TIME_WORDS[] = "time tm tme zeit hora ora saat hms hhmm hhmmss clock";
static const char OTHER_WORDS[] = "id no nbr num number key code cd zip postcode postal plz amt "
                                  "amount qty quantity count cnt total price "
                                  "cost balance bal salary phone acct account seq ssn sku";

/* The last word that says anything decides: DATE-CODE is a code, and ACCOUNT-DATE a date. */
NameHints name_hints(const char *name) {
    NameHints hints = {0};
    for (size_t length; *name; name += length + (name[length] != '\0')) {
        length = strcspn(name, "-_");
        bool ends_in_date = length >= 4 && span_is_word(name + length - 4, 4, "date") &&
                            !span_is_word(name, length, "update");
        NameHints own = {ends_in_date || span_is_among(name, length, DATE_WORDS),
                         span_is_among(name, length, TIME_WORDS),
                         span_is_among(name, length, OTHER_WORDS)};
        if (own.other)
            hints = own;
        else if (own.date || own.time)
            hints = (NameHints){hints.date || own.date, hints.time || own.time, false};
    }
    return hints;
}
