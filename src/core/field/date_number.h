/* The usual formats of a date that is stored as a number. Each is YYYYMMDD or YYYYEEE, once its
 * century has been added. */
#pragma once

#include "src/core/date/format.h"

typedef struct {
    uint32_t end;     /* of the numbers that the format has digits for; 0 if it is none of these */
    uint32_t addend;  /* the first century */
    uint32_t pivot;   /* numbers below this are in the next, */
    uint32_t century; /* which is this much later */
    bool is_ordinal;  /* the day is counted in its year */
} DateNumber;

DateNumber date_number_of(const DateFormat *format);

/* With all four digits of the year; 0, which is no date, if the format cannot hold the number. */
static inline uint32_t date_number_in_full(DateNumber form, int64_t number) {
    uint32_t full = (uint32_t)number + form.addend + (number < form.pivot ? form.century : 0);
    return (uint64_t)number < form.end ? full : 0;
}
