#include "src/core/suggest/names.h"

#include <string.h>

#include "src/core/base/ascii.h"

static const char DATE_WORDS[] =
    "date dt dte dat datum data fecha tarih dob born birth birthday ymd julian jul day expiry "
    "expires exp due period month yymm mmyy yyyymm yymmdd yyyymmdd ccyymmdd mmddyy ddmmyy yyddd "
    "created updated";
static const char STAMP_WORDS[] = "stamp timestamp tstamp ts datetime dttm epoch unix abstime";
static const char TIME_WORDS[] = "time tm tme zeit hora ora saat hms hhmm hhmmss clock tod";
static const char PAST_WORDS[] = "dob born birth birthday birthdate bdate brth geburtsdatum";
static const char OTHER_WORDS[] = "id no nbr num number key code cd zip postcode postal plz amt "
                                  "amount qty quantity count cnt total price "
                                  "cost balance bal salary phone acct account seq ssn sku";

static NameHints word_hints(const char *word, size_t length) {
    while (length > 0 && ascii_is_digit(word[length - 1]))
        length--;
    bool ends_in_date = length >= 4 && span_is_word(word + length - 4, 4, "date") &&
                        !span_is_among(word, length, "update mandate candidate validate");
    bool is_past = span_is_among(word, length, PAST_WORDS);
    bool is_stamp = span_is_among(word, length, STAMP_WORDS);
    return (NameHints){.date = ends_in_date || is_past || is_stamp ||
                               span_is_among(word, length, DATE_WORDS),
                       .time = span_is_among(word, length, TIME_WORDS),
                       .past = is_past,
                       .stamp = is_stamp,
                       .other = span_is_among(word, length, OTHER_WORDS)};
}

/* The last word that says anything decides: DATE-CODE is a code, and ACCOUNT-DATE a date. */
NameHints name_hints(const char *name) {
    NameHints hints = {0};
    for (size_t length; *name; name += length + (name[length] != '\0')) {
        length = strcspn(name, "-_");
        NameHints own = word_hints(name, length);
        if (own.other)
            hints = own;
        else if (own.date || own.time)
            hints = (NameHints){hints.date || own.date, hints.time || own.time,
                                hints.past || own.past, false, hints.stamp || own.stamp};
    }
    return hints;
}

static const char *last_word(const char *name) {
    const char *word = name + strlen(name);
    while (word > name && ascii_fold(word[-1]) != '_')
        word--;
    return word;
}

static bool start_with_one_date_word(const char *a, const char *b) {
    size_t length = strcspn(a, "-_");
    NameHints hints = word_hints(a, length);
    return (hints.date || hints.time) && length == strcspn(b, "-_") && strncmp(a, b, length) == 0;
}

bool names_are_akin(const char *a, const char *b) {
    return start_with_one_date_word(last_word(a), last_word(b)) ||
           (start_with_one_date_word(a, b) && !name_hints(a).other);
}
